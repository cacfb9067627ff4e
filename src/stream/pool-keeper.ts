// The host's side of assembly/stream/pool.ts: what the pool keeps when it is full, and what it asks of later items.
import type { Duals } from '../../assembly/model/relaxation.ts';
import { Counter } from '../../assembly/stream/plan.ts';
import { Role } from '../../assembly/stream/run.ts';
import { POOL, RELAXATION } from '../../assembly/tuning.ts';
import { hasSideLimits, spendsFreely } from '../problem/settings.js';
import type { Terms } from '../problem/terms.js';
import { joined } from '../solve/certificate.js';
import type { CoreProblem } from '../solve/core-problem.js';
import type { Certificate, Counts, Held, Outside, Rates } from '../solve/pool.js';
import { mostPromising } from '../solve/ranking.js';
import { fold } from '../solve/shares.js';
import type { Work } from '../work.js';
import { fitDuals } from './fitting.js';
import type { Holdings } from './holdings.js';
import { cheapestForMinimums, OPEN } from './incumbent.js';
import { pinnedIn } from './pinned.js';
import { epochOf, forGroupsOf, thresholdOf } from './thresholds.js';

export interface Size {
  items: number;
  numbers: number;
}

/** All that a renewal decides. */
export interface PoolState<T> {
  members: readonly Held<T>[];
  /** It is full again at this size. */
  most: Size;
  isWhole: boolean;
  /** Greedy's allocation at the last renewal. */
  picks: Counts;
  /** What an arriving item's worth for its cost must exceed under `duals`. Without them it is not asked. */
  duals: Duals | undefined;
  thresholds: Rates;
  /** For each group with a minimum: any item that costs less than this gets in. */
  cheapest: Map<string, number>;
  /** Left out where nothing is known of the items that were let go. */
  certificate: Certificate | undefined;
  lostWeight: number;
  spareMoney: number;
}

export class PoolKeeper<T> {
  /** Whether duals decide what stays. Otherwise the incumbent's test does, and the latest to pass it stay. */
  readonly usesDuals: boolean;
  private readonly usual: Size;
  /** Its members and its lost weight are those of the last renewal. The core has the current ones. */
  private last: PoolState<T>;

  constructor(
    private readonly holdings: Holdings<T>,
    readonly effort: number,
    /** A later pass has duals of its own. */
    private readonly isLaterPass: boolean,
    private readonly takesAll = false,
  ) {
    const { engine, settings } = holdings;
    const items = Math.floor(effort * POOL.items[settings.objective.callsBack ? 'callbacks' : 'builtIn']);
    const isAffordable = engine.call('workOfDuals', engine.run, POOL.items.builtIn) <= RELAXATION.mostWork;
    this.usesDuals = isLaterPass || (effort > 0 && isAffordable);
    this.usual = {
      items: effort > 0 ? Math.max(items, POOL.leastItems) : 0,
      numbers: Math.max(effort, POOL.leastEffort) * POOL.numbers,
    };
    const { cap, cost = 1, budget } = settings;
    const knownPicks = cap === 1 && typeof cost === 'number' ? budget / cost : 0;
    this.last = {
      ...{ members: [], isWhole: effort > 0 && !isLaterPass, picks: [], duals: undefined, certificate: undefined },
      most: effort > 0 ? this.sizeAbove({ items: POOL.keptPerPick * Math.floor(knownPicks), numbers: 0 }) : this.usual,
      ...{ thresholds: new Map(), cheapest: new Map(), spareMoney: 0 },
      lostWeight: effort > 0 && !isLaterPass ? 0 : Number.POSITIVE_INFINITY,
    };
    this.state = this.last;
  }

  private sizeAbove({ items, numbers }: Size): Size {
    return { items: Math.max(this.usual.items, 2 * items), numbers: Math.max(this.usual.numbers, 2 * numbers + 1) };
  }

  get members(): Held<T>[] {
    const { engine, kept } = this.holdings;
    return Array.from(engine.view(engine.call('poolIndices', engine.run)), (index) => kept.get(index));
  }

  get isFull(): boolean {
    return Boolean(this.holdings.engine.call('isPoolFull', this.holdings.engine.run));
  }

  get isWhole(): boolean {
    return this.last.isWhole;
  }

