// Under general limits each row has a multiplier, and a unit's charge is the sum of multiplier times use over its rows.
// A pool's thresholds and a certificate's rates are multipliers too. docs/algorithms.md has the argument.
import type { GroupLimits } from '../problem/groups.js';
import type { Limits, Rows } from '../problem/limits.js';
import type { Rates } from './pool.js';

/** Among rates, a second statement of its own: no item is worth more than this for its cost, whatever else it uses. */
export const PLAIN = '*';

/** For each candidate. `minRate` is charged on top of the budget's multiplier. */
export function chargesAt({ lists }: Rows, multipliers: Float64Array, minRate = 0): Float64Array {
  const [, , costs, starts, rows, amounts] = lists;
  const charges = new Float64Array(costs.length);
  for (let place = 0; place < costs.length; place++) {
    charges[place] = (multipliers[0] + minRate) * costs[place];
    for (let at = starts[place]; at < starts[place + 1] && rows[at] < multipliers.length; at++)
      charges[place] += multipliers[rows[at]] * amounts[at];
  }
  return charges;
}

/** Before there are multipliers, all the rows of one limit together are charged like the budget. */
export function plainWeights(rows: Rows, limits: Limits): Float64Array {
  const groups = limits.groups as GroupLimits;
  const capacities = groups.list.map(() => 0);
  for (const row of rows.groups.keys()) capacities[groups.placeOf(row)] += groups.maxOf(row);
  const rates = Array.from(rows.groups.keys(), (row) => limits.budget / (capacities[groups.placeOf(row)] || 1));
  return chargesAt(rows, Float64Array.from([1, ...rates]));
}

export function ratesOf({ groups: rows }: Rows, multipliers: Float64Array): Rates {
  return new Map([null, ...rows.keys()].map((row, at) => [row, multipliers[at]]));
}

export function scaled(rates: Rates, scale: number): Rates {
  return new Map(Array.from(rates, ([row, rate]) => [row, scale * rate]));
}

/**
 * Rates that charge no item less, and lie nearer to `towards`. No item uses more of a limit than `densest` times its
 * cost, so where the budget's rate has room to rise, those of a limit's rows can fall.
 */
export function shifted(rates: Rates, towards: Rates, { groups, densest }: Limits): Rates {
  const room = (towards.get(null) ?? 0) - (rates.get(null) ?? 0);
  if (!groups?.isGeneral || !(room > 0)) return rates;
  const needs = groups.list.map(() => 0);
  const own = [...rates].filter(([row]) => row !== null && row !== PLAIN) as [string, number][];
  for (const [row, rate] of own)
    needs[groups.placeOf(row)] = Math.max(needs[groups.placeOf(row)], rate - (towards.get(row) ?? 0));
  const needed = needs.reduce((sum, need, place) => sum + need * (densest[place] ?? 0), 0);
  if (!(needed < Number.POSITIVE_INFINITY)) return rates;
  const share = Math.min(room / needed, 1);
  const lowered = own.map(([row, rate]) => [row, rate - share * needs[groups.placeOf(row)]] as const);
  return new Map([...rates, ...lowered]).set(null, (rates.get(null) ?? 0) + share * needed);
}

/** There is no end of groups, so those of a limit that are not `kept` share one entry, with the highest of their rates. */
export function folded(rates: Rates, { groups }: Limits, isKept: (row: string) => boolean): Rates {
  const fewer: Rates = new Map();
  for (const [row, rate] of rates) {
    const key =
      row === null || (row === PLAIN && groups?.isGeneral) || isKept(row)
        ? row
        : groups?.dividesMoney
          ? null
          : `${groups?.placeOf(row)}*`;
    fewer.set(key, Math.min(Math.max(rate, fewer.get(key) ?? rate), Number.MAX_VALUE));
  }
  return fewer;
}

/** For each row, the rate of the one item that stands in for those `dropped`. */
function outsideOf(dropped: Rates, { groups: rows }: Rows, limits: Limits): Float64Array {
  const { groups, densest } = limits;
  const rates = folded(dropped, limits, (row) => rows.has(row));
  const outside = new Float64Array(rows.size + 1).fill(Number.NEGATIVE_INFINITY);
  // The budget answers for the rows that the problem lacks.
  const others = groups?.isGeneral ? groups.list.map((_, place) => Math.max(rates.get(`${place}*`) ?? 0, 0)) : [];
  outside[0] = others.reduce((sum, rate, place) => sum + rate * (densest[place] ?? 0), rates.get(null) ?? outside[0]);
  for (const [row, at] of rows)
    outside[at] = (rates.get(row) ?? outside[at]) - (others[groups?.placeOf(row) ?? 0] ?? 0);
  return outside;
}

/** The bound that `solve` gives with stand-ins for the dropped items, at `scale` times their rates. */
export function boundWith(
  dropped: Rates,
  scale: number,
  { rows, limits }: { rows: Rows; limits: Limits },
  solve: (outside: Float64Array) => number,
  multipliers: () => Float64Array,
): number {
  const rates = scaled(dropped, scale);
  if (!limits.groups?.isGeneral || rates.size < 2) return solve(outsideOf(rates, rows, limits));
  solve(outsideOf(new Map(), rows, limits));
  const nearer = shifted(rates, ratesOf(rows, multipliers()), limits);
  const plain: Rates = new Map([...scaled(rates, 0), [null, rates.get(PLAIN) as number]]);
  return Math.min(...Array.from(new Set([rates, nearer, plain]), (some) => solve(outsideOf(some, rows, limits))));
}
