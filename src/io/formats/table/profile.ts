// What the rows of a table look like, in one dialect.
import { looksMissing, looksNumeric } from '../../numbers.js';
import { isWord, range } from '../../rows/columns.js';
import { filledWidth } from './cells.js';
import { EVIDENCE, evidenceOfNumerals, evidenceOfText, type Top } from './evidence.js';
import { commonest, type SampleRow } from './sample.js';

/** More columns than this tell nothing new, and wide rows would make judging slow. */
export const JUDGED_COLUMNS = 64;

export class Profile {
  readonly width: number;
  readonly numberColumns: number[];
  private readonly textColumns: number[];
  private readonly usualFill: number;

  constructor(
    private readonly rows: SampleRow[],
    private readonly isKnownName: (cell: string) => boolean,
  ) {
    // Titles and the header are near the top, so the lower half shows best what data looks like.
    const lower = rows.slice(Math.floor(rows.length / 2)).map((row) => row.cells);
    this.width = commonest([...rows.map((row) => row.cells), ...lower.slice(1, -1)].map((cells) => cells.length));
    const regular = lower.filter((cells) => cells.length === this.width);
    const body = regular.length > 0 ? regular : lower;
    this.usualFill = commonest(body.map(filledCount));
    const judged = range(Math.min(this.width, JUDGED_COLUMNS));
    const filled = judged.map((column) => body.map((row) => row[column] ?? '').filter((cell) => !looksMissing(cell)));
    this.numberColumns = judged.filter(
      (at) => filled[at].length > 0 && filled[at].filter(looksNumeric).length >= filled[at].length / 2,
    );
    this.textColumns = judged.filter((at) => !this.numberColumns.includes(at));
  }

  /** As wide as the table, and as well filled as its rows are. */
  isFull(cells: string[]): boolean {
    const unnamedIndex = cells[0] === '' ? 1 : 0;
    return filledWidth(cells) <= this.width && filledCount(cells) + unnamedIndex >= this.usualFill;
  }

  hasKnownName(cells: string[]): boolean {
    return cells.slice(0, JUDGED_COLUMNS).some(this.isKnownName);
  }

  /** Whether a row that is not full is a flawed row of data, which must not pass for a title. */
  resemblesData(index: number): boolean {
    const cells = this.rows[index].cells.slice(0, JUDGED_COLUMNS);
    if (this.textColumns.some((column) => this.comesAgain(index, column))) return true;
    if (this.numberColumns.length === 0) return false;
    if (cells.some(looksNumeric)) return cells.filter(isWord).length <= Math.max(1, this.textColumns.length);
    return (
      cells.length === this.width &&
      this.textColumns.length > 1 &&
      this.textColumns.every((column) => cells[column] !== '')
    );
  }

  /** Whether a blank line parts this row from the table, and no row up to there is full. */
  standsApart(index: number, needsHeader: boolean): boolean {
    const { rows } = this;
    for (let at = index; at + 1 < rows.length && !this.isFull(rows[at].cells); at++) {
      if (rows[at + 1].line > rows[at].lastLine + 1) return !needsHeader || this.headerEvidence(at + 1) >= 0;
    }
    return false;
  }

  /** The sum of the evidence that this row names the columns. */
  headerEvidence(index: number): number {
    const cells = this.rows[index].cells.slice(0, JUDGED_COLUMNS);
    const below = this.rows.slice(index + 1).map((row) => row.cells);
    const topOf = (at: number): Top => ({ cell: cells[at] ?? '', under: below.map((row) => row[at] ?? '') });
    const [over, labels] = [this.numberColumns.map(topOf), this.textColumns.map(topOf)];
    const known = cells.filter(this.isKnownName).length;
    const again = this.textColumns.some((column) => this.comesAgain(index, column));
    const words = over.filter(({ cell }) => isWord(cell)).length;
    const numbers = over.filter(({ cell }) => looksNumeric(cell));

    if (numbers.length > 0) {
      return again ? EVIDENCE.comesAgain : evidenceOfNumerals({ numbers, words, labels, known, cells });
    }
    const ofNames = known * EVIDENCE.knownName;
    if (words > 0) return again ? ofNames || -1 : ofNames + EVIDENCE.wordsOverNumbers * (words / over.length) ** 0.25;
    if (again) return EVIDENCE.comesAgain + (known === filledCount(cells) ? ofNames : 0);
    const isOverIndex = cells[0] === '' && this.numberColumns[0] === 0 && cells.slice(1).every(isWord);
    if (isOverIndex || labels.some(isOverLists)) return EVIDENCE.wordsOverNumbers;
    return ofNames || (over.length > 0 ? EVIDENCE.numbersOverNumbers : evidenceOfText(labels));
  }

  /** Whether a cell comes again below, as ids do. A repeated header comes again whole, and does not count. */
  private comesAgain(index: number, column: number): boolean {
    const { cells } = this.rows[index];
    const cell = cells[column];
    if (!cell || looksNumeric(cell)) return false;
    const hasIt = (row: SampleRow): boolean => this.textColumns.some((at) => row.cells[at] === cell);
    return this.rows.slice(index + 1).some((row) => hasIt(row) && row.cells.some((other, at) => other !== cells[at]));
  }
}

function filledCount(cells: string[]): number {
  let count = 0;
  for (const cell of cells) if (cell !== '') count++;
  return count;
}

function isOverLists({ cell, under }: Top): boolean {
  const isList = (text: string): boolean => /^[[{]|^[-\d.]+ [-\d. ]+$/.test(text);
  return under.length > 0 && isWord(cell) && !isList(cell) && under.every(isList);
}
