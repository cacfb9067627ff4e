// What the rows of a table look like, and how much one row stands out from them as a header does.
import { looksMissing, looksNumeric } from '../../numbers.js';
import { fold, range } from '../../shapes/columns.js';
import { filledWidth } from './cells.js';
import { commonest, type SampleRow } from './sample.js';

/** More columns than this tell nothing new, and wide rows would make judging slow. */
export const JUDGED_COLUMNS = 64;

export function isWord(cell: string): boolean {
  return !looksMissing(cell) && !looksNumeric(cell);
}

/** Evidence, for a header if positive. One point settles it, and three need no note. */
const EVIDENCE = {
  wordsOverNumbers: 6,
  numbersOverNumbers: -2,
  knownName: 2,
  /** V1, V2. */
  numberedNames: 3,
  comesAgain: -3,
  /** "airport" over ATL and JFK. */
  otherPattern: 1,
  /** "u17" over u4 and u9. */
  samePattern: -1,
  /** 100, 200, 300 or 2019, 2020, far from the numbers below. */
  amounts: 2,
};

/** "u17" is like "u4", and "ATL" like "JFK"; "airport" is like neither, and "u" is not like "ann". */
function patternOf(cell: string): string {
  if (/^\p{L}$/u.test(cell)) return cell === cell.toLowerCase() ? 'l' : 'L';
  return cell
    .slice(0, 80)
    .replace(/\p{Ll}+/gu, 'a')
    .replace(/\p{Lu}+/gu, 'A')
    .replace(/\d+/g, '9');
}

const sizeOf = (cell: string): number => Math.abs(Number.parseFloat(cell.replace(',', '.')));
const isWhole = (cell: string): boolean => /^\d+$/.test(cell);

function risesEvenly(cells: string[]): boolean {
  const numbers = cells.map(Number);
  const step = numbers[1] - numbers[0];
  return step > 0 && numbers.every((number, at) => Math.abs(number - numbers[0] - at * step) < 1e-9 * step);
}

export class Profile {
  readonly width: number;
  readonly numberColumns: number[];
  private readonly textColumns: number[];
  private readonly usualFill: number;

