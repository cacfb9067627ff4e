import type { KernelRecipe } from '../engine/instance.js';
import type { Note } from '../notes.js';
import type { Work } from '../work.js';
import type { Objective } from './objective.js';
import type { NumberList } from './shared/number-list.js';

/** An objective as the algorithms see it. */
export interface Definition<T> extends Objective<T> {
  /** Each further unit of an item gains no more than the one before. γ = 1 implies it. */
  readonly concave?: boolean;
  /** An item gains most on the empty allocation. γ = 1 implies it. */
  readonly bestAlone?: boolean;
  /** An item's gain does not depend on the other items. */
  readonly separable?: boolean;
  /** Gains come from the user's code. */
  readonly callsBack?: boolean;
  /** The function depends on all items, so all are held. */
  readonly needsAll?: boolean;
  /** About its options, such as one that it does not read. */
  readonly notes?: readonly Note[];
  /** What defines the function, as JSON. Snapshots compare it. */
  settings(): Record<string, string | number | null>;
  /** `width` and `widths` are those that an earlier encoder of the same stream had settled on. */
  createEncoder(width?: number, widths?: readonly number[]): Encoder<T>;
}

/** The numbers of the items that a run holds, or at least of those from this position on. */
export type Retained = (from: number) => Iterable<Float64Array>;

/** Checks one run's items and turns them into the numbers that kernels read. */
export interface Encoder<T> {
  /** Numbers in each item, or 0 if that varies. Vector objectives learn it from the first item. */
  readonly width?: number;
  /** Of a mix: the width of each part. */
  readonly widths?: readonly number[];
  /** Appends the item's numbers, or throws and leaves the encoder as it was. `stored` is from `toStore`. */
  encode(item: T, position: number, out: NumberList, stored?: readonly number[]): void;
  /** Those of an item's numbers that may depend on its index, which a merge changes. */
  toStore?(numbers: Float64Array): number[];
  /** The smallest entry allowed, if rows of this length may skip `encode` and go to the engine as they are. */
  rawMinimum?(columns: number, rowsAreVectors?: boolean): number | undefined;
  /** Lets the encoder forget what no retained item refers to. */
  prune?(retained: Retained): void;
  /** The function itself. Asked for after the first item, and if the objective `needsAll`, with the numbers of `all`. */
  model(itemAt: (index: number) => T, all?: Float64Array[]): Model;
}

/** The function for one input. */
export interface Model extends KernelRecipe {
  /** An item's one number is what it gains, and says nothing of what it is. */
  readonly isScore?: boolean;
  /** Gains on top of picks are differences of large numbers, so two ways to compute one may differ in many digits. */
  readonly losesDigits?: boolean;
  /** Of a mix: the objectives that it sums. */
  readonly parts?: readonly ModelPart[];
  /** No allocation of this many units is worth more. */
  ceiling?(units: number): number;
  /** Notes and figures about a result. */
  review?(outcome: Outcome): { notes?: Note[]; facts?: Record<string, number> };
  /** Only where gains grow dear: whether, among so many items and picks, one greedy is all that can be afforded. */
  isHeavy?(items: number, picks: number): boolean;
  /** Estimates of the gains of a pool's items, where the pool is too large for exact ones. */
  createOracle?(pool: PoolView): Work<Oracle | undefined>;
}

export interface ModelPart {
  model: Model;
  weight: number;
  /** Numbers in each item, or 0 if that varies. */
  width: number;
  /** This part's share of an item's numbers. */
  numbersOf(all: Float64Array): Float64Array;
}

/** Units of an item, known by its numbers. */
export interface Units {
  numbers: Float64Array;
  count: number;
}

/** The items among which the final allocation is chosen. */
export interface PoolView {
  pool: Float64Array[];
  /** What is already in place. Gains come on top of it. */
  start: Units[];
  /** About how many items an allocation will hold. */
  expected: number;
  effort: number;
  engine: 'wasm' | 'ts';
}

export interface Outcome extends Pick<PoolView, 'pool' | 'start'> {
  chosen: Units[];
  /** Of the allocation, on top of the start. */
  value: number;
}

/** Estimated gains of the items of one pool, which are known by their places in it. */
export interface Oracle<State = unknown> {
  createState(): State;
  gain(state: State, place: number, held: number, count: number): number;
  add(state: State, place: number, held: number, count: number): void;
  /** What each of these truly adds to those before it. No place comes twice. */
  exactGains(picks: { place: number; count: number }[]): Work<number[]>;
}
