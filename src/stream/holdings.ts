import type { Item } from '../../assembly/model/item.ts';
import { Counter } from '../../assembly/stream/plan.ts';
import { Engine, instanceFor } from '../engine/engine.js';
import type { Instance } from '../engine/instance.js';
import { AllotError } from '../errors.js';
import type { Encoder, Model, Retained } from '../objectives/definition.js';
import { copyNumbers, NumberList } from '../objectives/shared/number-list.js';
import { type Offers, planOf } from '../problem/plan.js';
import type { Settings } from '../problem/settings.js';
import type { Terms } from '../problem/terms.js';
import { FeasibilityTotals } from '../problem/totals.js';
import { CoreProblem, gather } from '../solve/core-problem.js';
import { withRivals } from '../solve/distinct.js';
import type { Held, Placed, Rates } from '../solve/pool.js';
import type { Candidate } from '../solve/shares.js';
import type { Work } from '../work.js';
import { type Kept, KeptItems, keptOf } from './kept.js';

/** What an earlier encoder of the same stream had settled on. */
export interface Widths {
  width?: number;
  widths?: readonly number[];
}

/** An item apart from any encoder. `stored` is from `Encoder.toStore`. */
export interface Loose<T> {
  index: number;
  terms: Terms;
  item: T;
  stored?: number[];
}

/** The items of the batch that is being fed. */
export interface Arrivals<T> {
  itemAt(index: number): T;
  keep(index: number, handle: Item): Kept<T>;
}

export function loosen<T>({ index, terms, item }: Held<T>, encoder: Encoder<T>, numbers: () => Float64Array): Loose<T> {
  const stored = encoder.toStore?.(numbers());
  return { index, terms, item, stored: stored?.length ? stored : undefined };
}

/** What a pool must do for the time when its first items have expired. */
export interface Outlook {
  /** These stay, and an arriving item gets in if its score is above `least`. */
  needed: Candidate[];
  least: number;
}

/** The items that a pass or a merge holds: the caller's objects here, and their numbers in the engine once there is one. */
export class Holdings<T> {
  readonly instance: Instance;
  readonly start: Placed<T>[];
  readonly totals: FeasibilityTotals;
  readonly kept = new KeptItems<T>();
  /** In a block of a window: how many indices went to other blocks, and the time of each item that it holds. */
  skipped = 0;
  timeOf: ((index: number) => number) | undefined;
  outlook: ((candidates: readonly Candidate[], scores: Float64Array, picks: number) => Outlook) | undefined;
  /** See `CoreProblem`. */
  fixedRates: Rates | undefined;
  /** These two are there from `open` on. */
  engine!: Engine;
  model!: Model;
  /** Items that the engine knows by the indices −1, −2 and so on, as they are no part of its stream. */
  private readonly guests: { item: T; numbers: Float64Array }[];
  private readonly scratch = new NumberList();

  constructor(
    readonly settings: Settings<T>,
    readonly encoder: Encoder<T>,
  ) {
    this.instance = instanceFor(settings.engine);
    this.totals = new FeasibilityTotals(settings.budget, settings.groups);
    this.start = settings.start.map(({ item, count }, place) => ({
      index: -1 - place,
      item,
      count,
      numbers: this.encodeStart(item, place),
    }));
    this.guests = [...this.start];
  }

  private encodeStart(item: T, place: number): Float64Array {
    try {
      // An item in place has no index, so it gets no score.
      return this.encode(item, place, []);
    } catch (error) {
      if (!(error instanceof AllotError) || error.code !== 'item') throw error;
      const { problem, column } = error;
      throw new AllotError('option', `start: ${error.message}`, { option: 'start', position: place, problem, column });
    }
  }

  encode(item: T, index: number, stored?: readonly number[]): Float64Array {
    this.scratch.length = 0;
    this.encoder.encode(item, index, this.scratch, stored);
    return copyNumbers(this.scratch.data.subarray(0, this.scratch.length));
  }

  get isOpen(): boolean {
    return this.engine !== undefined;
  }

