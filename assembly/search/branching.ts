// Branch and bound (Land and Doig, 1960), depth first: an item gets one more unit, or else no more. Where the whole
// tree is too large, it searches parts around the best counts (Shaw's large neighbourhood search, 1998).
import { FractionalKnapsack } from '../bound/fractional-knapsack.ts';
import { BUDGET, Constraints } from '../model/constraints.ts';
import { slackOf } from '../model/money.ts';
import { Problem } from '../model/problem.ts';
import { Solution } from '../model/solution.ts';
import { Allocation } from '../model/store.ts';
import { copyAll, copyOf, setAll } from '../vec/lists.ts';
import { Meter } from '../vec/meter.ts';
import { Doubles, doubles } from '../vec/vector.ts';

/** A part frees about so many items that have units, and so many that have none. */
const FREED_PICKS: f64 = 6;
const FREED_OTHERS: f64 = 14;
/** Looking at an item takes about this many plain steps, and a gain this many, and more for each of its numbers. */
const LOOK_STEPS: f64 = 20;
const GAIN_STEPS: f64 = 40;
/** The same allocation, summed in another order, is no better. */
const CLEARLY: f64 = 1e-13;
/** Rounding in a bound by duals is far below this share of its terms. */
const PADDING: f64 = 1e-10;

/** What bounds the units that a branch could still add, beside duals. */
export enum Ceiling {
  None = 0,
  /** Gains only fall, so a knapsack of the gains at hand does. */
  Gains = 1,
  /** No unit loses value, so all of them together do. */
  AllUnits = 2,
}

export enum Tree {
  Whole = 0,
  /** Most items keep their counts. It may free one group whole. */
  Part = 1,
  /** A part in which some picks are barred, and whose best counts stand even if they are worse. */
  Kick = 2,
}

/** A unit that was taken. Once it is taken back, its item is closed until the search leaves the fork. */
class Fork {
  isClosed: bool = false;

  constructor(
    readonly place: i32,
    readonly cap: f64,
    readonly value: f64,
    readonly gains: Doubles | null,
  ) {}
}

export class Branching {
  readonly best: Doubles;
  /** What the best counts add to the start, less `minRate` times their cost. */
  bestNet: f64;
  /** Whether the tree that was opened last has been searched out. */
  isDone: bool = false;
  /** The counts around which parts are searched, their net value, and what a branch must beat. */
  private readonly centre: Doubles;
  private centreNet: f64 = 0;
  private bar: f64 = 0;
  private readonly constraints: Constraints;
  private readonly solution: Solution;
  private readonly knapsack: FractionalKnapsack;
  private readonly forks: Fork[] = [];
  // For each candidate: the most units that the branch allows, and the most of those that still fit.
  private readonly caps: Doubles;
  private readonly tops: Doubles;
  /** For each row: what it could still use. */
  private readonly spendable: Doubles;
  /** Of the solution, and of one more unit of each open candidate if those are known. */
  private value: f64 = 0;
  private gains: Doubles | null = null;
  private worths: Doubles | null = null;
  private rest: f64 = 0;
  private isIntegral: bool = false;
  private isWhole: bool = false;

  /** It starts from the problem's solution, which must be feasible. Each gain counts `gainSteps` more than is usual. */
  constructor(
    private readonly problem: Problem,
    private readonly meter: Meter,
    private readonly ceiling: i32,
    private readonly gainSteps: f64,
  ) {
    const constraints = problem.constraints;
    this.constraints = constraints;
    this.solution = problem.solution;
    this.best = copyOf(problem.solution.counts);
    this.bestNet = problem.allocation.value - constraints.minRate * problem.solution.totalOf(BUDGET);
    this.centre = copyOf(problem.solution.counts);
    this.knapsack = new FractionalKnapsack(constraints, meter);
    this.caps = doubles(constraints.size);
    this.tops = doubles(constraints.size);
    this.spendable = doubles(constraints.limitsEnd);
    this.centreNet = this.bestNet;
  }

