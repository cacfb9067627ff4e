// A window is stored as its blocks, each of which is a run.
import type { Settings } from '../problem/settings.js';
import { Block, blockSettings } from '../window/block.js';
import { asItCame, Page } from '../window/recent.js';
import { Window } from '../window/window.js';
import { optionsOf, requireSameOptions } from './options.js';
import { restoreRun } from './restore.js';
import { runOf } from './save.js';
import { readItem, storeItem } from './stored-items.js';
import type { Block3, Recent3, Snapshot } from './versions.js';

export function windowSnapshot<T>(window: Window<T>, shard: string | null): Snapshot {
  const { settings, items, past, blocks, recent } = window;
  const stored = blocks.map(({ from, length, earliest, latest, hasFallen, weighed, times, timeOf, run }): Block3 => {
    run.checkItems();
    const own = runOf(run, false);
    return {
      from,
      length,
      earliest,
      latest,
      ...(hasFallen && { hasFallen }),
      ...(weighed > 0 && { weighed }),
      times: times ? own.items.map(([index]) => timeOf(index)) : null,
      run: own,
    };
  });
  const options = { ...optionsOf(settings), pass: null };
  const pages = recent.pages.map((page) => {
    const live = page.arrivals(window.clock - window.span).map(asItCame);
    return { size: page.size, length: page.length, items: live.map(storeItem), times: live.map(({ time }) => time) };
  });
  const forgotten = Number.isFinite(recent.forgotten) ? recent.forgotten : null;
  return { options, shard, run: null, window: { items, ...past, blocks: stored, recent: { pages, forgotten } } };
}

function readPage<T>({ size, length, items, times }: Recent3['pages'][number]): Page<T> {
  const page = new Page<T>(size);
  for (const [place, item] of items.entries()) page.put(readItem<T>(item), item[0], times[place]);
  page.length = length;
  return page;
}

export function restoreWindow<T>(snapshot: Snapshot, settings: Settings<T>, name: string): Window<T> {
  requireSameOptions(snapshot.options, optionsOf(settings), name);
  const window = new Window(settings);
  const { items = 0, queries = 0, peakRetained = 0, blocks = [] } = snapshot.window ?? {};
  window.items = items;
  window.past = { queries, peakRetained };
  try {
    for (const { from, length, earliest, latest, hasFallen = false, weighed = 0, times, run: stored } of blocks) {
      const run = restoreRun(stored, blockSettings(settings, stored.pool?.effort ?? settings.effort), name);
      const byIndex = times ? new Map(stored.items.map(([index], place) => [index, times[place]])) : undefined;
      const block = new Block(run, from, byIndex);
      block.count(length, earliest, latest);
      Object.assign(block, { hasFallen, weighed });
      run.state.skipped = run.items - length;
      window.blocks.push(block);
      window.clock = Math.max(window.clock, latest);
    }
  } catch (error) {
    window.dispose();
    throw error;
  }
  const { pages, forgotten = window.clock } = snapshot.window?.recent ?? {};
  window.recent.forgotten = forgotten ?? Number.NEGATIVE_INFINITY;
  if (pages) [window.recent.earlier, window.recent.page] = pages.map(readPage<T>);
  return window;
}
