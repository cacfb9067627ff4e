// The proof in one pass. Every item that was let go is worth at most its rate under the certificate's duals c. Take any
// duals y of the pool, and z under both y and μ·c. Under z those items are worth at most μ times their rate, so they can
// stand in the fractional knapsack as one item for each row. docs/algorithms.md has the argument.
import type { Duals } from '../../assembly/model/relaxation.ts';
import { RELAXATION } from '../../assembly/tuning.ts';
import type { Work } from '../work.js';
import type { Attempt } from './attempt.js';
import type { CoreProblem } from './core-problem.js';
import { scaled, shifted } from './multipliers.js';
import type { Certificate, Rates } from './pool.js';
import { rank } from './ranking.js';
import { PADDING } from './relaxation.js';
import type { Candidate } from './shares.js';

/** Covers the roundings of every meeting of duals, which pile up over a stream. */
const DRIFT = 1 + 1e-9;

/**
 * One certificate for the items of two. Undefined if rounding leaves it in doubt. `problem` keeps its duals. Its limits
 * know all of the first one's items, and those of the later one if that `hasEnded`.
 */
export function joined(
  problem: CoreProblem,
  one: Certificate,
  later: Certificate,
  hasEnded = false,
): Certificate | undefined {
  function highest(oneScale: number, laterScale: number): Rates {
    const [first, second] = [scaled(one.dropped, oneScale), scaled(later.dropped, laterScale)];
    const rates = shifted(first, second, problem.limits);
    for (const [row, rate] of hasEnded ? shifted(second, first, problem.limits) : second)
      rates.set(row, Math.max(rate, rates.get(row) ?? rate));
    return rates;
  }
  if (later.isFixed) return { ...later, dropped: highest(1, 1) };
  const rate = problem.engine.call('scalesDown', later.duals) ? later.rate : Math.max(one.rate, later.rate);
  const [oneScale, laterScale] = [rate / one.rate, rate / later.rate];
  const duals =
    Number.isFinite(oneScale + laterScale) && problem.call('meet', later.duals, laterScale, one.duals, oneScale);
  return duals ? { duals, rate, isFixed: false, dropped: highest(oneScale, laterScale) } : undefined;
}

export function* certifiedBound<T>(attempt: Attempt<T>, least: number): Work<number | undefined> {
  const { pool, settings, certified, control } = attempt.problem;
  const { certificate, duals: standing } = pool.outside;
  if (pool.isWhole || !certified || !certificate || certificate.base || settings.objective.separable) return undefined;
  const { duals: under, dropped, rate, isFixed } = certificate;
  const problem = certified;
  problem.restart([], attempt.builder.budget);
  const startValue = problem.call('startValue');
  const leastScale = !isFixed && problem.engine.call('scalesDown', under) ? 0 : 1;
  let best = least;

  function* boundUnder(duals: Duals, scale: number, some?: Candidate[], rest?: Float64Array): Work<number> {
    const worths = yield* problem.worthsUnder(duals, some, rest);
    if (!worths.every(Number.isFinite)) return Number.POSITIVE_INFINITY;
    const total = problem.call('restUnder', duals) + problem.mostWorth(worths, 0, dropped, scale * DRIFT);
    const bound = total * (1 + PADDING) - startValue * (1 - PADDING);
    if (bound < best) best = bound;
    return bound;
  }

  /** Duals on keys can take many megabytes, so each meeting goes before the next is made. */
  function* boundMeeting(
    duals: Duals,
    raise: number,
    scale: number,
    some?: Candidate[],
    rest?: Float64Array,
  ): Work<number> {
    yield;
    problem.engine.instance.tidy();
    yield;
    const met = problem.call('meet', duals, raise, under, scale);
    if (!met) return Number.POSITIVE_INFINITY;
    yield;
    const bound = yield* boundUnder(met, scale, some, rest);
    problem.call('forgetDuals', met);
    return bound;
  }
  const enough = Math.min(attempt.poolBound ?? attempt.best.value, RELAXATION.farOff * attempt.best.value);
  const isDone = (): boolean => control.isStopped === true || best <= enough * (1 + RELAXATION.nearPool);

  /** The best scale is near the one at which the dropped items are as good as those that just get units. */
  function* searchScales(duals: Duals): Work {
    const worths = yield* problem.worthsUnder(duals);
    const { scores, meanCutoff } = rank(problem, worths, 0);
    // A meeting only lowers worths. So those that the dropped items beat already may stand as they are.
    const boundAt = (scale: number): Work<number> => {
      const contenders = problem.candidates.filter(({ place }) => !(scores[place] * meanCutoff < scale * rate));
      return boundMeeting(duals, 1, scale, contenders, worths.slice());
    };
    let scale = Math.max(meanCutoff / rate, leastScale);
    if (!(scale > 0 && scale < Number.POSITIVE_INFINITY)) return;
    let lowest = yield* boundAt(scale);
    for (let tries = 1, step = RELAXATION.scaleStep; tries < RELAXATION.scales && !isDone(); tries++) {
      const next = Math.max(scale * step, leastScale);
      const bound = next === scale ? lowest : yield* boundAt(next);
      if (bound < lowest) [scale, lowest, step] = [next, bound, step ** 2];
      else step **= -0.5;
    }
    // Where the certificate lowers many duals, the pool's duals need not lower the others as much.
    for (let raise = RELAXATION.raise; raise < 2 && duals !== standing && !isDone(); raise *= RELAXATION.raise) {
      const bound = yield* boundMeeting(duals, raise, scale);
      if (!(bound < lowest)) return;
      lowest = bound;
    }
  }

  if (attempt.duals && problem === attempt.problem.core && !isDone()) yield* searchScales(attempt.duals);
  if (standing && !isDone()) yield* searchScales(standing);
  if (!isDone()) yield* boundUnder(under, 1);
  return best;
}
