import type { Backend } from '../engines/engine.js';
import { chooseBackend } from '../engines/index.js';
import { AllotError } from '../errors.js';
import type { Encoder, Model } from '../objectives/objective.js';
import { copyNumbers, NumberList } from '../objectives/shared/number-list.js';
import { Census } from '../problem/census.js';
import type { Settings } from '../problem/settings.js';
import type { Held, Placed, Pool } from '../solve/pool.js';
import { type Capacity, capacityOf } from './capacity.js';
import { type Kept, keptOf } from './kept.js';
import { Carried, type Loose, type Pass } from './pass.js';
import { Reserve } from './reserve.js';

/** A later pass keeps enough items for its bound: this many for each that the allocation has. */
const ITEMS_PER_PICK = 4;
const LEAST_RIVALS = 64;
const LEAST_PASS_EFFORT = 0.25;

export interface Widths {
  width?: number;
  widths?: readonly number[];
}

/** What a run or a merge holds outside any engine: the start, the census, the reserve and an earlier pass. */
export class Stock<T> {
  readonly backend: Backend;
  readonly encoder: Encoder<T>;
  readonly start: Placed<T>[];
  census: Census;
  reserve: Reserve<T>;
  carried: Carried<T> | undefined;
  /** Known from the first item on. */
  model: Model | undefined;
  private readonly scratch = new NumberList();

  /** `itemAt` is how callbacks find an item of the stream. */
  constructor(
    readonly settings: Settings<T>,
    private readonly itemAt: (index: number) => T,
    { width, widths }: Widths,
    pass?: Pass<T>,
  ) {
    this.backend = chooseBackend(settings.engine);
    this.encoder = settings.objective.createEncoder(pass?.width ?? width, pass?.widths ?? widths);
    this.start = settings.start.map(({ item, count }, place) => ({
      index: -1 - place,
      item,
      count,
      numbers: this.encodeStart(item, place),
    }));
    this.census = new Census(settings.budget, settings.groups);
    this.reserve = new Reserve(settings, pass ? this.capacityAfter(pass) : capacityOf(settings, settings.effort));
    if (!pass) return;
    const items = pass.items.map((loose) => this.adopt(loose));
    this.carried = new Carried(pass, items, this.start, (guests) =>
      this.encoder.model((index) => (index < 0 ? (guests.get(index) as T) : itemAt(index))),
    );
    this.begin();
    this.reserve.isWhole = false;
    this.reserve.setTariff(this.carried.pricer);
    if (pass.tariff) this.reserve.startAbove(items, LEAST_RIVALS + ITEMS_PER_PICK * pass.seeds[0].length);
  }

  private capacityAfter({ seeds }: Pass<T>): Capacity {
    const usual = capacityOf(this.settings, this.settings.effort || LEAST_PASS_EFFORT);
    const scale = Math.max(1, (ITEMS_PER_PICK * seeds[0].length) / usual.items);
    return { items: Math.floor(scale * usual.items), numbers: scale * usual.numbers };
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

  adopt({ index, terms, item, stored }: Loose<T>): Kept<T> {
    return keptOf({ index, terms, item, numbers: this.encode(item, index, stored) }, false);
  }

  begin(): Model {
    const { start, encoder } = this;
    if (this.model) return this.model;
    this.model = encoder.model((index) => (index < 0 ? start[-1 - index].item : this.itemAt(index)));
    this.beginReserve();
    return this.model;
  }

  beginReserve(reserve: Reserve<T> = this.reserve): void {
    reserve.begin({
      backend: this.backend,
      model: this.model as Model,
      width: this.encoder.width ?? 0,
      start: this.start,
    });
  }

  /** The numbers of all that it holds, for the encoder to keep their names. */
  get numbers(): Float64Array[] {
    const held = [...this.start, ...this.reserve.held.byIndex.values(), ...(this.carried?.items ?? [])];
    return held.map(({ numbers }) => numbers as Float64Array);
  }

  /** With `core`, the items of the ladder and the shortlist. `length` is that of the input so far. */
  poolWith(core: readonly Held<T>[], length: number, boundAt: (budget: number) => number): Pool<T> {
    const { reserve, carried, settings, start, encoder, backend } = this;
    const byIndex = new Map<number, Held<T>>();
    // Indices of a pass that has not ended may be a shard's own.
    const isComplete = !carried || length === carried.pass.stats.items;
    for (const held of isComplete ? reserve.held.byIndex.values() : []) byIndex.set(held.index, held);
    for (const held of carried?.items ?? core) {
      const numbers = held.numbers ?? byIndex.get(held.index)?.numbers;
      byIndex.set(held.index, numbers === held.numbers ? held : { ...held, numbers });
    }
    const census = carried ? new Census(settings.budget, settings.groups) : this.census;
    if (carried) census.absorb(carried.pass.census);
    const isPriced = isComplete && reserve.isAccounted && reserve.tariff !== undefined;
    return {
      ...{ start, census, encoder, backend, engine: undefined, queries: 0 },
      items: [...byIndex.values()].sort((one, other) => one.index - other.index),
      core: core.length > 0 && byIndex.size > core.length ? new Set(core.map(({ index }) => index)) : undefined,
      seeds: carried?.pass.seeds ?? [],
      isWhole: reserve.isWhole || settings.traits.shortlist === 'all',
      length: carried?.pass.stats.items ?? length,
      outside: {
        boundAt: carried ? (budget) => carried.boundAt(budget) : boundAt,
        dropped: isPriced ? reserve.dropped : undefined,
        lostWeight: reserve.accountsForTargets ? reserve.lostWeight : undefined,
        ...(isPriced && carried?.pricing),
      },
    };
  }
}
