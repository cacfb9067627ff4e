// A row of totals would be the best item of all, so it must not pass for one.
import type { Collector } from '../collector.js';
import { type Fault, rowFault } from '../errors.js';
import { quote } from '../findings.js';
import type { RowBuilder } from './shape.js';

const TOTAL =
  /^(?:(?:grand|sub|overall)[ -]?)?(?:total(?:s|e|es|t)?|totaal|sum|summe?|summa|somme|(?:ins)?gesamt\w*|zwischensumme|ergebnis|razem|итого|всего|合計|合计|总计|總計|총계|합계)(?![\p{L}\d_])|.\s(?:sub)?total$/iu;
/** Totals are often rounded. */
const TOLERANCE = 1e-3;
/** Longer vectors are embeddings, among whose words "total" is one like any other. */
const MOST_COLUMNS = 48;

const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= Math.abs(a) * TOLERANCE;

export class Totals {
  /** Whether the first row or the last is the sum of all others, in every column of numbers. */
  private readonly sums: { first: boolean; last: boolean; rows: number };
  private seen = 0;
  private checked = '';
  private hasNoted = false;

  /** `rows` are all rows of the input, if they are few enough to have been seen. */
  constructor(
    private readonly builder: RowBuilder<unknown>,
    private readonly collector: Pick<Collector<unknown>, 'place' | 'note'>,
    rows: ArrayLike<unknown>[],
  ) {
    const table = builder.numbers.length > MOST_COLUMNS ? [] : rows.map((cells) => builder.numbersOf(cells));
    const columns = [...builder.numbers.keys()].filter((slot) => table.every((row) => Number.isFinite(row[slot])));
    const isSum = (row: number[], slot: number): boolean =>
      row[slot] !== 0 &&
      isClose(
        row[slot],
        table.reduce((sum, other) => sum + other[slot], -row[slot]),
      );
    const [first, last] = [table[0], table.at(-1)].map((row) =>
      table.length > 2 && row ? columns.map((slot) => isSum(row, slot)) : [],
    );
    this.sums = {
      first: first[0] === true,
      last: last.length > 1 && last.every(Boolean) && table.length > 3,
      rows: table.length,
    };
  }

  /** Whether the row in the builder has a first number that is the sum of those above it. */
  matchesSum(): boolean {
    const { numbers } = this.builder;
    return numbers.length > 0 && numbers[0] !== 0 && isClose(numbers[0], this.collector.place.sum);
  }

  /** Throws if the row in the builder is a total, and notes one that may be. `cells` are needed if it `matchesSum`. */
  check(line: number, cells?: ArrayLike<unknown>): void {
    const { numbers, texts } = this.builder;
    if (numbers.length === 0) return;
    this.seen++;
    const isSum = this.matchesSum() || (this.seen === 1 && this.sums.first);
    if (isSum && Array.from(cells ?? texts).some((cell) => typeof cell === 'string' && TOTAL.test(cell)))
      throw totalFault(this.seen === 1);
    if (texts.length > 0 && texts[0] !== this.checked && !this.hasNoted && numbers.length <= MOST_COLUMNS) {
      this.checked = texts[0];
      this.hasNoted = TOTAL.test(texts[0]);
      if (this.hasNoted)
        this.collector.note(
          'total',
          `${quote(texts[0])} is named like a total, and was read as an item; if it is one, delete such rows`,
          line,
        );
      else if (this.sums.last && this.seen === this.sums.rows) {
        this.collector.note(
          'total',
          `${quote(texts[0])} is the sum of the rows above it, and was read as an item; if it is their total, delete it`,
          line,
        );
      }
    }
    this.collector.place.sum += numbers[0] || 0;
  }
}

function totalFault(isFirst: boolean): Fault {
  return rowFault(
    'total',
    `this row is the total of those ${isFirst ? 'below' : 'above'} it, not an item`,
    undefined,
    'delete it',
  );
}
