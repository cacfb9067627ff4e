// One stretch of a window's time, as a pass of its own with a small pool and its own certificate.

import { POOL } from '../../assembly/tuning.ts';
import { NumberList } from '../objectives/shared/number-list.js';
import type { Settings } from '../problem/settings.js';
import type { Candidate } from '../solve/shares.js';
import type { Outlook, Widths } from '../stream/holdings.js';
import { Run } from '../stream/run.js';
import { levelOf, rivalsFor, unmatched } from './outlook.js';

/** At `effort` 1 a block's pool is full at so many items, or this many for each pick, up to the size of a plain pool. */
export const BLOCK_POOL = { items: { builtIn: 1024, callbacks: 512 }, itemsPerPick: 8, leastEffort: 0.125 };
/**
 * A stream has fallen off where a pool has this share of the items that it should have from the last half step, or from
 * the block's later half. The first shows a sudden fall and the second a slow one. An incumbent admits ever fewer anyway.
 */
const FALLEN_OFF = { withDuals: { sudden: 1 / 4, slow: 0.7 }, without: { sudden: 1 / 16, slow: 1 / 8 } };
/** Under duals a stretch must be long enough for so many items, or a shortage may be chance. */
const LEAST_EXPECTED = { sudden: 16, slow: 100 };
/** A long block holds more of its later items in any case, so there only the best show a fall: this share of them. */
const BEST_IN_LATER_HALF = 0.28;
/** A page of arrivals is so many pools long, or this many times the rivals that it should bring to a pool. */
const PAGE = { pools: 2, perRival: 8 };

export function pageSize<T>({ objective }: Settings<T>, effort: number, picks: number): number {
  const pool = effort * POOL.items[objective.callsBack ? 'callbacks' : 'builtIn'];
  return Math.ceil(Math.max(PAGE.pools * pool, PAGE.perRival * rivalsFor(picks)));
}

/** The `effort` that sizes a block's pool. */
export function blockEffort<T>({ objective, effort }: Settings<T>, picks: number): number {
  const kind = objective.callsBack ? 'callbacks' : 'builtIn';
  const usual = POOL.items[kind];
  const wanted = Math.max(BLOCK_POOL.items[kind], BLOCK_POOL.itemsPerPick * picks);
  return Math.max(effort, BLOCK_POOL.leastEffort) * Math.min(wanted / usual, 1);
}

/** A block has no ladder. Filling one would be most of its work, and a ladder says little of a window that it is part of. */
export function blockSettings<T>(settings: Settings<T>, effort: number): Settings<T> {
  return { ...settings, effort, window: undefined, traits: { ...settings.traits, ladder: null } };
}

/** A run whose engine has started. It needs the width, which `item` settles if no earlier one has. */
export function startedRun<T>(settings: Settings<T>, { width, widths }: Widths, item: T, index: number): Run<T> {
  const run = new Run(settings, { width, widths });
  if (width === undefined) run.state.encoder.encode(item, index, new NumberList());
  run.startEngine();
  return run;
}

export class Block<T> {
  /** How many items it has taken, and the earliest and the latest of their times. */
  length = 0;
  earliest = Number.POSITIVE_INFINITY;
  latest = Number.NEGATIVE_INFINITY;
  /** Whether its threshold has proved too high. It then ends with its step, so that its certificate is soon gone. */
  hasFallen = false;
  /** Its pool has weighed every item below this index that it could get again. */
  weighed = 0;
  /** The times of the rows that are being fed to it, the first of which has the index `first`. */
  arriving = { first: 0, times: [] as readonly number[] };
  /** Results that have yet to read it. Each is called once, before it changes. */
  readonly readers = new Set<() => void>();

  /** It takes items from the step `from` on. `times` are those of the items that it holds, unless they are the indices. */
  constructor(
    readonly run: Run<T>,
    readonly from: number,
    readonly times: Map<number, number> | undefined,
  ) {
    run.state.timeOf = this.timeOf;
    run.state.outlook = (candidates, scores, picks) => this.outlook(candidates, scores, picks);
  }

