import { setImmediate } from 'node:timers/promises';
import { AllotError, createMaximizer, type Maximizer, maximizeAsync, type Progress, type Result } from '../../index.js';
import type { Input, Item, ItemStream } from '../../io/index.js';
import type { Bookmark } from '../../io/types.js';
import { checkMemory } from '../input/memory.js';
import { InputError, remarkOfReader } from '../terminal/failure.js';
import type { Remark } from '../terminal/remark.js';
import { itemsOf, type Job, optionsOf } from './job.js';
import { countSkipped, joinSkipped, noneSkipped, type Skipped } from './skipped.js';
import { Matcher, type Seen } from './unmatched.js';

export type { Skipped };

/** A place in the input, and the rows above it that could not be read. */
interface Restart {
  from: Bookmark;
  unread: Skipped;
}

/** What a feeder needs to go on where it stopped. */
export interface FeederState {
  /** The number of the row at which the latest item began. */
  lastRow: number;
  /** Somewhere above that row. */
  restart?: Restart;
  /** Items that the objective refused. */
  refused: Skipped;
  seen: Seen;
  /** The library's snapshot. */
  snapshot: string;
}

export interface FeederHooks {
  signal?: AbortSignal;
  onNote?: (note: Remark) => void;
  /** Called between batches, when `state()` may be asked for. */
  onPause?: () => void;
}

export interface ResultOptions {
  signal?: AbortSignal;
  partial?: boolean;
  onProgress?: (progress: Progress) => void;
}

/** Edges in any order come as one batch, and a checkpoint should not wait for its end. */
const MOST_AT_ONCE = 4096;

/** Feeds one pass over a job's input to the library. It knows nothing of flags, files or terminals. */
export class Feeder {
  /** Names of the vectors' entries, once read. */
  columns: string[] | undefined;
  /** Lines of the last input, once read. */
  lines = 0;
  /** Ids of the first item and of the latest. */
  readonly endIds: { first?: string; last?: string } = {};
  private readonly maximizer: Maximizer<Item>;
  private readonly matcher: Matcher;
  private readonly unread: Skipped;
  private readonly refused: Skipped;
  private lastRow: number;
  private rows = 0;
  private restart: Restart | undefined;
  private twoPassResult: Result<Item> | undefined;

  constructor(
    private readonly job: Job,
    private readonly hooks: FeederHooks,
    resumed?: FeederState,
  ) {
    const options = optionsOf(job);
    // Two passes give no answer before they end, so one pass runs beside the first: it finds the bad items, and has
    // a best so far.
    const algorithm = options.algorithm === 'twoPass' ? 'onePassLowMemory' : options.algorithm;
    this.maximizer = createMaximizer({ ...options, algorithm, shard: job.shard, resume: resumed?.snapshot });
    this.matcher = new Matcher(job, resumed?.seen);
    this.lastRow = resumed?.lastRow ?? 0;
    this.restart = resumed?.restart;
    this.unread = structuredClone(this.restart?.unread) ?? noneSkipped();
    this.refused = resumed?.refused ?? noneSkipped();
  }

  /** Returns whether the signal stopped it before the end. `open` is called twice for two-pass. */
  async consumeUntilStopped(open: () => Input[]): Promise<boolean> {
    try {
      if (this.job.problem.algorithm === 'twoPass') await this.consumeTwice(open);
      else for await (const _ of this.offerAll(open()));
      return false;
    } catch (error) {
      if (this.hooks.signal?.aborted) return true;
      throw error;
    }
  }

  get skipped(): Skipped {
    return joinSkipped(this.unread, this.refused);
  }

  progress(): Progress {
    return this.maximizer.progress();
  }

  seen(): Seen {
    return this.matcher.seen(this.rows);
  }

  async result(_options: ResultOptions = {}): Promise<Result<Item>> {
    return this.twoPassResult ?? this.maximizer.result();
  }

  snapshot(_options?: { forMerge?: boolean }): string {
    return this.maximizer.snapshot();
  }

