import { setImmediate } from 'node:timers/promises';
import { AllotError, createMaximizer, type Maximizer, maximizeAsync, type Progress, type Result } from '../../index.js';
import type { Input, Item, ItemStream } from '../../io/index.js';
import type { Bookmark } from '../../io/types.js';
import { InputError } from '../terminal/failure.js';
import { itemsOf, type Job, optionsOf } from './job.js';

/** Bad rows: how many, and the messages of the first few. */
export interface Skipped {
  count: number;
  examples: string[];
}

/** A place in the input, and the rows above it that could not be read. */
interface Restart {
  from: Bookmark;
  unread: Skipped;
}

/** What a run needs to go on where it stopped. */
export interface RunState {
  /** The number of the row at which the latest item began. */
  lastRow: number;
  /** Somewhere above that row. */
  restart?: Restart;
  /** Items that the objective refused. */
  refused: Skipped;
  /** The library's snapshot. */
  snapshot: string;
}

export interface RunHooks {
  signal?: AbortSignal;
  onNote?: (note: string) => void;
  /** Called between items, many times a second. */
  onPause?: () => void;
}

export const EXAMPLES = 5;
/** The longest that signals and the progress bar wait for their turn. */
const PAUSE_EVERY_MS = 20;
const ITEMS_PER_CLOCK_READING = 16;

/** Feeds the items of a job's input to the library. It knows nothing of flags, files or terminals. */
export class Run {
  /** Names of the vectors' entries, once read. */
  columns: string[] | undefined;
  /** Lines of the last input, once read. */
  lines = 0;
  /** Ids of the first item and of the latest. */
  readonly endIds: { first?: string; last?: string } = {};
  private readonly maximizer: Maximizer<Item>;
  private readonly unread: Skipped;
  private readonly refused: Skipped;
  private lastRow: number;
  private restart: Restart | undefined;
  private twoPassResult: Result<Item> | undefined;
  private pausedAt = performance.now();

  constructor(
    private readonly job: Job,
    private readonly hooks: RunHooks,
    resumed?: RunState,
  ) {
    const options = optionsOf(job);
    // Two passes give no answer before they end, so one pass runs beside the first: it finds the bad items, and has
    // a best so far.
    const algorithm = options.algorithm === 'twoPass' ? 'onePassLowMemory' : options.algorithm;
    this.maximizer = createMaximizer({ ...options, algorithm, shard: job.shard, resume: resumed?.snapshot });
    this.lastRow = resumed?.lastRow ?? 0;
    this.restart = resumed?.restart;
    this.unread = structuredClone(this.restart?.unread) ?? { count: 0, examples: [] };
    this.refused = resumed?.refused ?? { count: 0, examples: [] };
  }

  /** Returns whether the signal stopped it before the end. `open` is called once for each pass. */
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
    const { unread, refused } = this;
    return {
      count: unread.count + refused.count,
      examples: [...unread.examples, ...refused.examples].slice(0, EXAMPLES),
    };
  }

  progress(): Progress {
    return this.maximizer.progress();
  }

  result(): Result<Item> {
    return this.twoPassResult ?? this.maximizer.result();
  }

  state(): RunState {
    return { lastRow: this.lastRow, restart: this.restart, refused: this.refused, snapshot: this.maximizer.snapshot() };
  }

  /** Pushes every item that an earlier run has not, and yields each batch when it is through. */
  private async *offerAll(inputs: Input[], refusedRows?: Set<number>): AsyncIterable<Item[]> {
    const { onNote } = this.hooks;
    const stream = itemsOf(this.job, inputs, {
      onNote,
      from: this.restart?.from,
      onBadRow: (error) => tally(this.unread, error.message),
    });
    let next: Restart | undefined;
    for await (const batch of stream.batches()) {
      for (let from = 0; from < batch.length; ) {
        from = this.offerUntilPause(batch, from, stream, refusedRows);
        if (this.isPauseDue()) await this.pause();
      }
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
    if (this.refused.count > 0 && this.progress().items === 0 && !inputs.some((input) => 'part' in input)) {
      throw new InputError(`${this.refused.examples[0]} (no row can be used, so none was skipped)`);
    }
  }

  /** Returns where to go on. Inside the generator, this loop would be compiled again for every shard. */
  private offerUntilPause(batch: Item[], from: number, stream: ItemStream<Item>, refusedRows?: Set<number>): number {
    let place = from;
    while (place < batch.length) {
      const item = batch[place++];
      if (item.number > this.lastRow && !this.offer(item, stream)) refusedRows?.add(item.number);
      if (place % ITEMS_PER_CLOCK_READING === 0 && this.isPauseDue()) break;
    }
    return place;
  }

  private isPauseDue(): boolean {
    return performance.now() - this.pausedAt > PAUSE_EVERY_MS;
  }

  private offer(item: Item, stream: ItemStream<Item>): boolean {
    try {
      this.maximizer.push(item);
      return true;
    } catch (error) {
      if (!(error instanceof AllotError) || error.code !== 'item') throw error;
      // The library counts items and columns from 0, and the place says both in the file's terms.
      const problem = error.message.replace(/^item \d+: (?:column \d+ |values\[\d+\] )?/, '');
      const message = `${stream.locate(item, error.column)}: ${problem}`;
      if (!this.job.reading.skipBadRows) throw new InputError(`${message}; mend it, or use --skip-bad-rows`);
      tally(this.refused, message);
      return false;
    } finally {
      this.lastRow = item.number;
    }
  }

  private async pause(): Promise<void> {
    this.hooks.onPause?.();
    await setImmediate();
    this.hooks.signal?.throwIfAborted();
    this.pausedAt = performance.now();
  }

  private async consumeTwice(open: () => Input[]): Promise<void> {
    const refusedRows = new Set<number>();
    let passes = 0;
    const batches = (): AsyncIterable<Item[]> =>
      passes++ === 0 ? this.offerAll(open(), refusedRows) : itemsOf(this.job, open(), {}).batches();
    async function* items(): AsyncIterable<Item> {
      for await (const batch of batches()) yield* batch.filter((item) => !refusedRows.has(item.number));
    }
    this.twoPassResult = await maximizeAsync(items, { ...optionsOf(this.job), signal: this.hooks.signal });
  }
}

function tally(skipped: Skipped, message: string): void {
  // The advice to skip the row has been taken.
  if (skipped.count++ < EXAMPLES) skipped.examples.push(message.replace(/; [^;]*--skip-bad-rows.*$/, ''));
}
