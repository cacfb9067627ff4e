import type { Backend, Engine } from '../engines/engine.js';
import type { Encoder } from '../objectives/objective.js';
import type { Census } from '../problem/census.js';
import type { Terms } from '../problem/terms.js';

/** An item that is held, by the run's engine if it has a handle, and else with its numbers. */
export interface Held<T = unknown> {
  readonly index: number;
  readonly terms: Terms;
  readonly handle?: unknown;
  readonly numbers?: Float64Array;
  item: T;
}

/** What is already in place. Its index is below 0. */
export interface Placed<T = unknown> {
  index: number;
  item: T;
  numbers: Float64Array;
  count: number;
}

/**
 * The most worth for each unit of cost among the items that were let go, by group. Null stands for all other items.
 */
export type Dropped = Map<string | null, number>;

export type Counts = [index: number, count: number][];

/** What is known of the items that a pool lacks. */
export interface Outside {
  /** No allocation from the whole input is worth more. */
  boundAt(budget: number): number;
  /** Only where every item was priced alike. */
  dropped?: Dropped;
  /** The worth of the start and then of each item, and the rest, at those prices. Without them, worth is gain. */
  priced?: (numbers: readonly Float64Array[]) => { rest: number; worths: Float64Array };
  /** Where worth is gain: the allocation that it was measured on. */
  base?: Counts;
  /** Of the targets that only items outside the pool have, if that is known. */
  lostWeight?: number;
}

/** All that the final solve has to go on. */
export interface Pool<T> {
  /** In the order of the stream. */
  items: Held<T>[];
  /** Those of the ladder and the shortlist, if there are others. */
  core: ReadonlySet<number> | undefined;
  start: Placed<T>[];
  /** Allocations that are worth starting from. They may break limits. */
  seeds: Counts[];
  /** Whether it has every item of the input. */
  isWhole: boolean;
  outside: Outside;
  census: Census;
  encoder: Encoder<T>;
  backend: Backend;
  /** It knows the handles, has the start installed, and finds any of the pool's items by its index. */
  engine: Engine | undefined;
  /** Of the input. */
  length: number;
  /** Gains asked for so far. */
  queries: number;
}
