// What must be known of all the items, kept or not, to tell whether the limits can be met.
import { unitsWithin } from '../../assembly/model/money.ts';
import { AllotError } from '../errors.js';
import type { Note } from '../notes.js';
import { Account, exceeds, excess, onPaper } from './amounts.js';
import type { GroupLimits } from './groups.js';
import type { Limits } from './limits.js';
import type { Terms } from './terms.js';

/** `most` is what the group's items could take together, up to the budget for each. */
type GroupCount = { floors: Account; most: Account };
/** Past this many groups, only those that can still be paid for are counted. */
const MOST_GROUPS = 100_000;

export interface SavedTotals {
  floors: number;
  dearest: number;
  groups: [group: string, floors: number, most: number][];
  densest?: number[];
}

export class FeasibilityTotals {
  /** The highest cost of a unit that the budget could pay. */
  dearest = 0;
  private readonly densest: number[];
  private readonly floors = new Account();
  private readonly byGroup = new Map<string, GroupCount>();

  constructor(
    private readonly budget: number,
    private readonly groups: GroupLimits | undefined,
  ) {
    this.densest = groups?.isGeneral ? groups.list.map(() => 0) : [];
  }

  add(terms: Terms): void {
    const { cost, min, group, uses } = terms;
    if (cost > this.dearest && unitsWithin(this.budget, cost, this.budget) > 0) this.dearest = cost;
    if (min > 0) this.floors.add(min * cost);
    if (group !== null) this.addUse(terms, group, cost);
    if (!uses || !this.groups?.isGeneral) return;
    for (const [row, amount] of uses) {
      const place = this.groups.placeOf(row);
      this.densest[place] = Math.max(this.densest[place], amount / cost);
      this.addUse(terms, row, amount);
    }
  }

  private addUse({ cap, cost, min }: Terms, row: string, amount: number): void {
    if (min > 0 || this.groups?.isNotable(row))
      this.addToGroup(row, min * amount, Math.min(cap, unitsWithin(this.budget, cost, this.budget)) * amount);
  }

  private addToGroup(group: string, floors: number, most: number): void {
    let count = this.byGroup.get(group);
    if (!count) {
      const { size } = this.byGroup;
      const least = Math.max(this.floors.total, this.groups?.dividesMoney ? size * this.groups.list[0].least.usual : 0);
      if (size > MOST_GROUPS && exceeds(least, this.budget)) return;
      count = { floors: new Account(), most: new Account() };
      this.byGroup.set(group, count);
    }
    count.floors.add(floors);
    count.most.add(most);
  }

  absorb({ floors, dearest, groups, densest = [] }: SavedTotals): void {
    for (const [place, ratio] of densest.entries()) this.densest[place] = Math.max(this.densest[place], ratio);
    this.floors.add(floors);
    this.dearest = Math.max(this.dearest, dearest);
    for (const group of groups) this.addToGroup(...group);
  }

  save(): SavedTotals {
    const groups: SavedTotals['groups'] = [];
    for (const [group, { floors, most }] of this.byGroup) groups.push([group, floors.total, most.total]);
    return {
      floors: this.floors.total,
      dearest: this.dearest,
      groups,
      ...(this.groups?.isGeneral && { densest: [...this.densest] }),
    };
  }

  limitsAt(budget: number): Limits {
    const { groups } = this;
    const minimums = new Map<string, number>();
    for (const group of groups ? [...groups.names, ...this.byGroup.keys()] : []) {
      const least = groups?.minOf(group) ?? 0;
      // A minimum for all groups is for those that have items.
      const applies = this.byGroup.has(group) || least !== groups?.list[groups.placeOf(group)].least.usual;
      if (least > 0 && applies) minimums.set(group, least);
    }
    return { budget, groups, minimums, densest: this.densest };
  }

  /** No allocation within the limits costs less. */
  get leastSpend(): number {
    return this.dearestMinimums().spend;
  }

  /** The rows of the limit on money whose minimums cost most, with the floors. */
  private dearestMinimums(): { spend: number; rows: string[] } {
    const { groups } = this;
    let dearest = { spend: this.floors.total, rows: [] as string[] };
    for (const [place, { use }] of groups?.list.entries() ?? []) {
      const least = new Account(this.floors.total);
      const own = [...this.limitsAt(0).minimums].filter(([row]) => use === undefined && groups?.placeOf(row) === place);
      for (const [row, minimum] of own) least.add(Math.max(minimum - (this.byGroup.get(row)?.floors.total ?? 0), 0));
      if (least.total > dearest.spend) dearest = { spend: least.total, rows: own.map(([row]) => row) };
    }
    return dearest;
  }

  /** While items are unread, they may still fill a group. */
  requireFeasible(budget: number, partial: boolean): void {
    const groups = this.groups as GroupLimits;
    for (const [row, count] of this.byGroup) {
      const [floors, most] = [onPaper(count.floors.total), groups.maxOf(row)];
      if (!exceeds(count.floors.total, most)) continue;
      const shortfall = excess(floors, most);
      const message = `the floors in ${groups.nameOf(row)} ${groups.dividesMoney ? 'cost' : 'use'} ${floors}, which is ${shortfall} over its maximum of ${most}`;
      throw groups.infeasible(message, [row], { option: 'min', shortfall });
    }
    const { spend, rows } = this.dearestMinimums();
    if (exceeds(spend, budget)) {
      const { option, name } = rows.length > 0 ? groups.list[groups.placeOf(rows[0])] : { option: '', name: '' };
      const minimums = option === 'groups' ? "groups' minimums" : `minimums of ${name}`;
      const what = rows.length === 0 ? 'floors' : this.floors.total > 0 ? `floors and ${minimums}` : minimums;
      const shortfall = excess(spend, budget);
      const message = `the ${what} cost ${onPaper(spend)}, which is ${shortfall} over the budget of ${budget}`;
      if (rows.length > 0) throw groups.infeasible(message, rows, { group: undefined, shortfall });
      throw new AllotError('infeasible', message, { option: 'min', shortfall, proven: true });
    }
    for (const [row, least] of partial ? [] : this.limitsAt(budget).minimums) {
      const most = this.byGroup.get(row)?.most.total;
      if (!exceeds(least, most ?? 0)) continue;
      const shortfall = excess(least, most ?? 0);
      const cause = most === undefined ? 'no item is in it' : `its items can take only ${onPaper(most)}`;
      const message = `${groups.nameOf(row)} has a minimum of ${least}, but ${cause}: ${shortfall} short`;
      throw groups.infeasible(message, [row], { shortfall });
    }
  }

  unmatchedGroups(): Note[] {
    const groups = this.groups as GroupLimits;
    return (this.groups?.names ?? [])
      .filter((row) => !this.byGroup.has(row) && groups.limitOf(row).group !== null)
      .map((row) => ({
        code: 'unmatched-group',
        message: `a limit names ${groups.nameOf(row)}, but no item is in it`,
        ...groups.detailsOf(row),
      }));
  }
}
