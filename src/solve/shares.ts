import type { Item } from '../../assembly/model/item.ts';
import { Account } from '../problem/amounts.js';
import type { Terms } from '../problem/terms.js';
import type { Held } from './pool.js';

/** An item that may get units in one problem. */
export interface Candidate<T = unknown> {
  readonly index: number;
  readonly terms: Terms;
  /** Among the problem's candidates. */
  readonly place: number;
  readonly handle: Item | undefined;
  readonly held: Held<T>;
}

export interface Share {
  of: Candidate;
  count: number;
}

/** Units, and what they add to those before them. */
export interface Portion extends Share {
  gain: number;
}

export function totalGain(portions: readonly { gain: number }[]): number {
  return portions.reduce((sum, { gain }) => sum + gain, 0);
}

export function totalCost(shares: readonly { of: { terms: Terms }; count: number }[]): number {
  const account = new Account();
  for (const { of, count } of shares) account.add(count * of.terms.cost);
  return account.total;
}

export function rateOf({ of, count, gain }: Portion): number {
  return gain / count / of.terms.cost;
}

/** One portion for each item, the best for its cost first. */
export function byRate(portions: readonly Portion[]): Portion[] {
  return fold(portions).sort((one, other) => rateOf(other) - rateOf(one));
}

/** One portion for each item, in the order first picked. */
export function fold<Of>(
  portions: readonly { of: Of; count: number; gain: number }[],
): { of: Of; count: number; gain: number }[] {
  const byItem = new Map<Of, { of: Of; count: number; gain: number }>();
  for (const { of, count, gain } of portions) {
    const before = byItem.get(of);
    byItem.set(of, { of, count: count + (before?.count ?? 0), gain: gain + (before?.gain ?? 0) });
  }
  return [...byItem.values()];
}