  get state(): PoolState<T> {
    const { engine } = this.holdings;
    return {
      ...this.last,
      members: this.members,
      lostWeight: this.last.isWhole ? 0 : engine.call('lostWeight', engine.run),
    };
  }

  set state(state: PoolState<T>) {
    const { engine, start } = this.holdings;
    const { run } = engine;
    const { members, most, isWhole, duals, certificate, thresholds } = state;
    this.last = { ...state, members: [] };
    engine.call('keepInPool', run, engine.itemsOf(members));
    engine.call('sizePool', run, most.items, most.numbers, isWhole || this.usesDuals || this.takesAll);
    engine.call('setPoolDuals', run, duals ?? null, certificate?.duals ?? null);
    if (!isWhole)
      engine.call('countLostWeight', run, engine.itemsOf([...start, ...members]), state.lostWeight, state.spareMoney);
    // What was gathered would keep the items that have left.
    engine.call('gather', run, engine.itemsOf([]));
    if (this.usesDuals) engine.setCounter(Counter.Threshold, thresholds.get(null) ?? OPEN);
  }

  get outside(): Omit<Outside, 'boundAt'> {
    const { engine } = this.holdings;
    const { certificate, duals, isWhole } = this.last;
    return isWhole ? { lostWeight: 0 } : { certificate, duals, lostWeight: engine.call('lostWeight', engine.run) };
  }

  get picks(): Counts {
    return this.last.picks;
  }

  thresholdOf(terms: Terms): number {
    return thresholdOf(terms, this.last, this.holdings.settings.groups);
  }

  /** Cut short, it changes nothing. */
  *renew(): Work {
    const { holdings } = this;
    const kept = { items: this.usual.items * POOL.keptShare, numbers: this.usual.numbers * POOL.keptShare };
    yield* this.cutTo(kept, (state, problem) => {
      if (problem && holdings.engine.call('value', problem.call('allocationIn')) > holdings.engine.value(Role.Best)) {
        holdings.install(Role.Best, problem);
      }
      this.state = state;
      holdings.settle(problem?.queries ?? 0);
    });
  }

  /** Hands `use` the state that it would have if it kept so much. The duals are valid only until `use` returns. */
  *cutTo<Outcome>(size: Size, use: (state: PoolState<T>, problem?: CoreProblem<T>) => Outcome): Work<Outcome> {
    const before = this.state;
    const count = (picks: number): number => {
      const numbers = before.members.reduce((sum, held) => sum + this.lengthOf(held), 0);
      const fitting = Math.min(
        size.items,
        (size.numbers * before.members.length) / numbers || Number.POSITIVE_INFINITY,
      );
      return Math.max(Math.floor(fitting), POOL.keptPerPick * picks, POOL.leastItems / 2);
    };
    if (!this.usesDuals) return use(this.withLatest(before, count(this.holdings.engine.picks(Role.Incumbent).length)));
    const problem = this.holdings.problemOn(before.members);
    try {
      const state = yield* this.withBest(before, problem, count);
      if (state.lostWeight < Number.POSITIVE_INFINITY && !state.isWhole) yield* this.holdings.gather(state.members);
      return use(state, problem);
    } finally {
      problem.close();
    }
  }

  private lengthOf(held: Held<T>): number {
    return this.holdings.encoder.width || this.holdings.numbersOf(held).length;
  }

  private holding(state: PoolState<T>, members: readonly Held<T>[]): PoolState<T> {
    const numbers = members.reduce((sum, held) => sum + this.lengthOf(held), 0);
    return { ...state, members, most: this.sizeAbove({ items: members.length, numbers }) };
  }

  private withLatest(before: PoolState<T>, count: number): PoolState<T> {
    if (count >= before.members.length) return this.holding(before, before.members);
    const state = { ...before, isWhole: false, certificate: undefined, lostWeight: Number.POSITIVE_INFINITY };
    return this.holding(state, before.members.slice(-count));
  }

