// A last search for designs whose candidate points are all alike, so that only their combination matters.
import { POINTS } from '../../assembly/tuning.ts';
import type { Work } from '../work.js';
import type { Attempt, Method } from './attempt.js';
import { sharesIn } from './needless.js';
import type { Relaxed } from './relaxation.js';

export function exchangePoints(relaxed: Relaxed): Method {
  return function* <T>(attempt: Attempt<T>): Work {
    const { builder, problem, effort, best, duals, poolBound = Number.POSITIVE_INFINITY } = attempt;
    const { core, settings, pool } = problem;
    const runs = best.steps.length;
    const suits = settings.objective.name === 'design' && typeof settings.cost !== 'function' && pool.isWhole;
    if (!suits || !duals || runs > POINTS.mostRuns || poolBound <= best.value * (1 + POINTS.close)) return;
    const worths = (yield* core.worthsUnder(duals)).sort();
    if (worths[worths.length >> 1] < POINTS.alike * worths[worths.length - 1]) return;
    builder.load(best.steps);
    const allowance = { work: effort * POINTS.work, steps: effort * POINTS.stepsPerRun * runs };
    const counts = yield* relaxed.exchange(allowance, 1, poolBound / (1 + POINTS.close), { triesAll: true });
    if (counts) attempt.best = yield* builder.challenge(best, sharesIn(core, counts));
  };
}
