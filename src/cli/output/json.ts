import type { SourceRow } from '../../io/index.js';
import { printable } from '../terminal/terminal.js';
import { idOf, type Report } from './report.js';

/** The library's `Result`, with `id` in place of `item`. */
export function toJson({ result, partial, skipped }: Report, withRows: boolean): string {
  const allocation = result.allocation.map(({ item, index, count, gain }) => {
    return { id: idOf(item), index, count, gain, rows: withRows ? item.rows?.map(toValue) : undefined };
  });
  const text = JSON.stringify({ partial: partial || undefined, ...result, allocation, skipped }, null, 2);
  // JSON itself escapes only the first 32 control characters.
  return `${printable(text, '\n')}\n`;
}

/** An object if every cell has a name of its own, and otherwise a list. */
function toValue({ columns, cells }: SourceRow): unknown {
  if (!columns || new Set(columns).size < columns.length) return cells;
  return Object.fromEntries(columns.map((name, at) => [name, cells[at]]));
}
