// Lowers a bound by moving its duals: Frank–Wolfe steps, sized by Newton's rule, where the objective is smooth, and
// subgradient steps of Polyak's size where it is not.
import { Constraints } from '../model/constraints.ts';
import { Problem } from '../model/problem.ts';
import { Relaxation } from '../model/relaxation.ts';
import { copyAll, setAll } from '../vec/lists.ts';
import { Meter } from '../vec/meter.ts';
import { copy, Doubles, doubles } from '../vec/vector.ts';
import { FractionalKnapsack } from './fractional-knapsack.ts';

/** The first point spreads this share of the budget over all items, so that no slope is infinite. */
const SPREAD: f64 = 1e-3;
/** Polyak's step is halved after this many steps that brought no better bound. */
const PATIENCE = 10;
/** Duals have settled when further steps could close no more than these shares, of the gap and of the bound. */
const SETTLED_GAP: f64 = 0.1;
const SETTLED_BOUND: f64 = 5e-4;
/** This share of the bound is close enough for duals that only rank items, or that have stalled. */
const SETTLED_CLOSE: f64 = 2e-4;
const AVERAGED_STEPS: f64 = 24;
/** Ranking an item for the knapsack takes about this many plain steps. */
const RANKING_STEPS: f64 = 12;

/** The relaxation's items are the problem's candidates, and then what is in place. */
export class DualSolver {
  /** The least so far, on what an allocation adds to the start, less `minRate` times its cost. */
  bound: f64 = Infinity;
  /** Whether further steps are of little use. */
  isSettled: bool = false;
  /** Under the duals that the relaxation has kept. */
  readonly worths: Doubles;
  /** What the bound has beside the most of that worth. */
  rest: f64 = 0;
  readonly startValue: f64;
  private readonly constraints: Constraints;
  private readonly latest: Doubles;
  /** A fractional allocation, and the counts of most worth that it moves towards. */
  readonly point: Doubles;
  private readonly vertex: Doubles;
  private readonly knapsack: FractionalKnapsack;
  private readonly nearCaps: Doubles;
  /** The usual count of an item in the allocation. */
  private usualCount: f64 = 1;
  private isSmooth: bool = false;
  private steps: f64 = 0;
  private stale: i32 = 0;
  private earlierBound: f64 = Infinity;
  private boldness: f64 = 1;

  /** It starts from the problem's solution. With `ranks`, the duals are to judge items that are yet to come. */
  constructor(
    problem: Problem,
    private readonly relaxation: Relaxation,
    private readonly meter: Meter,
    private readonly ranks: bool,
  ) {
    const constraints = problem.constraints;
    const start = problem.store.start.picks;
    const vertex = doubles(constraints.size + start.length);
    copyAll(vertex, problem.solution.counts);
    for (let at = 0; at < start.length; at++) vertex[constraints.size + at] = start[at].count;
    this.constraints = constraints;
    this.startValue = problem.startValue();
    this.vertex = vertex;
    this.worths = doubles(vertex.length);
    this.latest = doubles(vertex.length);
    this.point = doubles(vertex.length);
    this.nearCaps = doubles(constraints.size);
    this.knapsack = new FractionalKnapsack(constraints, meter);
    this.aim(vertex);
  }

  private aim(counts: Doubles): void {
    const constraints = this.constraints;
    let units: f64 = 0;
    let picks: f64 = 0;
    copyAll(this.point, counts);
    for (let place = 0; place < constraints.size; place++) {
      const free = Math.max(counts[place] - constraints.floors[place], 0);
      const even = constraints.isGeneral
        ? constraints.mostOf(place) / constraints.size
        : constraints.budget / constraints.size / constraints.costs[place];
      if (free > 0) picks++;
      units += free;
      this.point[place] += SPREAD * (Math.min(even, constraints.caps[place] - counts[place]) - free);
    }
    this.relaxation.aim(counts, this.point);
    this.usualCount = picks > 0 ? units / picks : Infinity;
  }

