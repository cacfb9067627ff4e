import type { Duals } from '../../assembly/model/relaxation.ts';
import type { SolveContext } from '../../assembly/search/context.ts';
import { SLICE } from '../../assembly/tuning.ts';
import type { Engine } from '../engine/engine.js';
import type { Core } from '../engine/instance.js';
import { type Limits, type Rows, rowsOf } from '../problem/limits.js';
import type { Terms } from '../problem/terms.js';
import type { Work } from '../work.js';
import { boundWith, plainWeights } from './multipliers.js';
import type { Counts, Held, Rates } from './pool.js';
import type { Candidate, Portion, Share } from './shares.js';

/** The core's functions that work on a problem, without that first argument. */
type OnProblem = {
  [Name in keyof Core as Core[Name] extends (context: SolveContext, ...rest: never[]) => unknown
    ? Name
    : never]: Core[Name] extends (context: SolveContext, ...rest: infer Values) => infer Outcome
    ? (...values: Values) => Outcome
    : never;
};

/** Tests set this on `globalThis`, to have every solution checked against its invariants. */
const CHECKS = Symbol.for('allot.checks');

/** Call it before a step that goes through all the targets of these items, to make that step short. */
export function* gather(engine: Engine, items: readonly Pick<Held, 'handle'>[]): Work {
  for (let end = SLICE.items; end < items.length + SLICE.items; end += SLICE.items) {
    if (!engine.call('gather', engine.run, engine.itemsOf(items.slice(0, end)))) return;
    yield;
  }
}

/** Some of an engine's items as a problem in the core, with the one solution that is being built from them. Close it. */
export class CoreProblem<T = unknown> {
  readonly candidates: Candidate<T>[];
  readonly rows: Rows;
  /** Under general limits: what searches divide each candidate's gain by. */
  weights: ArrayLike<number> = [];
  /** In a further pass: the multipliers that rank its items, as no part of the input could give better ones. */
  fixedRates: Rates | undefined;
  readonly context: SolveContext;
  private indexed: Map<number, Candidate<T>> | undefined;

  /** An item to which `termsOf` gives none is left out. */
  constructor(
    readonly engine: Engine,
    items: readonly Held<T>[],
    public limits: Limits,
    termsOf?: (held: Held<T>) => Terms | undefined,
  ) {
    this.candidates = [];
    for (const held of items) {
      const terms = termsOf ? termsOf(held) : held.terms;
      if (terms)
        this.candidates.push({ index: held.index, terms, place: this.candidates.length, handle: held.handle, held });
    }
    this.rows = rowsOf(this.candidates, limits);
    const [caps, floors, costs, starts, rows, amounts, mins, maxes] = this.rows.lists.map((list) =>
      engine.listOf(list),
    );
    const lists = [caps, floors, costs, starts, rows, amounts, mins, maxes] as const;
    this.context = engine.call('openProblem', engine.run, engine.itemsOf(this.candidates), ...lists, ...this.rows.ends);
    if (limits.groups?.isGeneral) this.weigh(plainWeights(this.rows, limits));
  }

  weigh(weights: ArrayLike<number>): void {
    this.weights = weights;
    this.call('setWeights', this.engine.listOf(weights));
  }

  /** Some of the candidates as a problem of their own. Close it. */
  restrictedTo(some: readonly Candidate<T>[]): CoreProblem<T> {
    return new CoreProblem(
      this.engine,
      some.map(({ held, terms }) => (held.terms === terms ? held : { ...held, terms })),
      this.limits,
    );
  }

  /** Another problem's portions, whose items are candidates here too. */
  ownPortions(portions: readonly Portion[]): Portion[] {
    return portions.map(({ of, count, gain }) => ({ of: this.candidateAt(of.index) as Candidate, count, gain }));
  }

  /** By its index in the stream. */
  private candidateAt(index: number): Candidate<T> | undefined {
    this.indexed ??= new Map(this.candidates.map((candidate) => [candidate.index, candidate]));
    return this.indexed.get(index);
  }

  call<Name extends keyof OnProblem>(name: Name, ...values: Parameters<OnProblem[Name]>): ReturnType<OnProblem[Name]> {
    return (this.engine.call as (name: Name, ...values: unknown[]) => never)(name, this.context, ...values);
  }

