import type { LimitName } from './errors.js';
import type { Block, Matrix } from './matrix.js';
import type { Note } from './notes.js';
import type { Objective } from './objectives/objective.js';

export type Algorithm = 'auto' | 'shortlist' | 'greedy' | 'twoPass' | 'onePass' | 'onePassLowMemory';

/** One number for all items, or a function of the item and its place in the stream. */
export type PerItem<T> = number | ((item: T, index: number) => number);

/** In the limit's units: one number for every group, or one for each group that is named. */
export type GroupLimit = number | Readonly<Record<string, number>> | ReadonlyMap<string | number, number>;

export interface Groups<T> {
  /** The item's group, or null if it has none. A number is the same group as its text. */
  of(item: T, index: number): string | number | null | undefined;
  min?: GroupLimit;
  max?: GroupLimit;
}

/** Bounds Σ count · use over all items, or with `of` over each group of them. */
export interface Limit<T> extends Partial<Groups<T>> {
  /** For results and messages. */
  name?: string;
  /** What one unit uses: a number from 0. The default is its cost. */
  use?: PerItem<T>;
}

/** How much an allocation uses of a limit. `min` is 0, and `max` is Infinity, where the limit has none. */
export interface LimitUse extends LimitName {
  used: number;
  min: number;
  max: number;
}

/** Which of a stream's items count. */
export type WindowOptions<T> =
  | {
      /** Only the last so many items count. */
      items: number;
    }
  | {
      /** Only items count whose time is above the latest time less this. For dates it is in milliseconds. */
      span: number;
      /** The item's time. Items may come late. */
      of(item: T, index: number): number | Date;
    };

export interface Options<T> {
  objective: Objective<T>;
  /** Units to hand out: a whole number from 0 to 1e12. With `cost` it is money, and need not be whole. */
  budget: number;
  /** Budgets up to `budget`, each of which gets a result in `frontier`. */
  budgets?: readonly number[];
  /** Most units of one item: a whole number or `Infinity`. The default is the objective's. */
  cap?: PerItem<T>;
  /** What one unit costs: a number above 0. */
  cost?: PerItem<T>;
  /** Fewest units of one item: a whole number. They are paid from the budget. */
  min?: PerItem<T>;
  /** Limits on what is spent on each group of items. */
  groups?: Groups<T>;
  /** Any further limits: other resources, counts, and groups that overlap. */
  limits?: readonly Limit<T>[];
  /** What is already in place, apart from the stream. It costs nothing, and `value` is what is added to it. */
  start?: readonly { item: T; count: number }[];
  /** Spend as little as reaches this value, and at most `budget`. */
  target?: number;
  /** Buy nothing that returns less than this for each unit of cost: maximize value − minRate · spent. */
  minRate?: number;
  /** The allocation as a whole must return this for each unit of cost: value ≥ minAverageRate · spent. */
  minAverageRate?: number;
  /** Of items with equal vectors, only one gets units. */
  distinct?: boolean;
  /** Only the latest items count, by their number or by their time. */
  window?: WindowOptions<T>;
  /** Scales the pool and the search of `auto`. Default 1; 0 has neither. */
  effort?: number;
  /** How often the items may be read. Default 1. On a long input, more passes improve the result and its proof. */
  passes?: number;
  /** Spacing of the ladder's rungs, in (0, 1). Smaller is slower and proves more. Default 0.1. */
  epsilon?: number;
  /** A lower bound on the DR ratio, in (0, 1]. The default is the objective's. */
  gamma?: number;
  /** `'auto'` (the default) falls back to `'ts'` where WebAssembly cannot start. */
  engine?: 'auto' | 'wasm' | 'ts';
  /** Default `'auto'`. */
  algorithm?: Algorithm;
}

export interface FrontierOptions<T> extends Omit<Options<T>, 'budget'> {
  budgets: readonly number[];
}

export interface PassOptions<T> extends Options<T> {
  /** From `nextPass`, for every shard of that pass and for their merge. */
  pass?: string;
}

export interface ResultOptions {
  /** The stream has not ended. A group's minimum that is not met yet is then a note, and no error. */
  partial?: boolean;
}

export interface AsyncResultOptions extends ResultOptions {
  /** On abort, the best allocation so far is the result, with the note `'stopped'`. */
  signal?: AbortSignal;
  onProgress?: (progress: { value: number }) => void;
}

/** For one result of a maximizer. */
export interface PollOptions extends ResultOptions {
  /** For a window by time: the time to answer for, if it is later than that of the latest item. */
  now?: number | Date;
  /** Replaces the run's `effort` in the search for this result. 0 is the quickest. */
  effort?: number;
}

