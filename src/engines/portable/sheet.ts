import { integersOf } from './native.ts';

/** The terms of a pool's items, as columns. An item whose `min` is its cap is fixed, and may cost nothing. */
export class Sheet {
  readonly size: i32;
  /** A place in `groupMins` and `groupMaxes`, or -1. */
  readonly groups: Int32Array;
  budget: f64 = 0;
  minRate: f64 = 0;

  constructor(
    readonly caps: Float64Array,
    readonly mins: Float64Array,
    readonly costs: Float64Array,
    groups: Float64Array,
    readonly groupMins: Float64Array,
    readonly groupMaxes: Float64Array,
  ) {
    this.size = caps.length;
    this.groups = integersOf(groups);
  }
}
