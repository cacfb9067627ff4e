// From a pool to the best allocation that it can find within one budget, and a bound on the best of all.
import { AllotError } from '../errors.js';
import { exceeds, excess, tidy } from '../problem/amounts.js';
import { groupName } from '../problem/groups.js';
import type { Limits } from '../problem/ledger.js';
import { hasSideLimits, isPlain, isSubmodular } from '../problem/settings.js';
import { gainBound, pricedBound, stepBound } from '../proof/bounds.js';
import type { Market } from '../proof/market.js';
import type { Work } from '../work.js';
import { Builder, type Built } from './builder.js';
import { contenders } from './contenders.js';
import type { Desk } from './desk.js';
import { enumerate, isTiny } from './exact.js';
import { type Exchanged, exchange, openMarket } from './exchange.js';
import { pack } from './packing.js';
import type { Counts } from './pool.js';
import { repack } from './repack.js';
import { MOST_REVISED_STEPS, revise, shake, withoutIdleItems } from './revise.js';
import { type Candidate, type Share, Trial, totalCost } from './trial.js';

/** Allocations that are all tried, and gains that shaking may ask for, at `effort` 1. */
const TINY = 4096;
const SHAKE_GAINS = 5000;
/** From this width on, a gain's time is that of its products, so shaking asks for fewer. */
const WIDE = 128;

export interface Solution extends Built {
  /** On the value of any allocation from the whole input. Infinity if there is none. */
  bound: number;
  tariff?: Exchanged['tariff'];
}

export interface Request {
  budget: number;
  effort: number;
  /** Whether the bound, or the prices, are wanted. */
  proves: boolean;
  seed?: readonly Share[];
}

/** An allocation, and a bound on the value of any other from the pool. */
type Improved = Partial<Exchanged> & { best: Built; poolBound?: number };

export class Solver<T> {
  /** Of the best allocation so far, for progress. */
  value = 0;
  private market: Market | null | undefined = null;

  constructor(
    readonly desk: Desk<T>,
    private readonly partial: boolean,
    private readonly wantsPass: boolean,
  ) {}

  sharesOf(counts: Counts): Share[] {
    return counts.flatMap(([index, count]) => {
      const of = this.desk.byIndex.get(index);
      return of ? [{ of, count }] : [];
    });
  }

  *solve(request: Request): Work<Solution> {
    const { desk } = this;
    const { pool, settings, entries, tally } = desk;
    const limits = pool.census.limitsAt(request.budget);
    // A callback's gains are dear, so greedy keeps to the items that passed the stream's tests.
    const core = settings.objective.callsBack ? pool.core : undefined;
    const builder = new Builder(desk, limits, core ? entries.filter(({ index }) => core.has(index)) : entries);

    const first = yield* builder.build([], yield* this.fewerCandidates(request));
    let best = yield* this.withSeeds(builder, first, request.seed);
    if (best.owing > 0) best = yield* this.withMinimums(builder, best);
    this.value = Math.max(this.value, best.value);
    const mayImprove = settings.traits.shortlist === 'gated' && best.owing === 0 && entries.length > 0;
    const improved = mayImprove && !tally.isStopped ? yield* this.improve(builder, best, request) : { best };
    this.value = Math.max(this.value, improved.best.value);
    const bound = request.proves ? yield* this.prove(improved, first, limits) : Number.POSITIVE_INFINITY;
    return { ...improved.best, exact: first.exact, bound, tariff: improved.tariff };
  }

  /** Where the stream or an earlier pass has left a good allocation, and exchanges will try the other items. */
  private *fewerCandidates({ budget, effort }: Request): Work<Candidate[] | undefined> {
    const { desk } = this;
    const { pool, settings } = desk;
    const hasSeed = !pool.isWhole && (pool.engine || pool.outside.priced) && budget === settings.budget;
    const isSearched = effort > 0 && desk.hasPrices && !desk.oracle && !settings.objective.separable;
    const suits = hasSeed && isSearched && isPlain(settings) && !settings.distinct;
    return suits ? yield* contenders(desk, this.sharesOf(pool.seeds[0])) : undefined;
  }

