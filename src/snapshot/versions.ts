// What each version of the stored formats holds, and how an older one is brought up to the next. These types are frozen:
// nothing here refers to the run's own types, and a change needs a new version. docs/snapshots.md has the envelope.
import type { Json } from './items.js';

/**
 * By name, with defaults filled in. One that is null or left out was not given. A function is "a function", no cap is
 * "unlimited", and tables are checksums or text: see `optionsOf`, and the `settings` of each objective.
 */
export type StoredOptions = Record<string, string | number | null>;
/** Units of a retained item, and what they added to the picks before them. A list may have an index twice. */
export type StoredPick = [index: number, count: number, gain: number];
type Counts = [index: number, count: number][];
/**
 * Null is any other group. With `limits` among the options, a row stands wherever this file names a group: a limit's
 * place in the list ("0"), or that and a group ("1:north"). `groups` is the last limit, and amounts are in the limit's
 * units. Rates then add up: null's for the cost, and each row's for its use. "1*" is the unlisted rows of limit 1, and
 * "*" a rate for the cost that holds by itself.
 */
type Rates = [group: string | null, rate: number][];

/** A cap of null is unlimited. `more` omits defaults, and `stored` is scores. Version 1 has no `more`, and 2 no `uses`. */
export type StoredItem = [
  index: number,
  cap: number | null,
  item: Json,
  more?: { cost?: number; min?: number; group?: string; uses?: [row: string, amount: number][]; stored?: number[] },
];

/** Of all items read: what their floors cost, the dearest unit, and for each limit the most use for a unit of cost. */
interface Census {
  floors: number;
  dearest: number;
  groups: [group: string, floors: number, most: number][];
  densest?: number[];
}

interface Envelope<Run> {
  options: StoredOptions;
  shard: string | null;
  forMerge?: boolean;
  /** Null until an item has been taken. */
  run: Run | null;
}

interface Run1 {
  /** Of dense vectors, and else 0. */
  width: number;
  /** As `Counter` in assembly/stream/plan.ts. The threshold is −1 while every item passes. */
  counters: Record<
    'items' | 'queries' | 'peakRetained' | 'peakRungs' | 'peak' | 'gateThreshold' | 'bufferSize',
    number
  >;
  /** By rising index. */
  items: StoredItem[];
  /** Those that hold units. A rung's guess is (1 + ε) to the power of its level. */
  rungs: [level: number, picks: StoredPick[]][];
  /** The incumbent, and the items that have passed its test since, as picks of no units. */
  gate: StoredPick[];
  buffer: StoredPick[];
  /** Picks, or the level of the rung that is the best. */
  best: StoredPick[] | number;
}

interface Run2 extends Run1 {
  /** Of a mix's parts. */
  widths?: readonly number[];
  /**
   * The gate asks `rate` of an item that costs more than `room`. A group with a minimum also takes any item while it
   * is `owed`, and any that costs less than its `cheapest`.
   */
  bars: {
    leniency: number | null;
    whole: { room: number; rate: number };
    groups: [group: string, { room: number; rate: number; owed: boolean; cheapest?: number }][];
  };
  census: Census;
  /** It also has `near`, `prices`, `thinnedAt` and `thinnings`, which served only to rank items that were yet to come. */
  reserve: {
    /** An index stands for one of the run's `items`. */
    items: (StoredItem | number)[];
    isWhole: boolean;
    /** Whether `dropped` and `lostWeight` speak of every item that was let go. `bars` are a pool's `thresholds`. */
    isAccounted: boolean;
    bars: Rates;
    dropped: Rates;
    lostWeight: number;
    /** The most items that it held since it was whole. */
    peak: number;
  };
  /** Above 0, the run has no ladder yet, and holds up to so many items. Null is unlimited. */
  holdsUpTo: number | null;
}

export interface Pool3 {
  members: number[];
  /** The `effort` that sized it, and the size at which it is full. Null for the resumed run's own. */
  effort: number | null;
  most: { items: number; numbers: number } | null;
  /** Whether it holds every item read. */
  isWhole: boolean;
  /** Greedy's at the last renewal. */
  picks: Counts;
  /** For the start and then the members. Null where there are none, or where they never change. */
  duals: number[] | null;
  /** An item gets in if its worth for its cost exceeds these, or if it costs less than its group's `cheapest`. */
  thresholds: Rates;
  cheapest: [group: string, cost: number][];
  /** No item that was let go exceeds the rates `dropped` under these duals. `rate` is their mean. */
  certificate: { duals: number[] | null; dropped: Rates; rate: number } | null;
  /** At least the weight of the targets that only items outside it reach. Null if it is not known. */
  lostWeight: number | null;
  /** An item that costs no more gets in if it reaches a new target. */
  spareMoney: number;
}

