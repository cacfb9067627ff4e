import { Status } from '../../assembly/exports/solve.ts';
import type { Duals } from '../../assembly/model/relaxation.ts';
import { SLICE } from '../../assembly/tuning.ts';
import type { Work } from '../work.js';
import type { Stoppable } from './builder.js';
import type { CoreProblem } from './core-problem.js';

/** Rounding in a bound is far below this share of it. */
export const PADDING = 1e-10;

export interface Allowance {
  /** In plain steps. */
  work: number;
  steps: number;
}

/** Drives a problem's relaxation in the core, for its duals and its exchanges. Work is counted, and never timed. */
export class Relaxed {
  private status: Float64Array = new Float64Array(Status.Length);
  /** Whether the problem has all the items that count, so that a bound need only hold within their caps. */
  isWhole = false;

  private constructor(
    readonly problem: CoreProblem,
    private readonly control: Stoppable,
  ) {}

  /** With `ranks`, the duals are to judge items that are yet to come. */
  static *of(problem: CoreProblem, picks: number, ranks: boolean, control: Stoppable = {}): Work<Relaxed> {
    problem.call('relax', picks, ranks);
    while (!control.isStopped && problem.call('prepare', SLICE.work)) yield;
    yield;
    return new Relaxed(problem, control);
  }

  /** Bounds and values are what is added to the start, less `minRate` times the cost. The ceiling includes the start. */
  read(figure: Status): number {
    return this.status[figure];
  }

  private refresh(): void {
    this.status = this.problem.engine.view(this.problem.call('statusOf')).slice();
    this.problem.engine.instance.tidy();
  }

  /** From the problem's solution. */
  start(): void {
    if (this.isWhole) this.problem.call('confine');
    this.problem.call('startDualSolver');
    this.refresh();
  }

  private *repeat({ work, steps }: Allowance, advance: (work: number, steps: number) => number): Work {
    const end = this.read(Status.Work) + work;
    for (let left = steps; left > 0 && this.read(Status.Work) < end && !this.control.isStopped; ) {
      yield;
      const made = advance(Math.min(end - this.read(Status.Work), SLICE.work), left);
      this.refresh();
      if (made === 0) return;
      left -= made;
    }
    yield;
  }

  /** Until the bound is `enough`. `reached` is the best net value known. */
  lowerBound(allowance: Allowance, enough: number, reached: number): Work {
    return this.repeat(allowance, (work, steps) => this.problem.call('lowerBound', work, steps, enough, reached));
  }

  /** Those of the bound, if there is one. */
  duals(): Duals | undefined {
    return Number.isFinite(this.read(Status.Bound)) ? (this.problem.call('solvedDuals') as Duals) : undefined;
  }

  /** As `exchange`, by blocks. Returns the best counts. */
  *transfer(allowance: Allowance, enough: number): Work<Float64Array> {
    const { problem } = this;
    problem.call('startTransfers', allowance.work, allowance.steps);
    this.refresh();
    yield* this.repeat(allowance, (work, steps) => problem.call('makeExchanges', work, steps, enough));
    return problem.engine.view(problem.call('bestCounts')).slice();
  }

  /**
   * From the problem's solution, which must be feasible. It goes in `rounds`, and ends after one that found nothing
   * better. Returns the best counts by place, if they are better. With a `goal`, better is to reach it for less.
   */
  *exchange(
    { work, steps }: Allowance,
    rounds: number,
    enough: number,
    { goal = Number.POSITIVE_INFINITY, triesAll = false } = {},
  ): Work<Float64Array | undefined> {
    const { problem } = this;
    if (!problem.call('startExchanges', goal, triesAll)) return undefined;
    this.refresh();
    const first = this.read(Status.Net);
    for (let round = 0, before = Number.NEGATIVE_INFINITY; round < rounds && this.read(Status.Net) > before; round++) {
      before = this.read(Status.Net);
      yield* this.repeat({ work: work / rounds, steps: steps / rounds }, (some, most) =>
        problem.call('makeExchanges', some, most, enough),
      );
    }
    return this.read(Status.Net) > first ? problem.engine.view(problem.call('bestCounts')).slice() : undefined;
  }
}
