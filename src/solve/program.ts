// An integer program for items that do not interact: branch and bound on their envelopes (Dakin, 1965). It splits the
// range of an item whose count is cut, or whose curve lies under its envelope there. Each dive starts at the highest bound.
import { Solution } from '../../assembly/model/solution.ts';
import { PROGRAM, SLICE } from '../../assembly/tuning.ts';
import { constraintsOf, type Limits } from '../problem/limits.js';
import type { Work } from '../work.js';
import type { Stoppable } from './builder.js';
import { type Curve, Envelopes } from './envelopes.js';
import { mender } from './mending.js';
import type { Candidate, Share } from './shares.js';

export interface Goal {
  limits: Limits;
  minRate: number;
  /** The net value to beat. Without one, the first allocation within the limits will do. */
  net?: number;
  work: number;
  control: Stoppable;
  /** Of a candidate whose terms have the range that is asked for. */
  curveOf(of: Candidate): Curve;
}

export interface Outcome {
  shares?: Share[];
  /** On the net value. It is −Infinity if no allocation meets the limits. */
  bound: number;
}

interface Branch {
  curves: Curve[];
  bound: number;
}

/** A count that is this close to a whole number is one. */
const WHOLE = 1e-7;

export class Program {
  readonly envelopes: Envelopes;
  readonly curves: Curve[];
  /** For each item, once `relax` has run: what its next unit gains, less its charge. */
  promise: number[] = [];
  private readonly solution: Solution;
  private readonly paying: number[];
  private readonly ranges: Map<string, Curve>[];
  private order: number[] = [];
  private shares: Share[] | undefined;
  private net: number;
  private mend: ((trials: number) => boolean) | undefined;
  /** The work from which it may mend again. */
  private mendsFrom = 0;

  constructor(
    private readonly candidates: readonly Candidate[],
    private readonly goal: Goal,
  ) {
    this.curves = candidates.map(goal.curveOf);
    this.envelopes = new Envelopes(this.curves, goal.limits);
    this.solution = new Solution(constraintsOf(this.envelopes.rows));
    this.paying = this.curves.map((curve) => curve.bestAt(goal.minRate));
    this.ranges = candidates.map(() => new Map());
    // No value is below 0.
    this.net = goal.net ?? -Number.MIN_VALUE;
  }

  /** The bound before any branching. */
  *relax(): Work<number> {
    const { envelopes, curves, goal } = this;
    let bound = envelopes.solve(curves, goal.minRate, this.net);
    while (
      envelopes.simplex.isCutShort &&
      envelopes.meter.work < PROGRAM.forRoot * goal.work &&
      !goal.control.isStopped
    ) {
      yield;
      bound = envelopes.solve(curves, goal.minRate, this.net);
    }
    this.promise = curves.map((curve, at) => curve.gain(Math.floor(envelopes.counts[at]), 1) - envelopes.charges[at]);
    this.order = [...curves.keys()].sort((one, other) => this.promise[other] - this.promise[one]);
    return bound;
  }

  *search(): Work<Outcome> {
    const { envelopes, goal } = this;
    const { meter, isIntegral } = envelopes;
    const open: Branch[] = [];
    let branch: Branch | undefined = { curves: this.curves, bound: yield* this.relax() };
    let unsearched = Number.NEGATIVE_INFINITY;
    const end = meter.work + goal.work;
    for (let pause = 0; branch; ) {
      const close = PROGRAM.close[end - meter.work > 0.9 * goal.work ? 'first' : 'later'];
      const bar = this.net + close * Math.abs(this.net);
      const solved = branch.bound > bar ? envelopes.solve(branch.curves, goal.minRate, bar) : branch.bound;
      const bound = Math.min(branch.bound, isIntegral && goal.minRate === 0 ? Math.floor(solved) : solved);
      const halves: Curve[][] | undefined = bound > bar ? this.split(branch.curves) : undefined;
      if (!halves && bound > this.net) unsearched = Math.max(unsearched, bound);
      open.push(...(halves ?? []).map((curves) => ({ curves, bound })));
      if (meter.work > end || goal.control.isStopped || (this.shares && goal.net === undefined)) break;
      let next = open.length - 1;
      for (let at = 0; !halves?.length && at < open.length; at++) if (open[at].bound > open[next].bound) next = at;
      meter.work += PROGRAM.stepsPerItem * this.curves.length + (halves?.length ? 0 : 2 * open.length);
      [branch] = open.splice(next, 1);
      if (meter.work < pause) continue;
      pause = meter.work + SLICE.work;
      yield;
    }
    const reached = this.shares || goal.net !== undefined ? this.net : Number.NEGATIVE_INFINITY;
    const bound = open.reduce((most, { bound }) => Math.max(most, bound), Math.max(unsearched, reached));
    return { shares: this.shares, bound };
  }

