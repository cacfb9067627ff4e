import { Native } from '../native.ts';

/** Of its last direction, a subgradient step keeps this much. That damps the zigzag (Camerini, Fratta and Maffioli). */
export const MOMENTUM: f64 = 0.7;

/**
 * One objective on the items of a pool, which are known by their places. Unlike a kernel, it can take units away,
 * and it has prices: f(s) ≤ rest + Σ s(e)·worth(e), whatever they are.
 */
export abstract class Part {
  /** Its share in a mix. Nothing below includes it, but for what `price` adds to the worths. */
  weight: f64 = 1;
  /** Of the units that `change` has put in. */
  value: f64 = 0;
  /** No allocation from this pool is worth more. */
  ceiling: f64 = Infinity;
  /** Whether `gain` and `loss` are good enough to search by. */
  isSearchable: bool = true;
  /** After `measure`: the squared length of the subgradient, for prices that move by one. */
  steepness: f64 = 0;
  prices: Float64Array = new Float64Array(0);

  constructor(protected readonly native: Native) {}

  /** Does some of the work that must come before all else, and returns whether there is more. */
  prepare(): bool {
    return false;
  }

  abstract clear(): void;
  /** Of one unit more. */
  abstract gain(place: i32): f64;
  /** Of one unit less. */
  abstract loss(place: i32): f64;
  abstract change(place: i32, units: f64): void;

  /** Learns the items' order of promise, before the first `propose`. */
  favour(_ranking: Int32Array): void {}

  /** Lists items that would mend one weak spot of the allocation, and returns how many. */
  propose(_out: Int32Array): i32 {
    return 0;
  }

  /** Whether `stress` suits the allocation at hand. */
  canStress(): bool {
    return false;
  }

  /** Makes the weak spots count for more in `gain` and `loss`, until the next `clear`. */
  stress(): void {}

  /** Sets the prices by an allocation, which `change` has put in, and by a point near it that has some of each item. */
  abstract aim(point: Float64Array): void;
  /** Adds each item's worth, times the weight, and returns the rest. */
  abstract price(worths: Float64Array): f64;
  /** Looks at the way to the counts of most worth, and returns how fast the slope falls along it. */
  abstract measure(counts: Float64Array): f64;
  /** Goes this share of that way where the function is smooth, and `stride` down the subgradient where it is not. */
  abstract move(share: f64, stride: f64): void;
}
