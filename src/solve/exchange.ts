// Prices and exchanges in turn: prices say which items to try and when to stop, and a better value sharpens them.
import { hasPrices, lower, type Prices } from '../proof/lowering.js';
import { Market } from '../proof/market.js';
import { columnsOf, startTerms } from '../proof/sheet.js';
import type { Work } from '../work.js';
import type { Builder, Built } from './builder.js';
import type { Desk, Entry } from './desk.js';

// Work is in plain steps, of which a core does about a billion a second. These are for `effort` 1, and were tuned on
// generated covers, medians, designs and vectors.
const MOST_SETUP_WORK = 4e8;
const PRICING_WORK = 1.5e8;
const LEAST_PRICE_STEPS = 8;
const FIRST_PRICE_STEPS = 40;
const PRICE_STEPS = 400;
const SEARCH = { work: 1e8, rounds: 4 };
/** A cover improves seldom and by whole targets, so its search is longer, and does not give up. */
const COVER_SEARCH = { work: 2e8, rounds: 1 };
/** On a part of the input, that search pays only where this share of the targets is covered. */
const NEARLY_ALL = 0.8;
/** A small pool is searched out sooner. */
const SEARCH_STEPS_PER_ITEM = 200;
/**
 * The search gets all of its work if the bound leaves a `wide` share open, and less in proportion. A bound that is
 * `close` is close enough. A part of the input is worth less care than the whole, unless its prices go on to a pass.
 */
const GAPS = { whole: { wide: 2e-3, close: 1e-4 }, part: { wide: 1e-2, close: 1e-3 } };
/** Rounding in a bound is far below this share of it. */
export const PADDING = 1e-10;

/** Undefined if the objective has no prices, or if they would take too long on this pool. */
export function* openMarket<T>(desk: Desk<T>, effort: number): Work<Market | undefined> {
  const { model, width, entries, pool, settings, tally } = desk;
  const { budget, objective } = settings;
  if (!hasPrices(model) || desk.oracle?.exactGains) return undefined;
  // Small efforts still get the prices of a small pool.
  const scale = Math.max(effort, 0.1);
  if (objective.needsAll && entries.length ** 2 * width > 4 * MOST_SETUP_WORK * scale) return undefined;
  const numbers = [...pool.start.map((placed) => placed.numbers), ...desk.numbers];
  const parts = lower({ model, width, pool: numbers, picks: desk.picksAt(budget), guides: false });
  const setupWork = parts.reduce((sum, part) => sum + (part.setupWork ?? 0), 0);
  const stepWork = parts.reduce((sum, part) => sum + part.stepWork, 0);
  if (setupWork > MOST_SETUP_WORK * scale || LEAST_PRICE_STEPS * stepWork > PRICING_WORK * scale) return undefined;

  const terms = [...pool.start.map(({ count }) => startTerms(count)), ...entries.map((entry) => entry.terms)];
  const market = new Market(pool.backend, parts, () => tally.isStopped === true);
  desk.closeWith(() => market.close());
  yield* market.open(columnsOf(terms, pool.census.limitsAt(budget)).columns);
  return tally.isStopped ? undefined : market;
}

export interface Exchanged {
  best: Built;
  /** On the value less `minRate` times the cost, of any allocation from the pool. */
  bound: number;
  /** On the value. */
  ceiling: number;
  /** The prices of that bound. */
  tariff?: { prices: Prices; rest: number };
}

export function* exchange<T>(
  builder: Builder<T>,
  market: Market,
  start: Built,
  effort: number,
  proves: boolean,
): Work<Exchanged> {
  const { desk, limits } = builder;
  const { pool, entries, settings } = desk;
  const placed = pool.start.length;
  const counts = new Float64Array(placed + entries.length);
  counts.set(pool.start.map(({ count }) => count));
  for (const { of, count } of start.steps) counts[placed + (of as Entry).place] += count;
  market.load(counts, limits.budget, settings.minRate);

  const { wide } = GAPS[pool.isWhole ? 'whole' : 'part'];
  const { close } = GAPS[proves ? 'whole' : 'part'];
  const startValue = desk.startValue();
  const isWhole = settings.minRate === 0 && market.parts.every((part) => part.isWhole && Number.isInteger(part.weight));
  const bound = (): number => {
    const padded = market.bound + PADDING * (Math.abs(market.bound) + settings.minRate * limits.budget);
    return Math.min(isWhole ? Math.floor(padded) : padded, market.ceiling);
  };
  const lowEnough = (): number =>
    market.value + Math.max(isWhole ? 0.999 : 0, (close / Math.max(effort, 1)) * (market.value - startValue));
  const pricing = (steps: number): Work => {
    const scale = (steps / PRICE_STEPS) * Math.max(effort, 0.1);
    return market.price({ work: PRICING_WORK * scale, steps: PRICE_STEPS * scale }, lowEnough());
  };

  yield* pricing(FIRST_PRICE_STEPS);
  let best = start;
  const gap = (bound() - market.value) / Math.max(bound() - startValue, Number.MIN_VALUE);
  const isCloseEnough = !pool.isWhole && !proves && bound() <= lowEnough();
  if (market.isSearchable && gap > 2 * PADDING && !isCloseEnough) {
    const before = market.value;
    const share = effort * Math.min(1, gap / wide) ** 2;
    const steps = share * SEARCH_STEPS_PER_ITEM * entries.length;
    const isCover = market.parts.every((part) => part.isWhole && part.columns);
    const { work, rounds } = isCover && (pool.isWhole || before > NEARLY_ALL * market.ceiling) ? COVER_SEARCH : SEARCH;
    yield* market.search({ work: share * work, steps }, rounds, bound() - 2 * PADDING * Math.abs(bound()));
    if (market.value > before) {
      const found = market.bestCounts();
      const seed = entries.map((of) => ({ of, count: found[placed + of.place] })).filter(({ count }) => count > 0);
      best = yield* builder.challenge(start, seed);
    }
  }
  if (proves && bound() > lowEnough()) yield* pricing(PRICE_STEPS - FIRST_PRICE_STEPS);

  const lost = PADDING * Number(!isWhole) * startValue;
  return {
    best,
    bound: bound() - startValue + lost,
    ceiling: market.ceiling * (1 + PADDING * Number(!isWhole)) - startValue + lost,
    tariff: Number.isFinite(market.bound) ? { prices: market.prices(), rest: market.rest } : undefined,
  };
}