  private *withSeeds(builder: Builder<T>, first: Built, given: readonly Share[] | undefined): Work<Built> {
    const { pool, settings } = this.desk;
    let best = first;
    // The ladder's best is the first seed, and its value is known.
    const known = pool.engine?.value(pool.engine.allocation('best')) ?? Number.POSITIVE_INFINITY;
    for (const [place, seed] of pool.seeds.entries()) {
      const isBeaten = place === 0 && settings.minRate === 0 && known <= first.value * (1 + 1e-12);
      if (!isBeaten && seed.length > 0) best = yield* builder.challenge(best, this.sharesOf(seed));
    }
    if (given) best = yield* builder.challenge(best, given);
    const ladderSuffices = pool.engine && !hasSideLimits(settings) && builder.limits.budget === settings.budget;
    if (typeof settings.cost !== 'function' || (ladderSuffices && settings.traits.ladder)) return best;
    return yield* builder.challenge(best, yield* this.bestSingle(builder));
  }

  /** By rate alone, greedy may leave no room for one dear item that is worth more than all of its picks. */
  private *bestSingle({ candidates, limits }: Builder<T>): Work<Share[]> {
    const trial = new Trial(this.desk.gains, this.desk.tally, limits);
    let [best, most]: [Share[], number] = [[], 0];
    try {
      for (const [place, of] of candidates.entries()) {
        const gain = trial.ledger.unitsOf(of.terms, 0) > 0 ? trial.gain(of, 0, 1) : 0;
        if (gain > most) [best, most] = [[{ of, count: 1 }], gain];
        if (place % 16 === 0) yield;
        if (trial.tally.isStopped) break;
      }
    } finally {
      trial.release();
    }
    return best;
  }

  private *withMinimums(builder: Builder<T>, short: Built): Work<Built> {
    const { entries, pool } = this.desk;
    const { limits } = builder;
    const seed: Share[] = [];
    let isCertain = pool.isWhole;
    const refuse = (problem: string, shortfall: number, group?: string): never => {
      const doubt = isCertain ? '' : ', as far as allot could search; wider limits or a higher effort may help';
      throw new AllotError('infeasible', `${problem}${doubt}`, { option: 'groups', group, shortfall });
    };
    for (const [group, least] of limits.minimums) {
      const { shares, amount, isComplete } = yield* pack(group, entries, limits, seed);
      const most = limits.groups?.maxOf(group) as number;
      isCertain &&= isComplete;
      seed.push(...shares);
      if (this.partial || !(exceeds(least, amount) || exceeds(amount, most))) continue;
      const shortfall = amount < least ? excess(least, amount) : excess(amount, most);
      const miss =
        amount < least
          ? `take only ${amount}: ${shortfall} short`
          : `reach it only with ${amount}: ${shortfall} over its maximum of ${most}`;
      refuse(`${groupName(group)} has a minimum of ${least}, but its items can ${miss}`, shortfall, group);
    }
    const packed = yield* builder.challenge(short, seed);
    if (packed.owing === 0 || this.partial) return packed;
    const floors = entries.filter(({ terms }) => terms.min > 0 && !limits.minimums.has(terms.group as string));
    const least = tidy(totalCost([...seed, ...floors.map((of) => ({ of, count: of.terms.min }))]));
    const shortfall = excess(least, limits.budget);
    return refuse(
      `in whole units the floors and groups' minimums cost ${least}, which is ${shortfall} over the budget of ${limits.budget}`,
      shortfall,
    );
  }

