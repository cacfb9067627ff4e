import { Problem } from '../errors.js';
import { type NumberStyle, parseNumber } from '../numbers.js';

/** The columns of a table, a .npy file or a flat JSON record. */
export interface Columns {
  names: string[] | null;
  width: number;
  /** Whether the first rows have more words than numbers there. */
  holdsText(column: number): boolean;
  /** The first column's numbers are written as ids are, such as 007. */
  startsWithPaddedIds?: boolean;
  note(text: string): void;
}

/** Which cells of a row to read, and how to make an item of them. Columns count from 0. */
export interface Plan<T> {
  numbers: number[];
  texts: number[];
  /** Columns among `numbers` in which an empty cell reads as NaN, and "inf" as Infinity. */
  optional: number[];
  /** Both arrays are in the order of the plan, and are used again for the next row. */
  build(numbers: Float64Array, texts: string[]): T;
}

export type JsonRecord = Record<string, unknown>;

/** One kind of item, and how to find it in any format. */
export interface Shape<T> {
  /** Lower-case words that show a row to be the header. */
  headerWords: string[];
  plan(columns: Columns): Plan<T>;
  /** The item of a JSON record that holds lists. Undefined for a flat record, which is read like a table's row. */
  fromRecord(record: JsonRecord): T | undefined;
  /** Names of the entries of a vector or an edge, once known. */
  entryNames?: string[];
  /** The column of each entry of a vector or table of values, under the latest plan. */
  entryLabels?: (string | number)[];
}

/** What messages call a column. */
export function labelOf(names: string[] | null, column: number): string | number {
  return names?.[column] || column + 1;
}

/** Applies a plan to rows of cells, which are text, or the values of a JSON record. */
export class RowBuilder<T> {
  readonly numbers: Float64Array;
  readonly texts: string[];
  private readonly optional: Set<number>;

  constructor(
    readonly plan: Plan<T>,
    private readonly names: string[] | null,
    private readonly style: NumberStyle,
  ) {
    this.numbers = new Float64Array(plan.numbers.length);
    this.texts = plan.texts.map(() => '');
    this.optional = new Set(plan.optional);
  }

  build(cells: ArrayLike<unknown>): T {
    const { plan, numbers, texts } = this;
    for (let slot = 0; slot < texts.length; slot++) {
      texts[slot] = toText(cells[plan.texts[slot]], labelOf(this.names, plan.texts[slot]));
    }
    for (let slot = 0; slot < numbers.length; slot++) {
      const column = plan.numbers[slot];
      const cell = cells[column];
      if (typeof cell === 'number' && Number.isFinite(cell)) numbers[slot] = cell;
      else if (this.optional.has(column)) numbers[slot] = toOptional(cell, this.style, labelOf(this.names, column));
      else numbers[slot] = toNumber(cell, this.style, labelOf(this.names, column));
    }
    return plan.build(numbers, texts);
  }
}

function cellText(cell: unknown): string {
  if (cell === null || cell === undefined) return '';
  return typeof cell === 'object' ? JSON.stringify(cell) : String(cell).trim();
}

export function toNumber(cell: unknown, style: NumberStyle, column: string | number): number {
  return typeof cell === 'number' && Number.isFinite(cell) ? cell : parseNumber(cellText(cell), style, column);
}

export function toOptional(cell: unknown, style: NumberStyle, column: string | number): number {
  const text = cellText(cell);
  if (text === '' || Number.isNaN(cell)) return Number.NaN;
  return /^(inf|infinity|∞)$/i.test(text) ? Number.POSITIVE_INFINITY : toNumber(cell, style, column);
}

export function toText(cell: unknown, column: string | number): string {
  if (typeof cell === 'number' && Math.abs(cell) > Number.MAX_SAFE_INTEGER) {
    throw new Problem('a number this long has lost its last digits; write the id as a string', column);
  }
  const text = cellText(cell);
  if (text === '') throw new Problem('the cell is empty; fill it in, or use --skip-bad-rows', column);
  return text;
}