export interface WatchOptions<T> extends Options<T> {
  /** How often a result is due: after so many items, or so many milliseconds. Default `{ ms: 1000 }`. */
  every?: { items: number } | { ms: number };
  /** On abort the source is cancelled, and one last result comes. */
  signal?: AbortSignal;
  /** For a window by time: a clock, such as `Date.now`, so that items expire on a quiet stream too. */
  now?: () => number | Date;
  /** A snapshot to go on from. The source gives only the items that came after it. */
  resume?: string;
}

export interface MaximizerOptions<T> extends PassOptions<T> {
  /** A snapshot to go on from. Push only the items that came after it. */
  resume?: string;
  /** Names this part of the input in snapshots, so that `merge` can tell shards apart. */
  shard?: string;
}

export interface AsyncOptions<T> extends Options<T> {
  signal?: AbortSignal;
  /** Called several times a second while items are read, and once when they end. */
  onProgress?: (progress: Progress) => void;
}

/** A list or stream of items, a matrix of rows, or a function that returns one of them. */
export type Items<T> = Iterable<T> | (() => Iterable<T>);

/** A source may deliver a whole `matrix()` in place of an item: its rows are then the next items. */
export type AsyncItems<T> = AsyncIterable<T | Matrix> | ReadableStream<T | Matrix> | Iterable<T>;

/** Each is a snapshot, or a function that fetches it. That is called twice, and lets a merge hold one at a time. */
export type Snapshots = Iterable<string | (() => string)>;

export interface Allotment<T> {
  item: T;
  /** The item's place in the whole stream, from 0. */
  index: number;
  count: number;
  /** What these units add to the entries above them. */
  gain: number;
  /** What they cost. */
  spent: number;
  /** What one more unit would add to the whole allocation, for each unit of cost. Null at the cap, or if not asked. */
  nextRate: number | null;
}

export interface Stats {
  items: number;
  /** Gains asked for. With a built-in objective, that includes those which a bound settled. */
  queries: number;
  /** Most items held at one time. */
  peakRetained: number;
  /** Most rungs alive at one time. */
  rungs: number;
  engine: 'wasm' | 'ts';
}

export interface Result<T> {
  allocation: Allotment<T>[];
  value: number;
  used: number;
  budget: number;
  /** The total cost. Without `cost` it equals `used`. */
  spent: number;
  /** With `limits`: an entry for each, or for each of its groups that is named, has a minimum or is used. */
  limits?: LimitUse[];
  /** Proven share of the optimum; null when γ is unknown or nothing is proven. */
  guarantee: number | null;
  /** Proven bound on the optimum of this input. */
  upperBound: number | null;
  /** `value` over `upperBound`. Null if there is no bound, and under `target` or `minRate`, which want less. */
  proven: number | null;
  /** How often the items were read. */
  passes: number;
  /** Whether a higher `passes` is likely to prove more. */
  anotherPassHelps: boolean;
  /** Figures of the objective's own, such as the variance that a design leaves. */
  facts: Record<string, number>;
  notes: Note[];
  /** With `budgets`: a result for each, in their order. */
  frontier?: Result<T>[];
  stats: Stats;
}

export interface Progress {
  items: number;
  /** The best allocation at hand. `result()` does more work, and may find a better one. */
  value: number;
  /** Items held now. */
  retained: number;
  /** The ladder, lowest rung first. */
  rungs: { target: number; value: number; used: number }[];
}

export interface Maximizer<T> {
  /** Takes one item. If it is refused, nothing changes and the next may follow. */
  push(item: T): void;
  /** Takes items up to the first refused one, whose error names its position. */
  pushAll(items: Items<T> | Block<T>): void;
  /**
   * The same, with turns for the event loop, and for streams too. Results and snapshots may be asked for meanwhile.
   * On abort it rejects, and `progress()` says how many were taken.
   */
  pushAllAsync(
    items: AsyncItems<T> | (() => AsyncItems<T>) | Block<T>,
    options?: { signal?: AbortSignal },
  ): Promise<void>;
  /** The answer for the items so far. It changes nothing. */
  result(options?: PollOptions): Result<T>;
  /** The answer for the items up to this call, with turns for the event loop. More may be pushed meanwhile. */
  resultAsync(options?: PollOptions & AsyncResultOptions): Promise<Result<T>>;
  /** A cheap look at the run. It asks for no gains. */
  progress(): Progress;
  /** The whole state as text, for `options.resume` and `merge`. With `forMerge`, a large pool is cut down. */
  snapshot(options?: { forMerge?: boolean }): string;
}
