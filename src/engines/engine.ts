import type { FloatArray } from '../matrix.js';
import type { Model } from '../objectives/objective.js';

/** An algorithm as numbers. docs/embedding.md gives the values for each algorithm. */
export interface Plan {
  budget: number;
  /** 1 + ε: a rung's guess is a whole power of it. */
  ratio: number;
  /** A rung's target is this share of its guess. */
  targetShare: number;
  /** Guesses go up to `headroom` times the peak. 0 means no ladder. */
  headroom: number;
  /** Guesses go down to the peak, or the best value if `followsBest`, divided by this. */
  divisor: number;
  followsBest: boolean;
  /** Whether all the units that an item may get are tried at once, on the empty allocation. */
  probesBlocks: boolean;
  /** If an item's first unit misses a threshold, so do its blocks. */
  concave: boolean;
  /** No unit gains more than the item's first unit alone, divided by this. 0 if there is no such bound. */
  gainShare: number;
  /** What a gain settled without the objective adds to `queries`. */
  skipCost: number;
}

/** What a run has to remember besides its allocations. */
export interface Counters {
  items: number;
  queries: number;
  peakRetained: number;
  peakRungs: number;
  /** The largest gain per cost seen on the empty allocation. */
  peak: number;
  /** An item joins the buffer if its gain per cost on top of the gate exceeds this. */
  gateThreshold: number;
  /** The buffer is full at this many items. 0 means no shortlist. */
  bufferSize: number;
}

/** One number for all rows of a batch, or one for each. */
export type PerRow = number | Float64Array;

export interface Batch {
  rows: number;
  data: FloatArray;
  /** Where each row ends in `data`. Left out for the rows of a matrix, which the engine has to check. */
  ends?: Int32Array;
  caps: PerRow;
  costs: PerRow;
  /** Each row's own threshold on the gate, in place of `gateThreshold`. */
  bars?: Float64Array;
}

/** Why `feed` returned: the batch ended, the last row taken filled the buffer, or the next row is out of range. */
export type Stop = 'end' | 'full' | 'invalid';

export interface Step {
  index: number;
  count: number;
  gain: number;
}

export interface RungView<Allocation = unknown> {
  level: number;
  target: number;
  value: number;
  used: number;
  /** What is left of the budget. */
  room: number;
  allocation: Allocation;
}

/**
 * The gate is the shortlist's greedy allocation. The buffer lists the items that passed it, each with count 0.
 * The start lies under every other allocation; install it before anything else.
 */
export type Role = 'best' | 'gate' | 'buffer' | 'start';

export interface Setup<Handle = unknown> {
  plan: Plan;
  model: Model;
  /** Numbers in each item, or 0 if that varies. */
  width: number;
  /** The smallest entry allowed in a matrix. */
  minimum: number;
  listener: Listener<Handle>;
}

export interface Listener<Handle = unknown> {
  retained(index: number, handle: Handle): void;
  released(index: number): void;
}

/** One run's hot path. Allocations and items are handles that only their engine understands. */
export interface Engine<Allocation = unknown, Handle = unknown> {
  /** Items taken so far. */
  readonly items: number;
  /** Takes rows from `from` on. A row that makes a callback fail changes nothing. */
  feed(batch: Batch, from: number): Stop;

  counters(): Counters;
  /** Also brings the ladder in line with the peak and the best value. */
  setCounters(counters: Counters): void;
  rungs(): RungView<Allocation>[];
  allocation(role: Role): Allocation;
  /** Gives an allocation a role, or the rung at a place. A gate that beats the best becomes the best too. */
  install(role: Role | number, allocation: Allocation): void;

  /** An empty allocation, which the caller must release. */
  createAllocation(): Allocation;
  gain(allocation: Allocation, item: Handle, held: number, count: number): number;
  add(allocation: Allocation, item: Handle, held: number, count: number, gain: number): void;
  /** Greedy on the engine's own side of a boundary, if it has one. portable/lazy-greedy.ts describes the brief. */
  openGreedy?(allocation: Allocation, brief: Float64Array, items: readonly Handle[]): OpenGreedy;
  value(allocation: Allocation): number;
  picks(allocation: Allocation): Step[];
  release(allocation: Allocation): void;

  /** Brings back a stored item. It lives while an allocation lists it. */
  restoreItem(index: number, numbers: Float64Array, cost: number): Handle;
  /** Valid until the next call. */
  numbers(item: Handle): Float64Array;
  /** Has the objective's states built again from the picks. */
  forgetStates(): void;
  /** Frees the run now, and not when it is garbage collected. */
  dispose(): void;
}

export interface OpenGreedy {
  /** Makes up to so many moves, and returns whether there are more. */
  advance(moves: number): boolean;
  /** `steps` has the place and the gain of each. */
  outcome(): { queries: number; exact: boolean; steps: Float64Array };
  close(): void;
}

/** Prices and exchanges on one pool. portable/workshop.ts lists the requests. */
export interface OpenWorkshop {
  /** The workshop may keep `input`. The answer is the caller's own. */
  ask(request: number, input: ArrayLike<number>): Float64Array;
  close(): void;
}

export interface Backend {
  readonly name: 'wasm' | 'ts';
  start(setup: Setup): Engine;
  openWorkshop(): OpenWorkshop;
  /**
   * A screen for rows ≥ 0 whose width is a multiple of 4: no less than their products with the slopes, but for
   * underflow. It may leave out the last few rows.
   */
  ceilingsAt?(slopes: Float64Array): (rows: Float32Array) => Float32Array;
}
