// From a pool to the best allocation that it can find within one budget, and a bound on the best of all.
import type { Duals } from '../../assembly/model/relaxation.ts';
import { GREEDY } from '../../assembly/tuning.ts';
import type { Work } from '../work.js';
import type { Attempt, Method } from './attempt.js';
import { branch, isTiny, searchOut } from './branching.js';
import { Builder, type Built, isBetter } from './builder.js';
import { exchange } from './exchange.js';
import { solveProgram, weighByDuals, weighByGains } from './limited.js';
import { meetMinimums } from './packing.js';
import { exchangePoints } from './points.js';
import type { PoolProblem } from './pool-problem.js';
import { prove } from './proof.js';
import { Relaxed } from './relaxation.js';
import { repack } from './repack.js';
import { revise, ruinAndRecreate } from './revise.js';
import { favouritesOf, withSeeds } from './seeds.js';
import type { Share } from './shares.js';

export interface Solved extends Built {
  /** On the value of any allocation from the whole input. Infinity if there is none. */
  bound: number;
  duals?: Duals;
  /** Greedy's own allocation. */
  first: Built;
  /** Whether no allocation from the pool is worth more. */
  isOptimal: boolean;
}

export interface Request {
  budget: number;
  effort: number;
  /** Whether the bound is wanted. */
  proves: boolean;
  seed?: readonly Share[];
  isRough?: boolean;
}

export class Solver<T> {
  /** Of the best allocation so far, for progress. */
  value = 0;
  private relaxed: Relaxed | undefined;

  constructor(
    readonly problem: PoolProblem<T>,
    private readonly partial: boolean,
    /** Whether a further pass may follow, which needs duals. */
    private readonly wantsPass: boolean,
  ) {}

  *solve({ budget, effort, proves, seed, isRough = false }: Request): Work<Solved> {
    const { problem } = this;
    const { core, settings, pool, control } = problem;
    const isThorough = settings.traits.shortlist === 'all' || problem.isHeavy;
    const builder = new Builder(core, settings, budget, isThorough ? GREEDY.thorough : GREEDY.final, control);
    builder.favourites = yield* favouritesOf(problem, budget);
    const first = yield* builder.build();
    const seeded = yield* withSeeds(problem, builder, first, seed);
    const best = yield* meetMinimums(builder, seeded, this.partial ? 'partial' : pool.isWhole ? 'whole' : 'some');
    const attempt: Attempt<T> = { problem, builder, effort, proves, isRough, first, best };
    yield* this.improve(attempt);
    if (settings.traits.shortlist === 'all' && best !== first) {
      // A search may get further from greedy's own allocation than from a seed that began above it.
      const unseeded = { ...attempt, best: first };
      yield* this.improve(unseeded);
      if (isBetter(unseeded.best, attempt.best)) attempt.best = unseeded.best;
    }
    const bound = proves ? yield* prove(attempt) : Number.POSITIVE_INFINITY;
    const isOptimal = (attempt.poolBound ?? Number.POSITIVE_INFINITY) <= attempt.best.value * (1 + 1e-9);
    return { ...attempt.best, isOptimal, exact: first.exact, bound, duals: attempt.duals, first };
  }

  private *improve(attempt: Attempt<T>): Work {
    const { core, settings, pool, control } = this.problem;
    const { best, builder } = attempt;
    this.value = Math.max(this.value, best.value);
    // The ladder's bound may be met already.
    const isOpen = settings.minRate > 0 || best.value < pool.outside.boundAt(builder.budget);
    const mayImprove = settings.traits.improves && best.owing === 0 && core.candidates.length > 0 && isOpen;
    for (const method of mayImprove && !control.isStopped ? yield* this.methodsFor(attempt) : []) {
      if (!control.isStopped) yield* method(attempt);
      this.value = Math.max(this.value, attempt.best.value);
    }
  }

  /** The first case that the problem allows. */
  private *methodsFor(attempt: Attempt<T>): Work<Method[]> {
    const { problem } = this;
    const { core, settings, pool } = problem;
    const { separable } = settings.objective;
    const { certificate } = pool.outside;
    const usesDuals = separable || this.wantsPass || (certificate !== undefined && !certificate.base);
    const needsDuals = attempt.proves && !pool.isWhole && usesDuals;

    if (!needsDuals && !problem.isHeavy && isTiny(attempt)) return [searchOut];
    const isGeneral = settings.groups?.isGeneral;
    if (separable && isGeneral) return [solveProgram];
    if (separable) return attempt.effort > 0 ? [repack, branch] : [repack];
    if (attempt.effort === 0 && !needsDuals) return [revise];
    if (problem.isReranking) return [];
    const onGains = problem.isHeavy ? [] : [revise, ruinAndRecreate];
    const last = problem.isHeavy ? [] : [branch];
    const relaxed = yield* this.relax();
    const first = isGeneral ? [relaxed ? weighByDuals(relaxed) : weighByGains] : [];
    if (!relaxed) return [...first, ...onGains, ...last];
    return [
      ...first,
      ...(core.call('canExchange') ? [] : onGains),
      exchange(relaxed),
      exchangePoints(relaxed),
      ...last,
    ];
  }

  /** Undefined if the pool has no relaxation that is worth its work, or the caller has stopped. */
  *relax(): Work<Relaxed | undefined> {
    const { core, settings, control, canRelax, isReranking } = this.problem;
    if (canRelax && !isReranking)
      this.relaxed ??= yield* Relaxed.of(core, core.picksAt(settings.budget), false, control);
    if (this.relaxed) this.relaxed.isWhole = this.problem.pool.isWhole;
    return control.isStopped ? undefined : this.relaxed;
  }
}
