import { Role } from '../../assembly/stream/run.ts';
import { POOL, SLICE } from '../../assembly/tuning.ts';
import type { Settings } from '../problem/settings.js';
import type { Terms } from '../problem/terms.js';
import { NO_LIMITS, readPool } from '../snapshot/restore.js';
import type { Pool3 } from '../snapshot/versions.js';
import { joined } from '../solve/certificate.js';
import { CoreProblem } from '../solve/core-problem.js';
import type { Held, Pool } from '../solve/pool.js';
import { itemAsItCame } from '../stream/copies.js';
import type { Loose, Widths } from '../stream/holdings.js';
import type { Pass } from '../stream/pass.js';
import { holdingLimit, PassState } from '../stream/pass-state.js';
import type { Work } from '../work.js';
import { type Part, weightOf } from './part.js';

interface Adopted<T> {
  items: Held<T>[];
  release(): void;
}

/** One pool from the runs of many shards, or the blocks of a window, which stays bounded. Their certificates meet as those of renewals do. */
export class Union<T> {
  readonly state: PassState<T>;
  /** Items that stay whatever the pool decides. */
  private readonly pinned: Held<T>[] = [];
  /** As the totals had it when the pool first judged a part. Its certificate may not cover an item that uses more. */
  private densest: readonly number[] | undefined;

  /** `length` is the number of items in all shards. */
  constructor(
    private readonly settings: Settings<T>,
    { width, widths }: Widths,
    earlier: Pass<T> | undefined,
    length: number,
  ) {
    const { objective, cost, effort, traits } = settings;
    const encoder = objective.createEncoder(earlier?.width ?? width, earlier?.widths ?? widths);
    this.state = new PassState(settings, encoder, earlier);
    const limit = earlier
      ? -1
      : holdingLimit(settings, encoder, typeof cost === 'function' ? Number.POSITIVE_INFINITY : (cost ?? 1));
    if (length > limit) this.state.begin('none', traits.searches ? POOL.roomInMerge * (effort || POOL.leastEffort) : 0);
  }

  /**
   * Takes a part's items, with `offset` added to their indices. Those of `chosen` stay whatever the pool decides.
   * `known` is what `adopt` gave, if that was called for it.
   */
  *absorb(part: Part<T>, offset = 0, chosen: readonly number[] = [], known?: Adopted<T>): Work {
    const { state } = this;
    state.totals.absorb(part.totals);
    const adopted = known ?? (yield* this.adopt(part, offset));
    if (!state.isOpen) return;
    const { pool } = state;
    // Duals know better than a shard's ladder which of its items the whole input needs.
    for (const index of new Set(pool.usesDuals ? chosen : [...chosen, ...part.favourites])) this.pin(index + offset);
    const before = pool.state;
    const saved = part.pool as Pool3;
    const problem = state.problemOn([]);
    try {
      // The duals are stored for all the members, and so are read before those that have expired go.
      const members = saved.members.map((index) => state.kept.get(index + offset));
      if (saved.certificate) yield* state.gather(members);
      const theirs = readPool(state, saved, members, problem, 'a snapshot');
      yield;
      const [one, other] = [before, theirs].filter(({ isWhole }) => !isWhole).map(({ certificate }) => certificate);
      const isEither = before.isWhole || theirs.isWhole;
      const live = adopted.items.filter(({ index }) => !part.expired.has(index - offset));
      const joining = pool.effort > 0 ? yield* this.worthy(live) : [];
      const all = [...before.members, ...joining];
      const certificate = isEither ? one : one && other && joined(problem, one, other, true);
      const isWhole = before.isWhole && theirs.isWhole;
      let lostWeight = before.lostWeight + theirs.lostWeight;
      if (joining.length < live.length) lostWeight = yield* this.lostWith(lostWeight, all, live);
      if (!isWhole && lostWeight < Number.POSITIVE_INFINITY) yield* state.gather(all);
      pool.state = { ...before, members: all, isWhole, certificate, lostWeight };
    } finally {
      problem.close();
      adopted.release();
    }
    if (pool.isFull) yield* pool.renew();
  }

  /** Brings in those of the part's items that it does not hold, until they are released. */
  *adopt({ items, expired }: Part<T>, offset: number): Work<Adopted<T>> {
    const { state } = this;
    const isNew = ({ index }: Loose<T>): boolean =>
      !state.kept.byIndex.has(index + offset) && (state.isOpen || !expired.has(index));
    const readsItems = this.settings.objective.callsBack || this.settings.distinct;
    const all: Held<T>[] = [];
    const holders: CoreProblem<T>[] = [];
    for (let first = 0; first < items.length; first += SLICE.items) {
      const slice = items.slice(first, first + SLICE.items).filter(isNew);
      const adopted = slice.map(({ index, terms, item: given, stored, numbers, copy }) => {
        // The caller may have written over the item since the part was made.
        const item = numbers && !readsItems ? given : itemAsItCame({ item: given, copy });
        return Object.assign(state.adopt({ index: index + offset, terms, item, stored }, numbers), { copy });
      });
      // During a pause the core may collect whatever none of its own lists holds.
      if (state.isOpen) holders.push(new CoreProblem(state.engine, adopted, NO_LIMITS));
      state.release(adopted);
      all.push(...adopted);
      yield;
    }
    const release = (): void => {
      for (const holder of holders) holder.close();
    };
    return { items: all, release };
  }

  /** The item stays whatever the pool decides. */
  pin(index: number): void {
    const { engine, kept } = this.state;
    const held = kept.get(index) as Required<Held<T>>;
    engine.call('placeItem', engine.run, held.handle, 0);
    this.pinned.push(held);
  }

  /** Once the pool has duals, it asks of a part's items what it would of a stream's. Its certificate covers the rest. */
  private *worthy(items: Held<T>[]): Work<Held<T>[]> {
    const { engine, pool, totals } = this.state;
    const { duals, spareMoney } = pool.state;
    if (!duals) return items;
    const limits = totals.limitsAt(this.settings.budget);
    this.densest ??= [...limits.densest];
    if (spareMoney > 0) return items;
    const isDenser = ({ uses, cost }: Terms): boolean =>
      uses?.some(([row, amount]) => amount / cost > (this.densest?.[limits.groups?.placeOf(row) ?? 0] ?? 0)) === true;
    const problem = new CoreProblem(engine, items, limits);
    try {
      const worths = yield* problem.worthsUnder(duals);
      return items.filter(
        ({ terms }, place) => isDenser(terms) || !(worths[place] <= pool.thresholdOf(terms) * terms.cost),
      );
    } finally {
      problem.close();
    }
  }

  /** Adds the weight of the targets that `offered` has beyond `members`. That proves little unless most are covered. */
  private *lostWith(lost: number, members: Held<T>[], offered: Held<T>[]): Work<number> {
    if (lost === Number.POSITIVE_INFINITY) return lost;
    yield* this.state.gather(members);
    const held = weightOf(this.state, members);
    if (held + lost > 2 * this.state.engine.value(Role.Best)) return Number.POSITIVE_INFINITY;
    yield* this.state.gather([...members, ...offered]);
    return lost + weightOf(this.state, [...members, ...offered]) - held;
  }

  /** `length` is that of the input. The pool says nothing of ladders, and has no bound but its certificate's. */
  toPool(length: number): Pool<T> {
    const pool = this.state.toPool(length, this.pinned);
    if (this.state.earlier) return pool;
    return { ...pool, hasLadder: false, outside: { ...pool.outside, boundAt: () => Number.POSITIVE_INFINITY } };
  }
}
