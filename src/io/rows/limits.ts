// Limits as a user states them, by the names of columns. The command and the planner's sheet share them.

import type { Limit, Options, Result } from '../../index.js';
import { counted, inDigits } from '../wording.js';

/** It bounds a sum over all units that are bought. */
export interface StatedLimit {
  /** For results and messages. */
  name?: string;
  /** The column of what one unit uses, or 1 to count units. By default it is the cost. */
  use?: string | 1;
  /** The column that groups the items. The limit then holds for each group, or for `group` alone. */
  per?: string;
  group?: string;
  min?: number;
  max?: number;
}

/** How much of a limit a result uses. */
export interface LimitInUse {
  /** Such as "co2", or "units per slot". */
  name: string;
  group: string | null;
  used: number;
  min: number | null;
  max: number | null;
  /** A maximum binds if it leaves some chosen item no room for a further unit, and a minimum if no unit can be spared. */
  binds: 'min' | 'max' | null;
}

/** Reads an item's cell in a limit's column. */
export interface Cells<T> {
  use(column: string): (item: T, index: number) => number;
  per(column: string): (item: T, index: number) => string | undefined;
}

const ROUNDING = 1e-9;

function nameOfLimit({ name, use = 'spend', per }: StatedLimit): string {
  return name ?? `${use === 1 ? 'units' : use}${per === undefined ? '' : ` per ${per}`}`;
}

/** The columns that the limits name for one purpose. */
export function columnsIn(stated: StatedLimit[], purpose: 'use' | 'per'): string[] {
  return [...new Set(stated.map((limit) => limit[purpose]).filter((column) => typeof column === 'string'))];
}

/** The library's limits. All that are stated hold, and those for the named groups of one sum become one. */
export function limitsOf<T>(stated: StatedLimit[], cells: Cells<T>): Limit<T>[] | undefined {
  const bySum = new Map<string, StatedLimit[]>();
  for (const limit of stated) {
    const key = JSON.stringify([limit.name, limit.use, limit.per, limit.group === undefined]);
    bySum.set(key, [...(bySum.get(key) ?? []), limit]);
  }
  const limits = [...bySum.values()].map((alike): Limit<T> => {
    const [{ use, per, group }] = alike;
    const [min, max] = (['min', 'max'] as const).map((side) => {
      const tightest = side === 'min' ? Math.max : Math.min;
      const amounts = new Map<string, number>();
      for (const { group = '', [side]: amount } of alike) {
        if (amount !== undefined) amounts.set(group, tightest(amount, amounts.get(group) ?? amount));
      }
      return group === undefined || amounts.size === 0 ? amounts.get('') : amounts;
    });
    const of = per === undefined ? undefined : cells.per(per);
    return { name: nameOfLimit(alike[0]), use: typeof use === 'string' ? cells.use(use) : use, of, min, max };
  });
  return limits.length > 0 ? limits : undefined;
}

/** A result's limits, with the side that each rests on. */
export function limitsInUse<T>(
  result: Result<T>,
  { limits = [], groups }: Pick<Options<T>, 'limits' | 'groups'>,
): LimitInUse[] {
  // What one unit of a chosen item uses, at least and at most.
  const units = new Map<string, [number, number]>();
  const all: Limit<T>[] = [...limits, ...(groups ? [{ ...groups, name: 'groups' }] : [])];
  for (const { name, of, use } of all) {
    for (const { item, index, count, spent } of result.allocation) {
      const key = JSON.stringify([name, of?.(item, index) ?? null]);
      const own = typeof use === 'function' ? use(item, index) : (use ?? spent / count);
      const [smallest, largest] = units.get(key) ?? [own, own];
      if (own > 0) units.set(key, [Math.min(own, smallest), Math.max(own, largest)]);
    }
  }
  return (result.limits ?? []).map(({ name, group, used, min, max }) => {
    const [smallest, largest] = units.get(JSON.stringify([name, group])) ?? [0, 0];
    const isTight = (room: number, unit: number): boolean => room <= ROUNDING * used || room < unit * (1 - ROUNDING);
    const [least, most] = [min || null, Number.isFinite(max) ? max : null];
    const restsOnMin = least !== null && isTight(used - least, smallest);
    const binds = most !== null && isTight(most - used, largest) ? 'max' : restsOnMin ? 'min' : null;
    return { name, group, used, min: least, max: most, binds };
  });
}

/** Of a limit with more groups, only those that bind are listed, and with more of those only their number. */
const LISTED_GROUPS = 6;

function limitInWords({ name, group, used, min, max, binds }: LimitInUse): string {
  const bounds = [min !== null && `at least ${inDigits(min)}`, max !== null && `at most ${inDigits(max)}`];
  const state = `${bounds.filter(Boolean).join(', ') || 'no limit'}${binds ? `; the ${binds}imum binds` : ''}`;
  return `${name}${group === null ? '' : `, ${group}`}: ${inDigits(used)} (${state})`;
}

/** Lines to stand beside a result: the average return if one was asked for, and the limits. */
export function limitsInWords(
  limits: LimitInUse[],
  { value, spent, proven }: Pick<Result<unknown>, 'value' | 'spent' | 'proven'>,
  minAverageRate?: number,
  periods = 1,
): string[] {
  const lines = [...new Set(limits.map(({ name }) => name))].flatMap((name) => {
    const groups = limits.filter((one) => one.name === name && (one.group === null || (one.min ?? one.max) !== null));
    if (groups.length <= LISTED_GROUPS) return groups.map(limitInWords);
    const binding = groups.filter(({ binds }) => binds);
    const listed = binding.length > LISTED_GROUPS ? [] : binding.map(limitInWords);
    return [`${name}: binds in ${counted(binding.length, 'group')}`, ...listed];
  });
  if (minAverageRate) {
    const none = proven === 1 ? 'no purchase within the budget and limits' : 'no purchase was found that';
    const state =
      spent > 0
        ? `${inDigits(value / spent, 6)} for each 1 spent (at least ${minAverageRate})`
        : `at least ${minAverageRate} for each 1 spent; ${none} returns that much`;
    lines.unshift(`average return: ${state}`);
  }
  return periods > 1 ? lines.map((line) => `over all ${periods} periods together, ${line}`) : lines;
}
