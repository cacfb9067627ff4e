// How much each item of a full reserve is worth for its cost, at prices that suit the reserve as a whole.
import type { Backend } from '../engines/engine.js';
import type { Model } from '../objectives/objective.js';
import type { Limits } from '../problem/ledger.js';
import type { Terms } from '../problem/terms.js';
import type { Pricer } from '../proof/kinds/kind.js';
import { hasPrices, lower, type Prices, type WeightedPart } from '../proof/lowering.js';
import { Market } from '../proof/market.js';
import { bestWorth, columnsOf, startTerms } from '../proof/sheet.js';
import type { Held, Placed } from '../solve/pool.js';
import { complete } from '../work.js';

/** Frank–Wolfe steps for the first prices. A sorted stream needs new ones often, so later ones get fewer. */
const FIRST_STEPS = 300;
const LEAST_STEPS = 12;
/** Where steps are dear, rough prices do: targets are many then, and few items share one. */
const LEAST_DEAR_STEPS = 4;
/** At `effort` 1. A larger reserve needs as many steps, and each takes longer. */
const WORK = 4e7;

export interface Ground {
  backend: Backend;
  model: Model;
  width: number;
  start: readonly Placed[];
  limits: Limits;
}

/** Ranking needs no feasible allocation, so it leaves the floors to the gate. */
function withoutFloor({ terms }: Held): Terms {
  return terms.min > 0 ? { ...terms, min: 0 } : terms;
}

export function guidingParts({ model, width, start }: Ground, items: readonly Held[]): WeightedPart[] {
  const pool = [...start, ...items].map(({ numbers }) => numbers as Float64Array);
  return lower({ model, width, pool, picks: 1, guides: true });
}

export interface Appraisal {
  parts: WeightedPart[];
  prices: Prices;
  worths: Float64Array;
}

/** Undefined where prices would take too long, or need an allocation to start from, as those of `facility` do. */
export function appraise(
  ground: Ground,
  items: readonly Held[],
  renewals: number,
  effort: number,
): Appraisal | undefined {
  const most = WORK * Math.max(effort, 1);
  const { backend, model, start, limits } = ground;
  if (!hasPrices(model)) return undefined;
  const parts = guidingParts(ground, items);
  const stepWork = parts.reduce((sum, part) => sum + (part.setupWork ? most : part.stepWork), 0);
  if (4 * stepWork > most && !parts.every((part) => part.columns)) return undefined;
  const terms = [...start.map(({ count }) => startTerms(count)), ...items.map(withoutFloor)];
  const market = new Market(backend, parts);
  try {
    complete(market.open(columnsOf(terms, limits).columns));
    market.load(
      terms.map(({ min }) => min),
      limits.budget,
      0,
    );
    const steps = Math.max(LEAST_STEPS, Math.floor(FIRST_STEPS / Math.max(1, renewals / 8)));
    const work = FIRST_STEPS * stepWork <= most ? most : Math.max(most / 3, LEAST_DEAR_STEPS * stepWork);
    complete(market.price({ work, steps }, Number.NEGATIVE_INFINITY, true));
    return Number.isFinite(market.bound)
      ? { parts, prices: market.prices(), worths: market.worths().subarray(start.length) }
      : undefined;
  } finally {
    market.close();
  }
}

export function worthsAt(tariff: Pricer | undefined, items: readonly Held[]): Float64Array {
  const worthOf = ({ numbers, index }: Held): number =>
    tariff?.worthOf(numbers as Float64Array, 0, numbers?.length ?? 0, index) ?? 0;
  return new Float64Array(items.map(worthOf));
}

/** What an item's worth for its cost must exceed, for its group or else for null. */
export type Bars = Map<string | null, number>;

export interface Ranking {
  /** The items' places, by how far each is above what gets units in its group. */
  order: number[];
  rates: number[];
  /** The bars that the first `count` pass, or meet. */
  barsFor(count: number): Bars;
}

export function rank(items: readonly Held[], worths: Float64Array, limits: Limits): Ranking {
  const { cutoffs } = bestWorth(items.map(withoutFloor), worths, limits, 0);
  const cutoffOf = (group: string | null): number => cutoffs.get(group) ?? (cutoffs.get(null) as number);
  const rates = items.map(({ terms }, place) => worths[place] / terms.cost);
  const leads = items.map(({ terms }, place) => rates[place] - cutoffOf(terms.group));
  // Without prices the later ones stay, as they passed a higher bar.
  const order = items.map((_, place) => place).sort((one, other) => leads[other] - leads[one] || other - one);
  const barsFor = (count: number): Bars => {
    const lead = leads[order[Math.min(count, order.length) - 1]] ?? 0;
    return new Map(Array.from(cutoffs, ([group, cutoff]) => [group, Math.min(cutoff + lead, Number.MAX_VALUE)]));
  };
  return { order, rates, barsFor };
}

/**
 * The items after the first `count` that bring a target which none before them has, if they are at most `most`.
 * While every target seen has an item in the reserve, the weight of all targets is known, and bounds the value.
 */
export function witnessesAfter(
  ground: Ground,
  ranked: readonly Held[],
  count: number,
  most: number,
): Set<Held> | undefined {
  const witnesses = new Set<Held>();
  for (const { lists } of guidingParts({ ...ground, start: [] }, ranked)) {
    const [starts, targets] = lists();
    // Targets are numbered as they first appear.
    for (let place = 0, known = -1; place < ranked.length; place++) {
      for (let at = starts[place]; at < starts[place + 1]; at++) {
        if (targets[at] > known && place >= count) witnesses.add(ranked[place]);
        known = Math.max(known, targets[at]);
      }
    }
  }
  return witnesses.size <= most ? witnesses : undefined;
}
