// A window is stored as its blocks, each of which is a run.
import type { Settings } from '../problem/settings.js';
import { Block, blockSettings } from '../window/block.js';
import { Window } from '../window/window.js';
import { optionsOf, requireSameOptions } from './options.js';
import { restoreRun } from './restore.js';
import { runOf } from './save.js';
import type { Block3, Snapshot } from './versions.js';

export function windowSnapshot<T>({ settings, items, past, blocks }: Window<T>, shard: string | null): Snapshot {
  const stored = blocks.map(({ from, length, earliest, latest, times, timeOf, run }): Block3 => {
    run.checkItems();
    const own = runOf(run, false);
    return {
      from,
      length,
      earliest,
      latest,
      times: times ? own.items.map(([index]) => timeOf(index)) : null,
      run: own,
    };
  });
  const options = { ...optionsOf(settings), pass: null };
  return { options, shard, run: null, window: { items, ...past, blocks: stored } };
}

export function restoreWindow<T>(snapshot: Snapshot, settings: Settings<T>, name: string): Window<T> {
  requireSameOptions(snapshot.options, optionsOf(settings), name);
  const window = new Window(settings);
  const { items = 0, queries = 0, peakRetained = 0, blocks = [] } = snapshot.window ?? {};
  window.items = items;
  window.past = { queries, peakRetained };
  try {
    for (const { from, length, earliest, latest, times, run: stored } of blocks) {
      const run = restoreRun(stored, blockSettings(settings, stored.pool?.effort ?? settings.effort), name);
      const byIndex = times ? new Map(stored.items.map(([index], place) => [index, times[place]])) : undefined;
      const block = new Block(run, from, byIndex);
      block.count(length, earliest, latest);
      run.state.skipped = run.items - length;
      window.blocks.push(block);
      window.clock = Math.max(window.clock, latest);
    }
  } catch (error) {
    window.dispose();
    throw error;
  }
  return window;
}
