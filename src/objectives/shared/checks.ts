import { optionError } from '../../errors.js';
import { typedArrayKind } from '../../matrix.js';

/** The largest size of any number in an item. Squares of it, times a budget, stay finite. */
export const LARGEST = 1e100;
export const NOT_NEGATIVE = 'a number from 0 to 1e100';

export function isWithin(value: unknown, least: number, most: number): value is number {
  return typeof value === 'number' && value >= least && value <= most;
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || typedArrayKind(value) !== undefined;
}

export function oneOf<Choice extends string>(option: string, value: unknown, choices: readonly Choice[]): Choice {
  if (value === undefined) return choices[0];
  if (choices.includes(value as Choice)) return value as Choice;
  throw optionError(option, `one of ${choices.map((choice) => `'${choice}'`).join(', ')}`, value);
}

/** A variance or a bandwidth, 1 by default. */
export function scaleOption(option: string, value: unknown = 1): number {
  if (isWithin(value, 1e-40, 1e40)) return value;
  throw optionError(option, 'a number from 1e-40 to 1e40', value);
}

export function gammaOption(value: unknown): number | null {
  if (value === undefined || value === null) return null;
  if (isWithin(value, Number.MIN_VALUE, 1)) return value;
  throw optionError('gamma', 'a number above 0 and at most 1', value);
}

export function requireFunction(option: string, value: unknown): void {
  if (typeof value !== 'function') throw optionError(option, 'a function', value);
}
