import { Role } from '../../assembly/stream/run.ts';
import { hasSideLimits, type Settings, wantsMostValue } from '../problem/settings.js';
import { readPool } from '../snapshot/restore.js';
import type { Pool3 } from '../snapshot/versions.js';
import { joined } from '../solve/certificate.js';
import { CoreProblem } from '../solve/core-problem.js';
import type { Counts, Held, Pool } from '../solve/pool.js';
import type { Widths } from '../stream/holdings.js';
import type { Pass } from '../stream/pass.js';
import { holdingLimit, PassState } from '../stream/pass-state.js';
import type { Run } from '../stream/run.js';
import { POOL } from '../tuning.js';
import type { Stats } from '../types.js';
import type { Work } from '../work.js';
import { type Part, partOf } from './part.js';
import type { Control, Reading } from './result.js';
import { concludeRun } from './run-result.js';

/** A merge has a pool even where its own effort is 0, since its shards may have had one. */
const LEAST_EFFORT = 0.25;
const ITEMS_IN_SLICE = 128;

/** One pool from the runs of many shards, or the blocks of a window, which stays bounded. Their certificates meet as those of renewals do. */
export class Union<T> {
  readonly state: PassState<T>;
  /** Items that stay whatever the pool decides. */
  private readonly pinned: Held<T>[] = [];
  /** For each shard, its bound at each budget. A closure here would keep the shard's whole run alive. */
  private readonly bounds: Map<number, number>[] = [];
  private readonly stats: Stats;
  private best = { value: -1, counts: [] as Counts };

  /** `length` is the number of items in all shards. */
  constructor(
    private readonly settings: Settings<T>,
    { width, widths }: Widths,
    earlier: Pass<T> | undefined,
    length: number,
  ) {
    const { objective, cost, effort, traits } = settings;
    const encoder = objective.createEncoder(earlier?.width ?? width, earlier?.widths ?? widths);
    this.state = new PassState(settings, encoder, earlier);
    this.stats = { items: 0, queries: 0, peakRetained: 0, rungs: 0, engine: this.state.instance.name };
    const limit = earlier
      ? -1
      : holdingLimit(settings, encoder, typeof cost === 'function' ? Number.POSITIVE_INFINITY : (cost ?? 1));
    if (length > limit) this.state.begin('none', traits.searches ? POOL.roomInMerge * (effort || LEAST_EFFORT) : 0);
  }

  /** With `forMerge`, the shard is not solved on its own. */
  *add(run: Run<T>, forMerge: boolean, control: Control): Work {
    const { state, stats, settings } = this;
    const offset = stats.items;
    // A shard that is too long to hold with the others needs a pass of its own.
    if (run.holdsUpTo > 0 && state.isOpen) yield* run.streamHeld();
    const { outside, seeds } = run.pool();
    const isPlain = !hasSideLimits(settings) && wantsMostValue(settings) && !settings.budgets && !state.earlier;
    const solves =
      isPlain && !settings.objective.needsAll && !control.isStopped && !(forMerge && settings.traits.searches);
    const own = solves ? (yield* concludeRun(run, {})).result : undefined;
    const value = own?.value ?? (run.state.isOpen ? run.state.engine.value(Role.Best) : -1);
    const counts: Counts = own?.allocation.map(({ index, count }) => [index, count]) ?? seeds[0]?.counts ?? [];
    const isBest = value > this.best.value && !state.earlier;
    if (isBest) this.best = { value, counts: counts.map(([index, count]) => [index + offset, count]) };
    const ownBound = own?.upperBound ?? Number.POSITIVE_INFINITY;
    const budgets = [settings.budget, ...(settings.budgets ?? [])];
    this.bounds.push(new Map(budgets.map((budget) => [budget, Math.min(outside.boundAt(budget), ownBound)])));

    yield* this.absorb(partOf(run.state), offset, isBest ? counts.map(([index]) => index) : []);

    const shard = own?.stats ?? run.stats();
    stats.items += run.items;
    stats.queries = state.earlier ? shard.queries : stats.queries + shard.queries;
    stats.peakRetained = Math.max(stats.peakRetained, shard.peakRetained);
    stats.rungs = Math.max(stats.rungs, shard.rungs);
  }

