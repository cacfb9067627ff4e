// A last search for designs whose candidate points are all alike, so that only their combination matters.
import type { Work } from '../work.js';
import type { Attempt, Method } from './attempt.js';
import { sharesIn } from './needless.js';
import type { Relaxed } from './relaxation.js';

// These were tuned on two-level factorial designs.

/** Points are alike if the middle one has this share of the highest worth. */
const ALIKE = 0.95;
/** Among more runs than this, one point that fits badly matters little. */
const MOST_RUNS = 32;
const WORK = 5e8;
const STEPS_PER_RUN = 400;
/** A bound that leaves this share open is close enough. */
const CLOSE = 1e-6;

export function exchangePoints(relaxed: Relaxed): Method {
  return function* <T>(attempt: Attempt<T>): Work {
    const { builder, problem, effort, best, duals, poolBound = Number.POSITIVE_INFINITY } = attempt;
    const { core, settings, pool } = problem;
    const runs = best.steps.length;
    const suits = settings.objective.name === 'design' && typeof settings.cost !== 'function' && pool.isWhole;
    if (!suits || !duals || runs > MOST_RUNS || poolBound <= best.value * (1 + CLOSE)) return;
    const worths = (yield* core.worthsUnder(duals)).sort();
    if (worths[worths.length >> 1] < ALIKE * worths[worths.length - 1]) return;
    builder.load(best.steps);
    const allowance = { work: effort * WORK, steps: effort * STEPS_PER_RUN * runs };
    const counts = yield* relaxed.exchange(allowance, 1, poolBound / (1 + CLOSE), { triesAll: true });
    if (counts) attempt.best = yield* builder.challenge(best, sharesIn(core, counts));
  };
}
