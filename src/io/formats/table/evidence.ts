// How much a row stands out from those below it, as a header does.
import { looksNumeric } from '../../numbers.js';
import { isNameOfIds } from '../../rows/row-columns.js';

/** For a header if positive. One point settles it, three need no note, and 0 is a question. */
export const EVIDENCE = {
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

/** A cell of the row in question, and the cells under it. */
export interface Top {
  cell: string;
  under: string[];
}

/** A row that has numbers where the table has them. */
export interface Numerals {
  /** Over the columns of numbers: its numbers, and how many words. */
  numbers: Top[];
  words: number;
  /** Over the columns of text. */
  labels: Top[];
  /** How many of its cells are names that the reader looks for. */
  known: number;
  cells: string[];
}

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
export const isYear = (cell: string): boolean => /^(19|20)\d\d$/.test(cell);
const hasDigit = (cell: string): boolean => /\d/.test(cell);
const fitsPattern = ({ cell, under }: Top): boolean => under.some((other) => patternOf(other) === patternOf(cell));

/** The 0, 1, 2, … of a data frame whose columns have no names. */
export function countsFromZero(cells: unknown[]): boolean {
  return cells.every((cell, at) => `${cell}` === `${at}`);
}

function risesEvenly(cells: string[]): boolean {
  const numbers = cells.map(Number);
  const step = numbers[1] - numbers[0];
  return step > 0 && numbers.every((number, at) => Math.abs(number - numbers[0] - at * step) < 1e-9 * step);
}

/** For a table that has no column of numbers. */
export function evidenceOfText(tops: Top[]): number {
  if (tops[0].under.length === 0) return tops.length === 2 ? 0 : EVIDENCE.knownName;
  const stem = tops[0].cell.slice(0, -1);
  const isNumbered = stem !== '' && [0, 1].some((from) => tops.every(({ cell }, at) => cell === `${stem}${from + at}`));
  const sharesStem = (cell: string): boolean => cell.startsWith(stem) && isWhole(cell.slice(stem.length));
  if (tops.length > 1 && isNumbered && !tops.some(({ under }) => under.some(sharesStem))) return EVIDENCE.numberedNames;

  if (tops.every(fitsPattern)) {
    return tops.some(({ cell }) => hasDigit(cell) || cell.length === 1) ? EVIDENCE.samePattern : 0;
  }
  const lacksDigits = tops.some(({ cell, under }) => !hasDigit(cell) && under.every(hasDigit));
  return lacksDigits || !tops.some(fitsPattern) ? EVIDENCE.otherPattern : 0;
}

/** Numbers name columns where they are positions, years or amounts. */
export function evidenceOfNumerals(row: Numerals): number {
  const { numbers, words, labels, known, cells } = row;
  const names = numbers.map(({ cell }) => cell);
  const rises = names.every((name, at) => at === 0 || Number(name) > Number(names[at - 1]));
  const positions = cells.filter(looksNumeric);
  const arePositions = countsFromZero(positions);
  const areYears = names.every(isYear) && !numbers.some(({ under }) => under.some(isYear));
  const hasName = cells[0] === '' || words > 0 || cells.some(isNameOfIds);

  if (hasName && (arePositions ? positions.length > 1 || cells[0] === '' : areYears && rises && names.length > 1)) {
    return EVIDENCE.wordsOverNumbers;
  }
  if (known > 0 && rises && (names.length > 1 || names[0] === '0' || words > 0)) return EVIDENCE.wordsOverNumbers;
  if (words > names.length) return EVIDENCE.amounts;
  if (numbers[0].under.length === 0) return EVIDENCE.numbersOverNumbers;

  const overFractions = names.every(isWhole) && !numbers.some(({ under }) => under.some(isWhole));
  if (arePositions && positions.length > 1) return overFractions ? EVIDENCE.amounts : evidenceOfPositions(row);
  const dwarfs = numbers.every(({ cell, under }) => under.every((other) => !(sizeOf(other) * 3 >= sizeOf(cell))));
  const isLabelled = labels.some(({ cell }) => cell !== '' && !looksNumeric(cell));
  if (names.length === 1) {
    if (known > 1 || (known === 1 && areYears)) return EVIDENCE.amounts;
    return (known === 1 && names[0] === '1') || (areYears && dwarfs && isLabelled) ? 0 : EVIDENCE.numbersOverNumbers;
  }
  if (areYears && rises) return isLabelled ? EVIDENCE.amounts : 0;
  if (names.length > 2 && risesEvenly(names) && (dwarfs || overFractions)) {
    return isLabelled && dwarfs ? EVIDENCE.amounts : 0;
  }
  return words > 0 && rises && dwarfs ? 0 : EVIDENCE.numbersOverNumbers;
}

/** 0, 1, 2 over whole numbers may as well be counts, or the first edge of a graph. */
function evidenceOfPositions({ numbers, labels }: Numerals): number {
  if (labels.some(({ cell }) => looksNumeric(cell))) return EVIDENCE.amounts;
  const rows = numbers[0].under.map((_, row) => numbers.map(({ under }) => Number(under[row])));
  const isReached = numbers.every(({ cell }, at) => rows.some((row) => row[at] >= Number(cell)));
  const isOddLabel = rows.length > 1 && !labels.every(fitsPattern);
  if (numbers.length > 3) return labels.length > 0 && (isOddLabel || !isReached) ? EVIDENCE.amounts : 0;
  if (isOddLabel) return 0;
  const isSorted = labels.length === 0 && rows.every(([first], at) => first >= (rows[at - 1]?.[0] ?? 0));
  const smallRows = rows.filter((row) => row.slice(0, 2).some((number) => number <= 1)).length;
  const isUsual = isSorted ? smallRows > 0 : smallRows >= rows.length / 4 && (isReached || numbers.length === 2);
  return isUsual || rows.length === 1 ? EVIDENCE.numbersOverNumbers : 0;
}
