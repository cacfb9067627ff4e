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

/** The rows of a header in which some names span columns, and others reach down to the last row of names. */
function findHeader(rows: Rows, areas: Area[]): Area | undefined {
  const top = rows.findIndex((cells) => countFilled(cells) > 1);
  const own = areas.filter((area) => area.top === top);
  const [tallest] = own.toSorted((a, b) => b.bottom - a.bottom);
  if (!own.some(({ bottom, left, right }) => right > left && bottom < tallest.bottom)) return undefined;
  const isNames = (cells: Cell[] | undefined): boolean => cells?.every((cell) => typeof cell === 'string') === true;
  return isNames(rows[top]) || isNames(rows[tallest.bottom]) ? tallest : undefined;
}
