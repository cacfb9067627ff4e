// What must be known of all the items, kept or not, to tell whether the limits can be met.
import { unitsWithin } from '../../assembly/model/money.ts';
import { AllotError } from '../errors.js';
import type { Note } from '../notes.js';
import { Account, exceeds, excess, tidy } from './amounts.js';
import { type GroupLimits, groupName } from './groups.js';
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
}

export class FeasibilityTotals {
  /** The highest cost of a unit that the budget could pay. */
  dearest = 0;
  private readonly floors = new Account();
  private readonly byGroup = new Map<string, GroupCount>();

  constructor(
    private readonly budget: number,
    private readonly groups: GroupLimits | undefined,
  ) {}

  add({ cap, cost, min, group }: Terms): void {
    if (cost > this.dearest && unitsWithin(this.budget, cost, this.budget) > 0) this.dearest = cost;
    if (min > 0) this.floors.add(min * cost);
    if (group === null || !(min > 0 || this.groups?.isNotable(group))) return;
    const most = Math.min(cap, unitsWithin(this.budget, cost, this.budget));
    this.addToGroup(group, min * cost, most * cost);
  }

  private addToGroup(group: string, floors: number, most: number): void {
    let count = this.byGroup.get(group);
    if (!count) {
      const { size } = this.byGroup;
      const least = Math.max(this.floors.total, size * (this.groups?.minOf(undefined) ?? 0));
      if (size > MOST_GROUPS && exceeds(least, this.budget)) return;
      count = { floors: new Account(), most: new Account() };
      this.byGroup.set(group, count);
    }
    count.floors.add(floors);
    count.most.add(most);
  }

  absorb({ floors, dearest, groups }: SavedTotals): void {
    this.floors.add(floors);
    this.dearest = Math.max(this.dearest, dearest);
    for (const group of groups) this.addToGroup(...group);
  }

  save(): SavedTotals {
    const groups: SavedTotals['groups'] = [];
    for (const [group, { floors, most }] of this.byGroup) groups.push([group, floors.total, most.total]);
    return { floors: this.floors.total, dearest: this.dearest, groups };
  }

  limitsAt(budget: number): Limits {
    const { groups } = this;
    const minimums = new Map<string, number>();
    for (const group of groups ? [...groups.names, ...this.byGroup.keys()] : []) {
      const least = groups?.minOf(group) ?? 0;
      // A minimum for all groups is for those that have items.
      const applies = this.byGroup.has(group) || least !== groups?.minOf(undefined);
      if (least > 0 && applies) minimums.set(group, least);
    }
    return { budget, groups, minimums };
  }

  /** No allocation within the limits costs less. */
  get leastSpend(): number {
    const least = new Account(this.floors.total);
    for (const [group, minimum] of this.limitsAt(0).minimums) {
      least.add(Math.max(minimum - (this.byGroup.get(group)?.floors.total ?? 0), 0));
    }
    return least.total;
  }

  /** While items are unread, they may still fill a group. */
  requireFeasible(budget: number, partial: boolean): void {
    for (const [group, count] of this.byGroup) {
      const [floors, most] = [tidy(count.floors.total), this.groups?.maxOf(group) ?? Number.POSITIVE_INFINITY];
      if (!exceeds(count.floors.total, most)) continue;
      const shortfall = excess(floors, most);
      const message = `the floors in ${groupName(group)} cost ${floors}, which is ${shortfall} over its maximum of ${most}`;
      throw new AllotError('infeasible', message, { option: 'min', group, shortfall });
    }
    const { leastSpend } = this;
    if (exceeds(leastSpend, budget)) {
      const isFloors = leastSpend === this.floors.total;
      const what = isFloors ? 'floors' : this.floors.total > 0 ? "floors and groups' minimums" : "groups' minimums";
      const shortfall = excess(leastSpend, budget);
      const message = `the ${what} cost ${tidy(leastSpend)}, which is ${shortfall} over the budget of ${budget}`;
      throw new AllotError('infeasible', message, { option: isFloors ? 'min' : 'groups', shortfall });
    }
    for (const [group, least] of partial ? [] : this.limitsAt(budget).minimums) {
      const most = this.byGroup.get(group)?.most.total;
      if (!exceeds(least, most ?? 0)) continue;
      const shortfall = excess(least, most ?? 0);
      const cause = most === undefined ? 'no item is in it' : `its items can take only ${tidy(most)}`;
      const message = `${groupName(group)} has a minimum of ${least}, but ${cause}: ${shortfall} short`;
      throw new AllotError('infeasible', message, { option: 'groups', group, shortfall });
    }
  }

  unmatchedGroups(): Note[] {
    return (this.groups?.names ?? [])
      .filter((group) => !this.byGroup.has(group))
      .map((group) => ({
        code: 'unmatched-group',
        message: `a limit names ${groupName(group)}, but no item is in it`,
        option: 'groups',
        group,
      }));
  }
}
