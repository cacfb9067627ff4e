// A row of totals would be the best item of all, so it must not pass for one.

import { type Fault, rowFault } from '../faults.js';
import { looksNumeric, valueWith } from '../numbers.js';
import { quote } from '../wording.js';
import type { Collector } from './collector.js';
import { type Columns, cellText } from './columns.js';
import type { RowBuilder } from './shape.js';
import { isClose, isSubtotal, isTelling, soundsCollective } from './subtotals.js';

const WORDS = [
  'totals? totale totales totalt totaal sum summe summa suma somme overall (?:ins)?gesamt\\w* zwischensumme ergebnis',
  'razem celkem összesen ukupno yhteensä toplam jumlah итого всего разом 合計 合计 总计 總計 총계 합계',
].flatMap((line) => line.split(' '));
const TOTAL = new RegExp(
  `^(?:(?:grand|sub|overall|genel)[ -]?)?(?:${WORDS.join('|')})(?![\\p{L}\\d_])|.\\s(?:sub)?total$|^all$`,
  'iu',
);
const MEAN = /^(?:mean|average|avg|mittelwert|durchschnitt|moyenne|promedio|média|gemiddelde|średnia|среднее|平均|ø)$/i;
/** Longer vectors are embeddings, among whose words "total" is one like any other. */
const MOST_COLUMNS = 48;
/** Fewer rows than this add up to the next by chance. */
const LEAST_ROWS = 3;

export const isNamedMean = (name: string): boolean => MEAN.test(name);

export class Totals {
  /** Whether the first row's first number is the sum of those below. */
  private readonly startsWithSum: boolean;
  /** The last row's number from 1, if it is the sum of those above in each of several columns. */
  private readonly rowOfSums: number;
  private seen = 0;
  private checked = '';
  private hasNoted = false;
  /** The latest row's line, if its first number was the sum of those above. */
  private lineOfSum = 0;

  /** `rows` are all rows of the input, if they are few enough to have been seen. */
  constructor(
    private readonly builder: RowBuilder,
    private readonly collector: Collector,
    rows: ArrayLike<unknown>[],
  ) {
    const table = builder.numbers.length > MOST_COLUMNS ? [] : rows.map((cells) => builder.numbersOf(cells));
    const slots = [...builder.numbers.keys()].filter((slot) => table.every((row) => Number.isFinite(row[slot])));
    const sumOf = (slot: number): number => table.reduce((sum, row) => sum + row[slot], 0);
    const isSum = (row: number[], slot: number): boolean => isClose(row[slot], sumOf(slot) - row[slot]);
    const last = table[table.length - 1];
    this.startsWithSum = table.length > 2 && slots.length > 0 && table[0][slots[0]] !== 0 && isSum(table[0], slots[0]);
    const endsWithSums = table.length > LEAST_ROWS && slots.length > 1 && slots.every((slot) => isSum(last, slot));
    this.rowOfSums = endsWithSums ? table.length : 0;
    // A last row of sums has a note of its own.
    for (let row = 0; row < table.length - Number(endsWithSums); row++) this.checkSubtotal(table, row, rows[row]);
  }

  private checkSubtotal(table: number[][], row: number, cells: ArrayLike<unknown>): void {
    const name = Array.from(cells, (cell) => cellText(cell).trim()).find((cell) => cell && !looksNumeric(cell));
    if (name === undefined || TOTAL.test(name) || !isSubtotal(table, row, soundsCollective(name))) return;
    const cause = `${quote(name)} is the sum of the rows next to it, and was read as an item`;
    this.collector.note('total', `${cause}; if it is their total, delete it`);
  }

  /** Whether the row in the builder has a first number that is the sum of those above it. */
  matchesSum(): boolean {
    const { numbers } = this.builder;
    return numbers.length > 0 && numbers[0] !== 0 && isClose(numbers[0], this.collector.place.sum);
  }

  /** A mean is rounded as its column is, which is coarse beside its size. */
  private matchesMean(): boolean {
    const [first] = this.builder.numbers;
    const slack = Number.isInteger(first) ? 0.5 : Math.abs(first) / 50;
    return Math.abs(first - this.collector.place.sum / (this.seen - 1)) <= slack;
  }

  /** Throws if the row in the builder is a total, and notes one that may be. `cells` are needed if it `matchesSum`. */
  check(line: number, cells?: ArrayLike<unknown>): void {
    const { numbers, texts } = this.builder;
    if (numbers.length === 0) return;
    this.seen++;
    const isSum = this.matchesSum() || (this.seen === 1 && this.startsWithSum);
    if (isSum && Array.from(cells ?? texts).some((cell) => typeof cell === 'string' && TOTAL.test(cell))) {
      throw totalFault(`the total of those ${this.seen === 1 ? 'below' : 'above'} it`);
    }
    if (this.seen > LEAST_ROWS && this.matchesMean() && MEAN.test(texts[0] ?? ''))
      throw totalFault('the mean of those above it');
    const isTotal = isSum && this.seen > LEAST_ROWS && (isTelling(numbers[0]) || this.seen === this.rowOfSums);
    this.lineOfSum = isTotal ? line : 0;
    if (texts.length > 0 && texts[0] !== this.checked) this.checkName(texts[0], line);
    this.collector.place.sum += numbers[0] || 0;
  }

  /** A total whose name is not known shows by being the last row. */
  end(): void {
    if (this.lineOfSum === 0 || this.hasNoted) return;
    const cause = 'the last row starts with the sum of those above it, and was read as an item';
    this.collector.note('total', `${cause}; if it is their total, delete it`, this.lineOfSum);
  }

  private checkName(name: string, line: number): void {
    this.checked = name;
    if (this.hasNoted || this.builder.numbers.length > MOST_COLUMNS || !(TOTAL.test(name) || MEAN.test(name))) return;
    this.hasNoted = true;
    const cause = `${quote(name)} is named like a total, and was read as an item`;
    this.collector.note('total', `${cause}; if it is one, delete such rows`, line);
  }
}

export function isNamedTotal(name: string): boolean {
  return TOTAL.test(name.trim());
}

/** The first or last of these columns, if it is named like a total or a mean, and is that of the others in each row. */
export function findTotalColumn({ names, sample }: Columns, among: number[]): number | undefined {
  if (among.length < 3 || among.length > MOST_COLUMNS * 10 || sample.length < 2) return undefined;
  const agrees = (column: number, mark: '.' | ',', divides: boolean): boolean => {
    const rows = sample.map((row) => {
      const numberAt = (at: number): number => valueWith(mark, cellText(row[at]).trim());
      const parts = among
        .filter((at) => at !== column)
        .map(numberAt)
        .filter(Number.isFinite);
      const sum = parts.reduce((all, part) => all + part, 0);
      return { given: numberAt(column), found: divides ? sum / parts.length : sum, parts };
    });
    const isMixed = rows.some(({ parts }) => parts.filter((part) => part !== 0).length > 1);
    return isMixed && rows.every(({ given, found }) => Math.abs(given - found) <= Math.abs(given) / 100);
  };
  return [among[among.length - 1], among[0]].find((column) => {
    const name = names?.[column].trim() ?? '';
    if (!TOTAL.test(name) && !MEAN.test(name)) return false;
    // A pivot table has its margins on both sides, under one name, however they were computed.
    if (cellText(sample[sample.length - 1][0]).trim() === name) return true;
    return (['.', ','] as const).some((mark) => agrees(column, mark, false) || agrees(column, mark, true));
  });
}

function totalFault(what: string): Fault {
  return rowFault('total', `this row is ${what}, not an item`, undefined, 'delete it');
}
