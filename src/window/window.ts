// A certificate cannot be undone, so a window is cut into blocks, which expire whole. docs/live.md has the method.
import { AllotError, describe } from '../errors.js';
import type { Settings } from '../problem/settings.js';
import type { Extent } from '../problem/window.js';
import type { Widths } from '../stream/holdings.js';
import { type List, lengthOf } from '../stream/intake.js';
import { Run } from '../stream/run.js';
import type { Progress, Stats } from '../types.js';
import { complete, type Work } from '../work.js';
import { BLOCK_POOL, Block, blockEffort, blockSettings, pageSize, startedRun } from './block.js';
import { inherit } from './inherit.js';
import { isList, itemOf, sliceOf } from './lists.js';
import { type Arrival, Page, Recent } from './recent.js';
import { review } from './review.js';

/** A window is so many steps long. A block lasts for some of them, and fewer where the stream falls off. */
const STEPS = { inWindow: 64, inBlock: 16 };
/** In a window by count, a shorter step would make blocks that cannot even fill their pools. */
const LEAST_STEP = BLOCK_POOL.items.builtIn / STEPS.inBlock - 1;
/** The times of so many rows of a list are read ahead. */
const MOST_ROWS = 1024;

/** NaN for what is no time. */
export function asTime(given: unknown): number {
  const time = given instanceof Date ? given.getTime() : given;
  return Number.isFinite(time) ? (time as number) : Number.NaN;
}

export const TIME = 'a finite number or a valid Date';

/** Takes items as a `Run` does, and gives each to the block of its time. */
export class Window<T> {
  items = 0;
  pace = Number.POSITIVE_INFINITY;
  /** In the order of their times. */
  blocks: Block<T>[] = [];
  /** The latest time so far. */
  clock = Number.NEGATIVE_INFINITY;
  /** What the blocks that are gone add to `stats`. */
  past = { queries: 0, peakRetained: 0 };
  readonly recent: Recent<T>;
  readonly span: number;
  private readonly of: Extent<T>['of'];
  private readonly step: number;
  /** It takes no item. It refuses what a plain run would, and gives a window without items its result. */
  readonly blank: Run<T>;
  /** Where the last item went. It alone may change without `beforeChange`. */
  block: Block<T> | undefined;
  private lastStep = Number.NaN;

  constructor(readonly settings: Settings<T>) {
    const { span, of } = settings.window as Extent<T>;
    this.span = span;
    this.of = of;
    this.step = of ? span / STEPS.inWindow : Math.max(Math.ceil(span / STEPS.inWindow), LEAST_STEP);
    this.blank = new Run(settings);
    this.recent = new Recent(new Page(this.pageSize));
  }

  private get pageSize(): number {
    const picks = this.blocks.findLast(({ run }) => run.state.pool.picks.length > 0)?.run.state.pool.picks.length ?? 0;
    const size = pageSize(this.settings, blockEffort(this.settings, picks), picks);
    return this.of ? size : Math.min(size, this.span);
  }

  get widths(): Widths {
    const { width, widths } = this.blocks[0]?.run.state.encoder ?? {};
    return { width, widths };
  }

  /** Whether the last item has left work to do. */
  get isDue(): boolean {
    return this.recent.isFull || this.blocks.some(({ run }) => run.isDue);
  }

  private *catchUp(): Work {
    for (const { run } of this.blocks) if (run.isDue) yield* run.take([]);
    if (!this.recent.isFull) return;
    yield* review(this.blocks, this.recent, this.clock - this.span);
    this.recent.turn(this.pageSize);
    yield* this.catchUp();
  }

  private timeOf(item: T, index: number): number {
    const { of } = this;
    if (!of) return index;
    const given = of(item, index);
    const time = asTime(given);
    if (!Number.isNaN(time)) return time;
    const problem = `its time must be ${TIME}, got ${describe(given)}`;
    throw new AllotError('item', `item ${index}: ${problem}`, { position: index, option: 'window', problem });
  }

