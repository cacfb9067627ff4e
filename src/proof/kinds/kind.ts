import type { Kind } from '../../engines/portable/workshop.js';
import type { FloatArray } from '../../matrix.js';
import type { Model } from '../../objectives/objective.js';
import type { KeyIndex } from '../../objectives/shared/key-index.js';

/** One objective on the items of a pool. */
export interface Subject {
  model: Model;
  width: number;
  pool: readonly Float64Array[];
  /** About how many items an allocation holds. */
  picks: number;
  /** Whether the prices are only to rank items by, and need prove nothing. */
  guides: boolean;
}

export interface Pricer {
  /** Of one unit of any item, whose numbers run from `start` up to `end`. */
  worthOf(data: FloatArray, start: number, end: number, index?: number): number;
  /** Of the item last priced: the weight of its targets that no item of the pool has. */
  unseenWeight?: number;
  /** Of the pool's targets. */
  knownWeight?: number;
  /** No less than `worthOf`, and far quicker, as it takes every target for unseen. */
  roughWorthOf?(data: FloatArray, start: number, end: number): number;
  /** A row's product with these is no less than its worth. */
  slopes?: Float64Array;
}

/** The subject in the workshop's terms. */
export interface Lowered {
  kind: Kind;
  parameters: number[];
  /** The part's values are multiplied by this. */
  scale?: number;
  lists(): ArrayLike<number>[];
  /** In plain steps: the work before the first prices, and for each set of prices. */
  setupWork?: number;
  stepWork: number;
  /** True where the part only lies above the objective, so that it can bound but not search. */
  isLoose?: boolean;
  /** Whether values are whole numbers. */
  isWhole?: boolean;
  /** Where prices belong to keys, as those of targets do. */
  columns?: KeyIndex;
  pricerAt(prices: ArrayLike<number>): Pricer;
}

/** Rows of one width, end to end. `write` may change each on its way. */
export function joined({ pool, width }: Subject, write?: (row: Float64Array, out: Float64Array) => void): Float64Array {
  const all = new Float64Array(pool.length * width);
  for (const [place, row] of pool.entries()) {
    if (write) write(row, all.subarray(place * width, (place + 1) * width));
    else all.set(row, place * width);
  }
  return all;
}
