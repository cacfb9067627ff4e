import { Constraints } from '../../assembly/model/constraints.ts';
import { unitsWithin } from '../../assembly/model/money.ts';
import type { GroupLimits } from './groups.js';
import { type Terms, usesOf } from './terms.js';

/** What an allocation may spend. */
export interface Limits {
  budget: number;
  groups: GroupLimits | undefined;
  /** What must be used of each row that has a minimum. */
  minimums: ReadonlyMap<string, number>;
  /** For each general limit: the most that any item so far uses of it for its cost. */
  densest: readonly number[];
}

/** The most that the items of a group may spend, or those of none. */
export function mostOn({ budget, groups }: Limits, group: string | null): number {
  return Math.min(budget, group === null ? budget : (groups?.maxOf(group) ?? budget));
}

/** The most units that an item may have, if it is alone. */
export function mostUnits(terms: Terms, { budget, groups }: Limits): number {
  let units = Math.min(terms.cap, unitsWithin(budget, terms.cost, budget));
  for (const [row, amount] of usesOf(terms)) {
    const most = groups?.maxOf(row) as number;
    if (amount > 0) units = Math.min(units, unitsWithin(most, amount, most));
  }
  return Math.max(units, terms.min);
}

/** The limits as rows of resources, as assembly/model/constraints.ts takes them. */
export interface Rows {
  lists: [
    caps: number[],
    floors: number[],
    costs: number[],
    starts: number[],
    rows: number[],
    amounts: number[],
    mins: number[],
    maxes: number[],
  ];
  ends: [groups: number, limits: number];
  /** The place of each row of the limits. Place 0 is the budget's. */
  groups: Map<string, number>;
}

export function rowsOf(candidates: readonly { terms: Terms }[], { budget, groups, minimums }: Limits): Rows {
  const lists: Rows['lists'] = [[], [], [], [0], [], [], [0], [budget]];
  const [caps, floors, costs, starts, rows, amounts, mins, maxes] = lists;
  const addRow = (min: number, max: number): number => {
    mins.push(min);
    return maxes.push(max) - 1;
  };
  const groupRows = new Map<string, number>();
  const rivalRows = new Map<number, number>();
  const list = (row: string): void => {
    if (!groups || groupRows.has(row)) return;
    const [min, max] = [minimums.get(row) ?? 0, groups.maxOf(row)];
    if (groups.dividesMoney || min > 0 || max < Number.POSITIVE_INFINITY) groupRows.set(row, addRow(min, max));
  };
  if (groups?.isLimited) {
    for (const row of [...minimums.keys(), ...groups.names]) list(row);
    for (const { terms } of candidates) for (const [row] of usesOf(terms)) list(row);
  }
  for (const { terms } of candidates) {
    const { rivals } = terms;
    caps.push(terms.cap);
    floors.push(terms.min);
    costs.push(terms.cost);
    if (groupRows.size > 0) {
      for (const [row, amount] of usesOf(terms))
        if (amount > 0 && groupRows.has(row)) amounts[rows.push(groupRows.get(row) as number) - 1] = amount;
    }
    if (rivals !== undefined && !rivalRows.has(rivals)) rivalRows.set(rivals, addRow(0, 1));
    if (rivals !== undefined) amounts[rows.push(rivalRows.get(rivals) as number) - 1] = 1;
    starts.push(rows.length);
  }
  return { lists, ends: [groups?.isGeneral ? 1 : groupRows.size + 1, groupRows.size + 1], groups: groupRows };
}

/** For methods that run outside the engine. */
export function constraintsOf({ lists, ends }: Rows): Constraints {
  const [caps, floors, costs, starts, rows, amounts, mins, maxes] = lists.map((list) => Float64Array.from(list));
  return new Constraints(caps, floors, costs, starts, rows, amounts, mins, maxes, ...ends);
}
