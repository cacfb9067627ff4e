// The core's ABI as TypeScript sees it. assembly/index.ts and assembly/host.ts are the other side.
import type { Counters, Plan, Role, Stop } from '../engine.js';

export type Pointer = number;

/** Pointers arrive as signed integers. These shifts also make them unsigned. */
export const doubleAt = (pointer: Pointer): number => pointer >>> 3;
export const wordAt = (pointer: Pointer): number => pointer >>> 2;

export const PLAN_FIELDS: readonly (keyof Plan)[] = [
  'budget',
  'ratio',
  'targetShare',
  'headroom',
  'divisor',
  'followsBest',
  'probesBlocks',
  'concave',
  'gainShare',
  'skipCost',
];

export const COUNTER_FIELDS: readonly (keyof Counters)[] = [
  'items',
  'queries',
  'peakRetained',
  'peakRungs',
  'peak',
  'gateThreshold',
  'bufferSize',
];

export const ROLES: Record<Role, number> = { best: -1, gate: -2, buffer: -3, start: -4 };
/** By the number that `feed` returns. Any other means that the host failed. */
export const STOPS: readonly Stop[] = ['end', 'full', 'invalid'];

export interface Exports {
  memory: WebAssembly.Memory;
  allocate(bytes: number): Pointer;
  free(pointer: Pointer): void;
  create(plan: Pointer, kernel: number, parameters: Pointer, width: number, minimum: number): Pointer;
  destroy(run: Pointer): void;
  feedWithCosts(
    run: Pointer,
    data: Pointer,
    rows: number,
    isNarrow: number,
    ends: Pointer,
    caps: Pointer,
    cap: number,
    costs: Pointer,
    cost: number,
    bars: Pointer,
  ): number;
  counters(run: Pointer): Pointer;
  settle(run: Pointer): void;
  rungCount(run: Pointer): number;
  rungLevel(run: Pointer, place: number): number;
  rungTarget(run: Pointer, place: number): number;
  rungRoom(run: Pointer, place: number): number;
  allocationOf(run: Pointer, role: number): Pointer;
  install(run: Pointer, role: number, allocation: Pointer): void;
  createAllocation(): Pointer;
  release(run: Pointer, allocation: Pointer): void;
  gain(run: Pointer, allocation: Pointer, item: Pointer, held: number, count: number): number;
  add(run: Pointer, allocation: Pointer, item: Pointer, held: number, count: number, gain: number): number;
  value(allocation: Pointer): number;
  used(allocation: Pointer): number;
  pickCount(allocation: Pointer): number;
  pickIndex(allocation: Pointer, place: number): number;
  pickUnits(allocation: Pointer, place: number): number;
  pickGain(allocation: Pointer, place: number): number;
  restoreItem(run: Pointer, index: number, numbers: Pointer, length: number): Pointer;
  setCost(item: Pointer, cost: number): void;
  itemNumbers(item: Pointer): Pointer;
  itemLength(item: Pointer): number;
  forgetStates(run: Pointer): void;
  openGreedy(run: Pointer, allocation: Pointer, brief: Pointer): Pointer;
  advanceGreedy(greedy: Pointer, moves: number): number;
  greedyOutcome(greedy: Pointer): Pointer;
  closeGreedy(greedy: Pointer): void;
  roughDots(rows: Pointer, count: number, x: Pointer, width: number, out: Pointer): void;
  openWorkshop(): Pointer;
  closeWorkshop(workshop: Pointer): void;
  askWorkshop(workshop: Pointer, request: number, input: Pointer): Pointer;
  createList(length: number): Pointer;
  listNumbers(list: Pointer): Pointer;
  listLength(list: Pointer): number;
}
