// Pours shards into a union. A merge is never worse than its best shard, so each is also solved on its own, unless a
// bound shows that the union has done better already.
import { Counter } from '../../assembly/stream/plan.ts';
import { Role } from '../../assembly/stream/run.ts';
import { AllotError } from '../errors.js';
import { hasSideLimits, type Settings, spendsFreely } from '../problem/settings.js';
import { optionsOf, requireSameOptions } from '../snapshot/options.js';
import type { OpenPass } from '../snapshot/pass.js';
import { bestOf, NO_LIMITS, refusedIn, replayPicks, restore } from '../snapshot/restore.js';
import type { Run3, Snapshot } from '../snapshot/versions.js';
import { CoreProblem } from '../solve/core-problem.js';
import { ladderRatio } from '../solve/guarantee.js';
import type { Counts, Held } from '../solve/pool.js';
import { PADDING } from '../solve/relaxation.js';
import type { Widths } from '../stream/holdings.js';
import type { Stats } from '../types.js';
import type { Work } from '../work.js';
import { partOf, storedPart } from './part.js';
import type { Control, Reading } from './result.js';
import { concludeRun } from './run-result.js';
import { Union } from './union.js';

/** Among fewer shards than this, the best is seldom far enough behind for a bound to show it. */
const MANY_SHARDS = 4;
/** Snapshots of so much text in all may wait for duals that rule them out. */
const MOST_WAITING = 2 ** 24;

interface Shard {
  place: number;
  snapshot: Snapshot;
  /** Of its text. */
  size: number;
}

export function inShard<Outcome>(shard: number, action: (name: string) => Outcome): Outcome {
  try {
    return action(`snapshot ${shard}`);
  } catch (error) {
    throw ofShard(shard, error);
  }
}

function ofShard(shard: number, error: unknown): unknown {
  return error instanceof AllotError && error.code === 'snapshot' ? Object.assign(error, { shard }) : error;
}

export class Merger<T> {
  readonly union: Union<T>;
  /** For each shard, its bound at each budget. A closure here would keep the shard's whole run alive. */
  private readonly bounds: Map<number, number>[] = [];
  /** The most that one unit of any shard's item gains alone, for its cost. */
  private peak = 0;
  private readonly stats: Stats;
  private best = { value: -1, counts: [] as Counts };
  /** Shards that are in the union, and might still be better than it. */
  private readonly waiting: (Shard & { offset: number })[] = [];
  private readonly isPlain: boolean;

  /** `length` is the number of items in all shards. */
  constructor(
    private readonly settings: Settings<T>,
    widths: Widths,
    private readonly later: OpenPass<T> | undefined,
    length: number,
    private readonly control: Control,
  ) {
    this.union = new Union(settings, widths, later?.pass, length);
    this.stats = { items: 0, queries: 0, peakRetained: 0, rungs: 0, engine: this.union.state.instance.name };
    this.isPlain = !hasSideLimits(settings) && spendsFreely(settings) && !settings.budgets && !later;
  }

  /** `shards` is how many there are. */
  *add(shard: Shard, shards: number): Work {
    const { union, stats, waiting, settings } = this;
    const { state } = union;
    const stored = shard.snapshot.run as Run3;
    const offset = stats.items;
    stats.items += stored.counters.items;
    const isCertified = stored.pool?.isWhole || stored.pool?.certificate;
    if (shards < MANY_SHARDS || !this.isPlain || !isCertified || !state.isOpen || !state.pool.usesDuals)
      return yield* this.solve(shard, offset, false);

    const name = `snapshot ${shard.place}`;
    try {
      requireSameOptions(shard.snapshot.options, optionsOf(settings), name);
      const part = storedPart<T>(stored);
      const adopted = yield* union.adopt(part, offset);
      this.checkGains(stored, offset, name);
      if (yield* this.isBeaten(stored, offset)) this.countUnsolved(stored);
      else waiting.push({ ...shard, offset });
      yield* union.absorb(part, offset, [], adopted);
    } catch (error) {
      throw ofShard(shard.place, refusedIn(name, error));
    }
    while (waiting.reduce((sum, { size }) => sum + size, 0) > MOST_WAITING) yield* this.settleFirst();
  }

  private checkGains(stored: Run3, offset: number, name: string): void {
    const { engine, kept } = this.union.state;
    const picks = bestOf(stored);
    const items = [...new Set(picks.flatMap(([index]) => kept.byIndex.get(index + offset) ?? []))];
    const problem = new CoreProblem(engine, items, NO_LIMITS);
    try {
      replayPicks(this.union.state, problem, picks, name, offset);
    } finally {
      problem.close();
    }
  }

  /** The merge's result is worth at least this. */
  private get reached(): number {
    const { engine, isOpen } = this.union.state;
    return Math.max(isOpen ? engine.value(Role.Best) : 0, this.best.value);
  }

  /** The bound that the ladder's guarantee gives for a shard. */
  private byLadder(stored: Run3): number {
    const { settings } = this;
    if (settings.gamma === null) return Number.POSITIVE_INFINITY;
    return bestOf(stored).reduce((sum, [, , gain]) => sum + gain, 0) / ladderRatio(settings, settings.gamma);
  }

