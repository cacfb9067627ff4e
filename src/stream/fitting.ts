// Finds duals that suit a full pool, and greedy's allocation in it. Both work on the few hundred items of most worth, and
// go round again if the new duals favour others: column generation, as in Gilmore and Gomory (1961).
import { activeCount } from '../../assembly/active-count.ts';
import type { Duals } from '../../assembly/model/relaxation.ts';
import { GREEDY, RELAXATION, RENEWAL } from '../../assembly/tuning.ts';
import type { Settings } from '../problem/settings.js';
import { Builder, type Built } from '../solve/builder.js';
import type { CoreProblem } from '../solve/core-problem.js';
import { meetMinimums } from '../solve/packing.js';
import type { Counts } from '../solve/pool.js';
import { mostPromising, type Ranking, rank } from '../solve/ranking.js';
import { Relaxed } from '../solve/relaxation.js';
import { type Candidate, fold, totalCost } from '../solve/shares.js';
import type { Work } from '../work.js';

export interface Fit {
  /** It is left as the problem's solution. */
  incumbent: Built;
  /** These two are left out where the pool is to grow instead, or where the duals have overflowed. */
  duals?: Duals;
  ranking?: Ranking;
  /** The share of the duals' bound that the incumbent lacks. Left out once all is covered, since any duals then do. */
  gap?: number;
  /** The budget, if the incumbent has covered nearly all that there is. Cheaper items may yet free money for the rest. */
  spareMoney: number;
}

export interface Standing {
  duals: Duals | undefined;
  /** Whether those are the only duals that the pool will ever have. */
  isFixed: boolean;
  /** The last incumbent. */
  picks: Counts;
  /** Whether a pool whose incumbent has so many picks will let any item go. */
  dropsAny(picks: number): boolean;
}

function* solveDuals<T>(
  all: CoreProblem<T>,
  active: readonly Candidate<T>[],
  incumbent: Built,
  budget: number,
  minRate: number,
  steps: number,
): Work<Duals | undefined> {
  const few = all.restrictedTo(active);
  try {
    const picks = fold(incumbent.steps);
    few.restart(few.ownPortions(picks), budget, minRate);
    const relaxed = yield* Relaxed.of(few, Math.max(picks.length, 1), true);
    relaxed.start();
    const { leastSteps, work } = RENEWAL;
    yield* relaxed.lowerBound(
      { work: Number.POSITIVE_INFINITY, steps: leastSteps },
      Number.NEGATIVE_INFINITY,
      incumbent.net,
    );
    yield* relaxed.lowerBound({ work, steps: steps - leastSteps }, Number.NEGATIVE_INFINITY, incumbent.net);
    const duals = relaxed.duals();
    all.call('keepDuals', duals ?? null);
    return duals;
  } finally {
    few.close();
  }
}

/** `coverable` is the weight of all targets beyond the start's, for an objective that has them. */
export function* fitDuals<T>(
  problem: CoreProblem<T>,
  settings: Settings<T>,
  standing: Standing,
  coverable: number,
): Work<Fit> {
  const { candidates } = problem;
  const { budget, minRate } = settings;
  const rankUnder = function* (duals: Duals, within: number): Work<Ranking> {
    const worths = yield* problem.worthsUnder(duals);
    problem.call('setBudget', within);
    const ranking = rank(problem, worths, minRate);
    problem.call('setBudget', budget);
    return ranking;
  };
  const activeAmong = ({ scores }: Ranking, picks: number, pinned: readonly Candidate[]): Candidate<T>[] =>
    mostPromising(candidates, scores, activeCount(picks), pinned);

  let ranking = standing.duals && (yield* rankUnder(standing.duals, budget));
  const lastPicks = problem.sharesOf(standing.picks).map(({ of }) => of);
  let active = ranking && lastPicks.length > 0 ? activeAmong(ranking, lastPicks.length, lastPicks) : candidates;
  for (let round = 1; ; round++) {
    // With no duals to choose by, a rough round on all candidates finds some.
    const isRough = round === 1 && active === candidates && candidates.length > 2 * RENEWAL.active.least;
    const builder = new Builder(problem, settings, budget, isRough ? GREEDY.inStream : GREEDY.inRenewal);
    builder.favourites = active;
    const incumbent = yield* meetMinimums(builder, yield* builder.build(), 'partial');
    const picks = fold(incumbent.steps).map(({ of }) => of);
    // Once all is covered, more money buys nothing, and what counts is to cover it cheaply.
    const isCovered = incumbent.value >= coverable * (1 - 1e-12);
    const within = isCovered ? totalCost(incumbent.steps) : budget;
    const found = { incumbent, spareMoney: incumbent.value >= RELAXATION.nearlyAll * coverable ? budget : 0 };
    builder.load(incumbent.steps);
    if (!standing.dropsAny(picks.length)) return found;
    if (standing.isFixed) return { ...found, duals: standing.duals, ranking };

    active = mostPromising(candidates, new Float64Array(candidates.length), 0, [...active, ...picks]);
    const duals = yield* solveDuals(problem, active, incumbent, within, minRate, isRough ? 0 : RENEWAL.steps);
    if (!duals) return found;
    ranking = yield* rankUnder(duals, within);
    if (round === RENEWAL.rounds || (!isRough && isSettled(problem, ranking, active))) {
      const bound = problem.call('restUnder', duals) + ranking.mostWorth - problem.call('startValue');
      return { ...found, duals, ranking, gap: isCovered ? undefined : 1 - incumbent.net / bound };
    }
    active = activeAmong(ranking, picks.length, isRough ? picks : active);
  }
}

/** Whether the candidates that the duals were not solved on would add little to the most worth. */
function isSettled<T>(
  problem: CoreProblem<T>,
  { scores, cutoffs, charges, mostWorth }: Ranking,
  active: readonly Candidate[],
): boolean {
  const counts = problem.engine.view(problem.call('knapsackCounts')).slice();
  for (const { place } of active) counts[place] = 0;
  let added = 0;
  for (const { place, terms } of problem.candidates) {
    if (counts[place] > 0)
      added +=
        counts[place] * (charges?.[place] ?? terms.cost * cutoffs[problem.rowOf(terms.group)]) * (scores[place] - 1);
  }
  return added <= RENEWAL.unsettled * mostWorth;
}