  /** `offset` is added to the part's indices. The items with the indices `chosen` stay whatever the pool decides. */
  *absorb(part: Part<T>, offset = 0, chosen: number[] = []): Work {
    const { state } = this;
    const adopted = new Map<number, Held<T>>();
    state.totals.absorb(part.totals);
    for (const { index, terms, item, stored, numbers, copy } of part.items) {
      if (!state.isOpen && part.expired.has(index)) continue;
      const kept = state.adopt({ index: index + offset, terms, item, stored }, numbers);
      kept.copy = copy;
      if (adopted.set(index, kept).size % ITEMS_IN_SLICE === 0) yield;
    }
    if (!state.isOpen) return;
    const { engine, pool } = state;
    // Duals know better than a shard's ladder which of its items the whole input needs.
    for (const index of new Set(pool.isPriced ? chosen : [...chosen, ...part.favourites])) {
      const held = adopted.get(index) as Required<Held<T>>;
      engine.call('placeItem', engine.run, held.handle, 0);
      this.pinned.push(held);
    }
    const before = pool.state;
    const saved = part.pool as Pool3;
    const problem = new CoreProblem<T>(engine, [], state.totals.limitsAt(this.settings.budget));
    try {
      // The duals are stored for all the members, and so are read before those that have expired go.
      const members = saved.members.map((index) => adopted.get(index) as Held<T>);
      const theirs = readPool(state, saved, members, problem, 'a snapshot');
      const [one, other] = [before, theirs].filter(({ isWhole }) => !isWhole).map(({ certificate }) => certificate);
      const isEither = before.isWhole || theirs.isWhole;
      const joining = [...adopted.values()].filter(({ index }) => !part.expired.has(index - offset));
      pool.state = {
        ...before,
        members: pool.effort > 0 ? [...before.members, ...joining] : [],
        isWhole: before.isWhole && theirs.isWhole,
        certificate: isEither ? one : one && other && joined(problem, one, other),
        lostWeight: before.lostWeight + theirs.lostWeight,
      };
    } finally {
      problem.close();
      state.release([...adopted.values()]);
    }
    if (pool.isFull) yield* pool.renew();
  }

  /** Of the blocks of a window, which have no ladders, and about `length` items. */
  windowPool(length: number): Pool<T> {
    const pool = this.state.toPool(length, this.pinned);
    return { ...pool, hasLadder: false, outside: { ...pool.outside, boundAt: () => Number.POSITIVE_INFINITY } };
  }

  reading(shards: number): Reading<T> {
    const { state, stats, settings, bounds } = this;
    const { gamma, traits } = settings;
    const { earlier } = state;
    // The optimum is at most the sum of the shards' optima over γ.
    const boundAt = (budget: number): number =>
      gamma === null
        ? Number.POSITIVE_INFINITY
        : bounds.reduce((sum, known) => sum + (known.get(budget) ?? (known.get(settings.budget) as number)), 0) /
          (shards > 1 ? gamma : 1);
    const own = state.toPool(stats.items, this.pinned);
    const seeds = [{ counts: this.best.counts }, ...own.seeds];
    const pool = earlier ? own : { ...own, seeds, hasLadder: false, outside: { ...own.outside, boundAt } };
    return {
      // The paper has no merge. Greedy on what its rungs hold stands in.
      settings: traits.shortlist ? settings : { ...settings, traits: { ...traits, shortlist: 'all' } },
      pool,
      stats: { ...stats, items: pool.length, peakRetained: Math.max(stats.peakRetained, pool.items.length) },
      hasLadder: earlier?.hasLadder ?? shards <= 1,
      isMerged: shards > 1,
      passes: (earlier?.number ?? 0) + 1,
    };
  }
}