  /** `bound` is what these worths and `rest` give for the whole problem. Call it before `open`. */
  useDuals(worths: Doubles, rest: f64, bound: f64, startValue: f64, isIntegral: bool): void {
    const constraints = this.constraints;
    const size = Math.abs(bound) + Math.abs(bound - rest) + 2 * startValue + constraints.minRate * constraints.budget;
    this.worths = worths;
    this.rest = rest + PADDING * size;
    this.isIntegral = isIntegral && constraints.minRate === 0;
  }

  open(tree: i32): void {
    const constraints = this.constraints;
    const meter = this.meter;
    const group = meter.random() < 0.7 ? constraints.groupOf(meter.below(constraints.size)) : BUDGET;
    const share = group === BUDGET ? 1.0 : meter.random();
    this.isWhole = tree === Tree.Whole;
    if (this.isWhole || (tree === Tree.Kick && meter.random() < 0.5)) {
      copyAll(this.centre, this.best);
      this.centreNet = this.bestNet;
    }
    this.bar = tree === Tree.Kick ? -Infinity : this.centreNet;
    let picks: f64 = 0;
    for (let place = 0; place < constraints.size; place++) if (this.centre[place] > 0) picks++;
    this.problem.restart();
    this.knapsack.floors = this.solution.counts;
    this.forks.length = 0;
    this.value = 0;
    this.isDone = false;
    this.gains = null;
    for (let place = 0; place < constraints.size; place++) {
      const held = this.centre[place];
      const chance = share * (held > 0 ? FREED_PICKS / picks : FREED_OTHERS / (constraints.size - picks));
      const isFree = this.isWhole || (group !== BUDGET && constraints.uses(place, group)) || meter.random() < chance;
      const count = isFree ? constraints.floors[place] : held;
      const isBarred = tree === Tree.Kick && held > 0 && meter.random() < 0.5;
      this.caps[place] = isFree && !isBarred ? constraints.caps[place] : count;
      if (count > 0) this.take(place, count, this.gain(place, count));
    }
  }

  step(): void {
    const solution = this.solution;
    const net = this.value - this.constraints.minRate * solution.totalOf(BUDGET);
    if (solution.owing === 0 && net > this.bar + CLEARLY * this.value) {
      this.bar = this.centreNet = net;
      copyAll(this.centre, solution.counts);
      if (net > this.bestNet + CLEARLY * this.value) {
        this.bestNet = net;
        copyAll(this.best, solution.counts);
      }
    }
    if (this.findTops() && this.mayWin()) this.descend();
    else this.backtrack();
  }

  private charge(place: i32, count: f64): void {
    const ofNumbers = this.problem.store.kernel.stepsPerNumber(count) * this.problem.items[place].length;
    this.meter.work += GAIN_STEPS + this.gainSteps + ofNumbers;
  }

  private gain(place: i32, count: f64): f64 {
    this.charge(place, count);
    return this.problem.gain(place, count);
  }

  private take(place: i32, count: f64, gain: f64): void {
    this.problem.take(place, count, gain);
    this.value += gain;
  }

  /** A state cannot be taken back, so the next gain builds it again from the counts. */
  private dropState(): void {
    const problem = this.problem;
    const solution = this.solution;
    problem.store.release(problem.allocation);
    problem.allocation = new Allocation();
    problem.steps.length = 0;
    for (let at = 0; at < solution.size; at++) {
      const place = solution.members[at];
      problem.store.append(problem.allocation, problem.items[place], 0, solution.counts[place], 0);
      this.charge(place, solution.counts[place]);
    }
  }

  private isOpen(place: i32): bool {
    return this.tops[place] > this.solution.counts[place];
  }

  /** Returns whether any unit fits, and every row can still reach its minimum. */
  private findTops(): bool {
    const constraints = this.constraints;
    const solution = this.solution;
    let fits = false;
    setAll(this.spendable, 0);
    this.meter.work += LOOK_STEPS * constraints.size;
    for (let place = 0; place < constraints.size; place++) {
      const held = solution.counts[place];
      const units = this.caps[place] > held ? Math.min(this.caps[place] - held, solution.unitsOf(place)) : 0.0;
      this.tops[place] = held + units;
      for (let at = constraints.starts[place]; solution.owing > 0 && at < constraints.starts[place + 1]; at++)
        if (constraints.rows[at] < constraints.limitsEnd)
          this.spendable[constraints.rows[at]] += units * constraints.amounts[at];
      if (units > 0) fits = true;
    }
    for (let row = 1; row < constraints.limitsEnd; row++) {
      if (solution.owedTo(row) > this.spendable[row] * (1 + PADDING) + slackOf(constraints.mins[row])) return false;
    }
    return fits;
  }