  private *withBest(
    before: PoolState<T>,
    problem: CoreProblem<T>,
    count: (picks: number) => number,
  ): Work<PoolState<T>> {
    const { holdings } = this;
    const { settings, engine, start } = holdings;
    const { candidates } = problem;
    function* weightOf(items: readonly Held<T>[]): Work<number> {
      yield* holdings.gather(items);
      return engine.call('weightOfTargets', engine.run, engine.itemsOf([...start, ...items]));
    }
    const weight = before.lostWeight < Number.POSITIVE_INFINITY ? yield* weightOf(before.members) : before.lostWeight;
    const isFixed = this.isLaterPass || settings.objective.separable === true;
    const standing = before.duals ?? (isFixed ? fixedDuals(problem, holdings) : undefined);
    const dropsAny = (picks: number): boolean => count(picks) < candidates.length;
    const coverable = weight < Number.POSITIVE_INFINITY ? weight - problem.call('startValue') : weight;
    const found = yield* fitDuals(
      problem,
      settings,
      { duals: standing, isFixed, picks: before.picks, dropsAny },
      coverable,
    );
    const { incumbent, duals, ranking, spareMoney, gap = 1 } = found;

    const picks = fold(incumbent.steps);
    const state = { ...before, picks: picks.map(({ of, count }): Counts[number] => [of.index, count]) };
    const cheapest = cheapestForMinimums(problem, settings);
    const scores = ranking?.scores ?? new Float64Array(candidates.length);
    const usualCount = count(picks.length);
    const leanCount = Math.max(this.effort * POOL.lean.items, POOL.lean.perPick * picks.length);
    const isLean = gap <= POOL.lean.gap && spareMoney === 0 && leanCount < usualCount && this.isSteady(before);
    const pinned = pinnedIn(problem, scores, usualCount, {
      start,
      picks,
      cheapest: cheapest.values(),
      coversAll: spareMoney > 0,
    });
    const outlook = ranking && holdings.outlook?.(candidates, scores, picks.length);
    const needed = pinned.concat(outlook?.needed ?? []);
    const staying = mostPromising(candidates, scores, isLean && !outlook ? leanCount : usualCount, needed);
    const members = staying.map(({ held }) => held);
    if (staying.length === candidates.length) return this.holding(state, members);

    const lostWeight =
      weight < Number.POSITIVE_INFINITY ? before.lostWeight + Math.max(weight - (yield* weightOf(members)), 0) : weight;
    Object.assign(state, { isWhole: false, lostWeight, spareMoney });
    if (!duals || !ranking)
      return this.holding({ ...state, duals: undefined, certificate: undefined, thresholds: new Map() }, members);
    const epoch = epochOf(problem, ranking, staying);
    const own = { duals, dropped: epoch.thresholds, rate: epoch.rate, isFixed, base: before.certificate?.base };
    const all = before.isWhole ? own : before.certificate && joined(problem, before.certificate, own);
    yield* holdings.gather(members);
    const restricted = (some: Duals): Duals =>
      isFixed ? some : (problem.call('restrict', some, engine.itemsOf([...start, ...members])) as Duals);
    state.certificate = all && {
      ...all,
      duals: restricted(all.duals),
      dropped: forGroupsOf(staying, all.dropped, problem),
    };
    yield;
    state.duals = restricted(duals);
    state.thresholds = (outlook ? epochOf(problem, ranking, staying, outlook.least) : epoch).thresholds;
    state.cheapest = new Map();
    for (const group of problem.limits.minimums.keys()) {
      const isOwed = problem.call('owedTo', problem.rowOf(group)) > 0;
      state.cheapest.set(group, isOwed ? Number.MAX_VALUE : (cheapest.get(group)?.terms.cost ?? 0));
    }
    const held = this.holding(state, members);
    if (!isLean && !outlook) return held;
    return { ...held, most: { ...held.most, items: Math.ceil(members.length / POOL.keptShare) } };
  }

  /** Whether most items have lately been turned away, and the one answer that is wanted needs no variety of them. */
  private isSteady({ members, isWhole }: PoolState<T>): boolean {
    const { settings, engine } = this.holdings;
    const isSimple = !hasSideLimits(settings) && spendsFreely(settings) && !settings.budgets;
    // A stream counts as steady until it shows otherwise. A merge reads no stream.
    const isSparse = isWhole ? engine.items > 0 : engine.items - members[members.length >> 1].index > members.length;
    return isSimple && isSparse;
  }
}

/** Those of a separable objective, which has no others. */
export function fixedDuals<T>(problem: CoreProblem<T>, { engine, model }: Holdings<T>): Duals {
  return problem.call('dualsFrom', engine.listOf(model.parts?.map(() => 0) ?? []), engine.itemsOf([])) as Duals;
}
