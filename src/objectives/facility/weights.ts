// What each row to represent is worth.
import { AllotError, describe, optionError } from '../../errors.js';
import { isList, isWithin, LARGEST, NOT_NEGATIVE } from '../shared/checks.js';

/** A weight for each row, in order, or a function that gives it. */
export type RowWeights<T> = ArrayLike<number> | ((item: T, index: number) => number);

/** A checked copy of a list of weights. `rows` is how many there must be, where that is known. */
export function readWeights(weights: unknown, expected: string, rows?: number): Float64Array {
  if (!isList(weights) || weights.length !== (rows ?? weights.length)) throw optionError('weights', expected, weights);
  return Float64Array.from(weights, (weight, row) => {
    if (isWithin(weight, 0, LARGEST)) return weight;
    throw optionError('weights', `${NOT_NEGATIVE} at place ${row}`, weight);
  });
}

/** The checked weight of an item that is itself a row. */
export type Weigher<T> = (item: T, index: number) => number;

/** A function as it is, or a checked copy of a list. */
export function readItemWeights<T>(weights: RowWeights<T> | undefined): Weigher<T> | Float64Array | undefined {
  if (weights === undefined || typeof weights === 'function') return weights;
  return readWeights(weights, 'a list with a number for each item, or a function');
}

export function weightOf<T>(weights: Weigher<T> | Float64Array, item: T, position: number): number {
  const isFunction = typeof weights === 'function';
  const weight: unknown = isFunction ? weights(item, position) : weights[position];
  if (isWithin(weight, 0, LARGEST)) return weight;
  const problem = isFunction
    ? `the weight must be ${NOT_NEGATIVE}, got ${describe(weight)}`
    : `there is no weight for it, as weights has only ${weights.length}`;
  throw new AllotError('item', `item ${position}: ${problem}`, { option: 'weights', position, problem });
}
