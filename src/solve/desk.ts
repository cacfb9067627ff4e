import type { Engine } from '../engines/engine.js';
import type { Model, Oracle } from '../objectives/objective.js';
import { copyNumbers } from '../objectives/shared/number-list.js';
import { planOf } from '../problem/plan.js';
import { isPlain, type Settings } from '../problem/settings.js';
import { hasPrices } from '../proof/lowering.js';
import type { Work } from '../work.js';
import { withRivals } from './distinct.js';
import type { Held, Placed, Pool } from './pool.js';
import { type Candidate, type Gains, type Tally, Trial } from './trial.js';

/** Up to so many embeddings, of at least this width, are the matches of one search. */
const RERANKING = { mostItems: 128, leastWidth: 256 };

export interface Entry<T = unknown> extends Candidate {
  handle: unknown;
  readonly held: Held<T>;
  /** Among the desk's entries. */
  readonly place: number;
}

/** Puts what is in place under every allocation of the engine. */
export function installStart(engine: Engine, start: readonly Placed[]): void {
  if (start.length === 0) return;
  const trial = new Trial(engine);
  try {
    for (const { index, numbers, count } of start) {
      const terms = { cap: count, cost: 1, min: 0, group: null };
      trial.add({ index, terms, handle: engine.restoreItem(index, numbers, 1) }, count, 0);
    }
    engine.install('start', trial.allocation);
  } finally {
    trial.release();
  }
}

/** A pool laid out for the final solve: its items, and the quickest way to their gains. */
export class Desk<T> {
  readonly model: Model;
  readonly width: number;
  readonly entries: Entry<T>[];
  readonly byIndex = new Map<number, Entry<T>>();
  gains!: Gains;
  oracle: Oracle | undefined;
  private readonly copies = new Map<Held<T>, Float64Array>();
  private readonly cleanups: (() => void)[] = [];

  constructor(
    readonly pool: Pool<T>,
    readonly settings: Settings<T>,
    readonly tally: Tally,
  ) {
    const { items, start, encoder } = pool;
    const itemAt = (index: number): T =>
      index < 0 ? start[-1 - index].item : (this.byIndex.get(index)?.held ?? items[index]).item;
    const over = settings.objective.needsAll ? encoder.modelOver?.(items.map(this.numbersOf), itemAt) : undefined;
    this.model = over ?? encoder.model(itemAt);
    this.width = encoder.width ?? 0;
    const distinct = settings.distinct ? withRivals(items, this.model, this.numbersOf, settings.groups) : undefined;
    const standing = distinct ? items.filter((held) => distinct.has(held)) : items;
    this.entries = standing.map((held, place) => ({
      index: held.index,
      terms: distinct?.get(held) ?? held.terms,
      handle: held.handle,
      held,
      place,
    }));
    for (const entry of this.entries) this.byIndex.set(entry.index, entry);
  }

  readonly numbersOf = (held: Held<T>): Float64Array => {
    const known = held.numbers ?? this.copies.get(held);
    if (known) return known;
    const copy = copyNumbers((this.pool.engine as Engine).numbers(held.handle));
    this.copies.set(held, copy);
    return copy;
  };

  get numbers(): Float64Array[] {
    return this.entries.map(({ held }) => this.numbersOf(held));
  }

  get hasPrices(): boolean {
    return hasPrices(this.model);
  }

  /** The caller of such a job waits for it, many times over. A search would add about 1% in 50 times greedy's time. */
  get isReranking(): boolean {
    const { settings, pool, model, width } = this;
    const isSmall = pool.length <= RERANKING.mostItems && width >= RERANKING.leastWidth;
    return isSmall && pool.isWhole && settings.effort <= 1 && model.createOracle !== undefined && isPlain(settings);
  }

  /** About how many items an allocation within this budget holds. */
  picksAt(budget: number): number {
    const { entries } = this;
    const usualCost = entries.reduce((sum, { terms }) => sum + terms.cost, 0) / entries.length;
    return Math.max(1, Math.min(entries.length, Math.ceil(budget / usualCost)));
  }

  *open(): Work {
    const { pool, settings, model } = this;
    const effort = settings.effort || Number(settings.objective.needsAll === true);
    if (model.createOracle && effort > 0) {
      const view = { pool: this.numbers, start: pool.start, effort, engine: pool.backend.name };
      const making = model.createOracle({
        ...view,
        expected: this.picksAt(settings.budget),
        isReranking: this.isReranking,
      });
      this.oracle = yield* unlessStopped(making, this.tally);
    }
    if (this.oracle) this.useOracle(this.oracle);
    else yield* this.useEngine(pool.engine ?? this.startEngine());
  }

  private useOracle(oracle: Oracle): void {
    this.cleanups.push(() => oracle.dispose());
    for (const entry of this.entries) entry.handle = entry.place;
    this.gains = {
      createAllocation: () => oracle.createState(),
      gain: (state, place, held, count) => oracle.gain(state, place as number, held, count),
      add: (state, place, held, count) => oracle.add(state, place as number, held, count),
      release: (state) => oracle.dropState(state),
    };
  }

  private startEngine(): Engine {
    const engine = this.pool.backend.start({
      plan: { ...planOf(this.settings), headroom: 0 },
      model: this.model,
      width: this.width,
      minimum: Number.NEGATIVE_INFINITY,
      listener: { retained(): void {}, released(): void {} },
    });
    this.cleanups.push(() => engine.dispose());
    installStart(engine, this.pool.start);
    return engine;
  }

  /** The items that the engine lacks are its guests until the desk is closed. */
  private *useEngine(engine: Engine): Work {
    const guests = engine.createAllocation();
    this.cleanups.push(() => engine.release(guests));
    this.gains = engine;
    for (const entry of this.entries) {
      if (entry.handle !== undefined) continue;
      entry.handle = engine.restoreItem(entry.index, this.numbersOf(entry.held), entry.terms.cost);
      engine.add(guests, entry.handle, 0, 0, 0);
      if (entry.place % 1024 === 1023) yield;
    }
  }

  /** What the start is worth on its own. */
  startValue(): number {
    if (this.pool.start.length === 0) return 0;
    const kernel = this.model.createKernel();
    const state = kernel.createState();
    let value = 0;
    for (const { index, numbers, count } of this.pool.start) {
      kernel.select({ index, data: numbers, start: 0, length: numbers.length, retained: true });
      value += kernel.gain(state, 0, count);
      kernel.add(state, 0, count);
    }
    return value;
  }

  closeWith(cleanup: () => void): void {
    this.cleanups.push(cleanup);
  }

  close(): void {
    for (const cleanup of this.cleanups.splice(0).reverse()) cleanup();
  }
}

function* unlessStopped<Outcome>(work: Work<Outcome | undefined>, tally: Tally): Work<Outcome | undefined> {
  try {
    while (!tally.isStopped) {
      const step = work.next();
      if (step.done) return step.value;
      yield;
    }
    return undefined;
  } finally {
    work.return(undefined);
  }
}
