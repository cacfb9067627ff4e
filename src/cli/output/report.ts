import type { Allotment, Result } from '../../index.js';
import type { Item, LimitInUse } from '../../io/index.js';
import { limitsInUse } from '../../io/rows/limits.js';
import { groupsOf } from '../job/job.js';
import { libraryLimitsOf, type StatedProblem } from '../job/problem.js';

export type Chosen = Allotment<Item>;

/** A result, with all else that decides what is written of it. */
export interface Report {
  result: Result<Item>;
  problem: StatedProblem;
  /** The run was interrupted, and the result is for the items before that. */
  partial: boolean;
  /** With --every: another result will follow. */
  isInterim?: boolean;
  /** Bad rows, if they were to be skipped. */
  skipped?: number;
  /** With --index. */
  indexed: boolean;
  /** With --members: for each entry of the allocation. */
  members?: Represented[];
}

/** The rows that a chosen row stands for. */
export interface Represented {
  rows: number;
  weight: number;
}

/** Whether a pick's weight says more than the number of its rows. */
export function isWeighted({ members }: Report): boolean {
  return members?.some(({ rows, weight }) => weight !== rows) === true;
}

export function limitsIn({ result, problem }: Report): LimitInUse[] | undefined {
  const limits = libraryLimitsOf(problem);
  return limits && limitsInUse(result, { limits, groups: groupsOf(problem) });
}

export function idOf(item: Item): string {
  return item.id ?? `${item.number}`;
}

/** The item's row in the input, from 0. Unlike the library's index, it counts skipped rows, as `X[index]` needs. */
export function inputIndexOf({ problem }: Report, { item, index }: Chosen): number {
  // An item of edges has many rows.
  return problem.objective === 'reach' ? index : item.number - 1;
}
