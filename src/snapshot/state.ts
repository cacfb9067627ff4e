// What a snapshot holds. docs/snapshots.md describes each field.
import type { Counters } from '../engines/engine.js';
import type { Encoder } from '../objectives/objective.js';
import type { StoredCensus } from '../problem/census.js';
import type { Settings } from '../problem/settings.js';
import type { Terms } from '../problem/terms.js';
import type { Held } from '../solve/pool.js';
import type { Loose } from '../stream/pass.js';
import { Reserve, type ReserveState } from '../stream/reserve.js';
import type { Run } from '../stream/run.js';
import type { GateState } from '../stream/shortlist.js';
import { type Json, packItem, unpackItem } from './items.js';

export type StoredPick = [index: number, count: number, gain: number];
export type StoredOptions = Record<string, string | number | null>;
/** A cap of null is unlimited. Terms that are left out have their defaults. */
export type StoredItem = [index: number, cap: number | null, item: Json, more?: Partial<Terms> & { stored?: number[] }];

/**
 * A shard's reserve is cut down to this, so that hundreds of them can be merged: about 1.4 MB of text. Of near misses
 * the latest are enough, as they passed the highest bars.
 */
const FOR_MERGE = { items: 2048, numbers: 2 ** 17, nearMisses: 256 };

export interface State {
  options: StoredOptions;
  shard: string | null;
  forMerge?: boolean;
  /** Null until an item has been taken. */
  run: StoredRun | null;
}

/** What format 1 lacks is optional. */
export interface StoredRun {
  width: number;
  widths?: readonly number[];
  counters: Counters;
  items: StoredItem[];
  rungs: [level: number, picks: StoredPick[]][];
  gate: StoredPick[];
  buffer: StoredPick[];
  /** Picks, or the level of the rung that is the best. */
  best: StoredPick[] | number;
  bars?: GateState;
  census?: StoredCensus;
  /** An index stands for one of `items`. */
  reserve?: ReserveState & { items: (StoredItem | number)[] };
  /** Above 0, the run has no ladder yet. Null is unlimited. */
  holdsUpTo?: number | null;
}

/** All that decides which allocations a run keeps, as far as it can be written down. Null is an option not given. */
export function optionsOf<T>(settings: Settings<T>): StoredOptions {
  const { objective, algorithm, budget, cap, epsilon, gamma, cost, min, groups, start, minRate, distinct } = settings;
  const termOf = (term: unknown): string | number =>
    typeof term === 'function' ? 'a function' : Number.isFinite(term) ? (term as number) : 'unlimited';
  return {
    ...{ objective: objective.name, ...objective.settings(), algorithm, budget, cap: termOf(cap), epsilon, gamma },
    cost: cost === undefined ? null : termOf(cost),
    min: min === 0 ? null : termOf(min),
    groups: groups?.toText() ?? null,
    start: start.length > 0 ? `${start.length} items, ${start.reduce((sum, { count }) => sum + count, 0)} units` : null,
    minRate: minRate || null,
    distinct: distinct ? 'true' : null,
  };
}

export function loosen<T>({ index, terms, item }: Held<T>, encoder: Encoder<T>, numbers: () => Float64Array): Loose<T> {
  const stored = encoder.toStore?.(numbers());
  return { index, terms, item, stored: stored?.length ? stored : undefined };
}

export function storeItem<T>({ index, terms: { cap, cost, min, group }, item, stored }: Loose<T>): StoredItem {
  const more = {
    ...(cost !== 1 && { cost }),
    ...(min > 0 && { min }),
    ...(group !== null && { group }),
    ...(stored && { stored }),
  };
  const head = [index, Number.isFinite(cap) ? cap : null, packItem(item, index)] as const;
  return Object.keys(more).length > 0 ? [...head, more] : [...head];
}

export function readItem<T>([
  index,
  cap,
  packed,
  { cost = 1, min = 0, group = null, stored } = {},
]: StoredItem): Loose<T> {
  return {
    index,
    terms: { cap: cap ?? Number.POSITIVE_INFINITY, cost, min, group },
    item: unpackItem(packed) as T,
    stored,
  };
}

/** A copy, since taking a snapshot changes nothing. */
function thinned<T>({ stock, settings, holdsUpTo }: Run<T>): Reserve<T> {
  const { reserve } = stock;
  const hasNearMisses = !reserve.isWhole && !reserve.pricesRows;
  const items = reserve.held.inOrder().slice(hasNearMisses ? -FOR_MERGE.nearMisses : 0);
  const numbers = items.reduce((sum, kept) => sum + (kept.numbers?.length ?? 0), 0);
  const isSmall = numbers <= FOR_MERGE.numbers && (reserve.isWhole || items.length <= FOR_MERGE.items);
  // What a later pass lets go loosens its bound.
  if ((isSmall && !hasNearMisses) || holdsUpTo > 0 || stock.carried) return reserve;
  const copy = new Reserve(settings, reserve.capacity);
  stock.beginReserve(copy);
  for (const kept of items) copy.hold(kept);
  copy.state = reserve.state;
  if (!isSmall) copy.thin(FOR_MERGE.items, FOR_MERGE.numbers);
  return copy;
}

export function stateOf<T>(run: Run<T>, shard: string | null, pass: string | null, forMerge: boolean): State {
  const { engine, stock, kept, holdsUpTo } = run;
  const head = { options: { ...optionsOf(run.settings), pass }, shard, ...(forMerge && { forMerge }) };
  if (run.items === 0) return { ...head, run: null };

  run.checkItems();
  const picksOf = (allocation: unknown): StoredPick[] =>
    engine?.picks(allocation).map(({ index, count, gain }) => [index, count, gain]) ?? [];
  const store = (held: Held<T>): StoredItem =>
    storeItem(loosen(held, stock.encoder, () => held.numbers ?? (engine?.numbers(held.handle) as Float64Array)));
  const rungs = engine?.rungs().filter((rung) => rung.used > 0) ?? [];
  const best = engine?.allocation('best');
  const reserve = forMerge ? thinned(run) : stock.reserve;
  const idle = { queries: 0, peakRetained: 0, peakRungs: 0, peak: 0, gateThreshold: -1, bufferSize: 0 };
  const stored: StoredRun = {
    width: stock.encoder.width ?? 0,
    widths: stock.encoder.widths,
    counters: engine?.counters() ?? { items: run.items, ...idle },
    items: kept.inOrder().map(store),
    rungs: rungs.map(({ level, allocation }) => [level, picksOf(allocation)]),
    gate: picksOf(engine?.allocation('gate')),
    buffer: picksOf(engine?.allocation('buffer')),
    best: rungs.find((rung) => rung.allocation === best)?.level ?? picksOf(best),
    bars: run.shortlist.state,
    census: stock.census.toStore(),
    reserve: {
      ...reserve.state,
      items: reserve.held.inOrder().map((held) => (kept.byIndex.has(held.index) ? held.index : store(held))),
    },
    holdsUpTo: Number.isFinite(holdsUpTo) ? holdsUpTo : null,
  };
  return { ...head, run: stored };
}
