// Where greedy starts from, and what it looks at first.
import { activeCount } from '../../assembly/active-count.ts';
import { hasSideLimits } from '../problem/settings.js';
import type { Work } from '../work.js';
import type { Builder, Built } from './builder.js';
import type { PoolProblem } from './pool-problem.js';
import { mostPromising, rank } from './ranking.js';
import type { Candidate, Share } from './shares.js';

/** Greedy's time grows with its candidates, and the pass has already found out which few it would take. */
export function* favouritesOf<T>(problem: PoolProblem<T>, budget: number): Work<readonly Candidate[]> {
  const { core, pool, settings } = problem;
  const { favourites, outside, seeds } = pool;
  if (favourites && settings.objective.callsBack) return core.candidates.filter(({ index }) => favourites.has(index));
  const isRanked =
    !pool.isWhole && core === problem.certified && budget === settings.budget && !settings.objective.separable;
  if (!isRanked || !outside.duals || outside.certificate?.base) return core.candidates;
  const seeded = seeds.flatMap(({ counts }) => core.sharesOf(counts)).map(({ of }) => of);
  const picks = seeds.reduce((most, { counts }) => Math.max(most, counts.length), 0);
  // Duals rank poorly where nearly all targets are covered, since any that are covered twice then count for little.
  if (outside.lostWeight === 0) return core.candidates;
  core.restart();
  const { scores } = rank(core, yield* core.worthsUnder(outside.duals), settings.minRate);
  return mostPromising(core.candidates, scores, activeCount(picks), seeded);
}

/** The best of `first`, and of what the pool's seeds and the given one grow into. */
export function* withSeeds<T>(
  problem: PoolProblem<T>,
  builder: Builder<T>,
  first: Built,
  given?: readonly Share[],
): Work<Built> {
  const { pool, settings, core } = problem;
  let best = first;
  for (const { counts, value = Number.POSITIVE_INFINITY } of pool.seeds) {
    const isBeaten = settings.minRate === 0 && best.owing === 0 && value <= best.value * (1 + 1e-12);
    if (!isBeaten && counts.length > 0) best = yield* builder.challenge(best, core.sharesOf(counts));
  }
  if (given) best = yield* builder.challenge(best, given);
  const ladderSuffices = pool.hasLadder && !hasSideLimits(settings) && builder.budget === settings.budget;
  if (typeof settings.cost !== 'function' || ladderSuffices) return best;
  return yield* builder.challenge(best, yield* bestSingle(builder));
}

/** By rate alone, greedy may leave no room for one dear item that is worth more than all of its picks. */
function* bestSingle<T>(builder: Builder<T>): Work<Share[]> {
  const { problem, control } = builder;
  let [best, most]: [Share[], number] = [[], 0];
  builder.load();
  for (const of of builder.settings.objective.callsBack ? builder.favourites : problem.candidates) {
    const gain = problem.unitsOf(of) > 0 ? problem.gain(of, 1) : 0;
    if (gain > most) [best, most] = [[{ of, count: 1 }], gain];
    if (of.place % 16 === 0) yield;
    if (control.isStopped) break;
  }
  return best;
}