  /** Takes one item, and returns the work that it has made due, if any. */
  offer(item: T): Work | undefined {
    if (this.recent.isFull) complete(this.catchUp());
    const index = this.items;
    const time = this.timeOf(item, index);
    if (time <= this.clock - this.span) {
      this.items++;
      return undefined;
    }
    const step = Math.floor(time / this.step);
    const block = step === this.lastStep ? (this.block as Block<T>) : this.blockFor(step, item);
    if (block.run.items !== index) block.run.skipTo(index);
    let due: Work | undefined;
    try {
      due = block.run.offer(item);
    } catch (error) {
      if (block.length === 0) block.run.dispose();
      throw error;
    }
    this.taken(block, step, 1, time, time);
    block.remember(index, time);
    this.recent.page.add(item, index, time, block.run.intake);
    return due || this.recent.isFull ? this.catchUp() : undefined;
  }

  *take(items: Iterable<T>): Work {
    yield* this.catchUp();
    if (isList<T>(items)) return yield* this.takeList(items);
    if (typeof items?.[Symbol.iterator] !== 'function') return yield* this.blank.take(items);
    for (const item of items as Iterable<T>) {
      const due = this.offer(item);
      if (due) yield* due;
      yield;
    }
  }

  private *takeList(list: List<T>): Work {
    const first = this.items;
    const end = first + lengthOf(list);
    /** The times of the next rows, as far as they have been read. */
    let ahead: number[] = [];
    while (this.items < end) {
      const { items: index, of } = this;
      const most = Math.min(end - index, this.pace, this.recent.page.size - this.recent.page.length);
      const item = itemOf(list, index - first);
      if (ahead.length === 0) ahead.push(this.timeOf(item, index));
      const step = Math.floor(ahead[0] / this.step);
      let [rows, refusal]: [number, { error: unknown }?] = [1];
      if (ahead[0] <= this.clock - this.span) {
        this.items++;
        ahead = [];
        if (index % MOST_ROWS === 0) yield;
        continue;
      }
      if (!of) rows = Math.min(most, (step + 1) * this.step - index);
      try {
        for (; of && rows < Math.min(most, MOST_ROWS); rows++) {
          const time = this.timeOf(itemOf(list, index - first + rows), index + rows);
          ahead.push(time);
          if (Math.floor(time / this.step) !== step || time <= this.clock - this.span) break;
        }
      } catch (error) {
        refusal = { error };
      }
      const block = step === this.lastStep ? (this.block as Block<T>) : this.blockFor(step, item);
      yield* this.feed(block, step, sliceOf(list, index - first, index - first + rows), ahead);
      if (this.recent.isFull) yield* this.catchUp();
      if (refusal) throw refusal.error;
      yield;
      ahead = ahead.slice(rows);
    }
  }

  /** The rows are all of one step. */
  private *feed(block: Block<T>, step: number, rows: Iterable<T>, times: readonly number[]): Work {
    const { run } = block;
    const first = this.items;
    const countTaken = (): void => {
      if (run.items > this.items)
        this.recent.page.addAll(rows as List<T>, first, this.items, run.items, run.intake, this.of && times);
      if (!this.of && run.items > this.items)
        this.taken(block, step, run.items - this.items, this.items, run.items - 1);
      for (let index = this.items; index < run.items; index++) {
        this.taken(block, step, 1, times[index - first], times[index - first]);
        block.remember(index, times[index - first]);
      }
    };
    block.arriving = { first, times };
    if (run.items !== first) run.skipTo(first);
    try {
      for (const _ of run.take(rows)) {
        countTaken();
        yield;
      }
    } finally {
      countTaken();
      if (block.length === 0) run.dispose();
    }
  }

