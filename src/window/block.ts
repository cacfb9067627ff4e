// One stretch of a window's time, as a pass of its own with a small pool and its own certificate.
import { NumberList } from '../objectives/shared/number-list.js';
import type { Settings } from '../problem/settings.js';
import type { Widths } from '../stream/holdings.js';
import { Run } from '../stream/run.js';
import { POOL } from '../tuning.js';

/** At `effort` 1 a block's pool is full at so many items, or this many for each pick, up to the size of a plain pool. */
export const BLOCK_POOL = { items: { builtIn: 1024, callbacks: 512 }, itemsPerPick: 8, leastEffort: 0.125 };
/**
 * A stream has fallen off where a pool has this share of the items that it should have from the last half step, or from
 * the block's later half. The first shows a sudden fall and the second a slow one. An incumbent admits ever fewer anyway.
 */
const FALLEN_OFF = { withDuals: { sudden: 1 / 4, slow: 0.7 }, without: { sudden: 1 / 16, slow: 1 / 8 } };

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
    const { pool } = this.run.state;
    if (pool.isWhole) return false;
    const times = pool.members.map(({ index }) => this.timeOf(index));
    const whole = end - this.earliest;
    const isBelow = (share: number, stretch: number): boolean =>
      times.filter((time) => time >= end - stretch).length < share * times.length * (stretch / whole);
    const { sudden, slow } = FALLEN_OFF[pool.usesDuals ? 'withDuals' : 'without'];
    return isBelow(sudden, step / 2) || isBelow(slow, whole / 2);
  }
}
