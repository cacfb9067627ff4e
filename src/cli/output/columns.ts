// The columns of an allocation and of a frontier, for every format that programs read.

import type { Result } from '../../index.js';
import type { Item, LineItem, SourceRow } from '../../io/index.js';
import type { Cell, Grid } from '../../io/writers/grid.js';
import { states } from '../job/problem.js';
import { type Chosen, idOf, inputIndexOf, isWeighted, limitsIn, type Report } from './report.js';

type Columns = Record<string, (entry: Chosen, place: number) => Cell>;

/** What follows `id`, `count` and `gain`. Each comes with a flag, so that a script without it sees no change. */
function addedColumns(report: Report): Columns {
  const { problem, indexed, members } = report;
  const columns: Columns = {};
  if (problem.objective === 'lines') columns.text = ({ item }) => (item as LineItem).text;
  if (indexed) columns.index = (entry) => inputIndexOf(report, entry);
  if (states(problem, 'group')) columns.group = ({ item }) => item.group ?? null;
  if (states(problem, 'cost')) columns.cost = ({ item }) => item.cost;
  const { target, minRate, minAverageRate, budgets } = problem;
  const hasTerms = (['cost', 'min', 'group'] as const).some((term) => states(problem, term));
  if (hasTerms || (target ?? minRate ?? minAverageRate ?? budgets) !== undefined) {
    columns.spent = ({ spent }) => spent;
    columns.nextRate = ({ nextRate }) => nextRate;
  }
  if (members) columns.members = (_, place) => members[place]?.rows;
  if (members && isWeighted(report)) columns.weight = (_, place) => members[place]?.weight;
  return columns;
}

/** One of the frontier's results. Members were found for the largest only. */
function reportFor(report: Report, result: Result<Item>): Report {
  const members = report.members && (result.budget === report.result.budget ? report.members : []);
  return { ...report, result, members };
}

export function allocationGrid(report: Report): Grid {
  const added = addedColumns(report);
  const rows = report.result.allocation.map((entry, place) => {
    return [idOf(entry.item), entry.count, entry.gain, ...Object.values(added).map((cellOf) => cellOf(entry, place))];
  });
  return { header: ['id', 'count', 'gain', ...Object.keys(added)], rows };
}

/** With --budgets, the allocations of all of them, each row with its budget and that budget's value. */
export function allocationsGrid(report: Report): Grid {
  const { frontier } = report.result;
  const largest = allocationGrid(report);
  if (!frontier) return largest;
  const rows = frontier.flatMap((result) =>
    allocationGrid(reportFor(report, result)).rows.map((row) => [...row, result.budget, result.value]),
  );
  return { header: [...largest.header, 'budget', 'value'], rows };
}

export interface Step {
  budget: number;
  spent: number;
  value: number;
  /** Over the next smaller budget. */
  added: number;
  /** That, for each unit of budget between the two. */
  rate: number | null;
  proven: number | null;
}

/** From the smallest budget up. */
export function stepsOf(frontier: Result<Item>[]): Step[] {
  const rising = [...frontier].sort((one, other) => one.budget - other.budget);
  return rising.map(({ budget, spent, value, proven }, at) => {
    const below = rising[at - 1] ?? { budget: 0, value: 0 };
    const added = value - below.value;
    const span = budget - below.budget;
    return { budget, spent, value, added, rate: span > 0 ? added / span : null, proven };
  });
}

export function stepsGrid(frontier: Result<Item>[]): Grid {
  const header = ['budget', 'spent', 'value', 'added', 'rate', 'proven'] as const;
  return { header: [...header], rows: stepsOf(frontier).map((step) => header.map((name) => step[name])) };
}

/** The library's `Result`, with `id` in place of `item`. */
export function resultRecord(report: Report, withRows: boolean): object {
  const { partial, skipped } = report;
  return { partial: partial || undefined, ...withIds(report, withRows), skipped };
}

function withIds(report: Report, withRows: boolean): object {
  const { result } = report;
  const columns = Object.entries(addedColumns(report));
  const allocation = result.allocation.map((entry, place) => {
    const { item, index, count, gain } = entry;
    const added = Object.fromEntries(columns.map(([name, cellOf]) => [name, cellOf(entry, place)]));
    return { id: idOf(item), index, count, gain, ...added, rows: withRows ? item.rows?.map(toValue) : undefined };
  });
  const frontier = result.frontier?.map((one) => withIds(reportFor(report, one), false));
  return { ...result, allocation, limits: limitsIn(report), frontier };
}

/** An object if every cell has a name of its own, and otherwise a list. */
function toValue({ columns, cells }: SourceRow): unknown {
  if (!columns || new Set(columns).size < columns.length) return cells;
  return Object.fromEntries(columns.map((name, at) => [name, cells[at]]));
}
