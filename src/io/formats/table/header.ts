import { looksMissing, looksNumeric } from '../../numbers.js';
import { fold, range } from '../../shapes/columns.js';
import { filledWidth } from './cells.js';
import { WHITESPACE } from './delimiter.js';
import { commonest, type SampleRow } from './sample.js';

/** Where a table starts among the rows of the sample, and what that row is. */
export interface Start {
  index: number;
  kind: 'header' | 'data' | 'unclear';
}

function filledCount(cells: string[]): number {
  return cells.filter((cell) => cell !== '').length;
}

function isWord(cell: string): boolean {
  return !looksNumeric(cell) && !looksMissing(cell);
}

/** Tells titles, the header and data apart, by how they differ from the body of the table. */
export class HeaderJudge {
  readonly width: number;
  private readonly usualFill: number;
  private readonly numberColumns: number[];
  private readonly words: Set<string>;

  constructor(
    private readonly rows: SampleRow[],
    private readonly delimiter: string,
    headerWords: string[],
  ) {
    this.words = new Set(headerWords);
    // Titles and the header are near the top, so the lower half shows best what data looks like.
    const lower = rows.slice(Math.floor(rows.length / 2)).map((row) => row.cells);
    this.width = commonest([...rows.map((row) => row.cells), ...lower.slice(1, -1)].map((cells) => cells.length));
    const regular = lower.filter((cells) => cells.length === this.width);
    const body = regular.length > 0 ? regular : lower;
    this.usualFill = commonest(body.map(filledCount));
    this.numberColumns = range(this.width).filter((column) => {
      const cells = body.map((row) => row[column] ?? '').filter((cell) => !looksMissing(cell));
      return cells.length > 0 && cells.filter(looksNumeric).length >= cells.length / 2;
    });
  }

  /** `header` is the user's word on whether there is one. */
  findStart(header: boolean | undefined): Start {
    const { rows } = this;
    const named = this.firstNamedRow();
    if (named >= 0 && header !== false) return { index: named, kind: 'header' };

    const full = Math.max(
      0,
      rows.findIndex(({ cells }) => this.isFull(cells)),
    );
    const kind = header === undefined ? this.judge(full) : header ? 'header' : 'data';
    if (header === undefined && kind !== 'header' && this.hasOddHeader(full))
      return { index: full - 1, kind: 'header' };
    if (kind === 'header') return { index: full, kind };
    // With no header to mark the start, a row with numbers is a flawed row of data, and must not pass for a title.
    const flawed = rows.findIndex(({ cells }) => this.resemblesData(cells));
    return { index: flawed >= 0 ? Math.min(flawed, full) : full, kind };
  }

  /** Whether the cells of a comment line, such as NumPy writes above a table, name its columns. */
  namesColumns(cells: string[]): boolean {
    if (cells.length !== this.width) return false;
    if (this.hasHeaderWord(cells) && !cells.some(looksNumeric)) return true;
    return this.delimiter !== WHITESPACE && this.width > 1 && this.numberColumns.length > 0 && this.hasNoNumbers(cells);
  }

  /** Whether a header rests on a guess: there are no numbers to tell it from the rows, and its names are not known. */
  isGuess(names: string[]): boolean {
    return this.numberColumns.length === 0 && !names.every((name) => this.words.has(fold(name)));
  }

  /** Whether some of a row's cells come again below, as ids do. A repeated header comes again whole. */
  private recurs(index: number): boolean {
    const { cells } = this.rows[index];
    return this.rows.slice(index + 1).some((row) => {
      const same = cells.map((cell, at) => cell !== '' && cell === row.cells[at]);
      return same.includes(true) && same.includes(false);
    });
  }