  private *improve(builder: Builder<T>, start: Built, { effort, proves }: Request): Work<Improved> {
    const { desk } = this;
    const { settings, entries, pool, tally } = desk;
    const { separable } = settings.objective;
    const wantsPrices = proves && !pool.isWhole && this.wantsPass;
    // Prices bound a separable objective beyond the pool too, which trying every allocation does not.
    const mayEnumerate = effort > 0 && !desk.oracle && !wantsPrices && (pool.isWhole || !separable);
    if (mayEnumerate && isTiny(entries, builder.limits, (TINY * effort) / Math.max(1, desk.width / 16))) {
      const found = yield* enumerate(desk.gains, tally, entries, builder.limits, settings.minRate);
      const poolBound = found && found.mostValue * (Number.isInteger(found.mostValue) ? 1 : 1 + 1e-12);
      return { best: found?.best ? yield* builder.challenge(start, found.best) : start, poolBound };
    }
    if (separable) return yield* repack(builder, start, effort);
    if (effort === 0 && !(wantsPrices && settings.traits.searches)) return { best: yield* revise(builder, start) };

    if (desk.isReranking) return { best: start };
    if (this.market === null) this.market = yield* openMarket(desk, settings.effort);
    const { market } = this;
    let best = start;
    if (!market?.isSearchable && !desk.oracle) {
      best = yield* revise(builder, start);
      const asked = settings.objective.callsBack ? Math.min(pool.queries + tally.queries, 1e5) / 2 : SHAKE_GAINS;
      const ceiling = desk.model.ceiling?.(this.unitsAt(builder.limits.budget)) ?? Number.POSITIVE_INFINITY;
      if (best.steps.length <= MOST_REVISED_STEPS) {
        const allowance = ((asked + SHAKE_GAINS) * effort) / Math.max(1, desk.width / WIDE);
        best = yield* shake(builder, best, allowance, ceiling * (1 - 1e-9));
      }
    }
    if (!market) return { best };
    const found = yield* exchange(builder, market, best, effort, proves && (pool.isWhole || wantsPrices));
    if (found.best !== best && !isSubmodular(settings)) found.best = yield* withoutIdleItems(builder, found.best);
    return { ...found, poolBound: found.bound + settings.minRate * builder.limits.budget };
  }

  private unitsAt(budget: number): number {
    const { entries, pool, settings } = this.desk;
    if (typeof settings.cost === 'function' && !pool.isWhole) return Number.MAX_SAFE_INTEGER;
    const cheapest = entries.reduce((least, { terms }) => Math.min(least, terms.cost), Number.POSITIVE_INFINITY);
    return Math.floor((budget / cheapest) * (1 + 1e-12));
  }

  private *prove({ best, poolBound, ceiling }: Improved, first: Built, limits: Limits): Work<number> {
    const { desk } = this;
    const { pool, settings, model } = desk;
    const { gamma, traits, objective, effort } = settings;
    const { outside, isWhole } = pool;
    const bounds = [outside.boundAt(limits.budget)];
    if (!traits.searches || best.owing > 0) return bounds[0];
    // On top of a start, no unit of a submodular function gains more than without it. `design` has no such rule.
    if (model.ceiling && (pool.start.length === 0 || objective.gamma === 1))
      bounds.push(model.ceiling(this.unitsAt(limits.budget)));
    if (ceiling !== undefined) bounds.push(ceiling + (isWhole ? 0 : (outside.lostWeight ?? Number.POSITIVE_INFINITY)));
    const answersForAll = isWhole || (objective.separable && outside.dropped);
    if (poolBound !== undefined && answersForAll) bounds.push(poolBound);
    if (!objective.separable) bounds.push(pricedBound(desk, limits));

    const isLoose = poolBound === undefined || this.market?.parts.some((part) => part.isLoose);
    if (gamma !== null && !desk.oracle?.exactGains) {
      // An oracle would build its factorization all over again, for a bound that greedy's own steps nearly give.
      const units = this.unitsAt(limits.budget);
      const stepsTell = desk.oracle && isWhole && first.exact && first.steps.length === units && isPlain(settings);
      if (stepsTell) bounds.push(stepBound(first.steps, units));
      else if (isWhole && isLoose && effort > 0) bounds.push(yield* gainBound(desk, best.steps, limits, gamma));
      else if (outside.base)
        bounds.push(yield* gainBound(desk, this.sharesOf(outside.base), limits, gamma, outside.dropped));
    }
    return Math.min(...bounds.filter((bound) => !Number.isNaN(bound)));
  }
}
