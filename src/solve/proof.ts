// Bounds on the best allocation of the whole input. Each is true, so the least counts.
import { isPlain } from '../problem/settings.js';
import type { Work } from '../work.js';
import type { Attempt } from './attempt.js';
import { certifiedBound } from './certificate.js';
import { CoreProblem, gather } from './core-problem.js';
import type { Rates } from './pool.js';
import { PADDING } from './relaxation.js';
import type { Portion, Share } from './shares.js';

type Bound = <T>(attempt: Attempt<T>) => number | undefined;
type LongBound = <T>(attempt: Attempt<T>, least: number) => Work<number | undefined>;

/** On top of a start, no unit of a submodular function gains more than without it. `design` has no such rule. */
const byCeiling: Bound = ({ problem, builder }) =>
  problem.pool.start.length === 0 || problem.settings.objective.gamma === 1
    ? problem.model.ceiling?.(problem.unitsAt(builder.budget))
    : undefined;

/** All the targets that the input has. */
const byTargets: LongBound = function* ({ problem: { pool, certified } }) {
  if (!certified || pool.outside.lostWeight === Number.POSITIVE_INFINITY) return undefined;
  const { engine, candidates } = certified;
  const items = [...pool.start, ...candidates];
  yield* gather(engine, items);
  const weight = engine.call('weightOfTargets', engine.run, engine.itemsOf(items)) + pool.outside.lostWeight;
  return weight * (Number.isInteger(weight) ? 1 : 1 + PADDING) - certified.call('startValue') * (1 - PADDING);
};

/** The bound of a separable objective has already taken the certificate in. */
const byPool: Bound = ({ problem: { pool, settings }, poolBound }) =>
  pool.isWhole || (settings.objective.separable && pool.outside.certificate) ? poolBound : undefined;

/** Before each of exact greedy's steps no unit gained more than it, so no `units` of them add more than that each. */
function stepBound(steps: readonly Portion[], units: number): number {
  let [value, bound] = [0, Number.POSITIVE_INFINITY];
  for (const { gain } of steps) {
    bound = Math.min(bound, value + units * gain);
    value += gain;
  }
  return bound * (1 + PADDING);
}

const byGains: LongBound = function* (attempt) {
  const { problem, builder, first, best, poolBound, isLoose } = attempt;
  const { pool, settings, core } = problem;
  const { base, dropped } = pool.outside.certificate ?? {};
  if (settings.gamma === null || problem.oracle) return undefined;
  if (!pool.isWhole) return base && (yield* gainBound(attempt, core.sharesOf(base), dropped));
  // Heavy gains would all be computed over again, for a bound that greedy's own steps nearly give.
  const units = problem.unitsAt(builder.budget);
  if (problem.isHeavy && first.exact && first.steps.length === units && isPlain(settings))
    return stepBound(first.steps, units);
  return (poolBound === undefined || isLoose) && settings.effort > 0
    ? yield* gainBound(attempt, best.steps)
    : undefined;
};

/**
 * For any allocation S, no other is worth more than f(S) and the best gains on top of S, over γ (Leskovec et al.,
 * "Cost-effective Outbreak Detection in Networks", 2007). It asks for one gain of each item.
 */
function* gainBound<T>(
  { problem, builder }: Attempt<T>,
  base: readonly (Share | Portion)[],
  dropped?: Rates,
): Work<number | undefined> {
  const { core, settings, control } = problem;
  let value = 0;
  builder.load();
  for (const share of base) {
    const gain = 'gain' in share ? share.gain : core.gain(share.of, share.count);
    core.take(share.of, share.count, gain);
    value += gain;
    yield;
  }
  const open = [];
  const gains: number[] = [];
  for (const of of core.candidates) {
    const cap = of.terms.cap - core.call('countOf', of.place);
    if (cap <= 0 || of.terms.cost > 2 * builder.budget) continue;
    open.push({ ...of.held, terms: { ...of.terms, cap, min: 0 } });
    if (gains.push(core.gain(of, 1)) % 16 === 0) yield;
    if (control.isStopped) return undefined;
  }
  const onTop = new CoreProblem(core.engine, open, { ...core.limits, budget: builder.budget, minimums: new Map() });
  const added = onTop.mostWorth(gains, 0, dropped) / (settings.gamma as number);
  onTop.close();
  return added === 0 ? value : (value + added) * (1 + PADDING);
}

export function* prove<T>(attempt: Attempt<T>): Work<number> {
  const { problem, builder, best } = attempt;
  let least = problem.pool.outside.boundAt(builder.budget);
  if (!problem.settings.traits.searches || best.owing > 0) return least;
  const lower = (bound: number | undefined): void => {
    if (bound !== undefined && bound < least) least = bound;
  };
  for (const bound of [byCeiling, byPool]) lower(bound(attempt));
  for (const bound of [byTargets, certifiedBound, byGains]) lower(yield* bound(attempt, least));
  return least;
}
