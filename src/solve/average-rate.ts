// The most value that returns `minAverageRate` for each unit spent. If a budget buys at best the value v, no allocation
// within it can spend more than v over that rate. So the budget is lowered to that, again and again, until it pays. That
// passes over no better allocation, even where curves are S-shaped and a small budget pays less well than a large one.
import { AllotError } from '../errors.js';
import { onPaper } from '../problem/amounts.js';
import type { Work } from '../work.js';
import { type Built, isBetter } from './builder.js';
import { totalCost } from './shares.js';
import type { Solved, Solver } from './solver.js';
import { commonStep, reaches, solveWithin } from './target.js';

/** Those steps are short where the average stays near the rate. After so many it leaps, and then bisects. */
const SURE_STEPS = { usual: 16, small: 128 };
/** Among so few candidates a solve takes milliseconds. */
const SMALL = 32;
const MOST_LEAPS = 64;
/** It also leaps once a step is under this share of the spend. */
const SHORT = 1e-3;
/** Where units are finer, the spend is found to this share of itself. */
const PRECISION = 5e-5;

/** `full` is the solution for the whole budget. `valued` is exact where gains are estimates. */
export function* mostThatPays<T>(
  solver: Solver<T>,
  full: Solved,
  valued: (found: Built) => Work<number>,
): Work<Solved> {
  const { core, settings, pool, control } = solver.problem;
  const rate = settings.minAverageRate;
  const knowsCosts = pool.isWhole || typeof settings.cost !== 'function';
  const step = knowsCosts ? commonStep(core.candidates.map(({ terms }) => terms.cost)) : undefined;
  const roundedDown = (amount: number): number => (step ? onPaper(step * Math.floor(amount / step + 1e-9)) : amount);
  const pays = (found: Built, value: number): boolean => reaches(value, rate * totalCost(found.steps));
  const sureSteps = SURE_STEPS[core.candidates.length <= SMALL ? 'small' : 'usual'];

  let value = yield* valued(full);
  if (pays(full, value)) return full;
  let best: Solved | undefined;
  let [last, bound, isProving] = [full, full.bound, true];
  // The spend is sought from `low` to `high`.
  let [low, high] = [pool.totals.leastSpend, roundedDown(value / rate)];
  for (let solves = 0, leap = 0; solves < sureSteps + MOST_LEAPS && low <= high && !control.isStopped; solves++) {
    const excess = totalCost(last.steps) - high;
    const isSure = leap === 0 && solves < sureSteps && (solves < 2 || excess > SHORT * high);
    // A step by the bound, and not by the value, proves as it goes. It is taken while it is nearly as long.
    isProving &&= isSure && roundedDown(bound / rate) - high <= excess / 2;
    leap = isSure ? 0 : Math.max(2 * leap, excess);
    const budget = roundedDown(isProving ? bound / rate : Math.max(high - leap, (low + high) / 2));
    const found = yield* solveWithin(solver, budget, best ?? last, isProving, true);
    const isSound = found !== undefined && found.owing <= full.owing;
    if (isSound) value = yield* valued(found);
    if (isSound && isProving) bound = Math.min(bound, found.bound);
    if (isSound && !pays(found, value)) [last, high] = [found, Math.min(high, roundedDown(value / rate))];
    else low = onPaper(budget + Math.max(step ?? Number.MIN_VALUE, PRECISION * high));
    if (isSound && pays(found, value) && found.net >= (best?.net ?? Number.NEGATIVE_INFINITY)) best = found;
  }
  // Once more, and closely. If nothing has paid, the least spend may: with no floors, that is to buy nothing.
  const closer = yield* solveWithin(
    solver,
    best ? onPaper(totalCost(best.steps)) : pool.totals.leastSpend,
    best ?? full,
    false,
  );
  if (!best || (closer && isBetter(closer, best) && pays(closer, yield* valued(closer)))) best = closer;
  if (best && best.owing <= full.owing && pays(best, yield* valued(best))) return { ...best, bound, exact: false };
  const proven = bound < rate * pool.totals.leastSpend;
  const verdict = proven ? 'there is no allocation' : 'no allocation was found';
  const message = `${verdict} that meets the floors and minimums and returns ${rate} for each 1 spent`;
  throw new AllotError('infeasible', message, { option: 'minAverageRate', proven });
}
