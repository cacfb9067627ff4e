// The two passes of `twoPass`, whoever drives them.
import { AllotError } from '../errors.js';
import { planOf } from '../problem/plan.js';
import type { Settings } from '../problem/settings.js';
import { Run } from '../stream/run.js';

const REREADABLE = 'twoPass reads its items twice: pass an array, a matrix, or a function that returns them afresh';

export function requireRereadable(source: unknown): void {
  const { next, getReader, pipe } = Object(source);
  if ([next, getReader, pipe].some((method) => typeof method === 'function')) {
    throw new AllotError('option', `items is a one-shot iterator, but ${REREADABLE}`, { option: 'items' });
  }
}

/** A run with no ladder. All it finds is the peak. */
export function firstPass<T>(settings: Settings<T>): Run<T> {
  return new Run(settings, { plan: { ...planOf(settings), headroom: 0 }, listsAreStable: true });
}

export function secondPass<T>(first: Run<T>, listsAreStable: boolean): Run<T> {
  const { peak = 0, queries = 0 } = first.engine?.counters() ?? {};
  return new Run(first.settings, { counters: { peak, queries }, listsAreStable });
}

export function requireSameLength(first: number, second: number): void {
  if (first === second) return;
  const message = `items gave ${first} items in the first pass and ${second} in the second; ${REREADABLE}`;
  throw new AllotError('option', message, { option: 'items' });
}
