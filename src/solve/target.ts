// The least spend that reaches a target, by bisection. No solve is told the target, so two targets try the same
// budgets until they part, and the higher one never ends at a lower budget.
import { AllotError } from '../errors.js';
import { tidy } from '../problem/amounts.js';
import type { Work } from '../work.js';
import { totalCost } from './shares.js';
import type { Solution, Solver } from './solver.js';

/** Each solve gets this share of the effort, as there are some ten to twenty of them. */
const EFFORT_SHARE = 0.25;
const MOST_SOLVES = 48;
/** Where costs are not whole, the spend is found to this share of itself. */
const PRECISION = 1e-5;

export function reaches(value: number, target: number): boolean {
  return value >= target * (1 - 1e-12);
}

/** `full` is the solution for the whole budget, and reaches the target. */
export function* leastSpend<T>(
  solver: Solver<T>,
  full: Solution,
  target: number,
  valued: (found: Solution) => Work<number>,
): Work<Solution> {
  const { core, settings, pool, control } = solver.problem;
  const costs = core.candidates.map(({ terms }) => terms.cost);
  const cheapest = costs.reduce((least, cost) => Math.min(least, cost), Number.POSITIVE_INFINITY);
  const step = [cheapest, 1, 0.01].find((unit) =>
    costs.every((cost) => Math.abs(cost / unit - Math.round(cost / unit)) < 1e-9 && cost >= unit),
  );
  const effort = EFFORT_SHARE * settings.effort;
  function* attempt(budget: number): Work<Solution | undefined> {
    try {
      const found = yield* solver.solve({ budget, effort, proves: false });
      return found.owing <= full.owing && reaches(yield* valued(found), target) ? found : undefined;
    } catch (error) {
      if (error instanceof AllotError && error.code === 'infeasible') return undefined;
      throw error;
    }
  }

  let tooLittle = tidy(pool.totals.leastSpend);
  let best = (yield* attempt(tooLittle)) ?? full;
  for (let solves = 0; solves < MOST_SOLVES && !control.isStopped; solves++) {
    const enough = tidy(totalCost(best.steps));
    const from = Math.max(tooLittle, cheapest / 2);
    const middle = enough > 4 * from ? Math.sqrt(from * enough) : (tooLittle + enough) / 2;
    const budget = step
      ? tidy(step * Math.max(Math.floor(middle / step), Math.floor(tooLittle / step + 1e-6) + 1))
      : middle;
    if (budget >= enough || (!step && enough - tooLittle <= PRECISION * enough)) break;
    const found = yield* attempt(budget);
    if (found) best = found;
    else tooLittle = budget;
  }
  return { ...best, bound: full.bound };
}
