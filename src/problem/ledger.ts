import { slackOf, unitsWithin } from '../engines/portable/money.js';
import { Account } from './amounts.js';
import type { GroupLimits } from './groups.js';
import type { Terms } from './terms.js';

/** What an allocation may spend. */
export interface Limits {
  budget: number;
  groups: GroupLimits | undefined;
  /** What must be spent on each group that has a minimum. */
  minimums: ReadonlyMap<string, number>;
}

/** The most that the items of a group may spend, or those of none. */
export function mostOn({ budget, groups }: Limits, group: string | null): number {
  return Math.min(budget, group === null ? budget : (groups?.maxOf(group) ?? budget));
}

/** What one allocation has spent. It keeps back what the groups still lack of their minimums. */
export class Ledger {
  /** How many groups are under their minimums. */
  owing: number;
  private readonly total = new Account();
  private readonly owed = new Account();
  private readonly byGroup = new Map<string, Account>();
  private readonly winners = new Map<number, { terms: Terms; units: number }>();

  constructor(readonly limits: Limits) {
    this.owing = limits.minimums.size;
    for (const least of limits.minimums.values()) this.owed.add(least);
  }

  get spent(): number {
    return this.total.total;
  }

  spentOn(group: string): number {
    return this.byGroup.get(group)?.total ?? 0;
  }

  owedTo(group: string | null): number {
    const least = group === null ? undefined : this.limits.minimums.get(group);
    if (least === undefined) return 0;
    const lacking = least - this.spentOn(group as string);
    return lacking > slackOf(least) ? lacking : 0;
  }

  /** Of the budget, for an item of this group. */
  room(group: string | null = null): number {
    const left = this.limits.budget - this.spent;
    if (this.owing === 0) return left;
    const own = this.owedTo(group);
    return this.owing === 1 && own > 0 ? left : left - (this.owed.total - own);
  }

  /** How many more units the item's group may take. */
  unitsInGroup({ cost, group }: Terms): number {
    const most = group === null ? undefined : this.limits.groups?.maxOf(group);
    if (most === undefined || most === Number.POSITIVE_INFINITY) return Number.POSITIVE_INFINITY;
    return unitsWithin(most - this.spentOn(group as string), cost, most);
  }

  /** How many more units fit, of an item that has `held`. */
  unitsOf(terms: Terms, held: number): number {
    if (terms.rivals !== undefined && (this.winners.get(terms.rivals)?.terms ?? terms) !== terms) return 0;
    const units = Math.min(terms.cap - held, unitsWithin(this.room(terms.group), terms.cost, this.limits.budget));
    return terms.group === null ? units : Math.min(units, this.unitsInGroup(terms));
  }

  /** The fewest more units that would bring the item's group to its minimum. */
  unitsOwed({ cost, group }: Terms): number {
    const owed = this.owedTo(group);
    return owed > 0 ? Math.ceil((owed - slackOf(this.limits.minimums.get(group as string) as number)) / cost) : 0;
  }

  /** A negative count takes units back. */
  pay(terms: Terms, count: number): void {
    const { cost, group, rivals } = terms;
    this.total.add(count * cost);
    if (rivals !== undefined) {
      const units = (this.winners.get(rivals)?.units ?? 0) + count;
      if (units > 0) this.winners.set(rivals, { terms, units });
      else this.winners.delete(rivals);
    }
    if (group === null) return;
    const before = this.owedTo(group);
    const account = this.byGroup.get(group) ?? new Account();
    this.byGroup.set(group, account);
    account.add(count * cost);
    const after = this.owedTo(group);
    this.owed.add(-before);
    this.owed.add(after);
    this.owing += Number(after > 0) - Number(before > 0);
  }
}
