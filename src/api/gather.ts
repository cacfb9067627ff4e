// One pool from the snapshots of many shards. One snapshot is open at a time, and the reserve stays bounded.
import { checksum } from '../checksum.js';
import { AllotError, optionError } from '../errors.js';
import { copyNumbers } from '../objectives/shared/number-list.js';
import { ALGORITHMS } from '../problem/algorithms.js';
import { hasSideLimits, type Settings, wantsMostValue } from '../problem/settings.js';
import { readStored, snapshotError } from '../snapshot/format.js';
import type { OpenPass } from '../snapshot/pass.js';
import { restore } from '../snapshot/restore.js';
import { loosen, type State } from '../snapshot/state.js';
import type { Counts, Held } from '../solve/pool.js';
import { holdingLimit } from '../stream/holding.js';
import { keptOf } from '../stream/kept.js';
import type { Run } from '../stream/run.js';
import { Stock, type Widths } from '../stream/stock.js';
import type { Snapshots, Stats } from '../types.js';
import type { Work } from '../work.js';
import { requireSameLength } from './passes.js';
import type { Conclusion, Control, Reading } from './result.js';
import { concludeRun } from './run-result.js';

/** Shards that were each held whole may together be this many times as long as one run holds. */
const ROOMIER = 2;

interface Shard extends Widths {
  place: number;
  text: () => string;
  items: number;
}

/** Of snapshots with one label, the one that has read furthest stands, in the place of the first. */
function* distinctShards(snapshots: Snapshots): Work<Shard[]> {
  if (typeof snapshots !== 'object' || typeof snapshots?.[Symbol.iterator] !== 'function') {
    throw optionError('snapshots', 'a list of snapshots', snapshots);
  }
  const shards = new Map<string, Shard>();
  let place = 0;
  for (const snapshot of snapshots) {
    const text = typeof snapshot === 'function' ? snapshot : () => snapshot;
    const state = inShard(place, (name) => readStored<State>('snapshot', text(), name));
    const content = state.shard === null ? JSON.stringify(state) : '';
    const key = JSON.stringify([
      state.shard,
      state.options,
      content.length,
      checksum(content),
      state.shard ?? state.run?.counters,
    ]);
    const shard = {
      place: place++,
      text,
      items: state.run?.counters.items ?? 0,
      width: state.run?.width,
      widths: state.run?.widths,
    };
    if (shard.items > (shards.get(key)?.items ?? -1)) shards.set(key, shard);
    yield;
  }
  const [first, ...others] = [...shards.values()].filter(({ width }) => width);
  const odd = others.find(({ width }) => width !== first.width);
  if (!odd) return [...shards.values()];
  return inShard(odd.place, (name) => {
    throw snapshotError(name, `has vectors of ${odd.width}, but snapshot ${first.place} of ${first.width}`);
  });
}

function inShard<Outcome>(shard: number, action: (name: string) => Outcome): Outcome {
  try {
    return action(`snapshot ${shard}`);
  } catch (error) {
    throw error instanceof AllotError && error.code === 'snapshot' ? Object.assign(error, { shard }) : error;
  }
}

/** With one shard that has items, its own conclusion. */
export function* gather<T>(
  snapshots: Snapshots,
  settings: Settings<T>,
  later: OpenPass<T> | undefined,
  control: Control,
): Work<Reading<T> | Conclusion<T>> {
  const shards = yield* distinctShards(snapshots);
  const used = shards.filter(({ items }) => items > 0);
  const length = used.reduce((sum, { items }) => sum + items, 0);
  if (later && !control.partial) requireSameLength(settings, later.pass.stats.items, length);
  const union = new Union(settings, used.find(({ width }) => width) ?? used[0] ?? {}, later, length);
  let only: Conclusion<T> | undefined;
  for (const { place, text, items } of shards) {
    const state = inShard(place, (name) => readStored<State>('snapshot', text(), name));
    const run = inShard(place, (name) => restore(state, settings, name, later));
    try {
      if (used.length === 1 && items > 0 && settings.traits.shortlist) only = yield* concludeRun(run, control);
      else if (items > 0) yield* union.add(run, state.forMerge === true, control);
    } finally {
      run.dispose();
    }
    yield;
  }
  return only ?? union.reading(used.length);
}

class Union<T> {
  private readonly stock: Stock<T>;
  private readonly core: Held<T>[] = [];
  /** For each shard, its bound at each budget. A closure here would keep the shard's whole run alive. */
  private readonly bounds: Map<number, number>[] = [];
  private readonly stats: Stats;
  private best = { value: -1, counts: [] as Counts };
  private holdsAll = false;

