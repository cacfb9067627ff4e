import {
  AllotError,
  type AsyncResultOptions,
  createMaximizer,
  type Maximizer,
  maximizeAsync,
  type Progress,
  type Result,
} from '../../index.js';
import type { Input, Item, ItemStream } from '../../io/index.js';
import type { Bookmark } from '../../io/parts.js';
import type { NamedInput } from '../../io/types.js';
import { checkMemory } from '../input/memory.js';
import { InputError, type Remark, remarkOfFinding } from '../terminal/failure.js';
import { type Batch, itemIn, itemsIn, lengthOf, partOf, placeAfter } from './batch.js';
import { capsOf, clock, goesByArrival, itemsOf, type Job, optionsOf } from './job.js';
import { refusalOf } from './library-words.js';
import { countSkipped, countUnread, joinSkipped, noneSkipped, type Skipped } from './skipped.js';
import type { Ticker } from './ticker.js';
import { Matcher, type Seen } from './unmatched.js';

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
  /** Its ticks may ask for a result. */
  ticker?: Ticker;
  /** The input may never end. */
  live?: boolean;
}

/** Edges in any order come as one batch, and a checkpoint should not wait for its end. */
const MOST_AT_ONCE = 4096;

/** A repeat is looked for among this many ids. Past them, only two that are both chosen are seen. */
const MOST_IDS = 10_000;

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
  private readonly usualCap: number;
  private stream: ItemStream<Item> | undefined;
  /** Until a repeat is found, or they are too many. */
  private ids: Set<string> | undefined = new Set();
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
    const { shard, pass } = job;
    this.maximizer = createMaximizer({ ...options, algorithm, shard, pass, resume: resumed?.snapshot });
    this.usualCap = capsOf(job.problem)({});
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

  get understood(): ItemStream<Item>['understood'] {
    return this.stream?.understood;
  }

  progress(): Progress {
    return this.maximizer.progress();
  }

  seen(): Seen {
    return this.matcher.seen(this.rows);
  }

  async result(options?: AsyncResultOptions): Promise<Result<Item>> {
    const now = goesByArrival(this.job) ? clock() : undefined;
    return this.twoPassResult ?? this.maximizer.resultAsync({ ...options, now });
  }

  snapshot(options?: { forMerge?: boolean }): string {
    return this.maximizer.snapshot(options);
  }

  state(): FeederState {
    const { lastRow, restart, refused } = this;
    return { lastRow, restart, refused, seen: this.seen(), snapshot: this.snapshot() };
  }

  /** Pushes every item that an earlier run has not, and yields each batch when it is through. */
  private async *offerAll(inputs: Input[], refusedRows?: Set<number>): AsyncIterable<Batch> {
    const stream = itemsOf(this.job, inputs, {
      onNote: (_, finding) => this.hooks.onNote?.(remarkOfFinding(finding)),
      from: this.restart?.from,
      live: this.hooks.live,
      onBadRow: (error) => countUnread(this.unread, error),
    });
    this.stream = stream;
    let next: Restart | undefined;
    for await (const read of this.hooks.ticker?.during(stream.blocks()) ?? stream.blocks()) {
      if (lengthOf(read) === 0) continue;
      const batch = this.withTerms(read);
      this.noteRepeatedId(batch);
      await this.offer(batch, stream, refusedRows);
      // An item's edges may straddle a bookmark, which is safe only once an item that began below it is through.
      if (next && this.lastRow > next.from.rows) [this.restart, next] = [next, undefined];
      next ??= { from: stream.bookmark, unread: structuredClone(this.unread) };
      this.endIds.first ??= itemIn(batch, 0).id;
      this.endIds.last = itemIn(batch, lengthOf(batch) - 1).id ?? this.endIds.last;
      this.hooks.onPause?.();
      yield batch;
    }
    this.columns = stream.columns;
    this.lines = stream.extent.lines;
    this.rows = stream.bookmark.rows;
    if (this.refused.count > 0 && this.progress().items === 0 && !inputs.some(isPartOfFile)) {
      const [first] = this.refused.examples;
      throw new InputError({ ...first, problem: `${first.problem} (no row can be used, so none was skipped)` });
    }
  }

  /** Edges of one id are one item, and their reader has its own check. */
  private noteRepeatedId(batch: Batch): void {
    if (this.job.problem.objective === 'reach') return;
    for (let at = 0; this.ids && at < lengthOf(batch); at++) {
      const { id, file, line } = itemIn(batch, at);
      if (id !== undefined && this.ids.has(id)) {
        const problem = `the id ${JSON.stringify(id)} is repeated; each of its rows is an item with a cap of its own`;
        this.hooks.onNote?.({ code: 'repeated-id', place: { file, line }, problem });
      }
      if (id === undefined || this.ids.has(id) || this.ids.add(id).size > MOST_IDS) this.ids = undefined;
    }
  }

  /** A block's rows have no terms of their own, so without a table they go to the engine with no item made. */
  private withTerms(batch: Batch): Batch {
    if (!Array.isArray(batch) && !this.job.tables) return { ...batch, cap: this.usualCap };
    const items = itemsIn(batch);
    this.matcher.match(items);
    return Array.isArray(batch) ? items : { ...batch, itemAt: (row) => items[row] };
  }

  private async offer(batch: Batch, stream: ItemStream<Item>, refusedRows?: Set<number>): Promise<void> {
    const { maximizer, hooks } = this;
    for (let from = placeAfter(batch, this.lastRow); from < lengthOf(batch); ) {
      const before = this.progress().items;
      const part = partOf(batch, from, Math.min(MOST_AT_ONCE, hooks.ticker?.roomAfter(before) ?? MOST_AT_ONCE));
      const failure = await maximizer.pushAllAsync(part, { signal: hooks.signal }).catch((error) => ({ error }));
      from += this.progress().items - before;
      if (from > 0) this.lastRow = Math.max(this.lastRow, itemIn(batch, from - 1).number);
      if (failure) {
        const item = itemIn(batch, Math.min(from++, lengthOf(batch) - 1));
        this.refuse(item, failure.error, stream);
        refusedRows?.add(item.number);
        this.lastRow = item.number;
      }
      checkMemory();
      await hooks.ticker?.after(this.progress().items);
      if (from < lengthOf(batch)) hooks.onPause?.();
    }
  }

  /** Throws, unless the error is about this item alone and bad rows are to be skipped. */
  private refuse(item: Item, error: unknown, stream: ItemStream<Item>): void {
    if (!(error instanceof AllotError) || error.position === undefined) throw error;
    const remark = refusalOf(item, stream.placeOf(item, error.column), error, this.job);
    if (error.code !== 'item') throw new InputError(remark);
    if (this.job.reading.skipBadRows) countSkipped(this.refused, () => remark);
    else throw new InputError({ ...remark, problem: `${remark.problem}; mend it, or use --skip-bad-rows` });
  }

  private async consumeTwice(open: () => Input[]): Promise<void> {
    const { job, matcher } = this;
    const refusedRows = new Set<number>();
    let passes = 0;
    const batches = (): AsyncIterable<Batch> =>
      passes++ === 0 ? this.offerAll(open(), refusedRows) : itemsOf(job, open()).batches();
    async function* items(): AsyncIterable<Item> {
      for await (const batch of batches()) {
        const read = itemsIn(batch);
        if (passes > 1) matcher.match(read);
        yield* read.filter((item) => !refusedRows.has(item.number));
      }
    }
    this.twoPassResult = await maximizeAsync(items, { ...optionsOf(job), signal: this.hooks.signal });
  }
}

function isPartOfFile(input: Input): boolean {
  const { part, span } = input as NamedInput;
  return (part ?? span) !== undefined;
}
