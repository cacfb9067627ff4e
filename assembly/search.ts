import { Kernel } from './objectives/kernel';
import { Plan } from './plan';
import { Allocation } from './store';

/** Covers rounding when one computed gain is used to bound another. */
const SLACK: f64 = 1 + 1e-9;
/** The gate's descent shrinks a block at least this fast, so it ends in O(log budget) queries. */
const DESCENT: f64 = 0.95;

/** The questions that rungs and the gate ask about the arriving item. */
export class Search {
  queries: f64 = 0;
  /** The gain of the count that `units` returned. */
  gain: f64 = 0;
  private most: f64 = 0;
  // The gains of one unit and of `most` units on the empty allocation, or -1 until they are asked for.
  private single: f64 = -1;
  private whole: f64 = -1;

  constructor(
    private plan: Plan,
    private kernel: Kernel,
    private empty: Allocation,
  ) {}

  begin(most: f64): void {
    this.queries = 0;
    this.most = most;
    this.single = -1;
    this.whole = -1;
  }

  /** The gain on the empty allocation, which all empty rungs share. */
  alone(count: f64): f64 {
    const known = count === 1 ? this.single : count === this.most ? this.whole : -1;
    if (known >= 0) return known;
    this.queries++;
    const gain = this.kernel.gain(this.empty.state, 0, count);
    if (count === 1) this.single = gain;
    else if (count === this.most) this.whole = gain;
    return gain;
  }

  @inline
  private ask(allocation: Allocation, count: f64): f64 {
    if (allocation.used === 0) return this.alone(count);
    this.queries++;
    return this.kernel.gain(allocation.state, 0, count);
  }

  @inline
  private first(allocation: Allocation): f64 {
    if (allocation.used === 0) this.queries += this.plan.skipCost;
    return this.ask(allocation, 1);
  }

  /** α: how many units to take so that they gain at least `threshold` each, on average. */
  @inline
  units(allocation: Allocation, room: f64, threshold: f64): f64 {
    if (this.single * SLACK < threshold * this.plan.gainShare) {
      this.queries += this.plan.skipCost;
      return 0;
    }
    const first = this.first(allocation);
    return this.plan.concave !== 0 && first < threshold ? 0 : this.bisect(allocation, room, threshold, first);
  }

  private bisect(allocation: Allocation, room: f64, threshold: f64, first: f64): f64 {
    let high = min(this.most, room);
    let ceiling = high === 1 ? first : this.ask(allocation, high);
    this.gain = ceiling;
    if (ceiling <= 0) return 0;
    if (ceiling / high >= threshold) return high;
    if (first < threshold) return 0;

    let low: f64 = 1;
    this.gain = first;
    while (high - low > 1) {
      const middle = floor((low + high) / 2);
      // Fewer units gain no more, so a block that misses with the larger block's gain needs no query.
      const gain = ceiling / middle < threshold ? ceiling : this.ask(allocation, middle);
      if (gain / middle >= threshold) {
        low = middle;
        this.gain = gain;
      } else {
        high = middle;
        ceiling = gain;
      }
    }
    return low;
  }

  /** Whether some block gains more than `threshold` for each unit. */
  passes(gate: Allocation, threshold: f64): bool {
    if (this.first(gate) > threshold) return true;
    if (this.plan.concave) return false;
    for (let count = this.most; count > 1; ) {
      const gain = this.ask(gate, count);
      if (gain / count > threshold) return true;
      if (gain === 0) return false;
      count = floor(min(gain / threshold, count * DESCENT));
    }
    return false;
  }
}
