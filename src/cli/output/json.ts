import type { SourceRow } from '../../io/index.js';
import { addedColumns, reportFor } from './columns.js';
import { idOf, limitsIn, type Report } from './report.js';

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
