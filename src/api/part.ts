// What a union takes from a shard or a block. It is apart from the run, which may go on or end in the meantime.
import { FeasibilityTotals, type SavedTotals } from '../problem/totals.js';
import { savePool } from '../snapshot/save.js';
import type { Pool3 } from '../snapshot/versions.js';
import type { Held } from '../solve/pool.js';
import { type Loose, loosen } from '../stream/holdings.js';
import type { PassState } from '../stream/pass-state.js';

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

export function partOf<T>(state: PassState<T>): Part<T> {
  const { encoder, isOpen } = state;
  const held = state.kept.inOrder();
  const width = encoder.width ?? 0;
  const all = new Float64Array(held.length * width);
  const items = held.map((kept, place) => {
    const { index, terms, item, stored } = loosen(kept, encoder, () => state.numbersOf(kept));
    // Numbers of no fixed width may be keys, which are each encoder's own.
    const numbers = width > 0 ? all.subarray(place * width, (place + 1) * width) : undefined;
    numbers?.set(state.numbersOf(kept));
    return { index, terms, item, stored, numbers, copy: kept.copy };
  });
  const pool = isOpen ? savePool(state, state.pool.state) : undefined;
  return { items, expired: new Set(), favourites: isOpen ? state.favourites() : [], pool, totals: state.totals.save() };
}

/** For a block in which some items have expired. Its certificate then covers more than it must, which is sound. */
export function livePartOf<T>(state: PassState<T>, isLive: (index: number) => boolean): Part<T> {
  const { settings, engine, start } = state;
  const part = partOf(state);
  const pool = part.pool as Pool3;
  const live = part.items.filter(({ index }) => isLive(index));
  // Every item with a floor is held, so these floors are exact. A group that is named may have items that were let go.
  const totals = new FeasibilityTotals(settings.budget, settings.groups);
  for (const { terms } of live) totals.add(terms);
  const named = pool.isWhole ? [] : part.totals.groups.filter(([group]) => settings.groups?.names.includes(group));
  totals.absorb({ floors: 0, dearest: 0, groups: named.map(([group, , most]) => [group, 0, most]) });

  // An item that was let go may have a target that, in the pool, only expired items have.
  const weightOf = (items: Held<T>[]): number =>
    engine.call('weightOfTargets', engine.run, engine.itemsOf([...start, ...items]));
  if (!pool.isWhole && pool.lostWeight !== null) {
    const { members } = state.pool;
    const lost = pool.lostWeight + weightOf(members) - weightOf(members.filter(({ index }) => isLive(index)));
    pool.lostWeight = Number.isFinite(lost) ? lost : null;
  }
  const expired = new Set(part.items.map(({ index }) => index).filter((index) => !isLive(index)));
  return { ...part, expired, favourites: part.favourites.filter(isLive), totals: totals.save() };
}
