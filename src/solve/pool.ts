import type { Item } from '../../assembly/model/item.ts';
import type { Duals } from '../../assembly/model/relaxation.ts';
import type { Engine } from '../engine/engine.js';
import type { Instance } from '../engine/instance.js';
import type { Encoder } from '../objectives/definition.js';
import type { Terms } from '../problem/terms.js';
import type { FeasibilityTotals } from '../problem/totals.js';

/** An item that is held: by an engine if it has a handle, and else with its numbers. */
export interface Held<T = unknown> {
  readonly index: number;
  readonly terms: Terms;
  readonly handle?: Item;
  readonly numbers?: Float64Array;
  item: T;
}

/** What is already in place. Its index is below 0. */
export interface Placed<T = unknown> {
  index: number;
  item: T;
  numbers: Float64Array;
  count: number;
  handle?: Item;
}

export type Counts = [index: number, count: number][];

/**
 * A worth for each unit of cost, by group. Null stands for every item whose group is not listed. Under
 * general limits they add up instead: null is for the cost, and each row's is for what the item uses of it.
 */
export type Rates = Map<string | null, number>;

/** What is known of every item that was let go: under `duals`, its worth for its cost was at most its rate in `dropped`. */
export interface Certificate {
  duals: Duals;
  dropped: Rates;
  /** The usual size of those rates, by which the duals are scaled to meet others. */
  rate: number;
  /** Whether no other duals have ever judged an item. */
  isFixed: boolean;
  /** Where worth is gain: the allocation that it is measured on. */
  base?: Counts;
}

/** What is known of the items that a pool lacks. */
export interface Outside {
  /** No allocation from the whole input is worth more. */
  boundAt(budget: number): number;
  certificate?: Certificate;
  /** Those by which arriving items are judged. */
  duals?: Duals;
  /** No less than the weight of the targets that only those items have. */
  lostWeight: number;
}

/** All that the final solve has to go on. */
export interface Pool<T> {
  /** In the order of the stream. */
  items: Held<T>[];
  /** The indices of those that passed the ladder's or the incumbent's test, if there is an incumbent. */
  favourites?: ReadonlySet<number>;
  start: Placed<T>[];
  /** Allocations that are worth starting from, with their values where those are known. They may break limits. */
  seeds: { counts: Counts; value?: number }[];
  /** Whether it has every item of the input that could get a unit. */
  isWhole: boolean;
  outside: Outside;
  totals: FeasibilityTotals;
  encoder: Encoder<T>;
  instance: Instance;
  /** It has all the items and the start. Without it, every item has its numbers. */
  engine: Engine | undefined;
  /** Whether a ladder has seen every item. */
  hasLadder: boolean;
  /** Of the input. */
  length: number;
  /** Gains asked for so far. */
  queries: number;
}
