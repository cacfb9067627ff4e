// The columns of a table, a .npy file or a flat JSON record: how options find them, and what their first cells show.

import { Fault, fileFault } from '../faults.js';
import type { Remedy } from '../findings.js';
import { looksMissing, looksNumeric } from '../numbers.js';
import type { Column, RowOptions } from '../types.js';
import { quote, quoteAll, type Words } from '../wording.js';

export const ABSENT = -1;

/** What pandas, R and Arrow call a column of row labels that had no name. */
const NO_NAME = /^(#|unnamed: \d+|\.\.\.1|__index_level_\d+__)$/;

export type Noter = (code: string, words: Words) => void;

/** What a format's reader has found. */
export interface Found {
  names: string[] | null;
  width: number;
  /** Whether the first rows have more words than numbers there. */
  holdsText(column: number): boolean;
  /** The columns that the file itself calls a data frame's index. */
  index?: number[];
  /** Whether a delimiter parts the cells, so that another might mend the reading. */
  isDelimited?: boolean;
  /** The first rows, if the reader has looked ahead. */
  sample?: ArrayLike<unknown>[];
}

/** Columns count from 0. */
export class Columns {
  readonly names: Found['names'];
  readonly width: number;
  readonly holdsText: Found['holdsText'];
  readonly sample: ArrayLike<unknown>[];
  readonly all: number[];

  constructor(
    readonly found: Found,
    readonly options: RowOptions,
    readonly note: Noter,
  ) {
    ({ names: this.names, width: this.width, holdsText: this.holdsText } = found);
    this.sample = found.sample ?? [];
    this.all = range(found.width);
  }

  /** Empty if there is no header. */
  readonly name = (column: number): string => this.names?.[column] ?? '';
  readonly label = (column: number): Column => labelOf(this.names, column);
  readonly choice = (column: number): Column => choiceOf(this.names, column);

  named(name: string): number {
    const wanted = fold(name);
    const found = this.names ? this.all.filter((column) => fold(this.name(column)) === wanted) : [];
    if (found.length > 1) throw fileFault('same-name', 'two columns have this name; rename one', name);
    return found[0] ?? ABSENT;
  }

  /** The column that an option asks for, if it is given. A name wins over a number. */
  chosen(chosen: Column | undefined, option: string): number {
    if (chosen === undefined) return ABSENT;
    const named = typeof chosen === 'string' ? this.named(chosen) : ABSENT;
    if (named !== ABSENT) return named;
    const number = /^\d+$/.test(`${chosen}`) ? Number(chosen) : 0;
    if (number >= 1 && number <= this.width) return number - 1;
    const known = this.names
      ? `the columns are ${quoteAll(this.names)}`
      : `there is no header, so give a number from 1 to ${this.width}`;
    const details = { column: chosen, fatal: true, option };
    throw new Fault('no-column', (use) => `${use(option)} asks for this column, but ${known}`, details);
  }

  /** The columns that an option lists. */
  listed(option: 'ignore' | 'keep'): number[] {
    return (this.options[option] ?? []).map((chosen) => this.chosen(chosen, option));
  }

  /** The remedy that lists these columns too. */
  listing(option: 'ignore' | 'keep', more: number[]): Remedy {
    return { [option]: [...(this.options[option] ?? []), ...more.map(this.choice)] };
  }

  /** Says that a column was passed over, and how to have it read. */
  passOver(code: string, column: number, why: string): void {
    const passed = `the column ${quote(this.label(column))} was passed over${why}`;
    this.note(code, (use) => `${passed}; ${use(this.listing('keep', [column]))} reads it as data`);
  }

  /** The filled cells in the first rows, as text. */
  cells(column: number): string[] {
    return this.sample.map((row) => cellText(row[column]).trim()).filter((cell) => cell !== '');
  }

  isDistinct(column: number): boolean {
    const cells = this.cells(column);
    return new Set(cells).size === cells.length;
  }

  holdsWholeNumbers(column: number): boolean {
    const cells = this.cells(column);
    return cells.length > 0 && cells.every((cell) => /^-?\d+$/.test(cell));
  }

  /** 0, 1, 2, … or 1, 2, 3, … in at least three rows. */
  countsRows(column: number): boolean {
    const cells = this.cells(column);
    const first = Number(cells[0]);
    return cells.length >= 3 && (first === 0 || first === 1) && cells.every((cell, at) => cell === `${first + at}`);
  }

  isUnnamed(column: number): boolean {
    const name = fold(this.name(column));
    return this.names !== null && this.width > 1 && (NO_NAME.test(name) || (column === 0 && name === ''));
  }

  /** Whether it is named as the one is that is added to chosen rows when they are written out. */
  isAddedCount(column: number): boolean {
    if (column !== this.width - 1 || !/^(allot_)*count$/.test(this.name(column))) return false;
    return !this.found.sample || this.holdsWholeNumbers(column);
  }

  /** Their places in the input may be written before their counts. */
  isAddedIndex(column: number): boolean {
    return /^(allot_)*index$/.test(this.name(column)) && this.isAddedCount(column + 1);
  }
}

/** The form in which names are compared. */
export const fold = (name: string): string => name.trim().normalize().toLowerCase();

/** What messages call a column. */
export const labelOf = (names: string[] | null, column: number): Column => names?.[column] || column + 1;

/** How an option can ask for this very column: by its name, unless that is missing, shared or holds a comma. */
export function choiceOf(names: string[] | null, column: number): Column {
  const name = names?.[column];
  const isOwn = name && !/,|^-/.test(name) && names.filter((other) => fold(other) === fold(name)).length === 1;
  return isOwn ? name : column + 1;
}

/** The names among columns that the user chose, as words that mark a header. */
export function namesAmong(chosen: (Column | undefined)[]): string[] {
  return chosen.filter((column) => typeof column === 'string' && !/^\d+$/.test(column)).map((name) => fold(`${name}`));
}

/** For a plan: the columns that exist. */
export const present = (...columns: number[]): number[] => columns.filter((column) => column !== ABSENT);

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

export function cellText(cell: unknown): string {
  if (cell === null || cell === undefined) return '';
  if (typeof cell !== 'object') return String(cell);
  return JSON.stringify(ArrayBuffer.isView(cell) ? Array.from(cell as Float64Array, Number) : cell);
}

export const isWord = (cell: string): boolean => !looksMissing(cell) && !looksNumeric(cell);

/** The one rule by which a column holds text, in every format that does not say so itself. */
export function hasMoreWords(rows: ArrayLike<unknown>[], column: number): boolean {
  const filled = rows.map((row) => cellText(row[column]).trim()).filter((cell) => !looksMissing(cell));
  return filled.filter(looksNumeric).length < filled.length / 2;
}
