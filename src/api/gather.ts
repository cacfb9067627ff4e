// One result from the snapshots of many shards, of which one is open at a time.
import { optionError } from '../errors.js';
import type { Settings } from '../problem/settings.js';
import { snapshotError } from '../snapshot/format.js';
import type { OpenPass } from '../snapshot/pass.js';
import { readHead, readSnapshot, restore } from '../snapshot/restore.js';
import type { Widths } from '../stream/holdings.js';
import type { Snapshots } from '../types.js';
import type { Work } from '../work.js';
import { inShard, Merger } from './merger.js';
import { requireSameLength } from './passes.js';
import { type Conclusion, type Control, conclude } from './result.js';
import { concludeRun } from './run-result.js';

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
    const { head: state, mark } = inShard(place, (name) => readHead(text(), name));
    const key = JSON.stringify([state.shard, state.options, state.shard ?? [mark, state.run?.counters]]);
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

/** With one shard that has items, the conclusion is its own. */
export function* concludeAll<T>(
  snapshots: Snapshots,
  settings: Settings<T>,
  later: OpenPass<T> | undefined,
  control: Control,
): Work<Conclusion<T>> {
  const shards = yield* distinctShards(snapshots);
  const used = shards.filter(({ items }) => items > 0);
  const length = used.reduce((sum, { items }) => sum + items, 0);
  if (later && !control.partial) requireSameLength(settings, later.pass.stats.items, length);
  const merger = new Merger(settings, used.find(({ width }) => width) ?? used[0] ?? {}, later, length, control);
  try {
    let only: Conclusion<T> | undefined;
    for (const { place, text, items } of shards) {
      const stored = text();
      const snapshot = inShard(place, (name) => readSnapshot(stored, name));
      if (items > 0 && (used.length > 1 || !settings.traits.shortlist)) {
        yield* merger.add({ place, snapshot, size: stored.length }, used.length);
      } else {
        const run = inShard(place, (name) => restore(snapshot, settings, name, later));
        try {
          if (items > 0) only = yield* concludeRun(run, control);
        } finally {
          run.dispose();
        }
      }
      yield;
    }
    return only ?? (yield* conclude(yield* merger.reading(used.length), control));
  } finally {
    merger.union.state.dispose();
  }
}
