// For `shortlist`, and for objectives with no relaxation. The incumbent is greedy's allocation among the items so far. An
// item joins its buffer if it gains enough on top of it, and when the buffer is full, greedy makes a new one from both.
import { slackOf } from '../../assembly/model/money.ts';
import { Counter } from '../../assembly/stream/plan.ts';
import { Role } from '../../assembly/stream/run.ts';
import { GREEDY, INCUMBENT } from '../../assembly/tuning.ts';
import { spendable } from '../problem/plan.js';
import { isSubmodular, type Settings } from '../problem/settings.js';
import { type Terms, usesOf } from '../problem/terms.js';
import { Builder, type Built } from '../solve/builder.js';
import type { CoreProblem } from '../solve/core-problem.js';
import { type Candidate, type Portion, rateOf } from '../solve/shares.js';
import type { Work } from '../work.js';
import type { Holdings } from './holdings.js';

/** Every item passes this threshold. */
export const OPEN = -1;

/** What an item must gain for each unit of cost, if it costs more than `room`. */
interface Threshold {
  room: number;
  rate: number;
}

export interface IncumbentState {
  /** Null while every item passes. */
  leniency: number | null;
  whole: Threshold;
  /**
   * For the incumbent's groups that have limits. One that is still `owed` takes any item, and one with a minimum takes
   * any that costs less than its `cheapest`.
   */
  groups: [group: string, threshold: Threshold & { owed: boolean; cheapest?: number }][];
}

export function bufferSize<T>({ traits, budget, cost }: Settings<T>, picks: number): number {
  if (!traits.shortlist) return 0;
  if (traits.shortlist === 'all') return Number.MAX_SAFE_INTEGER;
  const units = typeof cost === 'function' ? picks : Math.floor(budget / (cost ?? 1));
  return Math.max(INCUMBENT.smallestBuffer, Math.min(units, Math.max(INCUMBENT.largestBuffer, picks)));
}

/** The lowest rate among the steps, but for those that make up the last `ignored` of the spend. */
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
export function cheapestForMinimums<T>(
  { candidates, limits }: CoreProblem<T>,
  { cost }: Settings<T>,
): Map<string, Candidate<T>> {
  const cheapest = new Map<string, Candidate<T>>();
  for (const one of typeof cost === 'function' && limits.minimums.size > 0 ? candidates : []) {
    for (const [row, amount] of usesOf(one.terms)) {
      const isCheaper = one.terms.cost < (cheapest.get(row)?.terms.cost ?? Number.POSITIVE_INFINITY);
      if (isCheaper && amount > 0 && limits.minimums.has(row)) cheapest.set(row, one);
    }
  }
  return cheapest;
}

export class Incumbent<T> {
  private leniency: number | null = null;
  private whole: Threshold = { room: Number.MAX_VALUE, rate: OPEN };
  private groups = new Map<string, IncumbentState['groups'][number][1]>();
  /** For an item that there is room for. */
  private readonly lowest: number;

  constructor(private readonly holdings: Holdings<T>) {
    const { settings } = holdings;
    this.lowest =
      settings.minRate > 0 && isSubmodular(settings) ? (1 - INCUMBENT.mostLeniency) * settings.minRate : OPEN;
  }

  get state(): IncumbentState {
    return { leniency: this.leniency, whole: this.whole, groups: [...this.groups] };
  }

  set state({ leniency, whole, groups }: IncumbentState) {
    this.leniency = leniency;
    this.whole = whole;
    this.groups = new Map(groups);
  }

  thresholdOf(terms: Terms): number {
    const { whole } = this;
    const { cost, min, group, uses } = terms;
    if (min > 0) return OPEN;
    const usual = cost > whole.room ? whole.rate : this.lowest;
    if (group === null && !uses) return usual;
    // A row's minimum may hold its items in at a lower rate, and its maximum may keep them out at a higher one.
    let [raised, lowered] = [usual, Number.POSITIVE_INFINITY];
    for (const [row, amount] of usesOf(terms)) {
      const own = this.groups.get(row);
      const hasMinimum = amount > 0 && (this.holdings.settings.groups?.minOf(row) ?? 0) > 0;
      if (hasMinimum && (!own || own.owed || cost < (own.cheapest ?? 0))) return OPEN;
      if (!own) continue;
      const rate = own.rate * (amount / cost);
      if (amount > own.room) raised = Math.max(raised, rate);
      if (hasMinimum) lowered = Math.min(lowered, rate);
    }
    return Math.min(raised, lowered);
  }

