// Merged cells. The file keeps the value in the first cell of the range alone.

export type Cell = string | number;

/** By row and column from 0, with holes where there is nothing. */
export type Rows = (Cell[] | undefined)[];

/** From 0, with both ends inside. */
export interface Area {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

type Put = (row: number, column: number, cell: Cell) => void;

const countFilled = (cells: Cell[] | undefined): number => cells?.filter(() => true).length ?? 0;

/** Gives a merged cell to its whole range. `columns` are those that hold anything: any other only widens its neighbour. */
export function fillMerged({ rows, columns }: { rows: Rows; columns: number[] }, areas: Area[], put: Put): void {
  const header = findHeader(rows, areas);
  const lone = new Set(areas.map(({ top }) => top).filter((row) => countFilled(rows[row]) === 1));
  for (const { top, bottom, left, right } of areas.toSorted((a, b) => a.top - b.top)) {
    const cell = rows[top]?.[left];
    if (cell === undefined) continue;
    const inHeader = header && top >= header.top && top <= header.bottom;
    // A title, a section's name or a "Total" that lies over columns of numbers is no value of theirs.
    const isValueOf = (column: number): boolean =>
      !lone.has(top) && (typeof cell === 'number' || typeof rows[top - 1]?.[column] === 'string');
    const filled = columns.filter(
      (column) => column === left || (column > left && column <= right && (inHeader || isValueOf(column))),
    );
    for (let row = top; row <= bottom && rows[row]; row++) for (const column of filled) put(row, column, cell);
  }
  if (!header) return;
  const lines = rows.slice(header.top, header.bottom + 1);
  for (const column of columns) {
    const names = new Set(lines.flatMap((cells) => cells?.[column] ?? []));
    if (names.size > 0) put(header.bottom, column, [...names].join(' '));
  }
  rows.fill(undefined, header.top, header.bottom);
}

/** The rows of a header in which some names span columns, if its last row of names would not do alone. */
function findHeader(rows: Rows, areas: Area[]): Pick<Area, 'top' | 'bottom'> | undefined {
  const top = rows.findIndex((cells) => countFilled(cells) > 1);
  const own = areas.filter((area) => area.top === top);
  const reach = own.reduce((lowest, { bottom }) => Math.max(lowest, bottom), top);
  const bottom = Math.max(reach, top + 1);
  const names = rows[bottom]?.filter(() => true) ?? [];
  const isText = (cells: Cell[] = []): boolean => cells.every((cell) => typeof cell === 'string');
  if (!own.some((area) => area.right > area.left && area.bottom < bottom)) return undefined;
  if (reach > top) return isText(rows[top]) || isText(names) ? { top, bottom } : undefined;
  // Pandas gives the name of the index a row of its own.
  const hasIndexRow = !rows[bottom]?.[0] && rows[bottom + 1]?.[0] !== undefined && countFilled(rows[bottom + 1]) === 1;
  const last = hasIndexRow ? bottom + 1 : bottom;
  const repeats = isText(names) && new Set(names).size < names.length;
  return repeats && !isText(rows[last + 1]) ? { top, bottom: last } : undefined;
}
