import type { Options } from '../../index.js';
import type { Input, Item, ItemStream } from '../../io/index.js';
import { spellReadOption } from '../flags/spelling.js';
import type { ItemTable } from './item-table.js';
import { libraryLimitsOf } from './limits.js';
import { defaultCapOf, objectiveOf, readerOf } from './objectives.js';
import { unpackItem } from './packed-items.js';
import type { PassOptions, Reading, StatedProblem } from './problem.js';
import { windowOf } from './window.js';

/** All that a run needs but its input. It is plain JSON, so that it can be stored or sent to another process. */
export interface Job {
  problem: StatedProblem;
  reading: Reading;
  /** Files that give the items terms. Snapshots hold the terms, so a merge needs none of them. */
  tables?: ItemTable[];
  engine?: Options<Item>['engine'];
  /** Tells the snapshots of a run's shards apart. */
  shard?: string;
  /** What the library said to read the input again with. */
  pass?: string;
  /** Rows in the shards before this one. */
  rowsBefore?: number;
}

export function itemsOf({ problem, reading }: Job, inputs: Input[], pass: PassOptions): ItemStream<Item> {
  const { objective, scale, probability } = problem;
  const onBadRow = reading.skipBadRows ? (pass.onBadRow ?? (() => undefined)) : undefined;
  return readerOf(objective)(inputs, { ...reading, spell: spellReadOption, ...pass, scale, probability, onBadRow });
}

/** For a look at the input before the run, whose own pass reports the notes and bad rows. */
export function quietItemsOf(job: Job, inputs: Input[]): ItemStream<Item> {
  return itemsOf({ ...job, reading: { ...job.reading, keepRows: false } }, inputs, {});
}

/** An item's own cap replaces the objective's default, and --cap bounds both. */
export function capsOf(problem: StatedProblem): (item: Pick<Item, 'cap'>) => number {
  const ceiling = problem.cap === undefined || problem.cap === 'inf' ? Number.POSITIVE_INFINITY : problem.cap;
  const usual = problem.cap === undefined ? defaultCapOf(problem) : ceiling;
  return (item) => (item.cap === undefined ? usual : Math.min(item.cap, ceiling));
}

/** The library's options for one pass. `passes` is not among them, as the command reads the input again itself. */
export function optionsOf(job: Pick<Job, 'problem'> & Partial<Job>): Options<Item> {
  const { problem, engine } = job;
  const { budget, budgets, target, minRate, minAverageRate, distinct, algorithm, epsilon, gamma, effort } = problem;
  const stated = termsOf({ problem });
  return {
    ...{ budget, budgets, target, minRate, minAverageRate, distinct, algorithm, epsilon, gamma, effort, engine },
    objective: objectiveOf(problem),
    cap: capsOf(problem),
    // The library refuses an item whose cost is missing.
    cost: stated.cost ? (item) => item.cost as number : undefined,
    min: stated.min ? (item) => item.min ?? 0 : undefined,
    groups: groupsOf(problem),
    limits: libraryLimitsOf(problem),
    window: windowOf(job),
    start: problem.start?.map(([item, count]) => ({ item: unpackItem(item), count })),
  };
}

export function groupsOf({ groupMin, groupMax, groups }: StatedProblem): Options<Item>['groups'] {
  if ((groupMin ?? groupMax ?? groups) === undefined) return undefined;
  const byName = (column: 1 | 2): Map<string, number> | undefined => {
    const stated = groups?.filter((row) => row[column] !== null) ?? [];
    return stated.length > 0 ? new Map(stated.map((row) => [row[0], row[column] as number])) : undefined;
  };
  return { of: (item) => item.group?.normalize() ?? null, min: groupMin ?? byName(1), max: groupMax ?? byName(2) };
}

export interface StatedTerms {
  cost: boolean;
  min: boolean;
  group: boolean;
}

/** Which terms of an item the user has stated, by a column or by --items. */
export function termsOf({ problem: { terms = [] } }: Pick<Job, 'problem'>): StatedTerms {
  return { cost: terms.includes('cost'), min: terms.includes('min'), group: terms.includes('group') };
}

/** Whether a table of terms may go by row, so that a shard must know `rowsBefore`. */
export function goesByRow({ problem, tables = [] }: Job): boolean {
  // Ids that are all whole numbers may stand for rows.
  return problem.objective !== 'reach' && tables.some(({ ids = [] }) => ids.every((id) => /^\d+$/.test(id)));
}
