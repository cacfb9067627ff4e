// A table that is partitioned as Hive does it keeps some columns in the names of its folders alone: `item=tv/0.parquet`.

import type { Collector } from '../../rows/collector.js';
import { fold } from '../../rows/columns.js';
import { quoteAll } from '../../wording.js';
import type { Arranged } from './fields.js';

/** As Hive and pyarrow write it, and as DuckDB does. */
const NO_VALUE = ['__HIVE_DEFAULT_PARTITION__', 'NULL'];
const COLUMN_OPTION = /^(id|item|target|weight|vector|ignore|keep)$|Column$/;

/**
 * Adds those that an option names, or whose name gives them a role. Any other, such as `seed=1`, may be no part of the
 * table, and must not slip into a role by its place.
 */
export function folderFields(fields: Arranged[], collector: Collector): Arranged[] {
  const values = new Map<string, string | null>();
  for (const [, key, value] of collector.file.matchAll(/(?<=^|[/\\])([^/\\=]+)=([^/\\]*)[/\\]/g)) {
    const name = unescaped(key);
    if (fields.some((field) => fold(field.name) === fold(name))) continue;
    values.set(name, NO_VALUE.includes(value) ? null : unescaped(value));
  }
  const chosen = Object.entries(collector.options)
    .flatMap(([option, value]) => (COLUMN_OPTION.test(option) ? [value ?? []].flat() : []))
    .map((column) => fold(`${column}`));
  // A label that a whole folder shares is a class, and names no row.
  const wanted = [...chosen, ...collector.shape.headerWords.filter((word) => word !== 'label')];
  const left = [...values.keys()].filter((name) => !wanted.includes(fold(name)));
  if (left.length > 0 && collector.place.input === 0) {
    const cause = `the folders' names hold ${quoteAll(left)}, which ${left.length > 1 ? 'were' : 'was'} left out`;
    collector.note('folder-columns', `${cause}; an option that takes a column may name one`);
  }
  const added = [...values].flatMap(([name, value]): Arranged[] =>
    left.includes(name)
      ? []
      : [{ name, kind: 'text', sources: [], cellsOf: ([{ length }]) => Array(length).fill(value) }],
  );
  // Columns that were chosen by number keep their numbers.
  const at = chosen.some((column) => /^\d+$/.test(column))
    ? fields.length
    : fields.filter(({ isIndex }) => isIndex).length;
  return fields.toSpliced(at, 0, ...added);
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