  state(): FeederState {
    const { lastRow, restart, refused } = this;
    return { lastRow, restart, refused, seen: this.seen(), snapshot: this.snapshot() };
  }

  /** Pushes every item that an earlier run has not, and yields each batch when it is through. */
  private async *offerAll(inputs: Input[], refusedRows?: Set<number>): AsyncIterable<Item[]> {
    const stream = itemsOf(this.job, inputs, {
      onNote: (problem) => this.hooks.onNote?.({ code: 'note', problem }),
      from: this.restart?.from,
      onBadRow: (error) => countSkipped(this.unread, () => remarkOfReader(error)),
    });
    let next: Restart | undefined;
    for await (const batch of stream.batches()) {
      this.matcher.match(batch);
      await this.offer(batch, stream, refusedRows);
      // An item's edges may straddle a bookmark, which is safe only once an item that began below it is through.
      if (next && this.lastRow > next.from.rows) [this.restart, next] = [next, undefined];
      next ??= { from: stream.bookmark, unread: structuredClone(this.unread) };
      this.endIds.first ??= batch[0]?.id;
      this.endIds.last = batch.at(-1)?.id ?? this.endIds.last;
      this.hooks.onPause?.();
      yield batch;
    }
    this.columns = stream.columns;
    this.lines = stream.extent.lines;
    this.rows = stream.bookmark.rows;
    if (this.refused.count > 0 && this.progress().items === 0 && !inputs.some((input) => 'part' in input)) {
      const [first] = this.refused.examples;
      throw new InputError({ ...first, problem: `${first.problem} (no row can be used, so none was skipped)` });
    }
  }

  private async offer(batch: Item[], stream: ItemStream<Item>, refusedRows?: Set<number>): Promise<void> {
    let from = batch.findIndex((item) => item.number > this.lastRow);
    while (from >= 0 && from < batch.length) {
      const before = this.progress().items;
      const refusal = await this.push(batch.slice(from, from + MOST_AT_ONCE));
      from += this.progress().items - before;
      if (refusal instanceof AllotError && refusal.code === 'item') {
        refusedRows?.add(batch[from].number);
        this.refuse(batch[from++], refusal, stream);
      } else if (refusal) {
        if (from > 0) this.lastRow = Math.max(this.lastRow, batch[from - 1].number);
        throw refusal;
      }
      this.lastRow = batch[from - 1].number;
      checkMemory();
      if (from < batch.length) this.hooks.onPause?.();
    }
  }

  private async push(items: Item[]): Promise<unknown> {
    try {
      let paused = performance.now();
      for (const item of items) {
        this.maximizer.push(item);
        if (performance.now() - paused < 20) continue;
        await setImmediate();
        this.hooks.signal?.throwIfAborted();
        paused = performance.now();
      }
      return undefined;
    } catch (error) {
      return error;
    }
  }

  private refuse(item: Item, error: AllotError, stream: ItemStream<Item>): void {
    const text = error.message.replace(/^item \d+: (?:column \d+ |values\[\d+\] )?/, '');
    const remark = { code: 'item', problem: `${stream.locate(item, error.column)}: ${text}` };
    if (this.job.reading.skipBadRows) countSkipped(this.refused, () => remark);
    else throw new InputError({ ...remark, problem: `${remark.problem}; mend it, or use --skip-bad-rows` });
  }

  private async consumeTwice(open: () => Input[]): Promise<void> {
    const { job, matcher } = this;
    const refusedRows = new Set<number>();
    let passes = 0;
    const batches = (): AsyncIterable<Item[]> =>
      passes++ === 0 ? this.offerAll(open(), refusedRows) : itemsOf(job, open(), {}).batches();
    async function* items(): AsyncIterable<Item> {
      for await (const batch of batches()) {
        if (passes > 1) matcher.match(batch);
        yield* batch.filter((item) => !refusedRows.has(item.number));
      }
    }
    this.twoPassResult = await maximizeAsync(items, { ...optionsOf(job), signal: this.hooks.signal });
  }
}
