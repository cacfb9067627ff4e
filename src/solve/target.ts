// The least spend that reaches a target. Each allocation that reaches it is cut down, and then a solve tries for less.

import { GREEDY, RELAXATION } from '../../assembly/tuning.ts';
import { AllotError } from '../errors.js';
import { onPaper } from '../problem/amounts.js';
import type { Work } from '../work.js';
import { Builder, type Built } from './builder.js';
import { firstToReach, sharesIn, withoutNeedless } from './needless.js';
import { totalCost } from './shares.js';
import type { Solved, Solver } from './solver.js';

/** Each solve gets this share of the effort, as there may be ten or twenty of them. */
const EFFORT_SHARE = 0.25;
const MOST_SOLVES = 48;
/** Where costs are not whole, the spend is found to this share of itself. */
const PRECISION = 1e-5;
/** Each gain of a solve that was not exact widens that share by this much, so dear solves are few. */
const LOOSENING = 2e-8;
/** After each solve that reaches the target, the next asks for this many times as much less. */
const GALLOP = 4;
/** For the exchanges that lower the spend. Tuned on generated covers, against HiGHS. */
const DESCENT = { work: 2e8, stepsPerPick: 200, rounds: 4 };
/** Heavy gains allow so many picks to be put into states again, in the search for needless ones. */
const HEAVY_REPLAYS = 4096;

const ROUNDING = 1 - 1e-12;

export function reaches(value: number, target: number): boolean {
  return value >= target * ROUNDING;
}

/** The unit of which all costs are multiples, if there is a plain one. */
export function commonStep(costs: readonly number[]): number | undefined {
  const cheapest = costs.reduce((least, cost) => Math.min(least, cost), Number.POSITIVE_INFINITY);
  return [cheapest, 1, 0.01].find((unit) =>
    costs.every((cost) => Math.abs(cost / unit - Math.round(cost / unit)) < 1e-9 && cost >= unit),
  );
}

/** One of the many solves of a search over budgets. Undefined if the minimums cannot be met within this one. */
export function* solveWithin<T>(
  solver: Solver<T>,
  budget: number,
  seed: Built,
  proves: boolean,
  isRough = false,
): Work<Solved | undefined> {
  const effort = EFFORT_SHARE * solver.problem.settings.effort;
  try {
    return yield* solver.solve({ budget, effort, proves, isRough, seed: seed.steps });
  } catch (error) {
    if (error instanceof AllotError && error.code === 'infeasible') return undefined;
    throw error;
  }
}

/** `full` is the solution for the whole budget, and reaches the target. `valued` is exact where gains are estimates. */
export function* leastSpend<T>(
  solver: Solver<T>,
  full: Solved,
  target: number,
  valued: (found: Built) => Work<number>,
): Work<Solved> {
  const { core, settings, pool, control, isHeavy } = solver.problem;
  const { effort, traits, objective } = settings;
  const step = commonStep(core.candidates.map(({ terms }) => terms.cost));
  const builder = new Builder(core, settings, onPaper(totalCost(full.steps)), GREEDY.final, control);
  let best: Built = full;
  let goal = target * ROUNDING;
  let looseness = 0;
  const spend = ({ steps } = best): number => onPaper(totalCost(steps));

  /** Returns whether it reaches the target. */
  function* consider(found: Built): Work<boolean> {
    const value = found.owing <= full.owing ? yield* valued(found) : Number.NEGATIVE_INFINITY;
    if (!reaches(value, Math.max(target, settings.minAverageRate * spend(found)))) return false;
    if (spend(found) <= spend()) [best, goal] = [found, target * ROUNDING + (found.value - value)];
    return true;
  }
  function* cutDown({ first, ...found }: Solved): Work<boolean> {
    if (!(yield* consider(found))) return false;
    for (const built of [first, found])
      if (built.value >= goal) yield* consider(yield* firstToReach(builder, built, goal));
    return true;
  }
  function* solvesWithin(budget: number): Work<boolean> {
    const before = core.queries;
    const found = yield* solveWithin(solver, budget, best, false);
    if (!found) return false;
    if (!found.isOptimal) looseness += (LOOSENING * (core.queries - before)) / Math.max(effort, 1);
    return yield* cutDown(found);
  }
  /** Returns whether the objective has the exchanges for it. */
  function* descends(share: number): Work<boolean> {
    const relaxed =
      traits.improves && effort > 0 && !objective.separable && best.owing === 0 && (yield* solver.relax());
    if (!relaxed || !core.call('canExchange')) return false;
    builder.load(best.steps);
    relaxed.start();
    const steps = share * DESCENT.stepsPerPick * best.steps.length;
    if (share > 0) yield* relaxed.lowerBound({ work: RELAXATION.work / 10, steps: 1 }, 0, best.net);
    const allowance = { work: 1 + share * DESCENT.work, steps: Math.max(steps, 1) };
    const counts = yield* relaxed.exchange(allowance, share > 0 ? DESCENT.rounds : 1, 0, { goal });
    return !counts || (yield* consider(yield* builder.build(sharesIn(core, counts), [])));
  }

  yield* cutDown(full);
  yield* descends(effort);
  // No budget under this one reaches the target. That is sure where the solves are exact.
  let least = onPaper(step ? step * Math.ceil(pool.totals.leastSpend / step - 1e-6) : pool.totals.leastSpend);
  for (let solves = 0, stride = 0; solves < MOST_SOLVES && !control.isStopped; solves++) {
    const enough = spend();
    const finest = step
      ? step * Math.max(Math.floor((looseness * enough) / step), 1)
      : (PRECISION + looseness) * enough;
    if (enough === 0 || onPaper(enough - finest) < least) break;
    stride = Math.max(GALLOP * stride, finest);
    const wanted = Math.max(enough - stride, (least + enough - finest) / 2);
    const budget = step ? onPaper(step * Math.floor(wanted / step + 1e-6)) : wanted;
    if (!(yield* solvesWithin(budget))) least = onPaper(budget + finest);
  }
  if (best.steps.length <= 64 || !(yield* descends(0)))
    yield* consider(yield* withoutNeedless(builder, best, goal, isHeavy ? HEAVY_REPLAYS : undefined));
  return { ...full, ...best, exact: full.exact };
}
