// A file as plain cells, before any column has a meaning.

import { ReadError } from '../errors.js';
import { type Fault, fileFault } from '../faults.js';
import type { Finding, Place } from '../findings.js';
import { type DecimalMark, looksAbsent, provenMark, valueWith, withoutSuffix } from '../numbers.js';
import { readItems } from '../read.js';
import { cellText, choiceOf, fold } from '../rows/columns.js';
import { Shape } from '../rows/shape.js';
import type { Column as Choice, Input, Layout, Origin } from '../types.js';
import { findingOf, quote, quoteAll, type Words, withCommas } from '../wording.js';
import { amountIn, readName, signIn } from './amounts.js';
import { type Role, rolesNamed } from './roles.js';
import type { SheetOptions } from './types.js';

/** A sheet is held whole. */
const MOST_CELLS = 5_000_000;
const MOST_SHEETS = 12;

export type Cell = string | number;

export interface Column extends ReturnType<typeof readName> {
  /** From 1. */
  number: number;
  name: string;
  /** How an option or a message names it. */
  label: Choice;
  /** By row. */
  cells: Cell[];
  /** NaN where a cell holds no number. */
  values: number[];
  /** The amount that its name is, as "$10,000" is, or NaN. */
  level: number;
  role?: Role;
  /** What a limit names it for. */
  inLimit?: 'use' | 'per';
}

export const isBlank = (cell: Cell): boolean => typeof cell === 'string' && looksAbsent(cell);
export const isTick = (cell: Cell): boolean => /^(x|true)$/i.test(`${cell}`);
export const holdsLists = ({ cells }: Column): boolean => /^\[.*\]$/s.test(`${cells[0]}`);

class CellShape extends Shape {
  override headerWords = ['channel', 'medium', 'name', 'id', 'audience', 'spend', 'price'];
}

export class Table {
  columns: Column[] = [];
  /** The rows that count: totals and bad rows are taken out. */
  rows: number[] = [];
  /** Where each row stands. */
  origins: Pick<Origin, 'file' | 'line'>[] = [];
  layout: Layout = {};
  unit: Place['unit'];
  notes: Finding[] = [];
  error: ReadError | undefined;

  constructor(
    readonly file: string,
    readonly options: SheetOptions,
  ) {}

  withRole(...roles: Role[]): Column[] {
    return this.columns.filter(({ role }) => role !== undefined && roles.includes(role));
  }

  /** The column that an option names, by its name or else its number. */
  chosen(choice: Choice, option: string): Column {
    const named = this.columns.filter(({ name }) => typeof choice === 'string' && fold(name) === fold(choice));
    const column = named.length === 1 ? named[0] : this.columns.find(({ number }) => `${number}` === `${choice}`);
    if (column) return column;
    const names = quoteAll(this.columns.map(({ label }) => label));
    throw this.refusal('no-column', (use) => `${use(option)} names ${quote(choice)}, but the columns are ${names}`);
  }

  filled({ cells }: Column): number[] {
    return this.rows.filter((row) => !isBlank(cells[row]));
  }

  numbersIn({ values }: Column): number[] {
    return this.rows.map((row) => values[row]).filter(Number.isFinite);
  }

  /** One number is enough, or a limit among cells that say "open" would be lost. But a name may be a number. */
  holdsNumbers(column: Column): boolean {
    return this.numbersIn(column).length > (column.number === 1 ? this.filled(column).length / 2 : 0);
  }

  /** The cells of a row in these columns, as one name. */
  textAt(row: number, columns: Column[]): string {
    const cells = columns.map(({ cells }) => `${cells[row]}`.normalize());
    return cells.filter((cell) => cell !== '').join(' · ');
  }

  finding(code: string, words: Words, place?: Partial<Place>): Finding {
    return findingOf(code, { file: this.file, unit: this.unit, ...place }, words, this.options.spell);
  }

  note(code: string, words: Words): void {
    this.notes.push(this.finding(code, words));
  }

  located(fault: Fault, row = -1): ReadError {
    return fault.at({ unit: this.unit, ...(this.origins[row] ?? { file: this.file }) }, this.options.spell);
  }

  /** It may be about a row, a column or the cell of both. */
  refusal(code: string, words: Words, at?: number | Column, column?: Column): ReadError {
    if (typeof at === 'object') return this.located(fileFault(code, words, at.label));
    return this.located(fileFault(code, words, column?.label), at);
  }
}