  /** A new block joins the others only once it has taken an item, so that a refused one changes nothing. */
  private blockFor(step: number, item: T): Block<T> {
    if (this.isDue) complete(this.catchUp());
    const start = STEPS.inBlock * Math.floor(step / STEPS.inBlock);
    const last = this.blocks.findLast(({ from }) => from >= start && from <= step);
    const end = last ? (Math.floor(last.latest / this.step) + 1) * this.step : 0;
    const isOver = (block: Block<T>): boolean =>
      block.latest <= this.clock - this.span ||
      (step > Math.floor(block.latest / this.step) && block.hasFallenOff(end, this.step));
    if (last && !isOver(last)) {
      last.beforeChange();
      return last;
    }

    const { settings } = this;
    const { cap, cost = 1, budget } = settings;
    const pool = this.blocks.at(-1)?.run.state.pool;
    const picks = cap === 1 && typeof cost === 'number' ? budget / cost : (pool?.picks.length ?? 0);
    const run = startedRun(blockSettings(settings, blockEffort(settings, picks)), this.widths, item, this.items);
    const from = last && last.latest > this.clock - this.span ? step : (last?.from ?? start);
    const block = new Block(run, from, this.of && new Map());
    const before = this.blocks.at(-1);
    const isSteady = before?.from === from - STEPS.inBlock && !before.hasFallenOff(from * this.step, this.step);
    if (isSteady && before.length >= this.recent.page.size / 2) inherit(run.state, this.blocks);
    return block;
  }

  private taken(block: Block<T>, step: number, length: number, earliest: number, latest: number): void {
    if (latest > this.clock) this.clock = latest;
    if (block.length === 0) this.admit(block);
    block.count(length, earliest, latest);
    this.items += length;
    this.block = block;
    this.lastStep = step;
  }

  private admit(block: Block<T>): void {
    this.past.peakRetained = this.stats().peakRetained;
    const isLive = ({ latest }: Block<T>): boolean => latest > this.clock - this.span;
    for (const expired of this.blocks.filter((one) => !isLive(one))) {
      this.past.queries += expired.run.stats().queries;
      expired.dispose();
    }
    this.blocks = [...this.blocks.filter(isLive), block].sort((one, other) => one.from - other.from);
  }

  /** What a result needs beyond the items that these blocks hold, or in place of them if the pages have all that count. */
  arrivalsNeeded(blocks: readonly Block<T>[], cutoff: number): { arrivals: Arrival<T>[]; areAll: boolean } {
    const { pages, forgotten, page } = this.recent;
    const pools = blocks.map(({ run }) => run.state.pool);
    if (pools.every(({ isWhole }) => isWhole)) return { arrivals: [], areAll: false };
    const areAll = forgotten <= cutoff;
    const isShort = pages[0].countAfter(cutoff) + page.countAfter(cutoff) < page.size;
    const isNeeded = areAll || isShort || blocks.every(({ earliest }) => earliest <= cutoff);
    const isNew = (index: number): boolean => areAll || !blocks.some(({ run }) => run.state.kept.byIndex.has(index));
    return { arrivals: isNeeded ? pages.flatMap((one) => one.arrivals(cutoff, isNew)) : [], areAll };
  }

  stats(): Stats {
    const { items, past } = this;
    const own = this.blocks.map(({ run }) => run.stats());
    const sum = (field: 'queries' | 'peakRetained'): number => own.reduce((total, one) => total + one[field], 0);
    const recent = this.recent.earlier.size + this.recent.page.size;
    const peakRetained = Math.min(Math.max(past.peakRetained, sum('peakRetained') + recent), items);
    return { ...this.blank.stats(), items, queries: past.queries + sum('queries'), peakRetained };
  }

  /** The value at hand is the best of those blocks in which nothing has expired. */
  progress(): Progress {
    const progress: Progress = { items: this.items, value: 0, retained: 0, rungs: [] };
    for (const { run, earliest } of this.blocks) {
      const { value, retained } = run.progress();
      progress.retained += retained;
      if (earliest > this.clock - this.span) progress.value = Math.max(progress.value, value);
    }
    return progress;
  }

  dispose(): void {
    for (const block of this.blocks) block.dispose();
  }
}
