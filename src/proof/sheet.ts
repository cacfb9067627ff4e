import { FractionalKnapsack } from '../engines/portable/fractional-knapsack.js';
import { Sheet } from '../engines/portable/sheet.js';
import type { Limits } from '../problem/ledger.js';
import type { Terms } from '../problem/terms.js';

/** The arguments of a `Sheet`: caps, floors, costs and groups by item, then minimums and maximums by group. */
export type Columnar = ConstructorParameters<typeof Sheet>;

/** What is in place is an item that is fixed and free. */
export function startTerms(count: number): Terms {
  return { cap: count, min: count, cost: 0, group: null };
}

export function columnsOf(
  terms: readonly Terms[],
  { groups, minimums }: Limits,
): { columns: Columnar; names: string[] } {
  const places = new Map<string, number>();
  const placeOf = ({ group }: Terms): number => {
    if (group === null || !groups?.isLimited) return -1;
    return places.get(group) ?? places.set(group, places.size).size - 1;
  };
  const column = (read: (one: Terms) => number): Float64Array => new Float64Array(terms.map(read));
  const byItem = [
    column(({ cap }) => cap),
    column(({ min }) => min),
    column(({ cost }) => cost),
    column(placeOf),
  ] as const;
  const names = [...places.keys()];
  const least = Float64Array.from(names, (group) => minimums.get(group) ?? 0);
  return { columns: [...byItem, least, Float64Array.from(names, (group) => groups?.maxOf(group) as number)], names };
}

export interface BestWorth {
  /** Less `minRate` times the cost. */
  total: number;
  /** The worth for each unit of cost at which an item of this group just gets units. */
  cutoffs: Map<string | null, number>;
}

/** The most worth that the limits allow, if units could be cut. */
export function bestWorth(terms: readonly Terms[], worths: Float64Array, limits: Limits, minRate: number): BestWorth {
  const { columns, names } = columnsOf(terms, limits);
  const sheet = Object.assign(new Sheet(...columns), { budget: limits.budget, minRate });
  const knapsack = new FractionalKnapsack(sheet);
  const total = knapsack.solve(worths, sheet.caps);
  const cutoffs = new Map<string | null, number>([[null, knapsack.marginal]]);
  for (const [place, group] of names.entries()) {
    if (!Number.isNaN(knapsack.groupMarginals[place])) cutoffs.set(group, knapsack.groupMarginals[place]);
  }
  return { total, cutoffs };
}
