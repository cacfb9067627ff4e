// The ABI: plain numbers and pointers. docs/embedding.md describes it.
import { Item } from './item';
import { Doubles, Numbers } from './memory';
import { createKernel } from './objectives/registry';
import { Plan } from './plan';
import { Run } from './run';
import { Allocation } from './store';

export * from './dense/index';
export * from './greedy';
export * from './workshop';

/** Goes up when a change would break a host. */
export function abiVersion(): i32 {
  return 1;
}

export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

export function free(pointer: usize): void {
  heap.free(pointer);
}

/**
 * Starts a run, or returns 0 for an unknown kernel. The plan and the parameters are copied.
 * `width` is the numbers in each item, or 0 if that varies. `minimum` is the least entry allowed: 0 or -1e100.
 */
export function create(plan: usize, kernel: i32, parameters: Doubles, width: i32, minimum: f64): usize {
  const created = createKernel(kernel, parameters, width);
  if (!created) return 0;
  const copy = new Plan();
  memory.copy(changetype<usize>(copy), plan, offsetof<Plan>());
  return __pin(changetype<usize>(new Run(copy, created, width, minimum)));
}

/** Frees a run. Release your own allocations first. */
export function destroy(run: Run): void {
  run.dispose();
  __unpin(changetype<usize>(run));
  __collect();
}

/**
 * Takes `rows` items, whose numbers are f32 if `isNarrow` (for a fixed width only) and else f64.
 * `ends` (i32) says where each item ends, or is 0 for a fixed width or for no numbers at all.
 * `caps` (f64) has each item's cap, or is 0, and then `cap` holds for all.
 * Returns 0 at the end, 1 after a row that filled the buffer, 2 before an invalid row, 3 if the host failed.
 */
export function feed(
  run: Run,
  data: usize,
  rows: i32,
  isNarrow: bool,
  ends: Numbers<i32>,
  caps: Doubles,
  cap: f64,
): i32 {
  return run.feed(data, rows, isNarrow, ends, caps, cap, changetype<Doubles>(0), 1, changetype<Doubles>(0));
}

/**
 * `feed`, where `costs` (f64) has the cost of a unit of each item, or is 0, and then `cost` holds for all.
 * `bars` (f64) has each item's own threshold on the gate, or is 0.
 */
export function feedWithCosts(
  run: Run,
  data: usize,
  rows: i32,
  isNarrow: bool,
  ends: Numbers<i32>,
  caps: Doubles,
  cap: f64,
  costs: Doubles,
  cost: f64,
  bars: Doubles,
): i32 {
  return run.feed(data, rows, isNarrow, ends, caps, cap, costs, cost, bars);
}

/** The address of the run's counters, which does not change. After writing to them, call `settle`. */
export function counters(run: Run): usize {
  return changetype<usize>(run.stream.counters);
}

/** Brings the ladder in line with the peak and the best value. */
export function settle(run: Run): void {
  run.settle();
}

export function rungCount(run: Run): i32 {
  return run.stream.ladder.rungs.length;
}

export function rungLevel(run: Run, place: i32): f64 {
  return run.stream.ladder.rungs.at(place).level;
}

export function rungTarget(run: Run, place: i32): f64 {
  return run.stream.ladder.rungs.at(place).target;
}

/** What is left of the budget. */
export function rungRoom(run: Run, place: i32): f64 {
  return run.stream.ladder.rungs.at(place).room;
}

/**
 * A role is a rung's place, or -1 for the best, -2 for the gate, -3 for the buffer, -4 for the start.
 * Valid until the run changes.
 */
export function allocationOf(run: Run, role: i32): Allocation {
  return run.allocation(role);
}

export function install(run: Run, role: i32, allocation: Allocation): void {
  run.install(role, allocation);
}

export function createAllocation(): Allocation {
  return new Allocation();
}

export function release(run: Run, allocation: Allocation): void {
  run.store.release(allocation);
}

/** NaN if the host failed. */
export function gain(run: Run, allocation: Allocation, item: Item, held: f64, count: f64): f64 {
  return run.gain(allocation, item, held, count);
}

/** False if the host failed. */
export function add(run: Run, allocation: Allocation, item: Item, held: f64, count: f64, gained: f64): bool {
  return run.add(allocation, item, held, count, gained);
}

export function value(allocation: Allocation): f64 {
  return allocation.value;
}

export function used(allocation: Allocation): f64 {
  return allocation.used;
}

export function pickCount(allocation: Allocation): i32 {
  return allocation.entries.length;
}

export function pickIndex(allocation: Allocation, place: i32): f64 {
  return allocation.entries.at(place).item.index;
}

export function pickUnits(allocation: Allocation, place: i32): f64 {
  return allocation.entries.at(place).count;
}

export function pickGain(allocation: Allocation, place: i32): f64 {
  return allocation.entries.at(place).gain;
}

/** Brings back a stored item. Add it to an allocation, or it is never freed. */
export function restoreItem(run: Run, index: f64, numbers: Doubles, length: i32): Item {
  return run.store.retain(index, numbers, length);
}

/** A restored item costs 1 until this is called. */
export function setCost(item: Item, cost: f64): void {
  item.cost = cost;
}

export function itemNumbers(item: Item): Doubles {
  return item.data;
}

export function itemLength(item: Item): i32 {
  return item.length;
}

/** Has the objective's states built again from the picks. */
export function forgetStates(run: Run): void {
  run.stream.forgetStates();
}
