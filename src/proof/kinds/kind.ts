import type { Kind } from '../../engines/portable/workshop.js';
import type { FloatArray } from '../../matrix.js';
import type { Model } from '../../objectives/objective.js';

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
  columns?: Columns;
  pricerAt(prices: ArrayLike<number>): Pricer;
}

/** Keys up to this are looked up in an array. */
const SMALL_KEYS = 1 << 20;

/** Numbers a pool's keys in the order of their first appearance. */
export class Columns {
  readonly keys: number[] = [];
  private small = new Int32Array(0);
  private readonly others = new Map<number, number>();

  /** -1 for a key that was not added. */
  find(key: number): number {
    const whole = key | 0;
    if (whole !== key || whole < 0 || whole >= SMALL_KEYS) return this.others.get(key) ?? -1;
    return whole < this.small.length ? this.small[whole] - 1 : -1;
  }

  add(key: number): number {
    const known = this.find(key);
    if (known >= 0) return known;
    const column = this.keys.push(key) - 1;
    if (!Number.isInteger(key) || key < 0 || key >= SMALL_KEYS) {
      this.others.set(key, column);
      return column;
    }
    if (key >= this.small.length) {
      const larger = new Int32Array(2 * key + 64);
      larger.set(this.small);
      this.small = larger;
    }
    this.small[key] = column + 1;
    return column;
  }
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
