import { optionError } from '../errors.js';
import { readOptions, type Settings } from '../problem/settings.js';
import { readSnapshot, snapshotError } from '../snapshot/format.js';
import { restore } from '../snapshot/restore.js';
import type { State } from '../snapshot/state.js';
import type { Kept } from '../stream/kept.js';
import type { Options, Result } from '../types.js';
import { complete } from '../work.js';
import { runOnce } from './maximize.js';
import { resultOf } from './result.js';

interface Shard {
  name: string;
  state: State;
}

interface Solved<T> {
  result: Result<T>;
  /** With indices as in the merged stream. */
  retained: Pick<Kept<T>, 'index' | 'item'>[];
}

/**
 * One result from the snapshots of runs over parts of the input. It is never worse than the best part's own.
 * Indices count through the shards in the order given. A shard that is given twice counts once.
 *
 * @example
 * const options = { objective: features(), budget: 2 };
 * const snapshots = [[[4, 0], [3, 0]], [[0, 1]]].map((rows) => {
 *   const maximizer = createMaximizer(options);
 *   maximizer.pushAll(rows);
 *   return maximizer.snapshot();
 * });
 * merge(snapshots, options).value; // 3
 */
export function merge<T>(snapshots: Iterable<string>, options: Options<T>): Result<T> {
  const settings = readOptions(options);
  if (typeof snapshots !== 'object' || typeof snapshots?.[Symbol.iterator] !== 'function') {
    throw optionError('snapshots', 'a list of snapshots', snapshots);
  }
  const shards = distinctShards(snapshots);
  requireOneWidth(shards);
  let items = 0;
  const solved = shards.map((shard) => {
    const one = solveShard(shard, settings, items);
    items += one.result.stats.items;
    return one;
  });

  const retained = solved.flatMap((shard) => shard.retained);
  const union = runOnce(
    retained.map(({ item }) => item),
    { ...settings, algorithm: 'greedy' },
  );
  for (const entry of union.allocation) entry.index = retained[entry.index].index;
  const results = solved.map((shard) => shard.result);
  const best = results.reduce((most, result) => (result.value > most.value ? result : most), union);
  return { ...best, ...proofsOf(results, settings, best.value), stats: statsOf(results, union) };
}

/** Of snapshots with one label, the one that has read furthest stands, in the place of the first. */
function distinctShards(snapshots: Iterable<string>): Shard[] {
  const shards = new Map<string, Shard>();
  const itemsOf = ({ run }: State): number => run?.counters.items ?? 0;
  for (const [place, snapshot] of [...snapshots].entries()) {
    const name = `snapshot ${place}`;
    const state = readSnapshot(snapshot, name);
    const key = state.shard === null ? JSON.stringify(state) : JSON.stringify([state.shard, state.options]);
    const same = shards.get(key);
    if (!same || itemsOf(state) > itemsOf(same.state)) shards.set(key, { name, state });
  }
  return [...shards.values()];
}

function requireOneWidth(shards: Shard[]): void {
  const [first, ...others] = shards.filter(({ state }) => state.run?.width);
  const widthOf = ({ state }: Shard): number | undefined => state.run?.width;
  const odd = others.find((shard) => widthOf(shard) !== widthOf(first));
  if (odd) throw snapshotError(odd.name, `has vectors of ${widthOf(odd)}, but ${first.name} of ${widthOf(first)}`);
}

function solveShard<T>({ name, state }: Shard, settings: Settings<T>, offset: number): Solved<T> {
  const run = restore(state, settings, name);
  try {
    const result = complete(resultOf(run));
    for (const entry of result.allocation) entry.index += offset;
    return { result, retained: run.kept.inOrder().map(({ index, item }) => ({ index: index + offset, item })) };
  } finally {
    run.dispose();
  }
}

type Proofs = Pick<Result<unknown>, 'guarantee' | 'upperBound'>;

/** A shard's guarantee is about its own items. The optimum is at most the sum of the shards' optima over γ. */
function proofsOf<T>(results: Result<T>[], { gamma }: Settings<T>, value: number): Proofs {
  const used = results.filter((result) => result.stats.items > 0);
  const guarantee = used.length === 1 ? used[0].guarantee : null;
  if (gamma === null || used.some((result) => result.upperBound === null)) return { guarantee, upperBound: null };
  const sum = used.reduce((total, result) => total + (result.upperBound ?? 0), 0);
  return { guarantee, upperBound: Math.max(value, used.length === 1 ? sum : sum / gamma) };
}

function statsOf<T>(results: Result<T>[], union: Result<T>): Result<T>['stats'] {
  const total = { ...union.stats, items: 0 };
  for (const { stats } of results) {
    total.items += stats.items;
    total.queries += stats.queries;
    total.peakRetained = Math.max(total.peakRetained, stats.peakRetained);
    total.rungs = Math.max(total.rungs, stats.rungs);
  }
  return total;
}
