// On a steady stream a block starts with the duals of an earlier one. It then needs no filling and no renewal.
import type { Duals } from '../../assembly/model/relaxation.ts';
import { GREEDY } from '../../assembly/tuning.ts';
import { hasSideLimits } from '../problem/settings.js';
import { Builder } from '../solve/builder.js';
import type { CoreProblem } from '../solve/core-problem.js';
import type { PassState } from '../stream/pass-state.js';
import { fixedDuals } from '../stream/pool-keeper.js';
import { complete } from '../work.js';
import type { Block } from './block.js';
import { levelOf } from './outlook.js';

/** Duals still suit the stream if they prove this share for the latest page of it. */
const PROVEN = 0.95;
/** A threshold is raised only if it lets in this many times the items wanted, or chance would drive it ever higher. */
const TOO_MANY = 1.5;

/** The duals of one pool, for a problem of another. */
function carried<T>({ engine, pool, start }: PassState<T>, to: PassState<T>, problem: CoreProblem<T>): Duals | null {
  if (to.settings.objective.separable) return fixedDuals(problem, to);
  const { duals } = pool.outside;
  if (!duals) return null;
  const numbers = engine.view(engine.call('dualsToNumbers', duals, engine.itemsOf(start))).slice();
  return problem.call('dualsFrom', to.engine.listOf(numbers), to.engine.itemsOf(to.start));
}

/** The latest of the blocks whose duals suit the items of the last, and a threshold under those duals. */
function fittest<T>(blocks: readonly Block<T>[], last: Block<T>): { from: PassState<T>; rate: number } | undefined {
  const { state, settings } = last.run;
  const { members, thresholds } = state.pool.state;
  const { first, wanted } = last.latestPage();
  const latest = members.filter(({ index }) => index >= first);
  const hasMany = latest.length > TOO_MANY * wanted;
  const problem = state.problemOn(latest);
  try {
    const { net } = complete(new Builder(problem, settings, settings.budget, GREEDY.inStream).build());
    for (const { run } of hasMany ? blocks.slice(-3).reverse() : [last]) {
      const duals = carried(run.state, state, problem);
      if (!duals) continue;
      const worths = complete(problem.worthsUnder(duals));
      const most = problem.mostWorth(worths, settings.minRate);
      const bound = problem.call('restUnder', duals) + most - problem.call('startValue');
      if (!settings.objective.separable && !(net >= PROVEN * bound)) continue;
      const rates = latest.map(({ terms }, place) => worths[place] / terms.cost);
      return { from: run.state, rate: hasMany ? levelOf(rates, wanted) : (thresholds.get(null) ?? 0) };
    }
    return undefined;
  } finally {
    problem.close();
  }
}

export function inherit<T>(state: PassState<T>, blocks: readonly Block<T>[]): void {
  const { pool, settings, encoder } = state;
  const last = blocks[blocks.length - 1];
  // Sparse duals mean little without the items that they were made for.
  if (!last.run.state.pool.outside.duals || !encoder.width || hasSideLimits(settings)) return;
  const { from, rate = 0 } = fittest(blocks, last) ?? {};
  if (!from || !(rate > 0 && Number.isFinite(rate))) return;
  const problem = state.problemOn([]);
  const duals = carried(from, state, problem);
  const thresholds = new Map([[null, rate]]);
  if (duals) {
    const certificate = { duals, dropped: thresholds, rate, isFixed: settings.objective.separable === true };
    const known = { isWhole: false, picks: last.run.state.pool.picks, lostWeight: Number.POSITIVE_INFINITY };
    pool.state = { ...pool.state, ...known, duals, thresholds, certificate };
  }
  problem.close();
}