  /** Starts the engine. The encoder must know its width by now. */
  open(offers: Offers, arrivals?: Arrivals<T>): void {
    const { encoder, kept, guests } = this;
    const width = encoder.width ?? 0;
    this.model = encoder.model((index) => {
      if (index < 0) return guests[-1 - index].item;
      // Nearly every call is about the arriving item, which is later than all that are kept.
      const known = index <= kept.lastIndex ? kept.byIndex.get(index) : undefined;
      return known ? known.item : (arrivals?.itemAt(index) as T);
    });
    const minimum = encoder.rawMinimum?.(width, true) ?? Number.NEGATIVE_INFINITY;
    this.engine = new Engine(
      this.instance,
      { plan: planOf(this.settings, offers), kernel: this.model, width, minimum },
      {
        retained: (index, handle) => kept.add(arrivals?.keep(index, handle) as Kept<T>),
        released: (index) => kept.byIndex.delete(index),
      },
    );
    for (const placed of this.start) placed.handle = this.engine.place(placed.index, placed.numbers, placed.count);
  }

  /** Brings back an item. In an engine it lives until it is released and no list holds it. */
  adopt({ index, terms, item, stored }: Loose<T>, numbers = this.encode(item, index, stored)): Kept<T> {
    const handle = this.isOpen ? this.engine.restore(index, numbers, terms.cost) : undefined;
    const kept = keptOf({ index, terms, item, handle, numbers: handle ? undefined : numbers }, false);
    this.kept.add(kept);
    return kept;
  }

  release(adopted: readonly Held<T>[]): void {
    for (const { handle } of this.isOpen ? adopted : [])
      this.engine.call('releaseItem', this.engine.run, handle as Item);
  }

  /** Holds an item of an earlier pass, whose index the stream may have too. */
  invite({ index, terms, item, stored }: Loose<T>): Held<T> {
    const numbers = this.encode(item, index, stored);
    const handle = this.engine.place(-this.guests.push({ item, numbers }), numbers, 0, terms.cost);
    return { index, terms, item, handle };
  }

  /** Valid until the next call of the engine. */
  readonly numbersOf = ({ numbers, handle }: Held<T>): Float64Array => numbers ?? this.engine.numbersOf(handle as Item);

  /** For the encoder to keep their names. */
  readonly allNumbers: Retained = (from) => {
    const numbers = this.guests.map((guest) => guest.numbers);
    for (const kept of this.kept.byIndex.values()) if (kept.index >= from) numbers.push(this.numbersOf(kept));
    return numbers;
  };

  /** Each once, in the order of the stream. */
  heldAt(indices: ArrayLike<number>): Kept<T>[] {
    const held: Kept<T>[] = [];
    let last = -1;
    for (const index of new Float64Array(indices).sort()) {
      if (index > last) held.push(this.kept.get(index));
      last = Math.max(last, index);
    }
    return held;
  }

  /** Under `distinct`, a copy that another always beats is left out. */
  problemOn(items: readonly Held<T>[]): CoreProblem<T> {
    const { settings } = this;
    const rivals = settings.distinct
      ? withRivals(items, this.model, this.numbersOf, settings.groups, this.timeOf)
      : undefined;
    const problem = new CoreProblem(
      this.engine,
      items,
      this.totals.limitsAt(settings.budget),
      rivals && ((held) => rivals.get(held)),
    );
    problem.fixedRates = this.fixedRates;
    return problem;
  }

  gather(items: readonly Held<T>[]): Work {
    return gather(this.engine, [...this.start, ...items]);
  }

  /** Gives a problem's solution a role in the run. */
  install(role: number, problem: CoreProblem<T>): void {
    this.engine.call('install', this.engine.run, role, problem.call('allocationIn'));
  }

  /** Counts gains that were asked for outside the stream, and brings the ladder in line with the best allocation. */
  settle(queries: number): void {
    this.engine.setCounter(Counter.Queries, this.engine.counter(Counter.Queries) + queries);
    this.engine.call('settle', this.engine.run);
  }

  dispose(): void {
    if (this.isOpen) this.engine.dispose();
  }
}
