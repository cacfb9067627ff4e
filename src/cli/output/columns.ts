// The columns of an allocation and of a frontier, for every format that programs read.
import type { LineItem } from '../../io/index.js';
import type { Cell, Grid } from '../../io/writers/grid.js';
import { type Chosen, idOf, inputIndexOf, isWeighted, type Report, type Reported } from './report.js';

type Columns = Record<string, (entry: Chosen, place: number) => Cell>;

/** What follows `id`, `count` and `gain`. Each comes with a flag, so that a script without it sees no change. */
export function addedColumns(report: Report): Columns {
  const { problem, terms, indexed, members } = report;
  const columns: Columns = {};
  if (problem.objective === 'lines') columns.text = ({ item }) => (item as LineItem).text;
  if (indexed) columns.index = (entry) => inputIndexOf(report, entry);
  if (terms.group) columns.group = ({ item }) => item.group ?? null;
  if (terms.cost) columns.cost = ({ item }) => item.cost;
  const { target, minRate, minAverageRate, budgets } = problem;
  if (terms.cost || terms.min || terms.group || (target ?? minRate ?? minAverageRate ?? budgets) !== undefined) {
    columns.spent = ({ spent }) => spent;
    columns.nextRate = ({ nextRate }) => nextRate;
  }
  if (members) columns.members = (_, place) => members[place]?.rows;
  if (members && isWeighted(report)) columns.weight = (_, place) => members[place]?.weight;
  return columns;
}

/** One of the frontier's results. Members were found for the largest only. */
export function reportFor(report: Report, result: Reported): Report {
  return {
    ...report,
    result,
    members: report.members && (result.budget === report.result.budget ? report.members : []),
  };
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
export function stepsOf(frontier: Reported[]): Step[] {
  const rising = [...frontier].sort((one, other) => one.budget - other.budget);
  return rising.map(({ budget, spent, value, proven }, at) => {
    const below = rising[at - 1] ?? { budget: 0, value: 0 };
    const added = value - below.value;
    const span = budget - below.budget;
    return { budget, spent, value, added, rate: span > 0 ? added / span : null, proven };
  });
}

export function stepsGrid(frontier: Reported[]): Grid {
  const header = ['budget', 'spent', 'value', 'added', 'rate', 'proven'] as const;
  return { header: [...header], rows: stepsOf(frontier).map((step) => header.map((name) => step[name])) };
}