  /** The share of arrivals that its pool should take, for a page of them to have enough rivals. */
  shareWanted(picks = this.run.state.pool.picks.length): number {
    return rivalsFor(picks) / pageSize(this.run.settings, this.run.state.pool.effort, picks);
  }

  /** The first index of its latest page of items, and how many of those its pool should have. */
  latestPage(picks = this.run.state.pool.picks.length): { first: number; wanted: number } {
    const [share, { items, state }] = [this.shareWanted(picks), this.run];
    const first = Math.max(items - rivalsFor(picks) / share, state.skipped);
    return { first, wanted: share * (items - first) };
  }

  private outlook(candidates: readonly Candidate[], scores: Float64Array, picks: number): Outlook {
    const [rivals, { first, wanted }] = [rivalsFor(picks), this.latestPage(picks)];
    const latest = candidates.filter(({ index }) => index >= first).map(({ place }) => scores[place]);
    const byTime = candidates.toSorted((one, other) => this.timeOf(one.index) - this.timeOf(other.index));
    if (this.run.state.pool.isWhole) this.weighed = this.run.items;
    const level = levelOf(scores, rivals);
    const middle = (this.run.items + this.run.state.skipped) / 2;
    const later = candidates.filter(({ index, place }) => index >= middle && scores[place] >= level);
    this.hasFallen ||= later.length < BEST_IN_LATER_HALF * Math.min(rivals, candidates.length);
    return { needed: unmatched(byTime.reverse(), scores, rivals), least: levelOf(latest, wanted) };
  }

  /** Its pool gets all that its run holds. If it `goesOn`, a renewal is due to lower its threshold. */
  poolAll(goesOn: boolean): void {
    const { run } = this;
    const { state } = run;
    const [before, members] = [state.pool.state, state.kept.inOrder()];
    state.pool.state = { ...before, members, most: goesOn ? { ...before.most, items: members.length } : before.most };
    state.settle(0);
    run.isDue = state.isDue;
    this.hasFallen ||= goesOn;
    this.weighed = run.items;
  }

  readonly timeOf = (index: number): number =>
    this.times ? (this.times.get(index) ?? this.arriving.times[index - this.arriving.first]) : index;

  beforeChange(): void {
    for (const read of this.readers) read();
  }

  dispose(): void {
    this.beforeChange();
    this.run.dispose();
  }

  /** Counts items that the run has taken, whose times are within these two. */
  count(length: number, earliest: number, latest: number): void {
    this.length += length;
    if (earliest < this.earliest) this.earliest = earliest;
    if (latest > this.latest) this.latest = latest;
  }

  remember(index: number, time: number): void {
    const { times } = this;
    const { byIndex, lastIndex } = this.run.state.kept;
    if (!times || index > lastIndex || !byIndex.has(index)) return;
    times.set(index, time);
    if (times.size < 2 * byIndex.size) return;
    for (const known of times.keys()) if (!byIndex.has(known)) times.delete(known);
  }

  /**
   * Whether its pool has far fewer of its latest items than their stretch of time would explain. Then the earlier items
   * keep out those that will be needed when they have expired. `end` is that of its last step, of the length `step`.
   */
  hasFallenOff(end: number, step: number): boolean {
    const { pool, engine } = this.run.state;
    if (pool.isWhole || this.hasFallen) return this.hasFallen;
    const times = engine.view(engine.call('poolIndices', engine.run)).map(this.timeOf);
    const isBelow = (kind: 'sudden' | 'slow', stretch: number): boolean => {
      const part = Math.max(stretch / (end - this.earliest), pool.usesDuals ? LEAST_EXPECTED[kind] / times.length : 0);
      const start = end - part * (end - this.earliest);
      const count = times.reduce((sum, time) => sum + Number(time >= start), 0);
      return part < 1 && count < FALLEN_OFF[pool.usesDuals ? 'withDuals' : 'without'][kind] * part * times.length;
    };
    return isBelow('sudden', step / 2) || isBelow('slow', (end - this.earliest) / 2);
  }
}
