import { Counter } from '../../assembly/stream/plan.ts';
import { Role } from '../../assembly/stream/run.ts';
import { HOLDING, POOL } from '../../assembly/tuning.ts';
import { AllotError } from '../errors.js';
import type { Encoder } from '../objectives/definition.js';
import type { Offers } from '../problem/plan.js';
import type { Settings } from '../problem/settings.js';
import { FeasibilityTotals } from '../problem/totals.js';
import { ladderBound } from '../solve/guarantee.js';
import type { Counts, Held, Pool } from '../solve/pool.js';
import type { Work } from '../work.js';
import { type Arrivals, Holdings } from './holdings.js';
import { bufferSize, Incumbent } from './incumbent.js';
import { carryOver, type Pass } from './pass.js';
import { PoolKeeper } from './pool-keeper.js';

/** How many items are held before any ladder starts. `cost` is that of any item. */
export function holdingLimit<T>({ objective, budget, effort }: Settings<T>, encoder: Encoder<T>, cost: number): number {
  if (objective.needsAll) return Number.POSITIVE_INFINITY;
  const [width, picks] = [encoder.width ?? 0, budget / cost];
  if (effort === 0 || Math.max(width, picks) < HOLDING.leastSize || !encoder.model(() => undefined as T).isHeavy)
    return 0;
  const wanted = effort * Math.max(POOL.items.builtIn, HOLDING.itemsPerPick * picks);
  return Math.floor(Math.min(Math.max(wanted, POOL.leastItems), (effort * HOLDING.numbers) / Math.max(width, 1)));
}

/** All that one pass or one merge knows: its items, and the pool and the incumbent that decide which of them stay. */
export class PassState<T> extends Holdings<T> {
  /** It is there from `begin` on. Until then every item is kept, with its numbers. */
  pool!: PoolKeeper<T>;
  readonly incumbent = new Incumbent<T>(this);
  private earlierItems: Held<T>[] = [];

  constructor(
    settings: Settings<T>,
    encoder: Encoder<T>,
    readonly earlier?: Pass<T>,
  ) {
    super(settings, encoder);
  }

  /** `effort` sizes the pool. A merge has no `arrivals`, and offers its items to nothing else. */
  begin(offers: Offers, effort: number, arrivals?: Arrivals<T>): void {
    const { earlier, settings } = this;
    this.open(earlier ? 'none' : offers, arrivals);
    this.pool = new PoolKeeper(this, earlier ? effort || POOL.leastEffort : effort, earlier !== undefined, !arrivals);
    if (!this.pool.usesDuals && arrivals) this.engine.setCounter(Counter.BufferSize, bufferSize(settings, 0));
    if (this.lacksLadder) this.engine.call('dropLadder', this.engine.run);
    if (!earlier) return;
    const items = carryOver(earlier, this, this.pool);
    if (!items)
      throw new AllotError('snapshot', 'the pass was made with another objective: its duals do not fit its items');
    this.earlierItems = items;
  }

  /** With no γ a ladder guarantees nothing, and for a concave objective it finds nothing that duals would miss. */
  private get lacksLadder(): boolean {
    const { gamma, objective } = this.settings;
    return gamma === null && objective.concave === true && this.pool.usesDuals;
  }

  get isDue(): boolean {
    return Boolean(this.engine.call('isBufferFull', this.engine.run)) || this.pool.isFull;
  }

  *renew(): Work {
    if (this.engine.call('isBufferFull', this.engine.run)) yield* this.incumbent.renew();
    if (this.pool.isFull) yield* this.pool.renew();
  }

  /** The indices of what the ladder and the incumbent hold. */
  favourites(): number[] {
    const { engine } = this;
    const roles = [Role.Best, Role.Incumbent, Role.Buffer, ...engine.rungs().keys()];
    return roles.flatMap((role) => engine.picks(role).map(([index]) => index));
  }

  /** `length` is that of the input so far. `others` are held besides what the engine lists. */
  toPool(length: number, others: readonly Held<T>[] = []): Pool<T> {
    const { settings, start, encoder, instance, earlier, totals } = this;
    const common = { start, encoder, instance, totals, length, hasLadder: false, queries: 0, seeds: [] };
    if (!this.isOpen) {
      const outside = { boundAt: () => Number.POSITIVE_INFINITY, lostWeight: 0 };
      return { ...common, items: this.kept.inOrder(), isWhole: true, outside, engine: undefined };
    }
    if (earlier) return this.withEarlier(earlier, common);
    const { engine, pool } = this;
    const favourites = [...this.favourites(), ...others.map(({ index }) => index)];
    const best = engine.picks(Role.Best).map(([index, count]): Counts[number] => [index, count]);
    return {
      ...common,
      engine,
      items: this.heldAt([...favourites, ...pool.members.map(({ index }) => index)]),
      favourites: pool.usesDuals ? undefined : new Set(favourites),
      seeds: [
        { counts: best, value: engine.value(Role.Best) },
        ...(pool.picks.length > 0 ? [{ counts: pool.picks }] : []),
      ],
      isWhole: pool.isWhole || settings.traits.shortlist === 'all',
      outside: { ...pool.outside, boundAt: ladderBound(engine, settings, totals.dearest) },
      hasLadder: settings.traits.ladder !== null && !this.lacksLadder,
      queries: engine.counter(Counter.Queries),
    };
  }

  private withEarlier(earlier: Pass<T>, common: Omit<Pool<T>, 'items' | 'isWhole' | 'outside' | 'engine'>): Pool<T> {
    const { settings, engine, pool } = this;
    // Until the pass has ended, its indices may be a shard's own, and its certificate is not about all items.
    const isComplete = common.length === earlier.stats.items;
    const byIndex = new Map(
      [...(isComplete ? pool.members : []), ...this.earlierItems].map((held) => [held.index, held]),
    );
    const totals = new FeasibilityTotals(settings.budget, settings.groups);
    totals.absorb(earlier.totals);
    const boundAt = (budget: number): number =>
      earlier.bounds.reduce(
        (least, [at, bound]) => (at >= budget ? Math.min(least, bound) : least),
        Number.POSITIVE_INFINITY,
      );
    return {
      ...{ ...common, engine, totals, length: earlier.stats.items, isWhole: false },
      items: [...byIndex.values()].sort((one, other) => one.index - other.index),
      seeds: earlier.seeds.map((counts) => ({ counts })),
      outside: { ...(isComplete && pool.outside), lostWeight: Number.POSITIVE_INFINITY, boundAt },
    };
  }
}
