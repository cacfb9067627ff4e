// The search for α: Algorithm 1 of Tan, Sun, Xu and Zou, a bisection of O(log cap) gains.
import type { Kernel } from '../../objectives/objective.js';
import type { Plan } from '../engine.js';
import type { Allocation } from './store.js';

/** Covers rounding when one computed gain is used to bound another. */
const SLACK = 1 + 1e-9;
/** The gate's descent shrinks a block at least this fast, so it ends in O(log budget) queries. */
const DESCENT = 0.95;

/** The questions that rungs and the gate ask about the arriving item. */
export class Search {
  queries = 0;
  /** The gain of the count that `units` returned. */
  gain = 0;
  private most = 0;
  // The gains of one unit and of `most` units on the empty allocation, or -1 until they are asked for.
  private single = -1;
  private whole = -1;

  constructor(
    private readonly plan: Plan,
    private readonly kernel: Kernel,
    private readonly empty: Allocation,
  ) {}

  begin(most: number): void {
    this.most = most;
    this.single = -1;
    this.whole = -1;
  }

  /** The gain on the empty allocation, which all empty rungs share. */
  alone(count: number): number {
    const known = count === 1 ? this.single : count === this.most ? this.whole : -1;
    if (known >= 0) return known;
    this.queries++;
    const gain = this.kernel.gain(this.empty.state, 0, count);
    if (count === 1) this.single = gain;
    else if (count === this.most) this.whole = gain;
    return gain;
  }

  private ask(allocation: Allocation, count: number): number {
    if (allocation.used === 0) return this.alone(count);
    this.queries++;
    return this.kernel.gain(allocation.state, 0, count);
  }

  private first(allocation: Allocation): number {
    if (allocation.used === 0) this.queries += this.plan.skipCost;
    return this.ask(allocation, 1);
  }

  /** α: how many units to take so that they gain at least `threshold` each, on average. `room` is in units. */
  units(allocation: Allocation, room: number, threshold: number): number {
    if (room === 0 || this.single * SLACK < threshold * this.plan.gainShare) {
      this.queries += this.plan.skipCost;
      return 0;
    }
    const first = this.first(allocation);
    if (this.plan.concave && first < threshold) return 0;

    let high = Math.min(this.most, room);
    let ceiling = high === 1 ? first : this.ask(allocation, high);
    this.gain = ceiling;
    if (ceiling <= 0) return 0;
    if (ceiling / high >= threshold) return high;
    if (first < threshold) return 0;

    let low = 1;
    this.gain = first;
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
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
  passes(gate: Allocation, threshold: number): boolean {
    if (this.first(gate) > threshold) return true;
    if (this.plan.concave) return false;
    for (let count = this.most; count > 1; ) {
      const gain = this.ask(gate, count);
      if (gain / count > threshold) return true;
      if (gain === 0) return false;
      count = Math.floor(Math.min(gain / threshold, count * DESCENT));
    }
    return false;
  }
}