  constructor(
    private readonly rows: SampleRow[],
    private readonly words: Set<string>,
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
    return cells.slice(0, JUDGED_COLUMNS).some((cell) => this.words.has(fold(cell)));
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

  /** The sum of the evidence that this row names the columns. */
  headerEvidence(index: number): number {
    const { cells } = this.rows[index];
    const below = this.rows.slice(index + 1).map((row) => row.cells);
    const known = cells.slice(0, JUDGED_COLUMNS).filter((cell) => this.words.has(fold(cell))).length;
    const again = this.textColumns.some((column) => this.comesAgain(index, column));
    const over = this.numberColumns.map((column) => cells[column] ?? '');
    const [words, numbers] = [over.filter(isWord), over.filter(looksNumeric)];
    if (words.length > 0 && numbers.length === 0)
      return (
        (again ? 0 : EVIDENCE.wordsOverNumbers * (words.length / over.length) ** 0.25) +
        known * EVIDENCE.knownName -
        (again && known === 0 ? 1 : 0)
      );
    if (numbers.length > 0)
      return again ? EVIDENCE.comesAgain : this.evidenceOfNumbers(cells, below, known, words.length);
    if (again) return EVIDENCE.comesAgain + (known === filledCount(cells) ? known * EVIDENCE.knownName : 0);
    if (over.length > 0 && known === 0) return EVIDENCE.numbersOverNumbers;
    return known > 0 ? known * EVIDENCE.knownName : this.evidenceOfText(cells, below);
  }

  /** Numbers name columns where they are years, amounts, or the 0, 1, 2 of a data frame that has no names. */
  private evidenceOfNumbers(cells: string[], below: string[][], known: number, words: number): number {
    const columns = this.numberColumns.filter((column) => looksNumeric(cells[column] ?? ''));
    const names = columns.map((column) => cells[column]);
    const rises = names.every((name, at) => at === 0 || Number(name) > Number(names[at - 1]));
    const all = cells.slice(cells[0] === '' ? 1 : 0, Math.max(JUDGED_COLUMNS, 1)).filter((cell) => cell !== '');
    const countsFromZero = all.length > 1 && all.every((cell, at) => cell === `${at}`);
    if (cells[0] === '' && all.every((cell, at) => cell === `${at}`)) return EVIDENCE.wordsOverNumbers;
    if (known > 0 && rises && (names.length > 1 || names[0] === '0' || words > 0)) return EVIDENCE.wordsOverNumbers;
    if (words > names.length) return EVIDENCE.amounts;
    if (below.length === 0) return EVIDENCE.numbersOverNumbers;

    const under = (column: number): string[] => below.map((row) => row[column] ?? '').filter(looksNumeric);
    const dwarfs = columns.every((column) => under(column).every((cell) => sizeOf(cell) * 3 < sizeOf(cells[column])));
    const areYears =
      names.every((name) => /^(19|20)\d\d$/.test(name)) &&
      !columns.some((column) => under(column).some((cell) => /^(19|20)\d\d$/.test(cell)));
    const overFractions = names.every(isWhole) && columns.every((column) => !under(column).some(isWhole));
    const isLabelled = this.textColumns.some((column) => isWord(cells[column] ?? ''));
    if (countsFromZero) {
      if (overFractions || this.textColumns.some((column) => below.every((row) => isWord(row[column] ?? ''))))
        return EVIDENCE.amounts;
      const isOdd =
        !below.some((row) => risesEvenly(row.slice(0, JUDGED_COLUMNS)) && Number(row[1]) - Number(row[0]) === 1) &&
        !below.some((row) => row.slice(0, 2).some((cell) => cell === '0' || cell === '1'));
      return all.length > 3 || (isOdd && below.length > 1) ? 0 : EVIDENCE.numbersOverNumbers;
    }
    if (names.length === 1) {
      if (known > 1 || (known === 1 && areYears)) return EVIDENCE.amounts;
      return (known === 1 && names[0] === '1') || (areYears && dwarfs && isLabelled) ? 0 : EVIDENCE.numbersOverNumbers;
    }
    if (areYears && rises) return isLabelled ? EVIDENCE.amounts : 0;
    if (names.length > 2 && risesEvenly(names) && (dwarfs || overFractions))
      return isLabelled && dwarfs ? EVIDENCE.amounts : 0;
    return words > 0 && rises && names.length > 1 && dwarfs ? 0 : EVIDENCE.numbersOverNumbers;
  }

  /** For a table that has no column of numbers. */
  private evidenceOfText(cells: string[], below: string[][]): number {
    if (below.length === 0) return cells.length === 2 ? 0 : EVIDENCE.knownName;
    const names = this.textColumns.map((column) => cells[column] ?? '');
    const stem = names[0].slice(0, -1);
    const isNumbered = stem !== '' && [0, 1].some((from) => names.every((name, at) => name === `${stem}${from + at}`));
    const sharesStem = (cell: string): boolean => cell.startsWith(stem) && isWhole(cell.slice(stem.length));
    if (names.length > 1 && isNumbered && !below.some((row) => row.some(sharesStem))) return EVIDENCE.numberedNames;

    const fits = names.map((name, at) => below.some((row) => patternOf(row[at] ?? '') === patternOf(name)));
    const hasDigit = (cell = ''): boolean => /\d/.test(cell);
    if (fits.every(Boolean))
      return names.some((name) => hasDigit(name) || name.length === 1) ? EVIDENCE.samePattern : 0;
    const lacksDigits = names.some((name, at) => !hasDigit(name) && below.every((row) => hasDigit(row[at])));
    return lacksDigits || !fits.some(Boolean) ? EVIDENCE.otherPattern : 0;
  }

  /** Whether a cell comes again below, as ids do. A repeated header comes again whole, and does not count. */
  private comesAgain(index: number, column: number): boolean {
    const { cells } = this.rows[index];
    const cell = cells[column];
    if (!cell || looksNumeric(cell)) return false;
    return this.rows
      .slice(index + 1)
      .some(
        (row) =>
          this.textColumns.some((at) => row.cells[at] === cell) && row.cells.some((other, at) => other !== cells[at]),
      );
  }
}

function filledCount(cells: string[]): number {
  let count = 0;
  for (const cell of cells) if (cell !== '') count++;
  return count;
}
