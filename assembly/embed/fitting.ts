// Finds duals that suit a full pool, and greedy's allocation in it. The library's side is src/stream/fitting.ts.

import { activeCount } from '../active-count.ts';
import { DualSolver } from '../bound/dual-solver.ts';
import { lowerBound, prepare, relax, setBudget, solvedDuals, startDualSolver } from '../exports/solve.ts';
import { BUDGET } from '../model/constraints.ts';
import { Duals } from '../model/relaxation.ts';
import { RENEWAL } from '../tuning.ts';
import { highestOf } from '../vec/highest.ts';
import { cast, doubles } from '../vec/vector.ts';
import { Built, Candidates, fold, IN_RENEWAL, IN_STREAM, placesOf } from './candidates.ts';
import { Pass } from './pass.ts';
import { Ranking } from './ranking.ts';

export class Fit {
  /** It is left as the problem's solution. */
  incumbent: Built = new Built([]);
  /** These two are null where the pool is to grow instead, or where the duals have overflowed. */
  duals: Duals | null = null;
  ranking: Ranking | null = null;
  /** The share of the duals' bound that the incumbent lacks. */
  gap: f64 = 1;
}

function solveDuals(all: Candidates, active: i32[], incumbent: Built, budget: f64, steps: f64): Duals | null {
  const few = new Candidates(all.run, all.goal, all.heldAt(active), all.care);
  const context = few.context;
  const picks = fold(incumbent.steps);
  setBudget(context, budget);
  for (let at = 0; at < picks.length; at++)
    few.problem.take(few.placeOf(all.held[picks[at].place].item), picks[at].count, picks[at].gain);
  relax(context, max(picks.length, 1), true);
  prepare(context, Infinity);
  startDualSolver(context);
  lowerBound(context, Infinity, RENEWAL.leastSteps, -Infinity, incumbent.value);
  lowerBound(context, RENEWAL.work, steps - RENEWAL.leastSteps, -Infinity, incumbent.value);
  const duals = isFinite(cast<DualSolver>(context.dualSolver).bound) ? solvedDuals(context) : null;
  few.close();
  return duals;
}

/** Whether the candidates that the duals were not solved on would add little to the most worth. */
function isSettled(candidates: Candidates, ranking: Ranking, active: i32[]): bool {
  const counts = candidates.context.knapsack.counts.slice<StaticArray<f64>>();
  for (let at = 0; at < active.length; at++) counts[active[at]] = 0;
  let added: f64 = 0;
  for (let place = 0; place < counts.length; place++) {
    if (counts[place] > 0)
      added += counts[place] * candidates.costOf(place) * ranking.cutoff * (ranking.scores[place] - 1);
  }
  return added <= RENEWAL.unsettled * ranking.mostWorth;
}

/** `coverable` is the weight of all targets, for an objective that has them. */
export function fitDuals(pass: Pass, candidates: Candidates, coverable: f64): Fit {
  const standing = pass.run.stream.pool.duals;
  const lastPicks = placesOf(fold(candidates.stepsOf(pass.picks)));
  let active = candidates.all;
  if (standing && lastPicks.length > 0)
    active = highestOf(new Ranking(candidates, standing).scores, activeCount(lastPicks.length), lastPicks);
  let fit = new Fit();
  for (let round = 1; round <= RENEWAL.rounds; round++) {
    // With no duals to choose by, a rough round on all candidates finds some.
    const isRough = round === 1 && active === candidates.all && candidates.size > 2 * RENEWAL.active.least;
    fit = new Fit();
    candidates.favourites = active;
    const incumbent = candidates.build([], null, isRough ? IN_STREAM : IN_RENEWAL);
    const picks = placesOf(fold(incumbent.steps));
    fit.incumbent = incumbent;
    if (pass.keptCount(picks.length) >= candidates.size) break;

    // Once all is covered, more money buys nothing, and what counts is to cover it cheaply.
    const isCovered = incumbent.value >= coverable * (1 - 1e-12);
    const within = isCovered ? candidates.problem.solution.totalOf(BUDGET) : pass.goal.budget;
    active = highestOf(doubles(candidates.size), 0, active.concat(picks));
    const duals = solveDuals(candidates, active, incumbent, within, isRough ? 0 : RENEWAL.steps);
    if (!duals) break;
    const ranking = new Ranking(candidates, duals, within);
    fit.duals = duals;
    fit.ranking = ranking;
    if (!isCovered) fit.gap = 1 - incumbent.value / (duals.rest() + ranking.mostWorth);
    if (!isRough && isSettled(candidates, ranking, active)) break;
    active = highestOf(ranking.scores, activeCount(picks.length), isRough ? picks : active);
  }
  return fit;
}
