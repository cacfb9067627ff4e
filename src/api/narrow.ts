// A result with no effort looks only at the items of most worth. The certificate takes in the others, as in a renewal.
import type { Duals } from '../../assembly/model/relaxation.ts';
import { hasSideLimits } from '../problem/settings.js';
import { joined } from '../solve/certificate.js';
import { mostPromising, rank } from '../solve/ranking.js';
import type { PassState } from '../stream/pass-state.js';
import type { PoolState } from '../stream/pool-keeper.js';
import { epochOf } from '../stream/thresholds.js';
import { complete } from '../work.js';

/** It keeps so many items of a run or of a block, or this many for each pick. */
export const NARROW = { run: 192, block: 64, perPick: 3 };

/** Hands `use` the pool's state, narrowed where it has duals to go by. Its duals are valid until `use` returns. */
export function withNarrowed<T, Outcome>(
  state: PassState<T>,
  count: number,
  use: (pool: PoolState<T>) => Outcome,
  isLive: (index: number) => boolean = () => true,
): Outcome {
  const { settings, earlier, engine, start } = state;
  const before = state.pool.state;
  const { duals, certificate, picks, spareMoney } = before;
  const members = before.members.filter(({ index }) => isLive(index));
  const wanted = Math.max(count, NARROW.perPick * picks.length);
  const isRanked = !earlier && !hasSideLimits(settings) && !settings.budgets && spareMoney === 0;
  if (!duals || !certificate || !isRanked || members.length <= wanted) return use(before);
  const problem = state.problemOn(members);
  try {
    problem.restart();
    const ranking = rank(problem, complete(problem.worthsUnder(duals)), settings.minRate);
    const pinned = problem.sharesOf(picks).map(({ of }) => of);
    const staying = mostPromising(problem.candidates, ranking.scores, wanted, pinned);
    const { thresholds: dropped, rate } = epochOf(problem, ranking, staying);
    const all = joined(problem, certificate, { duals, dropped, rate, isFixed: certificate.isFixed });
    const fewer = staying.map(({ held }) => held);
    const restricted = (some: Duals): Duals =>
      certificate.isFixed ? some : (problem.call('restrict', some, engine.itemsOf([...start, ...fewer])) as Duals);
    return use({
      ...before,
      members: fewer,
      duals: restricted(duals),
      certificate: all && { ...all, duals: restricted(all.duals) },
      lostWeight: Number.POSITIVE_INFINITY,
    });
  } finally {
    problem.close();
  }
}