  private beats(bound: f64): bool {
    const most = this.isIntegral ? Math.floor(bound + PADDING * Math.abs(bound)) : bound;
    return !(most - CLEARLY * Math.abs(most) <= this.bar);
  }

  private mostWorth(worths: Doubles): f64 {
    this.meter.work += LOOK_STEPS * this.constraints.size;
    return this.knapsack.solve(worths, this.tops, this.constraints.minRate);
  }

  /** The cheaper bound comes first. */
  private mayWin(): bool {
    const worths = this.worths;
    if (worths && !this.beats(this.rest + this.mostWorth(worths))) return false;
    if (this.ceiling === Ceiling.None) return true;
    return this.beats(this.ceiling === Ceiling.Gains ? this.boundByGains() : this.boundByAllUnits());
  }

  private boundByGains(): f64 {
    const counts = this.solution.counts;
    let gains = this.gains;
    if (!gains) {
      gains = doubles(counts.length);
      for (let place = 0; place < counts.length; place++) if (this.isOpen(place)) gains[place] = this.gain(place, 1);
      this.gains = gains;
    }
    // The knapsack counts the units held at these gains too.
    let bound = this.value + this.mostWorth(gains);
    for (let place = 0; place < counts.length; place++) bound -= counts[place] * gains[place];
    return bound;
  }

  private boundByAllUnits(): f64 {
    const problem = this.problem;
    const counts = this.solution.counts;
    let bound = this.value - this.constraints.minRate * this.solution.totalOf(BUDGET);
    let hasAdded = false;
    for (let place = 0; place < counts.length && !this.beats(bound); place++) {
      if (!this.isOpen(place)) continue;
      const units = this.tops[place] - counts[place];
      const gain = this.gain(place, units);
      problem.store.add(problem.allocation, problem.items[place], counts[place], units, gain);
      this.charge(place, units);
      bound += gain;
      hasAdded = true;
    }
    if (hasAdded) this.dropState();
    return bound;
  }

  /**
   * Takes greedy's unit. Without gains, a whole tree takes a dear one of much worth, which lowers both branches' bounds.
   * Rows that owe come first and one at a time, as few ways meet their minimums.
   */
  private descend(): void {
    const constraints = this.constraints;
    const gains = this.gains;
    const promise = gains ? gains : this.worths;
    let row = 1;
    while (row < constraints.limitsEnd && this.solution.owedTo(row) === 0) row++;
    let best = -1;
    let bestRate: f64 = 0;
    for (let place = 0; place < constraints.size; place++) {
      if (!this.isOpen(place) || (row < constraints.limitsEnd && !constraints.uses(place, row))) continue;
      const weight = constraints.weights[place];
      const worth = promise ? promise[place] : 1.0;
      const rate = this.isWhole && !gains ? worth * weight : worth / weight;
      if (best >= 0 && !(rate > bestRate)) continue;
      best = place;
      bestRate = rate;
    }
    this.forks.push(new Fork(best, this.caps[best], this.value, gains));
    this.take(best, 1, gains ? gains[best] : this.gain(best, 1));
    this.gains = null;
  }

  private backtrack(): void {
    const forks = this.forks;
    while (forks.length > 0 && forks[forks.length - 1].isClosed) {
      const left = forks.pop() as Fork;
      this.caps[left.place] = left.cap;
    }
    this.isDone = forks.length === 0;
    if (this.isDone) return;
    const fork = forks[forks.length - 1];
    fork.isClosed = true;
    this.solution.change(fork.place, -1);
    this.caps[fork.place] = this.solution.counts[fork.place];
    this.value = fork.value;
    this.gains = fork.gains;
    this.dropState();
  }
}
