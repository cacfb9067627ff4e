// What a union takes from a shard or a block. It is apart from the run, which may go on or end in the meantime.
import type { Settings } from '../problem/settings.js';
import { FeasibilityTotals, type SavedTotals } from '../problem/totals.js';
import { savePool } from '../snapshot/save.js';
import { readItem } from '../snapshot/stored-items.js';
import type { Pool3, Run3 } from '../snapshot/versions.js';
import type { Held } from '../solve/pool.js';
import { type Loose, loosen } from '../stream/holdings.js';
import type { PassState } from '../stream/pass-state.js';
import type { PoolState } from '../stream/pool-keeper.js';

export interface Part<T> {
  /** Without `numbers` an item is encoded again. `copy` is as in `Kept`. */
  items: (Loose<T> & { numbers?: Float64Array; copy?: T })[];
  /** The indices of those that do not count any more. */
  expired: ReadonlySet<number>;
  favourites: number[];
  /** Undefined if the run holds all its items, and has no engine. */
  pool: Pool3 | undefined;
  totals: SavedTotals;
}

/** `now` stands for the state of its pool. */
export function partOf<T>(state: PassState<T>, now = state.isOpen ? state.pool.state : undefined): Part<T> {
  const { encoder } = state;
  const favourites = now ? state.favourites() : [];
  const held = now ? state.heldAt([...favourites, ...now.members.map(({ index }) => index)]) : state.kept.inOrder();
  const width = encoder.width ?? 0;
  const all = new Float64Array(held.length * width);
  const items = held.map((kept, place) => {
    const { index, terms, item, stored } = loosen(kept, encoder, () => state.numbersOf(kept));
    // Numbers of no fixed width may be keys, which are each encoder's own.
    const numbers = width > 0 ? all.subarray(place * width, (place + 1) * width) : undefined;
    numbers?.set(state.numbersOf(kept));
    return { index, terms, item, stored, numbers, copy: kept.copy };
  });
  return { items, expired: new Set(), favourites, pool: now && savePool(state, now), totals: state.totals.save() };
}

/** Without its ladder, so it is for a union whose duals decide what stays. */
export function storedPart<T>({ items, pool, census }: Run3): Part<T> {
  return { items: items.map(readItem<T>), expired: new Set(), favourites: [], pool: pool ?? undefined, totals: census };
}

/** Items that no pool has judged. */
export function wholePartOf<T>(items: Part<T>['items'], { budget, groups }: Settings<T>): Part<T> {
  const totals = new FeasibilityTotals(budget, groups);
  for (const { terms } of items) totals.add(terms);
  const pool: Pool3 = {
    ...{ members: [], effort: null, most: null, isWhole: true, picks: [], duals: null, thresholds: [], cheapest: [] },
    ...{ certificate: null, lostWeight: 0, spareMoney: 0 },
  };
  return { items, expired: new Set(), favourites: [], pool, totals: totals.save() };
}

/** For a block in which some items have expired. Its certificate then covers more than it must, which is sound. */
export function livePartOf<T>(state: PassState<T>, now: PoolState<T>, isLive: (index: number) => boolean): Part<T> {
  const { settings } = state;
  const part = partOf(state, now);
  const pool = part.pool as Pool3;
  const live = part.items.filter(({ index }) => isLive(index));
  // Every item with a floor is held, so these floors are exact. A group that is named may have items that were let go.
  const totals = new FeasibilityTotals(settings.budget, settings.groups);
  for (const { terms } of live) totals.add(terms);
  const named = pool.isWhole ? [] : part.totals.groups.filter(([group]) => settings.groups?.names.includes(group));
  totals.absorb({ ...part.totals, floors: 0, dearest: 0, groups: named.map(([group, , most]) => [group, 0, most]) });

  // An item that was let go may have a target that, in the pool, only expired items have.
  if (!pool.isWhole && pool.lostWeight !== null) {
    const { members } = now;
    const left = members.filter(({ index }) => isLive(index));
    const lost = pool.lostWeight + weightOf(state, members) - weightOf(state, left);
    pool.lostWeight = Number.isFinite(lost) ? lost : null;
  }
  const expired = new Set(part.items.map(({ index }) => index).filter((index) => !isLive(index)));
  return { ...part, expired, favourites: part.favourites.filter(isLive), totals: totals.save() };
}

/** Of the targets that these items and the start have. Infinity for an objective that has none. */
export function weightOf<T>({ engine, start }: PassState<T>, items: readonly Held<T>[]): number {
  return engine.call('weightOfTargets', engine.run, engine.itemsOf([...start, ...items]));
}