export interface Run3 extends Omit<Run2, 'reserve'> {
  /** Null while the run has no ladder. */
  pool: Pool3 | null;
}

export interface Block3 {
  /**
   * The first step that it takes items of. It ends before the next block, or the next multiple of 16. A step is a 64th
   * of the window, by count rounded up and at least 63. An item's step is its time over that, rounded down.
   */
  from: number;
  /** How many items it has taken, and the earliest and the latest of their times. */
  length: number;
  earliest: number;
  latest: number;
  /** Of the run's `items`, in their order. Null in a window by count, where an item's time is its index. */
  times: number[] | null;
  /** True if it ends with the step that it is in. */
  hasFallen?: boolean;
  /** Of the `recent` arrivals, those below this index are not offered to it again. Left out for 0. */
  weighed?: number;
  /** It has no rungs. Indices are the whole stream's, and its counter `items` is one above the last that it took. */
  run: Run3;
}

/** The latest arrivals of a window, whether or not a block holds them. */
export interface Recent3 {
  /** The earlier first. A page has taken `length` of `size` arrivals, of which `items` have not expired. */
  pages: { size: number; length: number; items: StoredItem[]; times: number[] }[];
  /** The latest time among the arrivals before those, or null if there were none. */
  forgotten: number | null;
}

export interface Window3 {
  /** With those that came too late to count. */
  items: number;
  /** What the blocks that are gone add to the figures of `stats`. */
  queries: number;
  peakRetained: number;
  blocks: Block3[];
  recent?: Recent3;
}

/** A window's `run` is null. */
export type Snapshot = Envelope<Run3> & { window?: Window3 };

export interface Pass1 {
  options: StoredOptions;
  /** The passes so far. */
  number: number;
  width: number;
  widths?: readonly number[];
  items: StoredItem[];
  /** An allocation for each budget, the largest first. */
  seeds: Counts[];
  bounds: [budget: number, bound: number][];
  /** The duals of each part of the objective. Null if an item's worth is its gain on the first seed. */
  tariff: { prices: number[][]; rest: number } | null;
  census: Census;
  /** Whether one ladder saw every item. */
  hasLadder: boolean;
  stats: { items: number; queries: number; peakRetained: number; rungs: number; engine: 'wasm' | 'ts' };
}

/** The threshold was all that version 1 stored, and the leniency is what it lacks of the incumbent's lowest rate. */
function toVersion2(run: Run1): Run2 {
  const { gateThreshold } = run.counters;
  const lowest = run.gate.reduce((least, [, count, gain]) => Math.min(least, gain / count), Number.POSITIVE_INFINITY);
  const leniency = gateThreshold < 0 ? null : Math.max(0, 1 - gateThreshold / lowest);
  return {
    ...run,
    bars: { leniency, whole: { room: 0, rate: gateThreshold }, groups: [] },
    census: { floors: 0, dearest: 1, groups: [] },
    reserve: { items: [], isWhole: false, isAccounted: false, bars: [], dropped: [], lostWeight: 0, peak: 0 },
    holdsUpTo: 0,
  };
}

/** Version 2 knows what it let go only where duals never change: for separable objectives, and in a later pass. */
function toVersion3({ reserve, ...run }: Run2): Run3 {
  const { isWhole, isAccounted, bars, dropped } = reserve;
  const items = [...run.items, ...reserve.items.filter((item) => typeof item !== 'number')].sort(
    (one, other) => one[0] - other[0],
  );
  const pool: Pool3 = {
    members: reserve.items.map((item) => (typeof item === 'number' ? item : item[0])),
    ...{ effort: null, most: null, isWhole, picks: [], duals: null, thresholds: isAccounted ? bars : [], cheapest: [] },
    certificate: isAccounted && !isWhole ? { duals: null, dropped: [...dropped, ...bars], rate: 1 } : null,
    lostWeight: isAccounted ? reserve.lostWeight : null,
    spareMoney: 0,
  };
  const counters = { ...run.counters, peakRetained: Math.max(run.counters.peakRetained + reserve.peak, items.length) };
  return { ...run, counters, items, pool: run.holdsUpTo === 0 ? pool : null };
}

export function upgraded(version: number, state: Envelope<Run1>): Snapshot {
  const { run } = state;
  if (!run || version === 3) return state as Snapshot;
  return { ...state, run: toVersion3(version === 1 ? toVersion2(run) : (run as Run2)) };
}
