// The search for α: Algorithm 1 of Tan, Sun, Xu and Zou, a bisection of O(log cap) gains.
import { Kernel, State } from '../model/kernel.ts';
import { unitsWithin } from '../model/money.ts';
import { Allocation } from '../model/store.ts';
import { NO_DOUBLES, withRoom } from '../vec/lists.ts';
import { Doubles } from '../vec/vector.ts';
import { Rung } from './ladder.ts';
import { Plan } from './plan.ts';

/** Covers rounding when one computed gain is used to bound another. */
const SLACK: f64 = 1 + 1e-9;
/** The incumbent's descent shrinks a block at least this fast, so it ends in O(log budget) queries. */
const DESCENT: f64 = 0.95;

/** The questions that rungs and the incumbent ask about the arriving item. */
export class AlphaSearch {
  /** The first `takerCount` are the rungs that take units of the item. */
  readonly takers: Rung[] = [];
  takerCount: i32 = 0;
  queries: f64 = 0;
  /** The gain of the count that `units` returned. */
  private gain: f64 = 0;
  /** What each unit gained in the largest block that it tried. */
  private blockRate: f64 = 0;
  private most: f64 = 0;
  private cost: f64 = 1;
  // The gains of one unit and of `most` units on the empty allocation, or -1 until they are asked for.
  private single: f64 = -1;
  private whole: f64 = -1;
  // States whose first unit's gain is wanted, and the answers.
  private readonly states: State[] = [];
  private stateCount: i32 = 0;
  private firsts: Doubles = NO_DOUBLES;
  private firstOnIncumbent: f64 = 0;

  constructor(
    private readonly plan: Plan,
    private readonly kernel: Kernel,
    private readonly empty: Allocation,
  ) {}

