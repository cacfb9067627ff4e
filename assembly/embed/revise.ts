// Searches that need nothing but gains, where there are no duals. The library's side is src/solve/revise.ts.

import { tidy } from '../index.ts';
import { GAINS_ONLY } from '../tuning.ts';
import { Meter } from '../vec/meter.ts';
import { Attempt } from './attempt.ts';
import { Built, Candidates, fold, RECREATING, Step } from './candidates.ts';

/** The oldest picks give their units back, and greedy spends them anew. */
export function revise(attempt: Attempt): void {
  const length = attempt.best.steps.length;
  if (length <= 1 || length > GAINS_ONLY.mostSteps) return;
  const part = i32(Math.ceil(length / GAINS_ONLY.parts));
  attempt.current = attempt.best;
  for (let revised = 0; revised < length; revised += part) {
    attempt.current = attempt.candidates.build(attempt.current.steps.slice(part));
    if (attempt.current.beats(attempt.best)) attempt.best = attempt.current;
    tidy();
  }
}

/** Takes a few items out, may force one in, and fills up by greedy from a sample. */
function recreate(candidates: Candidates, from: Built, dice: Meter): Built {
  const kept = fold(from.steps);
  const seed: Step[] = [];
  const sample = new Set<i32>();
  if (dice.below(2) > 0) {
    seed.push(new Step(dice.below(candidates.size), 1));
    sample.add(seed[0].place);
  }
  for (let moves = 1 + dice.below(i32(GAINS_ONLY.mostMoved)); moves > 0 && kept.length > 0; moves--) {
    const removed = kept.splice(dice.below(kept.length), 1)[0];
    sample.add(removed.place);
    if (removed.count > 1) kept.push(new Step(removed.place, dice.below(min(i32(removed.count), 1 << 30))));
  }
  const takesAll = GAINS_ONLY.sample.usual >= candidates.size;
  for (let drawn = 0; drawn < Math.min(GAINS_ONLY.sample.usual, candidates.size); drawn++)
    sample.add(takesAll ? drawn : dice.below(candidates.size));
  return candidates.build(seed.concat(kept), sample.values(), RECREATING);
}

export function ruinAndRecreate(attempt: Attempt): void {
  if (attempt.best.steps.length > GAINS_ONLY.mostSteps) return;
  const problem = attempt.candidates.problem;
  const allowance = (2 * GAINS_ONLY.gains * attempt.goal.effort) / Math.max(1, attempt.goal.width / GAINS_ONLY.wide);
  const enough = attempt.ceiling * (1 - 1e-9);
  const end = problem.queries + allowance;
  attempt.current = attempt.best;
  for (let round = 0; round < allowance && problem.queries < end && attempt.best.value < enough; round++) {
    const recreated = recreate(attempt.candidates, attempt.current, attempt.dice);
    if (!attempt.current.beats(recreated)) attempt.current = recreated;
    if (recreated.beats(attempt.best)) attempt.best = recreated;
    tidy();
  }
}
