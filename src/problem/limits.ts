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

/** The limits as rows of resources, in the lists that assembly/model/constraints.ts takes. */
export interface Rows {
  lists: [
    caps: number[],
    floors: number[],
    costs: number[],
    starts: number[],
    rows: number[],
    mins: number[],
    maxes: number[],
  ];
  /** The row of each group that has one. Row 0 is the budget's. */
  groups: Map<string, number>;
}

export function rowsOf(candidates: readonly { terms: Terms }[], { budget, groups, minimums }: Limits): Rows {
  const lists: Rows['lists'] = [[], [], [], [0], [], [0], [budget]];
  const [caps, floors, costs, starts, rows, mins, maxes] = lists;
  const addRow = (min: number, max: number): number => {
    mins.push(min);
    return maxes.push(max) - 1;
  };
  const groupRows = new Map<string, number>();
  const rivalRows = new Map<number, number>();
  if (groups?.isLimited) {
    for (const group of [...minimums.keys(), ...groups.names, ...candidates.map(({ terms }) => terms.group)]) {
      if (group !== null && !groupRows.has(group))
        groupRows.set(group, addRow(minimums.get(group) ?? 0, groups.maxOf(group)));
    }
  }
  for (const { terms } of candidates) {
    const { group, rivals } = terms;
    caps.push(terms.cap);
    floors.push(terms.min);
    costs.push(terms.cost);
    if (group !== null && groupRows.has(group)) rows.push(groupRows.get(group) as number);
    if (rivals !== undefined && !rivalRows.has(rivals)) rivalRows.set(rivals, addRow(0, 1));
    if (rivals !== undefined) rows.push(rivalRows.get(rivals) as number);
    starts.push(rows.length);
  }
  return { lists, groups: groupRows };
}
