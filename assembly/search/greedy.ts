// Lazy greedy (Minoux, "Accelerated Greedy Algorithms for Maximizing Submodular Set Functions", 1978).
import { BUDGET } from '../model/constraints.ts';
import { unitsWithin } from '../model/money.ts';
import { Problem } from '../model/problem.ts';
import { Queue } from '../vec/queue.ts';
import { Doubles, doubles, Ints, ints } from '../vec/vector.ts';
import { Block } from './blocks.ts';

/** Budgets up to this go unit by unit. Larger ones take about this many steps, or this many for each candidate. */
const STEPS: f64 = 8192;
const STEPS_PER_CANDIDATE: f64 = 16;
/** After so many steps, the size of a candidate's block stands until it is taken, or the steps have grown by a quarter. */
const EAGER_STEPS = 32;
/** A gain of more plain steps than this counts for several rechecks. */
const DEAR_GAIN: f64 = 2500;

export enum Purpose {
  /** To spend what is left of the budget. */
  Spend = 0,
  /** To reach the rows' minimums, which are paid whatever they gain. */
  PayDebts = 1,
  /** To put given blocks in the order of their gains. */
  Rank = 2,
}

/** What is known of an objective's gains, as bits. */
export enum Shape {
  /** Each further unit of an item gains no more than the one before. */
  Concave = 1,
  /** No item raises the gain of another. */
  Falling = 2,
  /** Items do not interact. */
  Separable = 4,
}

/**
 * Takes the best gain for the weight, step by step. Ties go to the earlier candidate. Old gains serve as bounds, which is
 * exact when gains only fall. Where they can rise, all are asked for again after each step, as far as `rechecks` allows.
 */
export class Greedy {
  /** Whether every step gained as much, for each unit, as the best single unit would have. */
  exact: bool = true;
  private readonly queue: Queue;
  private readonly block: Block;
  // For each candidate: the gain of its next block, and the step at which that was measured. Steps count from 1.
  private readonly gains: Doubles;
  private readonly measuredAt: Ints;
  /** For each candidate: the step until which the size of its block stands. */
  private readonly restsUntil: Ints;
  /** The most that one step spends unseen. */
  private readonly grain: f64;
  private cheapest: f64 = Infinity;
  private step: i32 = 1;
  /** The gains measured in this step outside a sweep, and the best of them. */
  private looks: i32 = 0;
  private leader: i32 = 0;
  private sweptAt: i32 = 1;
  private swept: i32 = 0;
  private sweepQueries: f64 = 0;

  constructor(
    private readonly problem: Problem,
    private readonly places: Ints,
    /** For each candidate, the units in its next block. Only `Rank` reads what is in it at first. */
    private readonly counts: Doubles,
    private readonly purpose: i32,
    private readonly shape: i32,
    /** Once this many gains are fresh, a step takes the best of them, though an old bound may still be higher. */
    private readonly looksPerStep: f64,
    private readonly rechecks: f64,
  ) {
    this.queue = new Queue(places.length);
    this.block = new Block(problem);
    this.gains = doubles(places.length);
    this.measuredAt = ints(places.length);
    this.restsUntil = ints(places.length);
    this.grain = problem.constraints.budget / Math.max(STEPS, STEPS_PER_CANDIDATE * places.length);
    for (let at = 0; at < places.length; at++)
      this.cheapest = Math.min(this.cheapest, problem.constraints.costs[places[at]]);
  }

  /** Makes up to so many moves, and returns whether there are more. */
  advance(moves: i32): bool {
    const queue = this.queue;
    if (this.places.length === 0 || this.isFull()) return false;
    for (let move = 0; move < moves && !this.problem.store.host.failed; move++) {
      if (this.swept < this.places.length) {
        this.sweep();
        continue;
      }
      const top = queue.top;
      if (queue.rates[top] <= 0) {
        if (this.has(Shape.Falling) || this.sweptAt === this.step) return false;
        this.startSweep();
      } else if (this.isFresh(top)) {
        if (!this.take(top)) return false;
      } else if (this.looks >= this.looksPerStep) {
        this.exact = false;
        if (!this.take(this.leader)) return false;
      } else {
        this.look(top);
      }
    }
    return true;
  }

  private has(shape: i32): bool {
    return (this.shape & shape) !== 0;
  }

  private isFull(): bool {
    const solution = this.problem.solution;
    if (this.purpose !== Purpose.Spend) return this.purpose === Purpose.PayDebts && solution.owing === 0;
    return unitsWithin(solution.roomFor(BUDGET), this.cheapest, this.problem.constraints.budget) === 0;
  }

  private unitsOpenTo(place: i32): f64 {
    const solution = this.problem.solution;
    const units = solution.unitsOf(place);
    return this.purpose === Purpose.PayDebts ? Math.min(units, solution.unitsOwed(place)) : units;
  }

