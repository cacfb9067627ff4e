// What the library calls on a run. In the WASM engine these are exports, and objects are pointers. Only those that
// index.ts names are part of the stable ABI.
import { Item } from '../model/item.ts';
import { Duals } from '../model/relaxation.ts';
import { Allocation } from '../model/store.ts';
import { CoreRun } from '../stream/run.ts';
import { NO_DOUBLES } from '../vec/lists.ts';
import { Doubles, doubles } from '../vec/vector.ts';

/** The lists that a batch is written into. */
export enum Inbox {
  Numbers = 0,
  Ends = 1,
  Caps = 2,
  Costs = 3,
  Thresholds = 4,
}

/** A list of at least this length. What was in it may be lost. */
export function inbox(run: CoreRun, slot: i32, length: f64): Doubles {
  while (run.inboxes.length <= slot) run.inboxes.push(NO_DOUBLES);
  if (run.inboxes[slot].length < length) run.inboxes[slot] = doubles(length);
  return run.inboxes[slot];
}

function columnIf(run: CoreRun, filled: i32, slot: i32): Doubles | null {
  return filled & (1 << slot) ? run.inboxes[slot] : null;
}

/** `filled` has a bit for each inbox that was written. Returns a `Stop`. */
export function feedInboxes(run: CoreRun, rows: i32, isNarrow: bool, filled: i32, cap: f64, cost: f64): i32 {
  const batch = run.batch;
  batch.rows = rows;
  batch.numbers = run.inboxes[Inbox.Numbers];
  batch.isNarrow = isNarrow;
  batch.ends = columnIf(run, filled, Inbox.Ends);
  batch.caps = columnIf(run, filled, Inbox.Caps);
  batch.cap = cap;
  batch.costs = columnIf(run, filled, Inbox.Costs);
  batch.cost = cost;
  batch.thresholds = columnIf(run, filled, Inbox.Thresholds);
  return run.feed();
}

export function clearFailure(run: CoreRun): void {
  run.store.host.failed = false;
  run.store.unselect();
}

/** After writing to them, call `settle`. */
export function counters(run: CoreRun): Doubles {
  return run.stream.counters;
}

export function settle(run: CoreRun): void {
  run.settle();
}

export function dropLadder(run: CoreRun): void {
  run.stream.ladder.highest = 0;
}

export function isBufferFull(run: CoreRun): bool {
  return run.stream.isBufferFull;
}

/** Has the objective's states built again from the picks. */
export function forgetStates(run: CoreRun): void {
  run.stream.forgetStates();
}

/** Each rung's level, target and room. */
export function rungsOf(run: CoreRun): Doubles {
  const rungs = run.stream.ladder.rungs;
  const list = doubles(3 * rungs.length);
  for (let place = 0; place < rungs.length; place++) {
    list[3 * place] = rungs[place].level;
    list[3 * place + 1] = rungs[place].target;
    list[3 * place + 2] = rungs[place].room;
  }
  return list;
}

/** Valid until the run changes. */
export function allocationOf(run: CoreRun, role: i32): Allocation {
  return run.allocation(role);
}

export function install(run: CoreRun, role: i32, allocation: Allocation): void {
  run.install(role, allocation);
}

export function value(allocation: Allocation): f64 {
  return allocation.value;
}

export function used(allocation: Allocation): f64 {
  return allocation.used;
}

/** Each pick's index, count and gain. */
export function picksOf(allocation: Allocation): Doubles {
  const picks = allocation.picks;
  const list = doubles(3 * picks.length);
  for (let place = 0; place < picks.length; place++) {
    list[3 * place] = picks[place].item.index;
    list[3 * place + 1] = picks[place].count;
    list[3 * place + 2] = picks[place].gain;
  }
  return list;
}

/** Brings back an item whose numbers are in the inbox. The caller has one reference to it. */
export function restoreItem(run: CoreRun, index: f64, cost: f64, length: i32): Item {
  return run.store.retain(index, cost, run.inboxes[Inbox.Numbers], 0, length);
}

export function releaseItem(run: CoreRun, item: Item): void {
  run.store.releaseItem(item);
}

/** Holds an item until the run ends. With a count above 0, it lies under every allocation; do that before all else. */
export function placeItem(run: CoreRun, item: Item, count: f64): void {
  run.store.append(count > 0 ? run.store.start : run.guests, item, 0, count, 0);
}

export function numbersOf(item: Item): Doubles {
  return item.data;
}

export function createList(length: f64): Doubles {
  return doubles(length);
}

export function createItemList(): Item[] {
  return [];
}

export function listItem(list: Item[], item: Item): void {
  list.push(item);
}

export function workOfDuals(run: CoreRun, items: f64): f64 {
  return run.store.kernel.workOfDuals(items);
}

export function poolIndices(run: CoreRun): Doubles {
  const items = run.stream.pool.items;
  const list = doubles(items.length);
  for (let place = 0; place < items.length; place++) list[place] = items[place].index;
  return list;
}

export function isPoolFull(run: CoreRun): bool {
  return run.stream.pool.isFull;
}

export function sizePool(run: CoreRun, mostItems: f64, mostNumbers: f64, takesAll: bool): void {
  const pool = run.stream.pool;
  pool.mostItems = mostItems;
  pool.mostNumbers = mostNumbers;
  pool.takesAll = takesAll;
}

export function keepInPool(run: CoreRun, items: Item[]): void {
  run.stream.pool.keepOnly(items);
}

export function setPoolDuals(run: CoreRun, duals: Duals | null, certificate: Duals | null): void {
  run.stream.pool.duals = duals;
  run.stream.pool.certificate = certificate;
  run.stream.unsettle();
}

/** The weight of all that these items could cover, or Infinity for an objective that cannot be used up. */
export function weightOfTargets(run: CoreRun, items: Item[]): f64 {
  const targets = run.store.kernel.targetsOf(items);
  return targets ? targets.weight : Infinity;
}

export function gather(run: CoreRun, items: Item[]): bool {
  return run.store.kernel.gather(items);
}

/** For each of `others` in turn: the weight of its targets that neither `items` nor those before it have. */
export function addedWeights(run: CoreRun, items: Item[], others: Item[]): Doubles {
  const targets = run.store.kernel.targetsOf(items);
  const weights = doubles(others.length);
  for (let place = 0; targets && place < others.length; place++) {
    weights[place] = targets.weightOutside(others[place]);
    if (weights[place] > 0) targets.include(others[place]);
  }
  return weights;
}

/** From now on it counts what the items that it refuses have beyond the targets of these. */
export function countLostWeight(run: CoreRun, items: Item[], lostWeight: f64, spareMoney: f64): void {
  const pool = run.stream.pool;
  pool.targets = lostWeight < Infinity ? run.store.kernel.targetsOf(items) : null;
  pool.lostWeight = pool.targets ? lostWeight : Infinity;
  pool.spareMoney = spareMoney;
}

export function lostWeight(run: CoreRun): f64 {
  return run.stream.pool.lostWeight;
}
