// A guess in the making, and the steps that all questions share.
import { isSubtotal, soundsCollective } from '../../../io/rows/subtotals.js';
import type { Guess, Remark } from '../../model/protocol.js';
import type { SourceOptions } from '../../model/settings.js';
import { TOTAL } from './names.js';
import { type Column, isBlank, isDistinct, type Table } from './table.js';

export const TERMS = ['costColumn', 'minColumn', 'capColumn', 'groupColumn'] as const;
/** A table with this many columns of numbers is no media plan. */
export const MANY_MEASURES = 12;
const MOST_NAMED = 6;

export type Found = Pick<Guess, 'reading' | 'sizeColumn' | 'sizes' | 'cost' | 'bandwidth' | 'pastBudget'>;

export class Draft {
  readonly remarks: Remark[] = [];
  /** A sentence for each way in which `table` differs from the file. */
  readonly changes: string[] = [];

  constructor(
    public table: Table,
    readonly options: SourceOptions,
  ) {}

  get mayRearrange(): boolean {
    return this.options.rearrange !== false && this.table.origin.complete;
  }

  rearrange(table: Table, change: string): void {
    this.table.requireClearNumbers();
    this.table = table;
    this.changes.push(change);
  }

  caution(text: string, remedies?: Remark['remedies']): void {
    this.remarks.push({ text, remedies, urgent: true });
  }

  /** A row of totals would be the best buy of all. */
  dropTotals(): void {
    const { header, rows, texts, columns } = this.table;
    const numbers = rows.map((_, row) => columns.flatMap(({ numeric, values }) => (numeric ? values[row] : [])));
    const totalIn = (row: number): string | undefined =>
      texts
        .map(({ cells }) => `${cells[row]}`)
        .find((cell) => TOTAL.test(cell) || (soundsCollective(cell) && isSubtotal(numbers, row, true)));
    const named = rows.map((_, row) => totalIn(row));
    const totals = named.filter((name) => name !== undefined);
    if (!this.mayRearrange || totals.length === 0 || totals.length === rows.length) return;
    const kept = rows.filter((_, row) => named[row] === undefined);
    const shown = [...new Set(totals)].map((name) => `“${name}”`);
    const names = `${shown.slice(0, MOST_NAMED).join(', ')}${shown.length > MOST_NAMED ? ' and others' : ''}`;
    const change =
      totals.length > 1 ? `${totals.length} rows of totals are left out: ${names}.` : `The row ${names} is left out.`;
    this.rearrange(this.table.with(header, kept), change);
  }

  /** The column that tells the rows apart. If it takes two, such as channel and market, they are joined. */
  findNames(): { names?: Column; groups?: Column } {
    const { texts, columns } = this.table;
    const names = texts.find((column) => isDistinct(column) && !column.cells.some(isBlank));
    const [first, second] = texts;
    if (names || !second || !this.mayRearrange) {
      const chosen = names ?? first ?? this.table.find('serial');
      const groups = this.table.find('groupColumn') ?? texts.find((one) => one !== chosen && !isDistinct(one));
      return { names: chosen, groups };
    }
    const cells = first.cells.map((cell, row) => [cell, second.cells[row]].filter((part) => part !== '').join(' · '));
    const joined = this.table.withColumns([{ name: `${first.name} · ${second.name}`, cells }, ...columns]);
    this.rearrange(joined, `Rows are named by “${first.name}” and “${second.name}” together.`);
    return { names: joined.columns[0], groups: joined.find('groupColumn') ?? joined.columns[second.number] };
  }
}
