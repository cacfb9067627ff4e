import { Fault, rowFault } from '../faults.js';
import { looksAbsent, type NumberStyle, parseNumber, valueWith } from '../numbers.js';
import type { ColumnUse, ReadOptions, RowOptions } from '../types.js';
import { Columns, cellText, type Found, fold, type Noter } from './columns.js';
import type { JsonRecord } from './records.js';

/** Which cells of a row to read, and how to make an item of them. Columns count from 0. */
export interface RowPlan<T> {
  numbers?: number[];
  texts?: number[];
  /** Columns that may be empty or NA. A number then reads as NaN, and "inf" as Infinity; a text reads as ''. */
  optional?: number[];
  /** One of `texts`. Unlike an id, it may be a number that has lost its last digits. */
  time?: number;
  /** Whether true, false and x stand for 1 and 0 among `numbers`, as in the answers to a survey. */
  marks?: boolean;
  /** For those of `numbers` whose text is read in another way. */
  readers?: Map<number, typeof toNumber>;
  /** If the item is a vector of the first so many `numbers`. The other cells are its terms. */
  vectorLength?: number;
  /** Both arrays are in the order of the plan, and are used again for the next row. */
  build(numbers: Float64Array, texts: string[]): T;
}

export type FullPlan = RowPlan<object> & { numbers: number[]; texts: number[]; columns: Columns };

/** One kind of item, and how to find it in any format. */
export abstract class Shape<T extends object = object, Options extends ReadOptions = RowOptions> {
  /** What a row is. */
  noun = 'row';
  /** Lower-case words that show a row to be the header. */
  headerWords: string[] = [];
  /** Names of the entries of a vector or an edge, once known. */
  entryNames: string[] | undefined;
  /** The column of each entry of a vector or table of values, under the latest plan. */
  entryLabels: (string | number)[] | undefined;
  /** How many entries a vector has, once known. */
  entryCount = 0;
  /** The field of the latest record that held its vector. */
  vectorField: string | undefined;
  /** The field that names a record which has no `id`, if the first records show one. */
  idField: string | undefined;
  /** Whether every row adds to every item, so that no part of the input can be read alone. */
  readonly needsAllRows: boolean = false;
  /** Whether a sparse row is a list of targets, and not a vector. */
  readonly takesTargets: boolean = false;
  /** Fewer columns than this cannot be its rows. */
  readonly leastWidth: number = 1;
  /** The field under which a list is the whole of an item. */
  readonly listField: string = 'values';
  /** What the first plan or record of this file made of its columns. */
  uses: ColumnUse[] | undefined;
  /** What the roles leave unsaid. */
  remarks: string[] = [];
  private openUses: ColumnUse[] | undefined;

  /** Given if the input is plain text, with no format to detect. */
  fromLine?: (line: string) => T;

  constructor(readonly options: Options) {}

  readonly knows = (name: string): boolean => this.headerWords.includes(fold(name));

  /** Forgets the rows of an earlier read. */
  restart(): void {}

  plan(found: Found, note: Noter): FullPlan {
    this.openUses = this.uses ? undefined : unused(found.names, found.width);
    this.uses ??= this.openUses;
    const columns = new Columns(found, this.options, note);
    return { numbers: [], texts: [], columns, ...this.planRow(columns) };
  }

  /** The item of a JSON record that holds lists. Undefined for a flat record, which is read like a table's row. */
  fromRecord(record: JsonRecord, note: Noter): T | undefined {
    if (this.uses) {
      this.openUses = undefined;
      return this.readRecord?.(record, undefined);
    }
    const names = Object.keys(record);
    this.uses = this.openUses = unused(names, names.length);
    const item = this.readRecord?.(record, note);
    if (item === undefined) this.uses = undefined;
    return item;
  }

  /** Records the role of some columns, or of a record's field. */
  assign(columns: number | string | number[], role: string): void {
    const uses = this.openUses;
    for (const column of uses ? [columns].flat() : []) {
      const use = typeof column === 'number' ? uses?.[column] : uses?.find(({ name }) => name === column);
      if (use?.role === 'unused') use.role = role;
    }
  }

  /** By default no cell is read. */
  protected planRow(_columns: Columns): RowPlan<T> {
    return { build: () => ({}) as T };
  }

  /** `note` is given for a file's first record only. */
  protected readRecord?(record: JsonRecord, note: Noter | undefined): T | undefined;
}

function unused(names: string[] | null, width: number): ColumnUse[] {
  return Array.from({ length: width }, (_, at) => ({ name: names?.[at] ?? null, number: at + 1, role: 'unused' }));
}

const MARK = /^(true|false|x)$/i;

/** Applies a plan to rows of cells, which are text, or the values of a JSON record. */
export class RowBuilder {
  readonly numbers: Float64Array;
  readonly texts: string[];
  private readonly optional: Set<number>;

  constructor(
    readonly plan: FullPlan,
    readonly style: NumberStyle = 'likelyPoint',
  ) {
    this.numbers = new Float64Array(plan.numbers.length);
    this.texts = plan.texts.map(() => '');
    this.optional = new Set(plan.optional);
  }

  build(cells: ArrayLike<unknown>): object {
    const { plan, numbers, texts } = this;
    for (let slot = 0; slot < texts.length; slot++) {
      const column = plan.texts[slot];
      const read = column === plan.time ? cellText : this.optional.has(column) ? toOptionalText : toText;
      texts[slot] = read(cells[column], plan.columns.label(column));
    }
    for (let slot = 0; slot < numbers.length; slot++) {
      const column = plan.numbers[slot];
      const cell = cells[column];
      if (typeof cell === 'number' && Number.isFinite(cell)) numbers[slot] = cell;
      else if (plan.marks && MARK.test(`${cell}`)) numbers[slot] = /^f/i.test(`${cell}`) ? 0 : 1;
      else {
        const read = plan.readers?.get(column) ?? (this.optional.has(column) ? toOptional : toNumber);
        numbers[slot] = read(cell, this.style, plan.columns.label(column));
      }
    }
    return plan.build(numbers, texts);
  }

  /** The plan's numbers in a row, with NaN for each cell that holds none. */
  numbersOf(cells: ArrayLike<unknown>): number[] {
    return this.plan.numbers.map((column) => valueWith(this.style === ',' ? ',' : '.', cellText(cells[column])));
  }
}

export function toNumber(cell: unknown, style: NumberStyle, column: string | number): number {
  return typeof cell === 'number' && Number.isFinite(cell) ? cell : parseNumber(cellText(cell).trim(), style, column);
}

export function toOptional(cell: unknown, style: NumberStyle, column: string | number): number {
  const text = cellText(cell).trim();
  if (looksAbsent(text)) return Number.NaN;
  return /^(inf|infinity|∞)$/i.test(text) ? Number.POSITIVE_INFINITY : toNumber(cell, style, column);
}

export function toOptionalText(cell: unknown, column: string | number): string {
  if (typeof cell === 'number' && Math.abs(cell) > Number.MAX_SAFE_INTEGER) {
    throw new Fault('long-id', 'a number this long has lost its last digits; write the id as a string', { column });
  }
  return Number.isNaN(cell) ? '' : cellText(cell);
}

export function toText(cell: unknown, column: string | number): string {
  const text = toOptionalText(cell, column);
  if (text.trim() === '') throw rowFault('empty-cell', 'the cell is empty', column, 'fill it in');
  return text;
}
