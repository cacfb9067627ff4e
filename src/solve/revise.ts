// Searches that need nothing but gains, for callbacks and for whatever else has no relaxation to guide exchanges.

import { GAINS_ONLY, GREEDY } from '../../assembly/tuning.ts';
import { Meter } from '../../assembly/vec/meter.ts';
import { isSubmodular } from '../problem/settings.js';
import type { Work } from '../work.js';
import type { Attempt } from './attempt.js';
import { isBetter } from './builder.js';
import { withoutIdle } from './needless.js';
import { type Candidate, fold, type Share, totalCost } from './shares.js';

/** An early pick was made blind to the later ones. So the oldest give their units back, and greedy spends them anew. */
export function* revise<T>(attempt: Attempt<T>): Work {
  const { builder } = attempt;
  const { length } = attempt.best.steps;
  if (length <= 1 || length > GAINS_ONLY.mostSteps) return;
  const part = Math.ceil(length / GAINS_ONLY.parts);
  let current = attempt.best;
  for (let revised = 0; revised < length && !builder.control.isStopped; revised += part) {
    current = yield* builder.build(current.steps.slice(part));
    if (isBetter(current, attempt.best)) attempt.best = current;
  }
}

/**
 * Ruin and recreate (Schrimpf et al., 2000): take a few items out, force a few in, and fill up by greedy. The forced
 * units are what crosses a plateau, where no single one gains.
 */
export function* ruinAndRecreate<T>(attempt: Attempt<T>): Work {
  const { builder, problem, best: start } = attempt;
  const { core, pool, settings, control, model, width } = problem;
  const { candidates } = core;
  const { gains, wide, mostMoved, sample: samples } = GAINS_ONLY;
  if (start.steps.length > GAINS_ONLY.mostSteps) return;
  const asked = settings.objective.callsBack ? Math.min(pool.queries + core.queries, 1e5) / 2 : gains;
  const allowance = ((asked + gains) * attempt.effort) / Math.max(1, width / wide);
  const enough = (model.ceiling?.(problem.unitsAt(builder.budget)) ?? Number.POSITIVE_INFINITY) * (1 - 1e-9);
  const dice = new Meter();
  const floors = candidates.filter(({ terms }) => terms.min > 0);
  const draw = (count: number): Candidate[] =>
    count >= candidates.length
      ? candidates
      : Array.from({ length: count }, () => candidates[dice.below(candidates.length)]);
  const end = core.queries + allowance;
  let [best, current] = [start, start];
  let turn = 0;
  for (let round = 0; round < allowance && core.queries < end && best.net < enough && !control.isStopped; round++) {
    const kept: Share[] = fold(current.steps);
    const forced = draw(isSubmodular(settings) ? dice.below(2) : 1 + dice.below(mostMoved)).slice(0, mostMoved);
    const left = builder.budget - totalCost(kept);
    const onPlateau = !isSubmodular(settings) && round % 2 === 0 && left >= 2 * forced[0].terms.cost;
    if (onPlateau) {
      // Each item has its turn, and room is left for its partner.
      forced[0] = candidates[turn++ % candidates.length];
      while (forced.length > 1 && totalCost(forced.map((of) => ({ of, count: 1 }))) >= left) forced.pop();
    }
    const removed: Candidate[] = [];
    for (let moves = onPlateau ? 0 : 1 + dice.below(mostMoved); moves > 0 && kept.length > 0; moves--) {
      const [{ of, count }] = kept.splice(dice.below(kept.length), 1);
      removed.push(of);
      if (count > 1) kept.push({ of, count: dice.below(Math.min(count, 2 ** 30)) });
    }
    const sample = new Set([...floors, ...forced, ...removed, ...draw(onPlateau ? samples.onPlateau : samples.usual)]);
    const seed = [...forced.map((of) => ({ of, count: of.terms.min + 1 })), ...kept];
    const recreated = yield* builder.build(seed, [...sample], GREEDY.recreating);
    if (!isBetter(current, recreated)) current = onPlateau && !isBetter(recreated, current) ? current : recreated;
    if (isBetter(recreated, best)) best = recreated;
  }
  if (best !== start) attempt.best = yield* withoutIdle(builder, best);
}