  private isFresh(at: i32): bool {
    if (this.measuredAt[at] === this.step) return true;
    return this.has(Shape.Separable) && this.measuredAt[at] > 0 && this.counts[at] <= this.unitsOpenTo(this.places[at]);
  }

  private look(top: i32): void {
    const rates = this.queue.rates;
    this.measure(top);
    this.queue.sink(0);
    if (rates[top] === 0) return;
    if (this.looks++ === 0 || rates[top] > rates[this.leader]) this.leader = top;
  }

  private startSweep(): void {
    this.swept = 0;
    this.sweptAt = this.step;
  }

  private sweep(): void {
    const before = this.problem.queries;
    const steps = this.problem.store.kernel.stepsPerNumber(2) * this.problem.items[this.places[this.swept]].length;
    this.measure(this.swept++);
    if (this.step > 1) this.sweepQueries += (this.problem.queries - before) * Math.max(steps / DEAR_GAIN, 1);
    if (this.swept === this.places.length) this.queue.rebuild();
  }

  private measure(at: i32): void {
    const place = this.places[at];
    const block = this.block;
    if (this.purpose === Purpose.Rank)
      block.measure(place, this.problem.solution.counts[place] > 0 ? 0 : this.counts[at]);
    this.queue.rates[at] = this.purpose === Purpose.Rank ? block.gain : this.findBlock(at, place);
    this.counts[at] = block.count;
    this.gains[at] = block.gain;
    this.measuredAt[at] = this.step;
  }

  /** Leaves the candidate's next step in `block`, and returns its rate. */
  private findBlock(at: i32, place: i32): f64 {
    const block = this.block;
    const constraints = this.problem.constraints;
    const cost = constraints.costs[place];
    const minRate = this.purpose === Purpose.Spend ? constraints.minRate : 0.0;
    const most = this.unitsOpenTo(place);
    const weight = constraints.weights[place];
    const grain = this.grain > weight ? Math.ceil(this.grain / weight) : 1.0;
    // Strides double, so an item that needs few units gets few, and one that needs many gets there in log time.
    const stride = Math.min(Math.max(this.problem.solution.counts[place], 1), grain);
    const rests = this.step < this.restsUntil[at];
    block.measure(place, Math.min(rests ? Math.max(this.counts[at], stride) : stride, most));
    if (this.has(Shape.Concave)) {
      if (minRate > 0) block.shrinkWhileLosing(minRate * cost);
    } else if (block.count < most && !(rests && block.gain > 0) && !this.isPastBend(place)) {
      block.growToBest(most);
      const mayRest = this.step > EAGER_STEPS && this.looksPerStep < Infinity && !this.has(Shape.Separable);
      if (mayRest && minRate === 0) this.restsUntil[at] = this.step + (this.step >> 2);
    }
    if (rests) this.exact = false;
    if (block.count > 1 && grain > 1) this.exact = false;
    const rate = block.gain > 0 && block.gain >= minRate * block.count * cost ? block.gain / block.count / weight : 0.0;
    return this.purpose === Purpose.PayDebts && block.count > 0 ? Math.max(rate, Number.MIN_VALUE) : rate;
  }

  /** Of the candidate that was just measured. From there on, no larger block has a better rate. */
  private isPastBend(place: i32): bool {
    return this.has(Shape.Separable) && this.problem.solution.counts[place] >= this.problem.store.kernel.bend();
  }

  /** Returns whether there is room for more. */
  private take(at: i32): bool {
    const problem = this.problem;
    const block = this.block;
    block.set(this.places[at], this.counts[at], this.gains[at]);
    if (this.purpose === Purpose.Spend) block.dropIdleUnits();
    problem.take(this.places[at], block.count, block.gain);
    this.measuredAt[at] = 0;
    if (block.count > Math.ceil(this.grain / problem.constraints.weights[this.places[at]])) this.restsUntil[at] = 0;
    this.step++;
    this.looks = 0;
    if (this.isFull()) return false;
    if (this.has(Shape.Falling)) return true;
    const spentShare = problem.solution.totalOf(BUDGET) / problem.constraints.budget;
    if (this.sweepQueries <= this.rechecks * spentShare) this.startSweep();
    else this.exact = false;
    return true;
  }
}

/** Adds up to `units` of a candidate, as far as they fit. Where gains only fall, a unit that is idle now is left out. */
export function warmStart(problem: Problem, place: i32, units: f64, gainsOnlyFall: bool): void {
  const solution = problem.solution;
  const block = new Block(problem);
  block.measure(place, Math.min(units, solution.unitsOf(place)));
  if (block.count <= 0) return;
  if (gainsOnlyFall && solution.unitsOwed(place) === 0) {
    if (block.gain === 0) return;
    block.dropIdleUnits();
  }
  problem.take(place, block.count, block.gain);
}
