// Duals and exchanges in turn: duals say which items to try and when to stop, and a better value sharpens them.
import { Status } from '../../assembly/exports/solve.ts';
import { RELAXATION } from '../../assembly/tuning.ts';
import type { Work } from '../work.js';
import type { Attempt, Method } from './attempt.js';
import { sharesIn, withoutIdle } from './needless.js';
import { PADDING, type Relaxed } from './relaxation.js';

export function exchange(relaxed: Relaxed): Method {
  return function* <T>(attempt: Attempt<T>): Work {
    const { builder, effort, problem, proves } = attempt;
    const { settings, pool, core } = problem;
    const { wide, close } = RELAXATION.gaps[pool.isWhole ? 'whole' : 'part'];
    builder.load(attempt.best.steps);
    relaxed.start();
    const startValue = relaxed.read(Status.StartValue);
    const ceiling = relaxed.read(Status.Ceiling) - startValue;
    const isIntegral = settings.minRate === 0 && relaxed.read(Status.IsIntegral) > 0;
    const bound = (): number => {
      const least = Math.min(relaxed.read(Status.Bound), ceiling);
      const padded = least + PADDING * (Math.abs(least) + 2 * startValue + settings.minRate * builder.budget);
      return isIntegral ? Math.floor(padded) : padded;
    };
    const lowEnough = (): number =>
      attempt.best.net + Math.max(isIntegral ? 0.999 : 0, (close / Math.max(effort, 1)) * attempt.best.net);
    const lowerBound = (steps: number): Work => {
      const scale = (steps / RELAXATION.steps) * Math.max(effort, 0.1);
      return relaxed.lowerBound(
        { work: RELAXATION[pool.isWhole ? 'work' : 'workOnPart'] * scale, steps: RELAXATION.steps * scale },
        lowEnough(),
        attempt.best.net,
      );
    };

    yield* lowerBound(RELAXATION.firstSteps);
    const hasBlocks = core.candidates.some(({ terms }) => terms.cap > terms.min + 1);
    if (relaxed.read(Status.IsRugged) > 0 && hasBlocks && core.call('canExchange') && bound() > lowEnough()) {
      // Greedy commits early to the wrong curves. The relaxation's own counts, rounded down, are the better start.
      const { dualSteps, work, stepsPerItem } = RELAXATION.transfer;
      yield* lowerBound(dualSteps);
      const point = core.engine.view(core.call('relaxedCounts')).map(Math.floor);
      attempt.best = yield* builder.challenge(attempt.best, sharesIn(core, point));
      builder.load(attempt.best.steps);
      const allowance = { work: effort * work, steps: effort * stepsPerItem * core.candidates.length };
      const counts = yield* relaxed.transfer(allowance, bound() * (1 - close));
      attempt.best = yield* withoutIdle(builder, yield* builder.challenge(attempt.best, sharesIn(core, counts)));
      builder.load(attempt.best.steps);
    }
    const gap = (bound() - attempt.best.net) / Math.max(bound(), Number.MIN_VALUE);
    if (!(gap <= 3 * PADDING) && (pool.isWhole || bound() > lowEnough())) {
      const share = effort * Math.min(1, gap / wide || 1) ** 2;
      const isCover = isIntegral && core.engine.call('weightOfTargets', core.engine.run, core.engine.itemsOf([])) === 0;
      const isLong = isCover && (pool.isWhole || attempt.best.value > RELAXATION.nearlyAll * ceiling);
      const { work, rounds } = isLong ? RELAXATION.coverSearch : RELAXATION.search;
      const allowance = { work: share * work, steps: share * RELAXATION.searchStepsPerItem * core.candidates.length };
      const counts = yield* relaxed.exchange(allowance, rounds, bound() - 3 * PADDING * Math.abs(bound()));
      const found = counts ? yield* builder.challenge(attempt.best, sharesIn(core, counts)) : attempt.best;
      if (found !== attempt.best) attempt.best = yield* withoutIdle(builder, found);
    }
    if (proves && bound() > lowEnough()) yield* lowerBound(RELAXATION.steps - RELAXATION.firstSteps);
    attempt.poolBound = Math.min(
      bound() + settings.minRate * builder.budget,
      ceiling + PADDING * (ceiling + 2 * startValue),
    );
    attempt.isLoose = relaxed.read(Status.IsLoose) > 0;
    attempt.duals = relaxed.duals();
  };
}
