import type { Options } from '../../index.js';
import type { Input, InspectOptions, Item, ItemStream } from '../../io/index.js';
import { extentOf } from '../flags/flag-values.js';
import { spellReadOption } from '../flags/spelling.js';
import type { ItemTable } from './item-table.js';
import { defaultCapOf, objectiveOf, readerOf } from './objectives.js';
import { unpackItem } from './packed.js';
import { libraryLimitsOf, type PassOptions, type Reading, type StatedProblem, states } from './problem.js';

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

export function readOptionsOf({ problem: { scale, probability }, reading }: Job, pass: PassOptions): InspectOptions {
  const onBadRow = reading.skipBadRows ? (pass.onBadRow ?? (() => undefined)) : undefined;
  return { ...reading, spell: spellReadOption, ...pass, scale, probability, onBadRow };
}

export function itemsOf(job: Job, inputs: Input[], pass: PassOptions = {}): ItemStream<Item> {
  return readerOf(job.problem.objective)(inputs, readOptionsOf(job, pass));
}

/** For a look at the input before the run, whose own pass reports the notes and bad rows. */
export function quietItemsOf(job: Job, inputs: Input[]): ItemStream<Item> {
  return itemsOf({ ...job, reading: { ...job.reading, keepRows: false } }, inputs);
}

/** An item's own cap replaces the objective's default, and --cap bounds both. */
export function capsOf(problem: StatedProblem): (item: Pick<Item, 'cap'>) => number {
  const ceiling = problem.cap === undefined || problem.cap === 'inf' ? Number.POSITIVE_INFINITY : problem.cap;
  const usual = problem.cap === undefined ? defaultCapOf(problem) : ceiling;
  return (item) => (item.cap === undefined ? usual : Math.min(item.cap, ceiling));
}

/** The library's options for one pass. `passes` is not among them, as the command reads the input again itself. */
export function optionsOf(job: Job): Options<Item> {
  const { problem, engine } = job;
  const { budget, budgets, target, minRate, minAverageRate, distinct, algorithm, epsilon, gamma, effort } = problem;
  return {
    ...{ budget, budgets, target, minRate, minAverageRate, distinct, algorithm, epsilon, gamma, effort, engine },
    objective: objectiveOf(problem),
    cap: capsOf(problem),
    // The library refuses an item whose cost is missing.
    cost: states(problem, 'cost') ? (item) => item.cost as number : undefined,
    min: states(problem, 'min') ? (item) => item.min ?? 0 : undefined,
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

/** Whether a table of terms may go by row, so that a shard must know `rowsBefore`. */
export function goesByRow({ problem, tables = [] }: Job): boolean {
  // Ids that are all whole numbers may stand for rows.
  return problem.objective !== 'reach' && tables.some(({ ids = [] }) => ids.every((id) => /^\d+$/.test(id)));
}

/** Milliseconds since 1970, by a clock that is never set back. */
export const clock = (): number => performance.timeOrigin + performance.now();

export function goesByArrival({ problem, reading }: Job): boolean {
  return 'ms' in (extentOf(problem.window) ?? {}) && reading.timeColumn === undefined;
}

function windowOf(job: Job): Options<Item>['window'] {
  const extent = extentOf(job.problem.window);
  if (!extent || 'items' in extent) return extent;
  // The library refuses an item whose time is missing.
  return { span: extent.ms, of: goesByArrival(job) ? clock : (item) => item.time as number };
}