  /** A row above all data that is as wide as the table and has a well-known column name. */
  private firstNamedRow(): number {
    for (const [index, { cells }] of this.rows.entries()) {
      if (!this.isFull(cells)) continue;
      const numberless = this.hasNoNumbers(cells);
      if (this.numberColumns.length === 0 && this.recurs(index)) break;
      if (this.hasHeaderWord(cells) && (numberless || this.hasNumberedNames(cells))) return index;
      if (!numberless || this.numberColumns.length === 0) break;
    }
    return -1;
  }

  private judge(index: number): Start['kind'] {
    const { cells } = this.rows[index];
    const below = this.rows.slice(index + 1).map((row) => row.cells);
    if (this.numberColumns.length === 0) return judgeText(cells, below);
    if (this.hasNoNumbers(cells)) return 'header';
    // A data frame with no column names writes 0, 1, 2, …, after an empty cell if it has row labels.
    const countsUp = (from: number): boolean => cells.slice(from).every((cell, at) => cell === `${at}`);
    if (cells[0] === '' && countsUp(1)) return 'header';
    return cells.length > 3 && countsUp(0) ? 'unclear' : 'data';
  }

  /** A row of names right above the data is its header even if the widths differ, which is then an error to report. */
  private hasOddHeader(index: number): boolean {
    const above = this.rows[index - 1];
    if (!above || above.lastLine + 1 !== this.rows[index].line) return false;
    const names = above.cells.filter((cell) => cell !== '');
    if (names.length < 2 || !names.every(isWord)) return false;
    return this.delimiter !== WHITESPACE || (names.length === this.width - 1 && isWord(this.rows[index].cells[0]));
  }

  private isFull(cells: string[]): boolean {
    const unnamedIndex = cells[0] === '' ? 1 : 0;
    return filledWidth(cells) <= this.width && filledCount(cells) + unnamedIndex >= this.usualFill;
  }

  private resemblesData(cells: string[]): boolean {
    if (this.numberColumns.length === 0) return cells.length === this.width;
    const words = cells.filter(isWord).length;
    return cells.some(looksNumeric) && words <= Math.max(1, this.width - this.numberColumns.length);
  }

  private hasHeaderWord(cells: string[]): boolean {
    return cells.some((cell) => this.words.has(fold(cell)));
  }

  /** `id,1,2,3` or `channel,100,200,500`: the known name stands over a column, and the numbers rise. */
  private hasNumberedNames(cells: string[]): boolean {
    if (cells.some((cell) => fold(cell) === 'id')) return true;
    const numbers = cells.filter(looksNumeric).map(Number);
    return numbers.length > 1 && numbers.every((number, at) => at === 0 || number > numbers[at - 1]);
  }

  private hasNoNumbers(cells: string[]): boolean {
    const over = this.numberColumns.map((column) => cells[column] ?? '');
    return !over.some(looksNumeric) && (over.length === 0 || over.some(isWord));
  }
}

/** Judges the first row of a table that has no column of numbers. */
function judgeText(first: string[], below: string[][]): Start['kind'] {
  if (below.length === 0) return first.length === 2 ? 'unclear' : 'header';
  const later = new Set(below.flat());
  if (first.some((cell) => cell !== '' && later.has(cell))) return 'data';

  // "u17" is like "u4", and "ATL" like "JFK"; "airport" is like neither.
  const pattern = (cell = ''): string =>
    cell
      .replace(/\p{Ll}+/gu, 'a')
      .replace(/\p{Lu}+/gu, 'A')
      .replace(/\d+/g, '9');
  const fits = first.map((cell, column) => below.some((row) => pattern(row[column]) === pattern(cell)));
  const hasDigit = (cell = ''): boolean => /\d/.test(cell);
  if (fits.every(Boolean)) return first.some((cell) => hasDigit(cell) || cell.length === 1) ? 'data' : 'unclear';
  const standsOut = first.some((cell, column) => !hasDigit(cell) && below.every((row) => hasDigit(row[column])));
  return standsOut || !fits.some(Boolean) ? 'header' : 'unclear';
}
