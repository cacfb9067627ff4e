// A further pass prices every item at the prices that the last one ended with. That bounds the whole input, and brings
// the items that the pool lacked: column generation, as in Gilmore and Gomory (1961).
import type { Model } from '../objectives/objective.js';
import type { StoredCensus } from '../problem/census.js';
import type { Terms } from '../problem/terms.js';
import type { Pricer } from '../proof/kinds/kind.js';
import { lower, type Prices, pricerOf } from '../proof/lowering.js';
import type { Counts, Held, Outside, Placed } from '../solve/pool.js';
import type { Stats } from '../types.js';

/** An item apart from any encoder. `stored` is from `Encoder.toStore`. */
export interface Loose<T> {
  index: number;
  terms: Terms;
  item: T;
  stored?: number[];
}

/** What a pass hands to the next. */
export interface Pass<T> {
  /** Of the passes so far. */
  number: number;
  width: number;
  widths?: readonly number[];
  items: Loose<T>[];
  /** The allocation for the whole budget comes first. */
  seeds: Counts[];
  bounds: [budget: number, bound: number][];
  /** Without one, an item is worth what it gains on top of the first seed. */
  tariff: { prices: Prices; rest: number } | null;
  census: StoredCensus;
  hasLadder: boolean;
  stats: Stats;
}

/** The items of an earlier pass, and its prices, for one encoder. */
export class Carried<T> {
  readonly pricer: Pricer;

  /** `modelWith` makes the model, for callbacks that find these items under these indices. */
  constructor(
    readonly pass: Pass<T>,
    readonly items: Held<T>[],
    start: readonly Placed<T>[],
    modelWith: (guests: Map<number, T>) => Model,
  ) {
    const guests = new Map(start.map(({ index, item }) => [index, item]));
    const model = modelWith(guests);
    if (pass.tariff) {
      const pool = [...start, ...items].map(({ numbers }) => numbers as Float64Array);
      this.pricer = pricerOf(lower({ model, width: pass.width, pool, picks: 1, guides: false }), pass.tariff.prices);
      return;
    }
    // A shard's indices are its own, so the allocation's items get some that no stream has.
    const counts = new Map(pass.seeds[0]);
    const chosen = items.filter(({ index }) => counts.has(index));
    const base = chosen.map(({ index, item, numbers }, place) => {
      return {
        index: -1 - start.length - place,
        item,
        numbers: numbers as Float64Array,
        count: counts.get(index) as number,
      };
    });
    for (const { index, item } of base) guests.set(index, item);
    this.pricer = gainPricer(model, [...start, ...base]);
  }

  boundAt(budget: number): number {
    return this.pass.bounds.reduce(
      (least, [at, bound]) => (at >= budget ? Math.min(least, bound) : least),
      Number.POSITIVE_INFINITY,
    );
  }

  /** For a pass that has read all of the input. */
  get pricing(): Pick<Outside, 'priced' | 'base'> {
    const { tariff, seeds } = this.pass;
    if (!tariff) return { base: seeds[0] };
    const worthOf = (numbers: Float64Array): number => this.pricer.worthOf(numbers, 0, numbers.length);
    return { priced: (pool) => ({ rest: tariff.rest, worths: Float64Array.from(pool, worthOf) }) };
  }
}

function gainPricer(model: Model, base: readonly Placed[]): Pricer {
  const kernel = model.createKernel();
  const state = kernel.createState();
  for (const { index, numbers, count } of base) {
    kernel.select({ index, data: numbers, start: 0, length: numbers.length, retained: true });
    kernel.add(state, 0, count);
  }
  return {
    worthOf(data, start, end, index = 0): number {
      kernel.select({ index, data: data as Float64Array, start, length: end - start, retained: false });
      return kernel.gain(state, 0, 1);
    },
  };
}
