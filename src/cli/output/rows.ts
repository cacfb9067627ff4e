// --rows: the input rows of the chosen items, in forms that can be read again.
import type { SourceRow, VectorItem } from '../../io/index.js';
import { type Cell, type Grid, UnfitError } from '../../io/writers/grid.js';
import type { RepeatedRow } from './formats/npy.js';
import { type Chosen, inputIndexOf, type Report } from './report.js';

/** No leading zero, and no whole number longer than a double holds: those are codes. */
const PLAIN_NUMBER = /^[-+]?((0|[1-9]\d{0,14})(\.\d*)?|\.\d+)(e[-+]?\d{1,3})?$/i;

interface PlacedRow {
  entry: Chosen;
  source: SourceRow;
  /** By the header's places. */
  cells: Cell[];
}

/** Columns are matched by name, since files may order them differently. */
function placeRows(allocation: Chosen[]): { header: string[]; placed: PlacedRow[] } {
  const header: string[] = [];
  const positions = new Map<string, number>();

  function place({ columns, cells }: SourceRow): Cell[] {
    const placed: Cell[] = [];
    const repeats = new Map<string, number>();
    for (const [at, cell] of cells.entries()) {
      const name = columns?.[at] ?? `column${at + 1}`;
      const repeat = (repeats.get(name) ?? 0) + 1;
      repeats.set(name, repeat);
      const key = `${repeat} ${name.toLowerCase()}`;
      const position = positions.get(key) ?? header.push(name) - 1;
      positions.set(key, position);
      placed[position] = cell;
    }
    return placed;
  }

  const placed = allocation.flatMap((entry) =>
    (entry.item.rows ?? []).map((source) => ({ entry, source, cells: place(source) })),
  );
  return { header, placed };
}

function withCounts(report: Report, header: string[], placed: PlacedRow[]): Grid {
  const taken = new Set(header.map((name) => name.toLowerCase()));
  const free = (name: string): string => (taken.has(name) ? free(`allot_${name}`) : name);
  const rows = placed.map(({ entry, cells }) => {
    const index = report.indexed ? [inputIndexOf(report, entry)] : [];
    return [...header.map((_, at) => cells[at]), ...index, entry.count];
  });
  return { header: [...header, ...(report.indexed ? [free('index')] : []), free('count')], rows };
}

/** Each cell as the input had it. */
export function rowsGrid(report: Report): Grid {
  const { header, placed } = placeRows(report.result.allocation);
  return withCounts(report, header, placed);
}

/** For formats that tell numbers from text. `asVectors` puts a row of unnamed numbers in one cell. */
export function typedRowsGrid(report: Report, asVectors: boolean): Grid {
  const { header, placed } = placeRows(report.result.allocation);
  const fromText = placed.filter(({ source }) => source.delimiter !== undefined);
  for (const column of header.keys()) typeColumn(fromText, column);
  const isBare = ({ source, entry, cells }: PlacedRow): boolean =>
    !source.columns && cells.length === (entry.item as VectorItem).vector?.length;
  if (!asVectors || !placed.every(isBare)) return withCounts(report, header, placed);
  const vectors = placed.map((row) => ({ ...row, cells: [[...(row.entry.item as VectorItem).vector]] }));
  return withCounts(report, ['vector'], vectors);
}

/** Makes numbers of a column of text if all of it is plain numbers, and it does not name the items. */
function typeColumn(rows: PlacedRow[], column: number): void {
  const filled = rows.filter(({ cells }) => cells[column] !== undefined && cells[column] !== '');
  const numbers = filled.map(({ cells, source }) => numberOf(`${cells[column]}`, source));
  if (!numbers.every(Number.isFinite) || filled.some((row) => isName(row, column))) return;
  for (const { cells } of rows) if (cells[column] === '') cells[column] = null;
  for (const [at, { cells }] of filled.entries()) cells[column] = numbers[at];
}

function numberOf(text: string, { decimal }: SourceRow): number {
  // Beside decimal commas, a point marks thousands.
  const plain = decimal === ',' ? text.replace('.', ' ').replace(',', '.') : text;
  return PLAIN_NUMBER.test(plain) ? Number(plain) : Number.NaN;
}

/** An id, group or target such as "1.10" would not be the same name as a number. */
function isName({ entry: { item }, cells, source }: PlacedRow, column: number): boolean {
  const text = `${cells[column]}`;
  if (`${numberOf(text, source)}` === text) return false;
  return text === item.id || text === item.group || ('targets' in item && (item.targets as string[]).includes(text));
}

/** Rows with decimal commas, or with the semicolons that go with them, are written with semicolons. */
export function delimiterOfRows({ result }: Report): string {
  const first = result.allocation[0]?.item.rows?.[0];
  return first?.delimiter === ';' || first?.decimal === ',' ? ';' : ',';
}

export function chosenVectors({ result }: Report): RepeatedRow[] {
  return result.allocation.map(({ item, count }) => {
    const { vector } = item as Partial<VectorItem>;
    if (!ArrayBuffer.isView(vector)) throw new UnfitError('a .npy file holds dense vectors, and these rows are none');
    return { vector, count };
  });
}
