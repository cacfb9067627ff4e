import type { Item } from '../../assembly/model/item.ts';
import { RELAXATION, RERANKING } from '../../assembly/tuning.ts';
import { Engine } from '../engine/engine.js';
import type { Callbacks } from '../engine/host.js';
import type { Model, Oracle } from '../objectives/definition.js';
import { callbackModel } from '../objectives/shared/callback-model.js';
import { copyNumbers } from '../objectives/shared/number-list.js';
import { planOf } from '../problem/plan.js';
import { isPlain, type Settings } from '../problem/settings.js';
import { unlessStopped, type Work } from '../work.js';
import type { Stoppable } from './builder.js';
import { CoreProblem } from './core-problem.js';
import { withRivals } from './distinct.js';
import type { Held, Pool } from './pool.js';

const NO_NUMBERS = new Float64Array(0);

/** The items are known to it by their places. */
function callbacksOf(oracle: Oracle): Callbacks {
  let place = 0;
  return {
    createState: () => oracle.createState(),
    select(index) {
      place = index;
    },
    gain: (state, held, count) => oracle.gain(state, place, held, count),
    add: (state, held, count) => oracle.add(state, place, held, count),
  };
}

/** A pool laid out for the final solve, with the quickest way to its gains. Open it, and close it. */
export class PoolProblem<T> {
  readonly model: Model;
  readonly width: number;
  core!: CoreProblem<T>;
  /** With one, the core's gains are estimates. */
  oracle: Oracle | undefined;
  /** What its integer programs have taken so far. */
  programWork = 0;
  private ownEngine: Engine | undefined;
  /** On the pool's own engine. It holds the items and the duals, whatever the run lets go in the meantime. */
  private inPool: CoreProblem<T> | undefined;
  private readonly copies = new Map<Item | undefined, Float64Array>();

  constructor(
    readonly pool: Pool<T>,
    readonly settings: Settings<T>,
    readonly control: Stoppable,
  ) {
    const { items, start, encoder } = pool;
    let byIndex: Map<number, Held<T>> | undefined;
    const itemAt = (index: number): T => {
      byIndex ??= new Map(items.map((held) => [held.index, held]));
      return (index < 0 ? start[-1 - index] : (byIndex.get(index) as Held<T>)).item;
    };
    this.model = encoder.model(itemAt, settings.objective.needsAll ? items.map(this.numbersOf) : undefined);
    this.width = encoder.width ?? 0;
  }

  readonly numbersOf = ({ numbers, handle }: Held<T>): Float64Array => {
    const known = numbers ?? this.copies.get(handle);
    if (known) return known;
    const copy = copyNumbers((this.pool.engine as Engine).numbersOf(handle as Item));
    this.copies.set(handle, copy);
    return copy;
  };

  get numbers(): Float64Array[] {
    return this.core.candidates.map(({ held }) => this.numbersOf(held));
  }

  *open(): Work {
    const { pool, settings, model } = this;
    const { outside, engine } = pool;
    const limits = pool.totals.limitsAt(settings.budget);
    const rivals = settings.distinct ? withRivals(pool.items, model, this.numbersOf, settings.groups) : undefined;
    const items = rivals
      ? pool.items.flatMap((held) => (rivals.has(held) ? { ...held, terms: rivals.get(held) as Held['terms'] } : []))
      : pool.items;
    if (engine) {
      this.inPool = this.core = new CoreProblem(engine, items, limits);
      for (const duals of [outside.duals, outside.certificate?.duals]) this.inPool.call('keepDuals', duals ?? null);
    }
    const effort = settings.effort || Number(settings.objective.needsAll === true);
    const spend = items.reduce((sum, { terms }) => sum + terms.cost, 0);
    const expected = Math.max(1, Math.min(items.length, Math.ceil((settings.budget * items.length) / spend)));
    if (model.createOracle && effort > 0 && model.isHeavy?.(items.length, expected)) {
      const view = { pool: items.map(this.numbersOf), start: pool.start, expected, effort, engine: pool.instance.name };
      this.oracle = yield* unlessStopped(model.createOracle(view), this.control);
    }
    if (engine && !this.oracle) return;
    const restored = yield* this.startEngine(items);
    this.core = new CoreProblem(this.ownEngine as Engine, restored, limits);
  }

  private *startEngine(items: readonly Held<T>[]): Work<Held<T>[]> {
    const { pool, oracle } = this;
    const kernel = oracle ? callbackModel(() => callbacksOf(oracle)) : this.model;
    const setup = {
      plan: planOf(this.settings, 'none'),
      kernel,
      width: oracle ? 0 : this.width,
      minimum: Number.NEGATIVE_INFINITY,
    };
    const engine = new Engine(pool.instance, setup, { retained(): void {}, released(): void {} });
    this.ownEngine = engine;
    for (const { index, numbers, count } of oracle ? [] : pool.start) engine.place(index, numbers, count);
    const restored: Held<T>[] = [];
    for (const [place, held] of items.entries()) {
      const numbers = this.numbersOf(held);
      const handle = engine.restore(oracle ? place : held.index, oracle ? NO_NUMBERS : numbers, held.terms.cost);
      restored.push({ ...held, numbers, handle });
      if (place % 256 === 255) yield;
    }
    return restored;
  }

  /** The problem on which the pool's duals can be used. */
  get certified(): CoreProblem<T> | undefined {
    return this.inPool;
  }

  /** Whether the objective has a relaxation that this effort can afford on this pool. */
  get canRelax(): boolean {
    const { engine, candidates } = this.core;
    const work = engine.call('workOfDuals', engine.run, candidates.length + this.pool.start.length);
    return work <= RELAXATION.mostWork * Math.max(this.settings.effort, 0.1);
  }

  /** Whether one greedy is all that can be afforded on gains alone. */
  get isHeavy(): boolean {
    const { core, model, settings, pool } = this;
    const picks = core.picksAt(settings.budget) + pool.start.length;
    return (
      this.oracle !== undefined ||
      (settings.effort > 0 && (this.isReranking || model.isHeavy?.(core.candidates.length, picks) === true))
    );
  }

  /** The caller of such a job waits for it, many times over. A search would add about 1% in 50 times greedy's time. */
  get isReranking(): boolean {
    const { settings, pool, model, width } = this;
    const isSmall = pool.length <= RERANKING.mostItems && width >= RERANKING.leastWidth;
    return isSmall && pool.isWhole && settings.effort <= 1 && model.isHeavy !== undefined && isPlain(settings);
  }

  /** No allocation within this budget has more units. */
  unitsAt(budget: number): number {
    if (typeof this.settings.cost === 'function' && !this.pool.isWhole) return Number.MAX_SAFE_INTEGER;
    const cheapest = this.core.candidates.reduce(
      (least, { terms }) => Math.min(least, terms.cost),
      Number.POSITIVE_INFINITY,
    );
    return Math.floor((budget / cheapest) * (1 + 1e-12));
  }

  close(): void {
    this.inPool?.close();
    this.ownEngine?.dispose();
  }
}
