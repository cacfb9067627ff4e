import { AllotError, describe } from '../errors.js';
import type { PerItem } from '../types.js';
import { type GroupLimits, isUse, USE } from './groups.js';

export type Use = [row: string, amount: number];

/** What the problem says of one item, apart from what it gains. */
export interface Terms {
  cap: number;
  cost: number;
  min: number;
  /** Where one limit divides the money: the item's group. Under any others: what a unit uses of each of its rows. */
  group: string | null;
  uses?: Use[];
  /** In the final solve under `distinct`: of the items that share this number, only one may have units. */
  rivals?: number;
}

/** The options that give an item its terms. */
export interface TermOptions<T> {
  budget: number;
  cap: PerItem<T>;
  cost: PerItem<T> | undefined;
  min: PerItem<T>;
  groups: GroupLimits<T> | undefined;
}

/** Counts stay exact up to here. */
const MOST_UNITS = 1e15;

export const CAP = 'a whole number from 0, or Infinity';
export const MIN = 'a whole number from 0';
export const COST = 'a number above 0';

export function isCap(cap: unknown): cap is number {
  return typeof cap === 'number' && cap >= 0 && Math.floor(cap) === cap;
}

export function isCost(cost: unknown, budget: number): cost is number {
  return typeof cost === 'number' && cost > 0 && cost < Number.POSITIVE_INFINITY && budget <= MOST_UNITS * cost;
}

export function costExpected(cost: unknown): string {
  return isCost(cost, 0) ? 'at least 1e-15 of the budget' : COST;
}

/** Fills in `terms`, so that a stream makes no record for an item that it does not keep. */
export function readTerms<T>(settings: TermOptions<T>, item: T, index: number, terms: Terms, ownCap?: number): void {
  const { cap, cost = 1, min, groups } = settings;
  terms.cap = ownCap ?? (typeof cap === 'number' ? cap : cap(item, index));
  terms.cost = typeof cost === 'number' ? cost : cost(item, index);
  terms.min = typeof min === 'number' ? min : min(item, index);
  if (!isCap(terms.cap)) throw termError(index, 'cap', CAP, terms.cap);
  if (!isCost(terms.cost, settings.budget)) throw termError(index, 'cost', costExpected(terms.cost), terms.cost);
  if (terms.min !== 0) checkFloor(terms, index);
  if (groups?.dividesMoney) terms.group = checkedGroup(groups.list[0].of?.(item, index), index, groups.list[0].option);
  else if (groups) terms.uses = readUses(groups, item, index, terms.cost);
}

function readUses<T>(groups: GroupLimits<T>, item: T, index: number, cost: number): Use[] {
  const uses: Use[] = [];
  for (let place = 0; place < groups.list.length; place++) {
    const { option, of, use = cost } = groups.list[place];
    const group = of ? checkedGroup(of(item, index), index, option) : null;
    if (of && group === null) continue;
    const amount = typeof use === 'number' ? use : use(item, index);
    if (typeof use !== 'number' && !isUse(amount)) throw termError(index, `${option}.use`, USE, amount);
    uses.push([groups.rowOf(place, group), amount + 0]);
  }
  return uses;
}

export function usesOf({ uses, group, cost }: Terms): readonly Use[] {
  return uses ?? (group === null ? [] : [[group, cost]]);
}

function checkFloor({ min, cap }: Terms, position: number): void {
  if (!isCap(min) || min > MOST_UNITS) throw termError(position, 'min', MIN, min);
  if (min <= cap) return;
  const problem = `min is ${min}, which is ${min - cap} above its cap of ${cap}`;
  const details = { position, option: 'min', problem, shortfall: min - cap, proven: true };
  throw new AllotError('infeasible', `item ${position}: ${problem}`, details);
}

function checkedGroup(group: unknown, position: number, option: string): string | null {
  if (typeof group === 'string') return group;
  if (group === null || group === undefined) return null;
  if (Number.isFinite(group)) return String(group);
  throw termError(position, `${option}.of`, 'text, a number or null', group);
}

function termError(position: number, option: string, expected: string, got: unknown): AllotError {
  const problem = `${option} must be ${expected}, got ${describe(got)}`;
  return new AllotError('item', `item ${position}: ${problem}`, { position, option, problem });
}