  constructor(
    private readonly settings: Settings<T>,
    widths: Widths,
    later: OpenPass<T> | undefined,
    length: number,
  ) {
    this.stock = new Stock(settings, (index) => this.stock.reserve.held.get(index).item, widths, later?.pass);
    this.stats = { items: 0, queries: 0, peakRetained: 0, rungs: 0, engine: this.stock.backend.name };
    if (length === 0) return;
    const { reserve, encoder } = this.stock;
    const model = this.stock.begin();
    reserve.isMerging = true;
    reserve.capacity = { items: ROOMIER * reserve.capacity.items, numbers: ROOMIER * reserve.capacity.numbers };
    this.holdsAll =
      !later &&
      typeof settings.cost !== 'function' &&
      length <= holdingLimit(settings, model, encoder.width ?? 0, settings.cost ?? 1);
    this.holdsAll ||= settings.objective.needsAll === true;
    reserve.isWhole ||= this.holdsAll;
  }

  *add(run: Run<T>, forMerge: boolean, control: Control): Work {
    const { stock, stats, settings } = this;
    const offset = stats.items;
    // A shard that is too long to hold with the others needs a shortlist of its own.
    if (run.holdsUpTo > 0 && !this.holdsAll) yield* run.streamHeld();
    const { items, outside, seeds, engine } = run.pool();
    const isPlain = !hasSideLimits(settings) && wantsMostValue(settings) && !settings.budgets && !stock.carried;
    const solves =
      isPlain && !settings.objective.needsAll && !control.isStopped && !(forMerge && settings.traits.searches);
    const own = solves ? (yield* concludeRun(run, { queries: 0 })).result : undefined;
    const value = own?.value ?? engine?.value(engine.allocation('best')) ?? -1;
    const counts: Counts = own?.allocation.map(({ index, count }) => [index, count]) ?? seeds[0] ?? [];
    if (value > this.best.value) this.best = { value, counts: counts.map(([index, count]) => [index + offset, count]) };
    const ownBound = own?.upperBound ?? Number.POSITIVE_INFINITY;
    const budgets = [settings.budget, ...(settings.budgets ?? [])];
    this.bounds.push(new Map(budgets.map((budget) => [budget, Math.min(outside.boundAt(budget), ownBound)])));

    const chosen = new Set(counts.map(([index]) => index));
    const listed = engine ? (['gate', 'buffer'] as const).flatMap((role) => engine.picks(engine.allocation(role))) : [];
    // Once there are prices, what only a rung holds must earn its place in the reserve.
    const shortlisted = stock.reserve.guide && settings.traits.searches && new Set(listed.map(({ index }) => index));
    const { reserve, encoder, census } = run.stock;
    stock.reserve.absorb(reserve.state);
    stock.census.absorb(census.toStore());
    for (const held of stock.carried ? reserve.held.inOrder() : items) {
      const { terms, item, handle } = held;
      const index = held.index + offset;
      const numbers = held.numbers ?? copyNumbers(engine?.numbers(handle) as Float64Array);
      // Numbers of no fixed width may be keys, which are each encoder's own.
      const kept = encoder.width
        ? keptOf({ index, terms, item, numbers }, false)
        : stock.adopt({ ...loosen(held, encoder, () => numbers), index });
      const isCore = chosen.has(held.index) || (shortlisted ? shortlisted.has(held.index) : handle !== undefined);
      if (isCore && !stock.carried) this.core.push(kept);
      else if (this.holdsAll) stock.reserve.hold(kept);
      else if (stock.carried) stock.reserve.add(kept);
      else stock.reserve.offer(kept);
    }
    const shard = own?.stats ?? run.stats();
    stats.items += run.items;
    stats.queries = stock.carried ? shard.queries : stats.queries + shard.queries;
    stats.peakRetained = Math.max(stats.peakRetained, shard.peakRetained);
    stats.rungs = Math.max(stats.rungs, shard.rungs);
  }

  reading(shards: number): Reading<T> {
    const { stock, stats, settings, bounds } = this;
    const { gamma, traits } = settings;
    // The optimum is at most the sum of the shards' optima over γ.
    const boundAt = (budget: number): number =>
      gamma === null
        ? Number.POSITIVE_INFINITY
        : bounds.reduce((sum, known) => sum + (known.get(budget) ?? (known.get(settings.budget) as number)), 0) /
          (shards > 1 ? gamma : 1);
    const pool = stock.poolWith(this.core, stats.items, boundAt);
    const before = stock.carried?.pass;
    return {
      // The paper has no merge. Greedy on what its rungs hold stands in.
      settings: traits.shortlist
        ? settings
        : { ...settings, traits: { ...traits, shortlist: ALGORITHMS.greedy.shortlist } },
      pool: before ? pool : { ...pool, seeds: [this.best.counts] },
      stats: { ...stats, items: pool.length, peakRetained: Math.max(stats.peakRetained, pool.items.length) },
      hasLadder: before?.hasLadder ?? shards <= 1,
      isMerged: shards > 1,
      passes: (before?.number ?? 0) + 1,
    };
  }
}