  /** `reached` is the best net value known. */
  step(reached: f64): void {
    const constraints = this.constraints;
    const relaxation = this.relaxation;
    const worths = this.latest;
    setAll(worths, 0);
    let rest = relaxation.evaluate(worths, 1) - this.startValue;
    for (let place = 0; place < worths.length; place++) {
      if (!(worths[place] < Infinity)) rest = Infinity;
      if (place >= constraints.size) rest += this.point[place] * worths[place];
    }
    this.meter.work += RANKING_STEPS * worths.length;
    // Duals that have overflowed prove nothing, and lead nowhere.
    this.isSettled = !(rest < Infinity);
    if (this.isSettled) return;
    const bound = rest + this.knapsack.solve(worths, constraints.caps, constraints.minRate);
    // Averaged duals do not aim at the least bound, so the latest stand.
    if (bound < this.bound || relaxation.averages) this.keep(bound, rest);
    else if (++this.stale % PATIENCE === 0) this.boldness /= 2;

    let slope = this.slopeAt(worths);
    // The slope is Frank and Wolfe's gap: no duals give a bound below the value at the point.
    const open = this.bound - (bound - slope);
    const enough = Math.min(SETTLED_GAP * (this.bound - reached), SETTLED_BOUND * this.bound);
    this.isSettled = this.isSmooth && open <= (this.ranks ? Math.max(enough, SETTLED_CLOSE * this.bound) : enough);
    if (relaxation.averages ? this.steps >= AVERAGED_STEPS : this.hasStalled(reached)) this.isSettled = true;
    if ((this.isSmooth || relaxation.averages) && this.shorten(worths)) slope = this.slopeAt(worths);
    copy(this.vertex, 0, this.knapsack.counts, 0, constraints.size);
    const curvature = relaxation.measure(this.vertex);
    const steepness = relaxation.steepness;
    this.isSmooth = steepness === 0 && !relaxation.averages;
    // Newton's rule knows nothing of the other duals' moves, nor of a slope that falls off near 0.
    const cautious = 2 / (this.steps++ + 4);
    const newton =
      slope > 0 && curvature > 0 ? Math.min(slope / curvature, steepness > 0 ? cautious : 0.5) : cautious / 8;
    const share = relaxation.averages ? cautious : newton;
    relaxation.step(share, steepness > 0 ? (this.boldness * Math.max(bound - reached, 0)) / steepness : 0.0);
    for (let place = 0; place < constraints.size; place++)
      this.point[place] += share * (this.vertex[place] - this.point[place]);
  }

  /** Whether a bound that is close has all but stopped falling. One on whole values may yet fall to the very value. */
  private hasStalled(reached: f64): bool {
    if (this.steps % PATIENCE !== 0) return false;
    const gap = this.bound - reached;
    const fall = this.earlierBound - this.bound;
    this.earlierBound = this.bound;
    return !this.relaxation.isIntegral && gap <= SETTLED_CLOSE * this.bound && fall <= SETTLED_GAP * gap;
  }

  /** Of the way from the point to the knapsack's counts. */
  private slopeAt(worths: Doubles): f64 {
    const constraints = this.constraints;
    const counts = this.knapsack.counts;
    let slope: f64 = 0;
    for (let place = 0; place < constraints.size; place++) {
      slope += (worths[place] - constraints.minRate * constraints.costs[place]) * (counts[place] - this.point[place]);
    }
    return slope;
  }

  /** Without caps, the counts of most worth are all on one item, and steps that way are tiny. Nearer ones do better. */
  private shorten(worths: Doubles): bool {
    const constraints = this.constraints;
    let isFar = false;
    for (let place = 0; place < constraints.size; place++) {
      this.nearCaps[place] = Math.min(constraints.caps[place], this.point[place] + this.usualCount);
      if (this.knapsack.counts[place] > this.nearCaps[place]) isFar = true;
    }
    if (isFar) this.knapsack.solve(worths, this.nearCaps, constraints.minRate);
    return isFar;
  }

  private keep(bound: f64, rest: f64): void {
    this.rest = rest;
    this.bound = bound;
    this.stale = 0;
    copyAll(this.worths, this.latest);
    this.relaxation.keep();
  }
}