  /** The half to dive into comes last. None if nothing fits the ranges, and undefined if the envelopes' counts do. */
  private split(curves: Curve[]): Curve[][] | undefined {
    const { solution, envelopes } = this;
    const { constraints } = solution;
    const counts = envelopes.counts.map((count) => Math.floor(count + WHOLE));
    const halvesAt = (place: number, last: number, isUp = false): Curve[][] => {
      if (place < 0) return [];
      const { least, most } = curves[place];
      const halves = [this.within(place, last + 1, most), this.within(place, least, last)];
      return (isUp ? halves.reverse() : halves).map((curve) => curves.with(place, curve));
    };
    solution.clear();
    let [worst, most] = [-1, 0];
    for (let place = 0; place < counts.length; place++) {
      if (counts[place] > 0) solution.change(place, counts[place]);
      if (envelopes.counts[place] <= curves[place].least || counts[place] >= curves[place].most) continue;
      const cut = envelopes.counts[place] - counts[place];
      // A count that is nearly whole would leave one of the two halves much as it is.
      const lost = (1 - cut) * (envelopes.heights[place] * (1 - 1e-12) - curves[place].gain(0, counts[place]));
      if (lost > most || (cut > WHOLE && worst < 0)) [worst, most] = [place, Math.max(lost, 0)];
    }
    // The envelopes know no rivals, and their counts may be off by a rounding.
    const over = constraints.maxes.findIndex((_, row) => solution.isOver(row));
    if (over >= 0) {
      const isRivals = over >= constraints.limitsEnd;
      const isLoose = ({ least }: Curve, at: number): boolean => counts[at] > least && !(isRivals && least > 0);
      const place = curves.findIndex((curve, at) => isLoose(curve, at) && constraints.uses(at, over));
      return halvesAt(place, isRivals ? 0 : counts[place] - 1);
    }
    const owed = constraints.mins.findIndex((_, row) => solution.owedTo(row) > 0);
    this.fillUp();
    if (worst >= 0) return halvesAt(worst, counts[worst], envelopes.counts[worst] - counts[worst] > 0.5);
    if (owed < 0) return undefined;
    const place = curves.findIndex(({ most }, at) => counts[at] < most && constraints.uses(at, owed));
    return halvesAt(place, counts[place], true);
  }

  private within(place: number, min: number, cap: number): Curve {
    const [of, known] = [this.candidates[place], this.ranges[place]];
    const curve = known.get(`${min} ${cap}`) ?? this.goal.curveOf({ ...of, terms: { ...of.terms, min, cap } });
    known.set(`${min} ${cap}`, curve);
    return curve;
  }

  /** Pays the solution's debts, spends what is left, and keeps it if it is the best. */
  private fillUp(): void {
    const { solution, curves, paying } = this;
    const add = (place: number, units: number): void => {
      if (units > 0) solution.change(place, Math.min(units, solution.unitsOf(place)));
    };
    for (const place of this.order) if (solution.owing > 0) add(place, solution.unitsOwed(place));
    const { meter } = this.envelopes;
    if (solution.owing > 0) {
      if (meter.work < this.mendsFrom) return;
      const before = meter.work;
      this.mend ??= mender(solution, this.order, meter);
      const isMended = this.mend(PROGRAM.mending.trials);
      this.mendsFrom = before + (meter.work - before) / PROGRAM.mending.share;
      if (!isMended) return;
    }
    for (const place of this.order) add(place, paying[place] - solution.counts[place]);
    const picks = Array.from(solution.members.subarray(0, solution.size));
    const value = picks.reduce((sum, place) => sum + curves[place].gain(0, solution.counts[place]), 0);
    const net = value - this.goal.minRate * solution.totalOf(0);
    if (net <= this.net) return;
    this.net = net;
    this.shares = picks.map((place) => ({ of: this.candidates[place], count: solution.counts[place] }));
  }
}
