// The gate is greedy's allocation among the items so far. An item joins the buffer if it gains enough on top of the
// gate, and when the buffer is full, greedy makes a new gate from both.
import type { Counters, Engine } from '../engines/engine.js';
import { slackOf } from '../engines/portable/money.js';
import type { Model } from '../objectives/objective.js';
import type { Census } from '../problem/census.js';
import type { Limits } from '../problem/ledger.js';
import { spendable } from '../problem/plan.js';
import { isSubmodular, type Settings } from '../problem/settings.js';
import type { Terms } from '../problem/terms.js';
import { withoutRepeats } from '../solve/distinct.js';
import { spend } from '../solve/spend.js';
import { type Portion, Trial } from '../solve/trial.js';
import type { Work } from '../work.js';
import type { Kept, KeptItems } from './kept.js';

// These were tuned on a mix of objectives, budgets from 3 to 400, and sorted and shuffled streams.

/** The buffer holds a budget's worth of items, within these bounds. The upper one grows with the gate. */
const SMALLEST_BUFFER = 32;
const LARGEST_BUFFER = 4096;
/** The gate may ask for this much less than λ. At the least it asks for all of λ, which keeps out a flood of ties. */
const MOST_LENIENCY = 0.75;
const LEAST_LENIENCY = 0.002;
/** Leniency aims to let the nth item in with a chance of this over n, so its cost grows with log n. */
const ADMISSIONS = 150;
const MOST_EASING = 4;
const RECHECKS = 4096;
const LOOKS = 600;
const LEAST_LOOKS_PER_STEP = 6;
/** With unequal costs, the last of the budget goes to whatever is cheap enough, and says little of λ. */
const SMALL_CHANGE = 0.02;
/** Every item passes this. */
const OPEN = -1;

/** What an item must gain for each unit of cost, if it costs more than `room`. */
interface Bar {
  room: number;
  rate: number;
}

/** All is plain JSON, for snapshots. */
export interface GateState {
  /** Null while nothing is barred. */
  leniency: number | null;
  whole: Bar;
  /**
   * For the groups in the gate that have limits. One that is still `owed` takes any item, and one with a minimum takes
   * any that costs less than its `cheapest`.
   */
  groups: [group: string, bar: Bar & { owed: boolean; cheapest?: number }][];
}

export function bufferSize<T>({ traits, budget, cost }: Settings<T>, itemsInGate: number): number {
  if (!traits.shortlist) return 0;
  if (traits.shortlist === 'all') return Number.MAX_SAFE_INTEGER;
  const units = typeof cost === 'function' ? itemsInGate : Math.floor(budget / (cost ?? 1));
  return Math.max(SMALLEST_BUFFER, Math.min(units, Math.max(LARGEST_BUFFER, itemsInGate)));
}

function rateOf({ of, count, gain }: Portion): number {
  return gain / count / of.terms.cost;
}

/** λ: the lowest rate among the steps, but for those that make up the last `ignored` of the spend. */
function lowestRate(steps: readonly Portion[], ignored: number): number {
  if (ignored === 0) return steps.reduce((lowest, step) => Math.min(lowest, rateOf(step)), Number.MAX_VALUE);
  let spent = 0;
  for (const step of steps.toSorted((one, other) => rateOf(one) - rateOf(other))) {
    spent += step.count * step.of.terms.cost;
    if (spent > ignored) return rateOf(step);
  }
  return lowestRate(steps, 0);
}

/** A lower budget, or a later floor or group, may leave money only for the cheapest way to a group's minimum. */
function cheapestForMinimums<T>(items: Kept<T>[], { cost }: Settings<T>, { minimums }: Limits): Map<string, Kept<T>> {
  const cheapest = new Map<string, Kept<T>>();
  for (const one of typeof cost === 'function' && minimums.size > 0 ? items : []) {
    const { group, cost: price, cap } = one.terms;
    if (group === null || cap === 0 || !minimums.has(group)) continue;
    if (price < (cheapest.get(group)?.terms.cost ?? Number.POSITIVE_INFINITY)) cheapest.set(group, one);
  }
  return cheapest;
}

export class Shortlist<T> {
  private leniency: number | null = null;
  private whole: Bar = { room: Number.MAX_VALUE, rate: OPEN };
  private groups = new Map<string, GateState['groups'][number][1]>();
  /** For an item that there is room for. */
  private readonly lowBar: number;

  constructor(private readonly settings: Settings<T>) {
    const { minRate } = settings;
    this.lowBar = minRate > 0 && isSubmodular(settings) ? (1 - MOST_LENIENCY) * minRate : OPEN;
  }

  get state(): GateState {
    return { leniency: this.leniency, whole: this.whole, groups: [...this.groups] };
  }

  set state({ leniency, whole, groups }: GateState) {
    this.leniency = leniency;
    this.whole = whole;
    this.groups = new Map(groups);
  }

  barOf({ cost, min, group }: Terms): number {
    const { whole } = this;
    if (min > 0) return OPEN;
    const usual = cost > whole.room ? whole.rate : this.lowBar;
    if (group === null) return usual;
    const own = this.groups.get(group);
    const hasMinimum = (this.settings.groups?.minOf(group) ?? 0) > 0;
    if (!own || own.owed || cost < (own.cheapest ?? 0)) return hasMinimum ? OPEN : usual;
    // A group's minimum may hold its items in at a lower rate, and its maximum may keep them out at a higher one.
    return cost > own.room
      ? hasMinimum
        ? own.rate
        : Math.max(own.rate, usual)
      : hasMinimum
        ? Math.min(own.rate, usual)
        : usual;
  }

