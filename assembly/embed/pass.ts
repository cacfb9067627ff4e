// What one pass over a host's rows knows. The library's side is src/stream/pass-state.ts and src/problem/plan.ts.

import { dropLadder, sizePool } from '../exports/stream.ts';
import { Host } from '../model/host.ts';
import { Item } from '../model/item.ts';
import { Kernel } from '../model/kernel.ts';
import { unitsWithin } from '../model/money.ts';
import { Allocation } from '../model/store.ts';
import { createKernel, createScreen } from '../objectives/registry.ts';
import { Counter, Plan } from '../stream/plan.ts';
import { CoreBatch, CoreRun } from '../stream/run.ts';
import { Stop } from '../stream/stream.ts';
import { INCUMBENT, POOL, RELAXATION } from '../tuning.ts';
import { copyAll } from '../vec/lists.ts';
import { cast, Doubles, doubles } from '../vec/vector.ts';
import { Held } from './candidates.ts';
import { Goal } from './goal.ts';
import { BATCH_ROWS } from './intake.ts';

/** The rungs of the ladder are this share apart. */
export const EPSILON: f64 = 0.1;
/** Every item passes this threshold. */
export const OPEN: f64 = -1;

/** Stands in for the host's imports, none of which a built-in objective needs, and keeps each held item's terms. */
class Shelf extends Host {
  /** In the order of the stream. */
  readonly byIndex: Map<u64, Held> = new Map<u64, Held>();
  // Of the batch that is being fed.
  batch: CoreBatch = new CoreBatch();
  firstIndex: f64 = 0;
  ids: usize = 0;

  retained(index: f64, item: Item): bool {
    const row = i32(index - this.firstIndex);
    const caps = this.batch.caps;
    const id = this.ids ? load<u64>(this.ids + 8 * row) : u64(index);
    this.byIndex.set(u64(index), new Held(item, caps ? caps[row] : this.batch.cap, id));
    return true;
  }

  released(index: f64): void {
    this.byIndex.delete(u64(index));
  }

  createState(): i32 {
    return -1;
  }

  dropState(_state: i32): void {}

  gains(_question: Doubles, _states: i32): bool {
    return false;
  }

  add(_state: i32, _index: f64, _held: f64, _count: f64): bool {
    return false;
  }
}

/** That of the default algorithm, whose ladder has the rungs with best < target ≤ budget · peak. */
function planOf(goal: Goal, onlyHolds: bool): Plan {
  const budget = onlyHolds ? Infinity : goal.budget;
  const headroom = onlyHolds ? 0 : budget;
  const nests = f64(goal.isSubmodular);
  // As long as a host's plan, so that a field which is added to `Plan` is 0.
  const numbers = doubles(16);
  copyAll(numbers, [budget, 1 + EPSILON, 1, headroom, 1 - f64.EPSILON, 1, 0, 1, 1, 1, f64(onlyHolds), nests, 1]);
  return new Plan(numbers);
}

export function numbersIn(items: Item[]): f64 {
  return items.reduce<f64>((sum, item) => sum + item.length, 0);
}

export class Pass {
  readonly run: CoreRun;
  /** Whether duals decide what stays in the pool. Otherwise the incumbent's test does. */
  readonly usesDuals: bool;
  /** The size of a full pool, unless the picks need more. */
  readonly usualItems: f64;
  readonly usualNumbers: f64;
  /** Whether it has every row that could get a unit. */
  isWhole: bool = true;
  /** The highest cost of a unit. */
  dearest: f64 = 0;
  /** Greedy's at the last renewal. Its items are in the pool. */
  picks: Allocation = new Allocation();
  /** Under the pool's certificate no row that was let go is worth more than `dropped` for its cost. `rate` is its scale. */
  dropped: f64 = 0;
  rate: f64 = 0;
  /** The incumbent's test: what a row must gain for its cost, if that is above `room`. NaN while every row passes. */
  leniency: f64 = NaN;
  room: f64 = f64.MAX_VALUE;
  leastRate: f64 = OPEN;
  private readonly shelf: Shelf;
  private readonly thresholds: Doubles = doubles(BATCH_ROWS);