  /** Gains asked for so far. */
  get queries(): number {
    return this.engine.instance.core.queriesOf(this.context);
  }

  /** Those that are candidates. */
  sharesOf(counts: Counts): Share[] {
    return counts.flatMap(([index, count]) => {
      const of = this.candidateAt(index);
      return of ? [{ of, count }] : [];
    });
  }

  /** About how many items an allocation within this budget holds. */
  picksAt(budget: number): number {
    const { candidates } = this;
    const usualCost = candidates.reduce((sum, { terms }) => sum + terms.cost, 0) / candidates.length;
    return Math.max(1, Math.min(candidates.length, Math.ceil(budget / usualCost)) || 0);
  }

  /** Empties the solution, and then puts in these portions. It asks for no gains. */
  restart(portions: readonly Portion[] = [], budget = this.limits.budget, minRate = 0): void {
    this.engine.instance.tidy();
    this.call('restart', budget, minRate);
    for (const { of, count, gain } of portions) this.take(of, count, gain);
  }

  /** On top of all that the solution has. */
  gain(of: Candidate, count: number): number {
    return this.call('gainOf', of.place, count);
  }

  take(of: Candidate, count: number, gain = this.gain(of, count)): void {
    this.call('take', of.place, count, gain);
  }

  /** How many more units fit. */
  unitsOf(of: Candidate): number {
    return this.engine.instance.core.unitsOf(this.context, of.place);
  }

  /** Row 0, the budget's, stands for a group that has no limits. */
  rowOf(group: string | null): number {
    return this.rows.groups.get(group as string) ?? 0;
  }

  /** The solution's steps. */
  steps(): Portion[] {
    if (CHECKS in globalThis && !this.call('isSound')) throw new Error('the solution has broken one of its invariants');
    const steps = this.engine.triples(this.call('stepsOf'));
    return steps.map(([place, count, gain]) => ({ of: this.candidates[place], count, gain }));
  }

  /** By place. It writes those of `some` into `worths`. */
  *worthsUnder(
    duals: Duals,
    some: readonly Candidate[] = this.candidates,
    worths: Float64Array = new Float64Array(some.length),
  ): Work<Float64Array> {
    const { engine } = this;
    for (let first = 0; first < some.length; first += SLICE.items) {
      const places = some.slice(first, first + SLICE.items).map(({ place }) => place);
      const found = engine.view(this.call('worthsUnder', duals, engine.listOf(places)));
      for (let at = 0; at < places.length; at++) worths[places[at]] = found[at];
      yield;
    }
    return worths;
  }

  /**
   * The most worth, less `minRate` times the cost, that the limits allow if units could be cut. Items that were `dropped`
   * stand in as one without a cap for each row, at `scale` times its rate.
   */
  mostWorth(worths: ArrayLike<number>, minRate: number, dropped?: Rates, scale = 1): number {
    const { engine } = this;
    const solve = (outside: Float64Array): number =>
      this.call('mostWorth', engine.listOf(worths), engine.listOf(outside), minRate);
    return boundWith(dropped ?? new Map(), scale, this, solve, () => engine.view(this.call('knapsackCutoffs')));
  }

  /** After `mostWorth`: the rate at which a candidate of each row just gets units, and the mean of that over the spend. */
  cutoffs(worths: ArrayLike<number>): { byRow: Float64Array; mean: number } {
    const found = this.engine.view(this.call('knapsackCutoffs')).slice();
    const counts = this.engine.view(this.call('knapsackCounts'));
    let [spent, atCutoffs, worth] = [0, 0, 0];
    for (let place = 0; place < counts.length; place++) {
      if (counts[place] === 0) continue;
      const { cost, group } = this.candidates[place].terms;
      spent += counts[place] * cost;
      atCutoffs += counts[place] * cost * found[this.rowOf(group)];
      worth += counts[place] * worths[place];
    }
    // Where all that is worth anything fits, a cutoff is 0, by which nothing can be divided.
    const least = Math.max((1e-9 * worth) / spent || 0, 1e-290);
    return { byRow: found.map((cutoff) => Math.max(cutoff, least)), mean: Math.max(atCutoffs / spent || 0, least) };
  }

  close(): void {
    if (!this.engine.isBroken) this.engine.call('closeProblem', this.engine.run, this.context);
  }
}