  /** Whether no allocation of a shard's items, which the union holds, can be worth more than the best so far. */
  private *isBeaten(stored: Run3, offset: number): Work<boolean> {
    const { engine, pool, kept, totals } = this.union.state;
    const { gamma, objective, budget } = this.settings;
    const { duals } = pool.outside;
    const { reached } = this;
    if (reached <= 0) return false;
    if (this.byLadder(stored) <= reached) return true;
    const held = stored.items.map(([index]): Held<T> => kept.get(index + offset));
    const problem = new CoreProblem(engine, held, totals.limitsAt(budget));
    try {
      problem.restart();
      // Duals bound well where items overlap, and the items' gains alone where they do not.
      if (duals && !objective.separable) {
        const worths = yield* problem.worthsUnder(duals);
        const total = problem.call('restUnder', duals) + problem.mostWorth(worths, 0);
        const bound = total * (1 + PADDING) - problem.call('startValue') * (1 - PADDING);
        if (worths.every(Number.isFinite) && bound <= reached) return true;
      }
      if (gamma === null) return false;
      const gains: number[] = [];
      for (const of of problem.candidates) if (gains.push(problem.gain(of, 1)) % 64 === 0) yield;
      return (problem.mostWorth(gains, 0) / gamma) * (1 + PADDING) <= reached;
    } finally {
      problem.close();
    }
  }

  private *settleFirst(): Work {
    const { union } = this;
    const shard = this.waiting.shift() as Shard & { offset: number };
    const stored = shard.snapshot.run as Run3;
    const adopted = yield* union.adopt(storedPart<T>(stored), shard.offset);
    if (yield* this.isBeaten(stored, shard.offset)) this.countUnsolved(stored);
    else yield* this.solve(shard, shard.offset, true);
    adopted.release();
  }

  /** With `forMerge`, the best allocation that the shard has at hand stands for its own result. */
  private *solve({ place, snapshot }: Shard, offset: number, isAbsorbed: boolean): Work {
    const { union, settings, later } = this;
    const run = inShard(place, (name) => restore(snapshot, settings, name, later));
    try {
      // A shard that is too long to hold with the others needs a pass of its own.
      if (run.holdsUpTo > 0 && union.state.isOpen) yield* run.streamHeld();
      const { outside, seeds } = run.pool();
      const isBeaten = isAbsorbed && outside.boundAt(settings.budget) <= this.reached;
      const isSpared = isBeaten || this.control.isStopped || (snapshot.forMerge && settings.traits.searches);
      const solves = this.isPlain && !settings.objective.needsAll && !isSpared;
      const own = solves ? (yield* concludeRun(run, {})).result : undefined;
      const value = own?.value ?? (run.state.isOpen ? run.state.engine.value(Role.Best) : -1);
      const counts: Counts = own?.allocation.map(({ index, count }) => [index, count]) ?? seeds[0]?.counts ?? [];
      const isBest = value > this.best.value && !later;
      if (isBest) this.best = { value, counts: counts.map(([index, count]) => [index + offset, count]) };
      const ownBound = own?.upperBound ?? Number.POSITIVE_INFINITY;
      const budgets = [settings.budget, ...(settings.budgets ?? [])];
      this.bounds.push(new Map(budgets.map((budget) => [budget, Math.min(outside.boundAt(budget), ownBound)])));
      const isMeasured = run.state.isOpen && settings.traits.ladder !== null;
      this.count(
        own?.stats ?? run.stats(),
        isMeasured ? run.state.engine.counter(Counter.Peak) : Number.POSITIVE_INFINITY,
      );

      const chosen = isBest ? counts.map(([index]) => index) : [];
      if (isAbsorbed) for (const index of chosen) union.pin(index + offset);
      else yield* union.absorb(partOf(run.state), offset, chosen);
    } finally {
      run.dispose();
    }
  }

  private countUnsolved(stored: Run3): void {
    const { items, queries, peak, peakRetained, peakRungs } = stored.counters;
    this.bounds.push(new Map([[this.settings.budget, this.byLadder(stored)]]));
    this.count({ queries, peakRetained: Math.min(peakRetained, items), rungs: peakRungs }, peak);
  }

  private count(shard: Pick<Stats, 'queries' | 'peakRetained' | 'rungs'>, peak: number): void {
    const { stats } = this;
    this.peak = Math.max(this.peak, peak);
    stats.queries = this.later ? shard.queries : stats.queries + shard.queries;
    stats.peakRetained = Math.max(stats.peakRetained, shard.peakRetained);
    stats.rungs = Math.max(stats.rungs, shard.rungs);
  }

  *reading(shards: number): Work<Reading<T>> {
    const { pool: joined } = this.union.state;
    // A renewal brings the duals and the best allocation up to date.
    if (this.waiting.length > 1 && !joined.isWhole) yield* joined.renew();
    while (this.waiting.length > 0) yield* this.settleFirst();
    const { stats, settings, bounds, peak } = this;
    const { gamma, traits } = settings;
    const earlier = this.later?.pass;
    const sumAt = (budget: number): number =>
      bounds.reduce((sum, known) => sum + (known.get(budget) ?? (known.get(settings.budget) as number)), 0);
    // Over γ, the optimum is at most the sum of the shards' optima, and at most the whole budget at the peak's rate.
    const boundAt = (budget: number): number =>
      gamma === null
        ? Number.POSITIVE_INFINITY
        : Math.min(sumAt(budget) / (shards > 1 ? gamma : 1), (budget * peak) / gamma);
    const own = this.union.toPool(stats.items);
    const seeds = [{ counts: this.best.counts }, ...own.seeds];
    const pool = earlier ? own : { ...own, seeds, outside: { ...own.outside, boundAt } };
    return {
      // The paper has no merge. Greedy on what its rungs hold stands in.
      settings: traits.shortlist ? settings : { ...settings, traits: { ...traits, shortlist: 'all' } },
      pool,
      stats: { ...stats, items: pool.length, peakRetained: Math.max(stats.peakRetained, pool.items.length) },
      hasLadder: earlier?.hasLadder ?? shards <= 1,
      isMerged: shards > 1,
      passes: (earlier?.number ?? 0) + 1,
    };
  }
}