  /** With `holdsUpTo` above 0 it has no ladder and lets nothing go, and is full once it has more rows than that. */
  constructor(
    readonly goal: Goal,
    readonly holdsUpTo: f64,
    knownPicks: f64,
  ) {
    const shelf = new Shelf();
    const kernel = cast<Kernel>(createKernel(goal.kind, goal.parameters, goal.width, shelf));
    const screen = holdsUpTo === 0 ? createScreen(kernel) : null;
    this.shelf = shelf;
    this.run = new CoreRun(planOf(goal, holdsUpTo > 0), kernel, screen, shelf, goal.width, goal.minimum);
    this.usesDuals = holdsUpTo > 0 || kernel.workOfDuals(POOL.items.builtIn) <= RELAXATION.mostWork;
    this.usualItems = Math.max(Math.floor(goal.effort * POOL.items.builtIn), POOL.leastItems);
    this.usualNumbers = Math.max(goal.effort, POOL.leastEffort) * POOL.numbers;
    this.makeRoom(POOL.keptPerPick * knownPicks, 0);
    if (holdsUpTo > 0) sizePool(this.run, holdsUpTo + 1, Infinity, true);
    if (!this.usesDuals) this.sizeBuffer(0);
    if (!this.hasLadder) dropLadder(this.run);
  }

  /** Where gains can rise a ladder guarantees nothing, and finds nothing that duals would miss. */
  get hasLadder(): bool {
    return this.holdsUpTo === 0 && (this.goal.isSubmodular || !this.usesDuals);
  }

  get rows(): f64 {
    return this.run.stream.counters[Counter.Items];
  }

  get held(): Held[] {
    return this.shelf.byIndex.values();
  }

  heldOf(item: Item): Held {
    return this.shelf.byIndex.get(u64(item.index));
  }

  /** For a pool that keeps so much. */
  makeRoom(items: f64, numbers: f64): void {
    this.run.stream.pool.mostItems = Math.max(this.usualItems, 2 * items);
    this.run.stream.pool.mostNumbers = Math.max(this.usualNumbers, 2 * numbers + 1);
  }

  /** How many items a renewal keeps, beside those that are pinned. */
  keptCount(picks: f64): f64 {
    const items = this.run.stream.pool.items;
    const fitting = (this.usualNumbers * POOL.keptShare * items.length) / numbersIn(items);
    const usual = Math.floor(Math.min(this.usualItems * POOL.keptShare, fitting));
    return Math.max(Math.max(usual, POOL.keptPerPick * picks), POOL.leastItems / 2);
  }

  sizeBuffer(picks: f64): void {
    const units = this.goal.hasCosts ? picks : this.goal.budget;
    const size = Math.max(INCUMBENT.smallestBuffer, Math.min(units, Math.max(INCUMBENT.largestBuffer, picks)));
    this.run.stream.counters[Counter.BufferSize] = size;
  }

  thresholdOf(cost: f64): f64 {
    return cost > this.room ? this.leastRate : OPEN;
  }

  /** `ids` points to one for each row, or is 0. */
  feed(given: CoreBatch, ids: usize): Stop {
    const batch = this.run.batch;
    const costs = given.costs;
    const first = this.rows;
    batch.rows = given.rows;
    batch.numbers = given.numbers;
    batch.isNarrow = given.isNarrow;
    batch.ends = given.ends;
    // To hold is to hold every row, even one that can get no unit.
    batch.caps = this.holdsUpTo === 0 ? given.caps : null;
    batch.cap = given.cap;
    batch.costs = costs;
    batch.thresholds = costs && !this.usesDuals ? this.thresholds : null;
    if (costs && !this.usesDuals)
      for (let row = 0; row < batch.rows; row++) this.thresholds[row] = this.thresholdOf(costs[row]);
    this.shelf.batch = given;
    this.shelf.firstIndex = first;
    this.shelf.ids = ids;
    const stop = this.run.feed();
    for (let row = 0, end = i32(this.rows - first); row < end; row++) {
      const cost = costs ? costs[row] : 1.0;
      if (cost > this.dearest && unitsWithin(this.goal.budget, cost, this.goal.budget) > 0) this.dearest = cost;
    }
    return stop;
  }
}
