// Lists and flat records are read like the rows of a table.

import { Fault } from '../../faults.js';
import { limits } from '../../limits.js';
import type { Collector } from '../../rows/collector.js';
import { cellText, fold, hasMoreWords, isWord } from '../../rows/columns.js';
import { RowBuilder } from '../../rows/shape.js';
import { Totals } from '../../rows/totals.js';
import type { JsonRow } from './layouts.js';

interface Planned {
  names: string[] | null;
  known: Set<string>;
  width: number;
  builder: RowBuilder;
  totals: Totals;
}

export class FlatReader {
  /** A first list that names the cells of the others, as a spreadsheet's rows are exported. */
  readonly header: string[] | null;
  private latest: Planned | undefined;

  constructor(
    private readonly collector: Collector,
    private sample: JsonRow[],
    private readonly isWhole: boolean,
  ) {
    const [first, second] = sample;
    const names =
      Array.isArray(first) && Array.isArray(second) && first.every((cell) => isWord(cellText(cell).trim()))
        ? (first as string[])
        : null;
    const isHeader =
      names &&
      (collector.options.header ??
        (names.every((name) => collector.shape.knows(name)) ||
          (second as unknown[]).some((cell) => typeof cell === 'number')));
    this.header = isHeader ? names : null;
    if (isHeader) this.sample = sample.slice(1);
  }

  build(row: JsonRow, line: number): object {
    if (!this.latest || !suits(this.latest, row)) this.latest = this.plan(row);
    const { names, builder, totals } = this.latest;
    const cells = cellsOf(row, names);
    const item = builder.build(cells);
    totals.check(line, cells);
    return item;
  }

  end(): void {
    this.latest?.totals.end();
  }

  private plan(row: JsonRow): Planned {
    const names = Array.isArray(row) ? this.header : this.namesFor(Object.keys(row));
    const width = names?.length ?? (row as unknown[]).length;
    if (width > limits.columns) throw new Fault('limit', `the row has more than the limit of ${limits.columns} cells`);
    if (Array.isArray(row) && row.length !== width)
      throw new Fault('ragged-row', `the row has ${row.length} cells, and the header has ${width}`);
    const planned = { names, known: new Set(names), width };
    const alike = this.sample.filter((other) => suits(planned, other));
    const sample = (alike.length > 0 ? alike : [row]).map((other) => cellsOf(other, names));
    // In a row that is unlike the first ones, text is a bad cell and says nothing of a column.
    const holdsText = (column: number): boolean => (alike.length > 0 || column === 0) && hasMoreWords(sample, column);
    this.collector.preview ??= sample;
    const plan = this.collector.shape.plan({ names, width, holdsText, sample }, this.collector.note);
    const builder = new RowBuilder(plan, this.collector.options.decimal);
    return { ...planned, builder, totals: new Totals(builder, this.collector, this.isWhole ? sample : []) };
  }

  /** A record may leave out a field that the others have. That is an empty cell, and gives no other column its role. */
  private namesFor(own: string[]): string[] {
    const records = this.sample.filter((row) => !Array.isArray(row) && own.some((name) => name in row));
    const counts = new Map<string, number>();
    for (const record of records) for (const name of Object.keys(record)) counts.set(name, (counts.get(name) ?? 0) + 1);
    const usual = [...counts]
      .filter(([name, count]) => count >= records.length / 2 || this.collector.shape.knows(name))
      .map(([name]) => name);
    const folded = new Set(own.map(fold));
    const lacking = usual.filter((name) => !folded.has(fold(name)));
    return [...own, ...lacking];
  }
}

function suits({ names, known, width }: Pick<Planned, 'names' | 'known' | 'width'>, row: JsonRow): boolean {
  if (Array.isArray(row)) return row.length === width;
  for (const name in row) if (!known.has(name)) return false;
  return names !== null;
}

function cellsOf(row: JsonRow, names: string[] | null): unknown[] {
  return Array.isArray(row) ? row : (names ?? []).map((name) => (Object.hasOwn(row, name) ? row[name] : undefined));
}