async function readCells(open: () => Input[], options: SheetOptions): Promise<Table> {
  const inputs = open();
  const table = new Table((inputs[0] as { name?: string }).name ?? 'input', options);
  const onNote = (_: string, note: Finding): number => table.notes.push(note);
  const stream = readItems(inputs, new CellShape({ ...options, keepRows: true, onNote }));
  // Records may differ in their fields, so those go by name.
  const header: string[] = [];
  const rows: Cell[][] = [];
  try {
    for await (const item of stream) {
      const [{ cells, columns }] = item.rows ?? [];
      if (rows.length === 0) header.push(...(columns ?? cells.map(() => '')));
      const row: Cell[] = [];
      for (const [at, cell] of Array.from(cells).entries()) {
        const name = columns?.[at] ?? header[at];
        const place = name === header[at] ? at : header.includes(name) ? header.indexOf(name) : header.push(name) - 1;
        row[place] = typeof cell === 'number' && !Number.isNaN(cell) ? cell : cellText(cell).trim();
      }
      table.unit ??= stream.placeOf(item).unit;
      table.origins.push({ file: item.file, line: item.line });
      if (rows.push(row) * header.length <= MOST_CELLS) continue;
      throw table.refusal('limit', `a sheet may have ${withCommas(MOST_CELLS)} cells; the other subcommands stream`);
    }
  } catch (cause) {
    if (!(cause instanceof ReadError)) throw cause;
    table.error = cause;
  }
  table.layout = stream.understood?.layout ?? {};
  table.rows = [...rows.keys()];
  const texts = [...header, ...rows.flat().filter((cell) => typeof cell === 'string')];
  const mark = decimalMarkOf(table, texts);
  table.columns = header.map((name, at): Column => {
    const cells = rows.map((row) => row[at] ?? '');
    const named = readName(name);
    const values = cells.map((cell) => numberIn(cell, mark, named.multiple));
    const label = choiceOf(header, at);
    return { ...named, number: at + 1, name, label, cells, values, level: amountIn(name.trim(), mark) };
  });
  return table;
}

function numberIn(cell: Cell, mark: DecimalMark, multiple: number): number {
  if (typeof cell === 'string') return isTick(cell) ? 1 : amountIn(cell, mark, multiple);
  return multiple === 1 ? cell : amountIn(`${cell}`, '.', multiple);
}

function decimalMarkOf(table: Table, texts: string[]): DecimalMark {
  const { options, layout } = table;
  const bare = texts.filter((text) => /[.,]/.test(text)).map(withoutSuffix);
  // "2000,000" may be a slip for 2,000,000, and must not turn every other comma into a decimal mark.
  const telling = bare.filter((text) => !/\d{4}[.,]\d{3}(?!\d)/.test(text));
  const mark = options.decimal ?? (layout.sheet === undefined ? (provenMark(telling) ?? layout.decimal) : '.');
  const readsTwoWays = (text: string): boolean => Math.abs(valueWith('.', text) - valueWith(',', text)) > 0;
  // Sums of money do not all have three decimals.
  const sums = bare.filter((text) => signIn(text) && text.includes(mark ?? ''));
  const isBelied = sums.length > 0 && sums.every(readsTwoWays);
  if (mark && (!isBelied || options.decimal || layout.sheet !== undefined)) return mark;
  const doubtful = mark ? sums : bare.filter(readsTwoWays);
  if (doubtful.length === 0) return provenMark(bare) ?? '.';
  if (!mark && doubtful.every((text) => signIn(text) && text.includes(','))) return '.';
  if (!mark && doubtful.every((text) => signIn(text) === '€' && text.includes('.'))) return ',';
  const cause = `${quote(doubtful[0])} reads two ways; say which with`;
  const words: Words = (use) => `${cause} ${use({ decimal: '.' })} or ${use({ decimal: ',' })}`;
  table.error ??= table.refusal('which-decimal', words);
  return '.';
}

/** Levels of spend look like data, and ticks leave the names above them in doubt. */
async function readHeaded(open: () => Input[], options: SheetOptions): Promise<Table> {
  const table = await readCells(open, options);
  if (options.header !== undefined || table.columns.some(({ name }) => name !== '')) return table;
  const corner = table.columns[0]?.cells[0];
  const isHeading = typeof corner === 'string' && (corner === '' || rolesNamed(readName(corner).words).length > 0);
  if (!isHeading && table.error?.code !== 'which-header') return table;
  const headed = await readCells(open, { ...options, header: true });
  if (headed.columns.filter((column) => headed.holdsNumbers(column)).length > 1) return headed;
  // A reading that stopped at its first row has not named the sheets.
  table.layout = headed.layout;
  return table;
}

/** A workbook often opens with a cover, so its sheet with the most known columns of numbers is taken. */
export async function readCellTable(open: () => Input[], options: SheetOptions): Promise<Table> {
  let best = await readHeaded(open, options);
  const { sheets = [], sheet: first } = best.layout;
  if (options.sheet !== undefined || sheets.length < 2) return best;
  const meritOf = (table: Table): number => {
    const numeric = table.columns.filter((column) => table.holdsNumbers(column));
    return numeric.filter(({ words }) => rolesNamed(words).length > 0).length + Math.min(2, numeric.length);
  };
  const offered = best.notes.some(({ code }) => code === 'sheet') ? sheets.slice(0, MOST_SHEETS) : [];
  for (const sheet of offered.filter((name) => name !== first)) {
    const table = await readHeaded(open, { ...options, sheet });
    if (meritOf(table) > meritOf(best)) best = table;
  }
  const other = sheets.find((name) => name !== best.layout.sheet);
  best.notes = best.notes.filter(({ code }) => code !== 'sheet');
  best.note('sheet', (use) => `the sheet ${quote(best.layout.sheet)} was read; ${use({ sheet: other })} reads another`);
  return best;
}