  begin(most: f64, cost: f64): void {
    this.cost = cost;
    this.queries = 0;
    this.takerCount = 0;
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

  private ask(allocation: Allocation, count: f64): f64 {
    if (allocation.used === 0) return this.alone(count);
    this.queries++;
    return this.kernel.gain(allocation.state, 0, count);
  }

  /** Lists in `takers` the rungs that take units of the item, each with its count and gain. */
  offer(rungs: Rung[], from: i32, incumbent: Allocation | null): void {
    if (!this.plan.nests) {
      this.offerToEach(rungs, from, incumbent);
      return;
    }
    this.descend(rungs, from);
    if (incumbent) this.firstOnIncumbent = this.firstOn(incumbent);
  }

  /**
   * Goes down from the top rung. Each also takes what the one above it took, if its average gain stays above its
   * threshold. It then holds all that the one above holds, so it may refuse what gains too little there, with no query.
   * That keeps the guarantee at any γ, which only asks that a refused unit gained too little on some part of the rung.
   */
  private descend(rungs: Rung[], from: i32): void {
    const plan = this.plan;
    const cost = this.cost;
    const mostAlone = Math.max(this.single, this.whole / this.most);
    let ceiling = mostAlone;
    let above: f64 = 0;
    for (let place = rungs.length - 1; place >= 0; place--) {
      const rung = rungs[place];
      const allocation = rung.allocation;
      const threshold = rung.threshold * cost;
      const owed = rung.isNested ? above : 0.0;
      if (!rung.isNested) ceiling = mostAlone;
      rung.count = above = 0;
      if (place < from || rung.room === 0) continue;
      const room = unitsWithin(rung.room, cost, plan.budget);
      if (room === 0 || (owed === 0 && (rung.isScreenedOut || ceiling * SLACK < threshold))) {
        this.queries += plan.skipCost;
        continue;
      }
      const first = this.firstOn(allocation);
      this.blockRate = 0;
      if (!plan.concave || first >= threshold) rung.count = this.units(allocation, room, threshold, first);
      ceiling = Math.max(first, this.blockRate);
      if (rung.count < owed && owed <= room) this.follow(rung, owed, first);
      above = rung.count;
      if (above > 0) this.addTaker(rung);
    }
  }

  private follow(rung: Rung, count: f64, first: f64): void {
    const allocation = rung.allocation;
    const gain = count === 1 ? first : this.ask(allocation, count);
    if (allocation.value + gain < rung.threshold * (allocation.spent + count * this.cost)) return;
    rung.count = count;
    this.gain = gain;
  }

  private addTaker(rung: Rung): void {
    rung.gain = this.gain;
    if (this.takerCount === this.takers.length) this.takers.push(rung);
    this.takers[this.takerCount++] = rung;
  }

  private firstOn(allocation: Allocation): f64 {
    return allocation.used === 0 ? this.firstAlone() : this.ask(allocation, 1);
  }

  /** The first unit's gain on all rungs, and on the incumbent if there is one, is asked for at once. */
  private offerToEach(rungs: Rung[], from: i32, incumbent: Allocation | null): void {
    const takers = this.takers;
    const listed = this.enlist(rungs, from);
    if (incumbent && incumbent.used > 0) this.enlistState(incumbent.state);
    this.queries += this.stateCount;
    if (this.stateCount > this.firsts.length) this.firsts = withRoom(this.firsts, this.stateCount);
    if (this.stateCount > 0) this.kernel.firstGains(this.states, this.stateCount, this.firsts);

    let answer = 0;
    for (let place = 0; place < listed; place++) {
      const rung = takers[place];
      const first = rung.allocation.used === 0 ? this.firstAlone() : this.firsts[answer++];
      const threshold = rung.threshold * this.cost;
      if (this.plan.concave && first < threshold) continue;
      rung.count = this.units(rung.allocation, unitsWithin(rung.room, this.cost, this.plan.budget), threshold, first);
      if (rung.count > 0) this.addTaker(rung);
    }
    if (incumbent) this.firstOnIncumbent = incumbent.used > 0 ? this.firsts[answer] : this.firstAlone();
  }

  /** Leaves out the rungs that the item does not fit, or that the screen or the item's gain alone has ruled out. */
  private enlist(rungs: Rung[], from: i32): i32 {
    const ceiling = this.single * SLACK;
    const plan = this.plan;
    const cost = this.cost;
    let listed = 0;
    this.stateCount = 0;
    for (let place = from; place < rungs.length; place++) {
      const rung = rungs[place];
      if (rung.room === 0) continue;
      const isRuledOut = rung.isScreenedOut || ceiling < rung.threshold * cost * plan.gainShare;
      if (isRuledOut || (rung.room < cost && unitsWithin(rung.room, cost, plan.budget) === 0)) {
        this.queries += plan.skipCost;
        continue;
      }
      if (listed === this.takers.length) this.takers.push(rung);
      this.takers[listed++] = rung;
      if (rung.allocation.used > 0) this.enlistState(rung.allocation.state);
    }
    return listed;
  }

  private enlistState(state: State): void {
    if (this.stateCount === this.states.length) this.states.push(state);
    this.states[this.stateCount++] = state;
  }

  private firstAlone(): f64 {
    this.queries += this.plan.skipCost;
    return this.alone(1);
  }

  /** α: how many units to take so that they gain at least `threshold` each, on average. */
  private units(allocation: Allocation, room: f64, threshold: f64, first: f64): f64 {
    let high = Math.min(this.most, room);
    let ceiling = high === 1 ? first : this.ask(allocation, high);
    this.gain = ceiling;
    this.blockRate = ceiling / high;
    if (ceiling <= 0) return 0;
    if (ceiling / high >= threshold) return high;
    if (first < threshold) return 0;

    let low: f64 = 1;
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

  /** After `offer`: whether some block gains more than `threshold` for each unit. */
  passes(incumbent: Allocation, threshold: f64): bool {
    if (this.firstOnIncumbent > threshold) return true;
    if (this.plan.concave) return false;
    for (let count = this.most; count > 1; ) {
      const gain = this.ask(incumbent, count);
      if (gain / count > threshold) return true;
      if (gain === 0) return false;
      count = Math.floor(Math.min(gain / threshold, count * DESCENT));
    }
    return false;
  }
}
