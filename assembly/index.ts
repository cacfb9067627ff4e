// The WASM engine's entry. docs/hosts.md describes the stable ABI, which is this file and the five names under it.
import { heapBytes } from 'rt/tcms';
import { ImportedHost } from './imported-host.ts';
import { Allocation } from './model/store.ts';
import { createKernel, createScreen } from './objectives/registry.ts';
import { Plan } from './stream/plan.ts';
import { CoreRun } from './stream/run.ts';
import { Doubles } from './vec/vector.ts';

// Of these, `allocationOf`, `counters`, `settle`, `used` and `value` are stable.
export * from './exports/index.ts';
export { denseCollect, denseCount, denseDistances } from './vec/grid.wasm.ts';

/** Garbage is collected once there is this much of it, or half as much as what was alive the last time. */
const LEAST_GARBAGE: usize = 2 << 20;

let collectAt: usize = LEAST_GARBAGE;
/** How many calls of `feed` are under way. The collector cannot see their locals. */
let depth = 0;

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

/** Frees what no run refers to, if there is enough of it. It must not be called from within an import. */
export function tidy(): void {
  if (depth > 0 || heapBytes() < collectAt) return;
  __collect();
  collectAt = heapBytes() + max(LEAST_GARBAGE, heapBytes() >> 1);
}

/** Starts a run, or returns 0 for an unknown kernel. A stable host has kernel 0, which needs no parameters. */
export function create(plan: Doubles, kind: i32, parameters: Doubles, width: i32, minimum: f64): usize {
  const host = new ImportedHost();
  const kernel = createKernel(kind, parameters, width, host);
  if (!kernel) return 0;
  const copy = new Plan(plan);
  // A screen bounds the first unit only, and a run with callbacks counts just the gains that it asks for.
  const screen = copy.concave && copy.skipCost > 0 ? createScreen(kernel) : null;
  return __pin(changetype<usize>(new CoreRun(copy, kernel, screen, host, width, minimum)));
}

/** Lets go of a run, and tells its host nothing. */
export function abandon(run: usize): void {
  __unpin(run);
}

export function destroy(run: CoreRun): void {
  depth++;
  run.stream.close();
  depth--;
  abandon(changetype<usize>(run));
  tidy();
}

/** Takes `rows` items that have no numbers. `caps` has each item's cap, or is 0, and then `cap` holds for all. */
export function feed(run: CoreRun, _data: usize, rows: i32, _isNarrow: bool, _ends: usize, caps: usize, cap: f64): i32 {
  const batch = run.batch;
  let stop = 0;
  // In slices, so that a long feed does not pile up garbage.
  for (let first = 0; first < rows && stop === 0; first += 4096) {
    tidy();
    batch.rows = min(rows - first, 4096);
    batch.caps = changetype<Doubles | null>(caps ? caps + (usize(first) << 3) : 0);
    batch.cap = cap;
    run.store.host.failed = false;
    depth++;
    stop = run.feed();
    depth--;
    batch.caps = null;
  }
  return stop;
}

export function pickCount(allocation: Allocation): i32 {
  return allocation.picks.length;
}

export function pickIndex(allocation: Allocation, place: i32): f64 {
  return allocation.picks[place].item.index;
}

export function pickUnits(allocation: Allocation, place: i32): f64 {
  return allocation.picks[place].count;
}

export function pickGain(allocation: Allocation, place: i32): f64 {
  return allocation.picks[place].gain;
}
