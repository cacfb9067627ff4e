import { discard, List } from './memory';

/** A question for a screen: might one unit of the arriving item gain `threshold`, stretched, on top of `state`? */
@unmanaged
export class Watch {
  threshold: f64 = 0;
  /** The kernel's own note about the threshold. NaN until it writes one. */
  memo: f64 = 0;
  state: usize = 0;
  /** The answer. False is a proof; true only asks for an exact look. */
  passed: bool = true;

  constructor(public list: Watches) {}

  /** Answers from an upper bound on the gain. A bound that is NaN passes. */
  @inline
  settle(bound: f64): bool {
    const passed = !(bound < this.threshold * this.list.stretch);
    this.passed = passed;
    return passed;
  }
}

@unmanaged
export class Watches {
  length: i32 = 0;
  /** Changes with the list. */
  version: i64 = 0;
  lowestThreshold: f64 = 0;
  /** The thresholds are for an item of one cost. The arriving item must gain this many times as much. */
  stretch: f64 = 1;
  /** That one cost, for `Kernel.skip`. */
  lowCost: f64 = 1;
  private pool: List<Watch> = new List<Watch>();

  @inline
  at(place: i32): Watch {
    return this.pool.at(place);
  }

  clear(): void {
    this.length = 0;
    this.version++;
    this.lowestThreshold = f64.POSITIVE_INFINITY;
  }

  add(state: usize, threshold: f64): Watch {
    if (this.length === this.pool.length) this.pool.push(new Watch(this));
    const watch = this.at(this.length++);
    watch.state = state;
    watch.threshold = threshold;
    watch.memo = f64.NaN;
    watch.passed = true;
    this.lowestThreshold = min(this.lowestThreshold, threshold);
    return watch;
  }

  passAll(): bool {
    for (let place = 0; place < this.length; place++) this.at(place).passed = true;
    return true;
  }

  dispose(): void {
    while (this.pool.length > 0) discard(this.pool.pop());
    this.pool.dispose();
    discard(this);
  }
}
