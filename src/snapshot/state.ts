// What a snapshot holds. docs/snapshots.md describes each field.
import type { Counters } from '../engines/engine.js';
import type { Settings } from '../problem/settings.js';
import type { Run } from '../stream/run.js';
import { type Json, packItem } from './items.js';

export type StoredPick = [index: number, count: number, gain: number];
export type StoredOptions = Record<string, string | number | null>;

export interface State {
  options: StoredOptions;
  shard: string | null;
  /** Null until an item has been taken. */
  run: StoredRun | null;
}

export interface StoredRun {
  width: number;
  counters: Counters;
  /** A cap of null is unlimited. */
  items: [index: number, cap: number | null, item: Json][];
  rungs: [level: number, picks: StoredPick[]][];
  gate: StoredPick[];
  buffer: StoredPick[];
  /** Picks, or the level of the rung that is the best. */
  best: StoredPick[] | number;
}

/** All that decides a result, as far as it can be written down. */
export function optionsOf<T>({ objective, algorithm, budget, cap, epsilon, gamma }: Settings<T>): StoredOptions {
  const storedCap = typeof cap === 'function' ? 'a function' : Number.isFinite(cap) ? cap : 'unlimited';
  return { objective: objective.name, ...objective.settings(), algorithm, budget, cap: storedCap, epsilon, gamma };
}

export function stateOf<T>(run: Run<T>, shard: string | null): State {
  const { engine } = run;
  const options = optionsOf(run.settings);
  if (!engine) return { options, shard, run: null };

  run.checkItems();
  const picksOf = (allocation: unknown): StoredPick[] =>
    engine.picks(allocation).map(({ index, count, gain }) => [index, count, gain]);
  const rungs = engine.rungs().filter((rung) => rung.used > 0);
  const best = engine.allocation('best');
  const stored: StoredRun = {
    width: run.intake.encoder.width ?? 0,
    counters: engine.counters(),
    items: run.kept
      .inOrder()
      .map(({ index, cap, item }) => [index, Number.isFinite(cap) ? cap : null, packItem(item, index)]),
    rungs: rungs.map(({ level, allocation }) => [level, picksOf(allocation)]),
    gate: picksOf(engine.allocation('gate')),
    buffer: picksOf(engine.allocation('buffer')),
    best: rungs.find((rung) => rung.allocation === best)?.level ?? picksOf(best),
  };
  return { options, shard, run: stored };
}
