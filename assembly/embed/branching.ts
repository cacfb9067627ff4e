// Small problems are searched out by branch and bound. The library's side is src/solve/branching.ts.

import { branchedCounts, branchedNet, openTree, searchTree, startBranching } from '../exports/branching.ts';
import { tidy } from '../index.ts';
import { Solution } from '../model/solution.ts';
import { Ceiling, Tree } from '../search/branching.ts';
import { Census } from '../search/census.ts';
import { BRANCHING, GAINS_ONLY, SLICE } from '../tuning.ts';
import { Attempt } from './attempt.ts';
import { stepsIn } from './candidates.ts';

export function isTiny(attempt: Attempt): bool {
  const most = (GAINS_ONLY.tiny * attempt.goal.effort) / Math.max(1, attempt.goal.width / 16.0);
  return new Census(new Solution(attempt.candidates.problem.constraints), most).areFew();
}

function start(attempt: Attempt): void {
  const candidates = attempt.candidates;
  const picks = f64(attempt.best.steps.length);
  // Duals take about as long for each item as a few gains do.
  const steps = isFinite(attempt.workOfDuals) ? attempt.workOfDuals / candidates.size / 4 : picks * picks;
  candidates.load(attempt.best.steps);
  startBranching(
    candidates.context,
    attempt.goal.isSubmodular ? Ceiling.Gains : Ceiling.AllUnits,
    steps,
    !!attempt.duals,
  );
}

/** Returns the work that is left, which is above 0 only if the tree was searched out. */
function search(attempt: Attempt, tree: Tree, work: f64): f64 {
  openTree(attempt.candidates.context, tree);
  for (let left = work; left > 0; tidy()) {
    const done = searchTree(attempt.candidates.context, Math.min(left, SLICE.work));
    if (done === 0) return left;
    left -= done;
  }
  return 0;
}

function searchesOut(attempt: Attempt, work: f64): bool {
  return (
    attempt.candidates.size <= BRANCHING.whole.mostItems && search(attempt, Tree.Whole, attempt.goal.effort * work) > 0
  );
}

function adopt(attempt: Attempt, isOptimal: bool): void {
  const most = branchedNet(attempt.candidates.context);
  attempt.challenge(stepsIn(branchedCounts(attempt.candidates.context), attempt.candidates.size));
  if (!isOptimal) return;
  attempt.poolBound = Math.min(attempt.poolBound, most * (Math.floor(most) === most ? 1 : 1 + 1e-12));
  attempt.isLoose = false;
}

/** For a tiny problem. */
export function searchOut(attempt: Attempt): void {
  start(attempt);
  adopt(attempt, search(attempt, Tree.Whole, Infinity) > 0);
}

/** After other methods, as a good allocation cuts most branches off. */
export function branch(attempt: Attempt): void {
  const context = attempt.candidates.context;
  const effort = attempt.goal.effort;
  const units = attempt.best.steps.reduce<f64>((sum, step) => sum + step.count, 0);
  const isSmall =
    attempt.pass.isWhole && attempt.candidates.size <= BRANCHING.mostItems && units <= BRANCHING.mostUnits;
  if (!isSmall || attempt.poolBound <= attempt.best.value * (1 + BRANCHING.close)) return;
  start(attempt);
  const isFew = attempt.candidates.held.reduce<f64>((ways, one) => ways * (1 + one.cap), 1) <= BRANCHING.few.ways;
  if (searchesOut(attempt, isFew ? BRANCHING.few.work : BRANCHING.whole.before)) {
    adopt(attempt, true);
    return;
  }
  let left = effort * BRANCHING.parts.work;
  for (let stale = 1; left > 0 && stale <= effort * BRANCHING.parts.patience; ) {
    const before = branchedNet(context);
    const tree = stale % i32(BRANCHING.parts.betweenKicks) ? Tree.Part : Tree.Kick;
    left -= BRANCHING.parts.each - search(attempt, tree, BRANCHING.parts.each);
    stale = branchedNet(context) > before ? 1 : stale + 1;
  }
  adopt(attempt, !isFew && searchesOut(attempt, BRANCHING.whole.after));
}
