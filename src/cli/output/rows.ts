import type { Result } from '../../index.js';
import type { Item, SourceRow } from '../../io/index.js';
import type { Grid } from './report.js';

/** The input rows of the chosen items, each followed by its item's count. Columns are matched by name. */
export function chosenRows({ allocation }: Result<Item>): Grid {
  const header: string[] = [];
  const positions = new Map<string, number>();

  function place({ columns, cells }: SourceRow): string[] {
    const placed: string[] = [];
    const repeats = new Map<string, number>();
    for (const [at, cell] of cells.entries()) {
      const name = columns?.[at] ?? `column${at + 1}`;
      const repeat = (repeats.get(name) ?? 0) + 1;
      repeats.set(name, repeat);
      const key = `${repeat} ${name.toLowerCase()}`;
      const position = positions.get(key) ?? header.push(name) - 1;
      positions.set(key, position);
      placed[position] = typeof cell === 'string' ? cell : cell === null ? '' : JSON.stringify(cell);
    }
    return placed;
  }

  const chosen = allocation.flatMap(({ item, count }) =>
    (item.rows ?? []).map((row) => ({ cells: place(row), count })),
  );
  const rows = chosen.map(({ cells, count }) => [...header.map((_, at) => cells[at] ?? ''), `${count}`]);
  let countName = 'count';
  while (positions.has(`1 ${countName}`)) countName = `allot_${countName}`;
  return { header: [...header, countName], rows };
}

/** Rows that came with semicolons keep them, since their numbers may have decimal commas. */
export function delimiterOfRows({ allocation }: Result<Item>): string {
  return allocation[0]?.item.rows?.[0].delimiter === ';' ? ';' : ',';
}
