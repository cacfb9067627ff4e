// The search for α: Algorithm 1 of Tan, Sun, Xu and Zou, a bisection of O(log cap) gains.
import { unitsWithin } from '../src/engines/portable/money';
import { Rung } from './ladder';
import { List } from './memory';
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
  private gain: f64 = 0;
  private most: f64 = 0;
  private cost: f64 = 1;
  // The gains of one unit and of `most` units on the empty allocation, or -1 until they are asked for.
  private single: f64 = -1;
  private whole: f64 = -1;
  // States whose first unit's gain is wanted, and the answers.
  private states: List<usize> = new List<usize>();
  private firsts: List<f64> = new List<f64>();
  private firstOnGate: f64 = 0;

  constructor(
    private plan: Plan,
    private kernel: Kernel,
    private empty: Allocation,
  ) {}

  begin(most: f64, cost: f64): void {
    this.cost = cost;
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

  /**
   * Lists in `takers` the rungs that take units of the item, each with its count and gain. The first unit's gain
   * on all of them, and on the gate if there is one, is asked for at once.
   */
  @inline
  offer(rungs: List<Rung>, from: i32, gate: Allocation | null, takers: List<Rung>): void {
    this.enlist(rungs, from, takers);
    const states = this.states;
    if (gate && gate.used > 0) states.push(gate.state);
    this.queries += states.length;
    let firsts = this.firsts.reserve(states.length);
    if (states.length > 0) this.kernel.firstGains(states, firsts);

    const concave = this.plan.concave !== 0;
    const listed = takers.length;
    takers.length = 0;
    for (let place = 0; place < listed; place++) {
      const rung = takers.at(place);
      const isEmpty = rung.allocation.used === 0;
      const first = isEmpty ? this.firstAlone() : firsts.at(0);
      if (!isEmpty) firsts = firsts.from(1);
      const threshold = rung.threshold * this.cost;
      if (concave && first < threshold) continue;
      rung.count = this.units(rung.allocation, unitsWithin(rung.room, this.cost, this.plan.budget), threshold, first);
      rung.gain = this.gain;
      if (rung.count > 0) takers.push(rung);
    }
    if (gate) this.firstOnGate = gate.used > 0 ? firsts.at(0) : this.firstAlone();
  }

  /** Leaves out the rungs that the item does not fit, or that the screen or the item's gain alone has ruled out. */
  @inline
  private enlist(rungs: List<Rung>, from: i32, out: List<Rung>): void {
    const length = rungs.length;
    const all = rungs.data;
    const listed = out.reserve(length);
    const states = this.states.reserve(length);
    const ceiling = this.single * SLACK;
    const gainShare = this.plan.gainShare;
    const cost = this.cost;
    let rungCount = 0;
    let stateCount = 0;
    let settled = 0;
    for (let place = from; place < length; place++) {
      const rung = all.at(place);
      const watch = rung.watch;
      if (rung.room === 0) continue;
      const isRuledOut = (watch !== null && !watch.passed) || ceiling < rung.threshold * cost * gainShare;
      if (isRuledOut || (rung.room < cost && unitsWithin(rung.room, cost, this.plan.budget) === 0)) {
        settled++;
        continue;
      }
      listed.set(rungCount++, rung);
      if (rung.allocation.used > 0) states.set(stateCount++, rung.allocation.state);
    }
    out.length = rungCount;
    this.states.length = stateCount;
    this.queries += this.plan.skipCost * settled;
  }

  private firstAlone(): f64 {
    this.queries += this.plan.skipCost;
    return this.alone(1);
  }

  /** α: how many units to take so that they gain at least `threshold` each, on average. */
  private units(allocation: Allocation, room: f64, threshold: f64, first: f64): f64 {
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

  /** After `offer`: whether some block gains more than `threshold` for each unit. */
  passes(gate: Allocation, threshold: f64): bool {
    if (this.firstOnGate > threshold) return true;
    if (this.plan.concave) return false;
    for (let count = this.most; count > 1; ) {
      const gain = this.ask(gate, count);
      if (gain / count > threshold) return true;
      if (gain === 0) return false;
      count = floor(min(gain / threshold, count * DESCENT));
    }
    return false;
  }

  dispose(): void {
    this.states.dispose();
    this.firsts.dispose();
  }
}