  /**
   * An item that resembles a chosen one gains little on top of it, even if it is the better of the two. So less than the
   * lowest rate is asked for, by a share that shrinks while too many items pass and grows while few do.
   */
  private nextLeniency(items: number, passed: number, firstPassed: number): number {
    const { mostEasing, admissions, leastLeniency, mostLeniency } = INCUMBENT;
    const easing = Math.min(mostEasing, Math.sqrt(admissions / items / (passed / (items - firstPassed))));
    return Math.max(leastLeniency, Math.min(mostLeniency, (this.leniency ?? mostLeniency) * easing));
  }

  /** Cut short, it changes nothing. */
  *renew(): Work {
    const { holdings } = this;
    const { settings, engine } = holdings;
    const inBuffer = engine.picks(Role.Buffer).map(([index]) => index);
    const problem = holdings.problemOn(
      holdings.heldAt([...engine.picks(Role.Incumbent).map(([index]) => index), ...inBuffer]),
    );
    try {
      const built = yield* new Builder(
        problem,
        settings,
        spendable(settings, settings.budget),
        GREEDY.inStream,
      ).build();
      const chosen = new Set(built.steps.map(({ of }) => of));
      // An item that cannot fill its group's minimum beside the chosen ones may do so with a later one.
      const isOwed = (one: Candidate): boolean => !chosen.has(one) && problem.call('unitsOwed', one.place) > 0;
      const spares = built.owing > 0 ? problem.candidates.filter(isOwed).slice(-INCUMBENT.smallestBuffer) : [];
      const cheapest = cheapestForMinimums(problem, settings);
      for (const one of new Set([...spares, ...cheapest.values()])) if (!chosen.has(one)) problem.take(one, 0, 0);
      const [items, firstPassed] = [engine.items - holdings.skipped, Math.max(inBuffer[0] - holdings.skipped, 0)];
      this.setThresholds(problem, built, this.nextLeniency(items, inBuffer.length, firstPassed));
      for (const [group, own] of this.groups) if (cheapest.has(group)) own.cheapest = cheapest.get(group)?.terms.cost;

      holdings.install(Role.Incumbent, problem);
      if (built.value > engine.value(Role.Best)) holdings.install(Role.Best, problem);
      problem.restart();
      holdings.install(Role.Buffer, problem);
      const cost = typeof settings.cost === 'number' ? settings.cost : 1;
      engine.setCounter(Counter.Threshold, this.thresholdOf({ cap: 1, cost, min: 0, group: null }));
      engine.setCounter(Counter.BufferSize, bufferSize(settings, chosen.size));
      holdings.settle(problem.queries);
    } finally {
      problem.close();
    }
  }

  private setThresholds(problem: CoreProblem<T>, { steps, firstFree }: Built, leniency: number): void {
    const { settings, totals } = this.holdings;
    const { budget, cost, groups } = settings;
    const share = leniency > INCUMBENT.leastLeniency ? 1 - leniency : 1;
    const rateAmong = (some: Portion[], limit: number): number =>
      share * lowestRate(some, typeof cost === 'function' ? INCUMBENT.smallChange * limit : 0);
    const room = problem.call('roomFor', 0) + slackOf(budget);
    const free = steps.slice(firstFree);
    // With no free step, an item may still take the place of one that a minimum holds in.
    this.whole = { room, rate: free.length > 0 ? rateAmong(free, budget) : Number.MAX_VALUE };

    const byGroup = new Map<string, Portion[]>(groups?.names.map((group) => [group, []]));
    const seen = new Set<unknown>();
    for (const step of groups?.isLimited ? steps : []) {
      const { terms } = step.of;
      const isFloor = terms.min > 0 && !seen.has(step.of);
      seen.add(step.of);
      for (const [row, amount] of usesOf(terms)) {
        if (!byGroup.has(row)) byGroup.set(row, []);
        // A row's rate is for each unit of its own use.
        if (!isFloor && amount > 0)
          byGroup.get(row)?.push({ ...step, of: { ...step.of, terms: { ...terms, cost: amount } } });
      }
    }
    this.groups = new Map();
    for (const [group, own] of byGroup) {
      const row = problem.rowOf(group);
      if (row === 0) continue;
      const most = Math.min(groups?.maxOf(group) as number, groups?.isGeneral ? Number.MAX_VALUE : budget);
      const spent = problem.call('totalOf', row);
      this.groups.set(group, {
        room: most - spent + slackOf(most),
        rate: rateAmong(own, spent),
        owed: problem.call('owedTo', row) > 0,
      });
    }
    const { densest } = problem.limits;
    const isTight = ([row, own]: [string, Threshold]): boolean =>
      own.room < totals.dearest * (densest[groups?.placeOf(row) ?? 0] ?? 1);
    const refusesAny = room < totals.dearest || [...this.groups].some(isTight);
    this.leniency = refusesAny ? leniency : null;
  }
}