  /**
   * An item that resembles one in the gate gains little on top of it, even if it is the better of the two.
   * So the gate asks for less than λ, by a share that shrinks while too many items pass and grows while few do.
   */
  private nextLeniency(items: number, passed: number, firstPassed: number): number {
    const easing = Math.min(MOST_EASING, Math.sqrt(ADMISSIONS / items / (passed / (items - firstPassed))));
    return Math.max(LEAST_LENIENCY, Math.min(MOST_LENIENCY, (this.leniency ?? MOST_LENIENCY) * easing));
  }

  /** `onMiss` hears of each item that is about to leave the shortlist. Cut short, it changes nothing. */
  *renew(
    engine: Engine,
    model: Model,
    kept: KeptItems<T>,
    census: Census,
    onMiss: (missed: Kept<T>, picks: number) => void,
  ): Work {
    const { settings } = this;
    const inBuffer = engine.picks(engine.allocation('buffer'));
    const listed = [...engine.picks(engine.allocation('gate')), ...inBuffer].map((pick) => pick.index);
    const all: Kept<T>[] = [];
    for (const index of new Float64Array(listed).sort()) if (index !== all.at(-1)?.index) all.push(kept.get(index));
    const numbersOf = ({ handle }: Kept<T>): Float64Array => engine.numbers(handle);
    const candidates = settings.distinct ? withoutRepeats(all, model, numbersOf, ({ item }) => item) : all;
    const counters = engine.counters();
    const leniency = this.nextLeniency(counters.items, inBuffer.length, inBuffer[0].index);
    const picks = settings.cost === undefined ? settings.budget : Math.max(1, all.length - inBuffer.length);
    const looksPerStep = Math.max(LEAST_LOOKS_PER_STEP, LOOKS / Math.min(picks, all.length));
    const gate = new Trial(engine, counters, census.limitsAt(spendable(settings, settings.budget)));
    const buffer = new Trial(engine, counters);
    try {
      const { firstFree } = yield* spend(gate, candidates, settings, { rechecks: RECHECKS, looksPerStep });
      for (const one of candidates) if (!gate.counts.has(one)) onMiss(one, gate.counts.size);
      // An item that cannot fill its group's minimum beside those in the gate may do so with a later one.
      const spares = candidates.filter((one) => !gate.counts.has(one) && gate.ledger.owedTo(one.terms.group) > 0);
      const cheapest = cheapestForMinimums(all, settings, gate.ledger.limits);
      for (const one of new Set([...spares.slice(-SMALLEST_BUFFER), ...cheapest.values()])) {
        if (!gate.counts.has(one)) engine.add(gate.allocation, one.handle, 0, 0, 0);
      }
      engine.install('gate', gate.allocation);
      engine.install('buffer', buffer.allocation);
      this.setBars(gate, firstFree, leniency, census.dearest);
      for (const [group, bar] of this.groups) if (cheapest.has(group)) bar.cheapest = cheapest.get(group)?.terms.cost;
      engine.setCounters(this.countersAfter(counters, gate));
    } finally {
      gate.release();
      buffer.release();
    }
  }

  private countersAfter(counters: Counters, gate: Trial): Counters {
    const { cost } = this.settings;
    const gateThreshold = this.barOf({ cap: 1, cost: typeof cost === 'number' ? cost : 1, min: 0, group: null });
    return { ...counters, gateThreshold, bufferSize: bufferSize(this.settings, gate.counts.size) };
  }

  private setBars({ steps, ledger }: Trial, firstFree: number, leniency: number, dearest: number): void {
    const { budget, cost, groups } = this.settings;
    const share = leniency > LEAST_LENIENCY ? 1 - leniency : 1;
    const rateAmong = (some: Portion[], limit: number): number =>
      share * lowestRate(some, typeof cost === 'function' ? SMALL_CHANGE * limit : 0);
    const room = ledger.room() + slackOf(budget);
    const free = steps.slice(firstFree);
    // With no free step, an item may still take the place of one that a minimum holds in.
    this.whole = { room, rate: free.length > 0 ? rateAmong(free, budget) : Number.MAX_VALUE };

    const byGroup = new Map<string, Portion[]>();
    const seen = new Set<unknown>();
    for (const step of groups?.isLimited ? steps : []) {
      const { group, min } = step.of.terms;
      const isFloor = min > 0 && !seen.has(step.of);
      seen.add(step.of);
      if (group === null) continue;
      const own = byGroup.get(group) ?? [];
      byGroup.set(group, own);
      if (!isFloor) own.push(step);
    }
    this.groups = new Map();
    for (const group of groups ? new Set([...byGroup.keys(), ...groups.names]) : []) {
      const [most, spent] = [Math.min(groups?.maxOf(group) as number, budget), ledger.spentOn(group)];
      const rate = rateAmong(byGroup.get(group) ?? [], spent);
      this.groups.set(group, { room: most - spent + slackOf(most), rate, owed: ledger.owedTo(group) > 0 });
    }
    const isBarred = room < dearest || [...this.groups.values()].some((bar) => bar.room < dearest);
    this.leniency = isBarred ? leniency : null;
  }
}
