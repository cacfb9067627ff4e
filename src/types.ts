import type { Matrix } from './matrix.js';
import type { Objective } from './objectives/objective.js';

export type Algorithm = 'auto' | 'shortlist' | 'greedy' | 'twoPass' | 'onePass' | 'onePassLowMemory';

export interface Options<T> {
  objective: Objective<T>;
  /** Units to hand out: a whole number from 0 to 1e12. */
  budget: number;
  /** Most units of one item: a whole number or `Infinity`. The default is the objective's. */
  cap?: number | ((item: T) => number);
  /** Spacing of the ladder's rungs, in (0, 1). Smaller is slower and proves more. Default 0.1. */
  epsilon?: number;
  /** A lower bound on the DR ratio, in (0, 1]. The default is the objective's. */
  gamma?: number;
  /** `'auto'` (the default) falls back to `'ts'` where WebAssembly cannot start. */
  engine?: 'auto' | 'wasm' | 'ts';
  /** Default `'auto'`. */
  algorithm?: Algorithm;
}

export interface MaximizerOptions<T> extends Options<T> {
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

export interface Allotment<T> {
  item: T;
  /** The item's place in the whole stream, from 0. */
  index: number;
  count: number;
  /** What these units add to the entries above them. */
  gain: number;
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
  /** Proven share of the optimum; null when γ is unknown or nothing is proven. */
  guarantee: number | null;
  /** Proven bound on the optimum of this input. */
  upperBound: number | null;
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
  pushAll(items: Items<T>): void;
  /** The answer for the items so far. It changes nothing. */
  result(): Result<T>;
  /** A cheap look at the run. It asks for no gains. */
  progress(): Progress;
  /** The whole state as text, for `options.resume` and `merge`. */
  snapshot(): string;
}
