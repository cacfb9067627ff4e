import { type FloatArray, isMatrix } from '../matrix.js';
import { readOptions, type Settings } from '../problem/settings.js';
import { Run } from '../stream/run.js';
import type { Items, Options, Result } from '../types.js';
import { complete } from '../work.js';
import { firstPass, requireRereadable, requireSameLength, secondPass } from './passes.js';
import { resultOf } from './result.js';

/**
 * Decides how many units of each item to take. The default algorithm reads the items once.
 *
 * @example
 * const rows = [[4, 0], [3, 0], [0, 1]];
 * const { allocation, value } = maximize(rows, { objective: features(), budget: 2 }); // rows 0 and 2, value 3
 */
export function maximize<T>(items: Items<T>, options: Options<T>): Result<T> {
  return runOnce(items, readOptions(options));
}

/** The paper's Algorithm 2. A first pass finds the best single unit, so the second needs the fewest rungs. */
export function twoPass<T>(items: Items<T>, options: Omit<Options<T>, 'algorithm'>): Result<T> {
  return runOnce(items, readOptions(options, 'twoPass'));
}

/** The paper's Algorithm 3. The ladder moves up with the best single unit seen so far. */
export function onePass<T>(items: Items<T>, options: Omit<Options<T>, 'algorithm'>): Result<T> {
  return runOnce(items, readOptions(options, 'onePass'));
}

/** The paper's Algorithm 4. It also drops the rungs whose guess some rung has already beaten. */
export function onePassLowMemory<T>(items: Items<T>, options: Omit<Options<T>, 'algorithm'>): Result<T> {
  return runOnce(items, readOptions(options, 'onePassLowMemory'));
}

export function open<Source>(items: Source | (() => Source)): Source {
  return typeof items === 'function' ? (items as () => Source)() : items;
}

export function runOnce<T>(items: Items<T>, settings: Settings<T>): Result<T> {
  const twice = settings.algorithm === 'twoPass';
  if (twice) requireRereadable(items);
  const first = twice ? firstPass(settings) : undefined;
  let run: Run<T> | undefined;
  try {
    if (first) complete(first.take(open(items)));
    run = first ? secondPass(first, true) : new Run(settings, { listsAreStable: true });
    const source = open(items);
    complete(run.take(source));
    if (first) requireSameLength(first.items, run.items);
    const result = complete(resultOf(run));
    // A view would keep the whole matrix alive, and change with it.
    if (isMatrix(source)) for (const entry of result.allocation) entry.item = (entry.item as FloatArray).slice() as T;
    return result;
  } finally {
    first?.dispose();
    run?.dispose();
  }
}
