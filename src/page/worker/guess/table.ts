// The start of a file as plain cells, before any column has a meaning.
import { ReadError, readTable } from 'allot/io';
import { currencyOf, type DecimalMark, looksAbsent, provenMark, valueWith } from '../../../io/numbers.js';
import { cellText } from '../../../io/rows/shape.js';
import type { ColumnRole, Dialect, Reading } from '../../model/settings.js';
import { Obstacle } from '../wording.js';
import { LABEL, MONEY, type Role, roleOf, WHAT_IS_PAID } from './names.js';

/** A longer table is judged by its start, and never rearranged. */
const MOST_CELLS = 100_000;
const TICK = /^(x|true)$/i;

export type Cell = string | number;

export interface Column {
  number: number;
  name: string;
  cells: Cell[];
  /** NaN where a cell holds no number. */
  values: number[];
  numeric: boolean;
  /** By its name, or by the signs in its cells. */
  isMoney: boolean;
  role?: Role;
}

/** What a table's file showed, which holds for any table that is made from it. */
interface Origin {
  complete: boolean;
  /** Undefined if nothing shows it. */
  decimal?: DecimalMark;
  /** Whether the first row had to be declared the header. */
  header?: true;
  sheets: string[];
  sheet?: string;
}

export const isBlank = (cell: Cell): boolean => looksAbsent(`${cell}`);
export const isDistinct = ({ cells }: Column): boolean => new Set(cells).size === cells.length;
export const numbersOf = (columns: (Column | undefined)[]): number[] => columns.flatMap((one) => one?.number ?? []);

export class Table {
  readonly columns: Column[];
  /** The columns that no name has given a role. */
  readonly texts: Column[];
  readonly numbers: Column[];

  constructor(
    readonly header: string[],
    readonly rows: Cell[][],
    readonly origin: Origin,
  ) {
    const taken = new Set<Role | undefined>();
    const prices = header.flatMap((name, at) => (roleOf(name) === 'costColumn' ? at : []));
    const price = prices.find((at) => WHAT_IS_PAID.test(header[at])) ?? prices[0];
    this.columns = header.map((name, at) => {
      const cells = rows.map((row) => row[at] ?? '');
      const values = cells.map((cell) => this.numberIn(cell));
      const filled = cells.filter((cell) => !isBlank(cell)).length;
      const numeric = 2 * values.filter(Number.isFinite).length > filled;
      const isMoney = MONEY.test(name) || cells.some((cell) => currencyOf(`${cell}`));
      const own = prices.includes(at) && at !== price ? 'figure' : roleOf(name);
      const named = filled === 0 && !own ? 'aside' : own;
      const isShared = named === 'aside' || named === 'figure';
      const role = (named === 'serial' && !numeric) || (!isShared && taken.has(named)) ? undefined : named;
      taken.add(role);
      return { number: at + 1, name, cells, values, numeric, isMoney, role };
    });
    this.texts = this.columns.filter(({ role, numeric }) => !role && !numeric);
    this.numbers = this.columns.filter(({ role, numeric }) => !role && numeric);
  }

  get isNamed(): boolean {
    return this.header.some((name) => name !== '');
  }

  /** The columns' names as amounts, such as $10,000 or 10k. */
  get levels(): number[] {
    return this.numbers.map(({ name }) => this.numberIn(name.replace(/k$/i, '')) * (/k$/i.test(name) ? 1000 : 1));
  }

  /** All that the columns with no role hold. */
  get amounts(): number[] {
    return this.numbers.flatMap(({ values }) => values.filter(Number.isFinite));
  }

  numberIn(cell: Cell): number {
    if (typeof cell === 'number') return cell;
    return TICK.test(cell) ? 1 : valueWith(this.origin.decimal ?? '.', cell);
  }

  find(role: Role): Column | undefined {
    return this.columns.find((column) => column.role === role);
  }

  numbered(number: number | undefined): Column | undefined {
    return this.columns.find((column) => column.number === number);
  }

  roles(...roles: ColumnRole[]): Reading {
    return Object.fromEntries(roles.flatMap((role) => (this.find(role) ? [[role, this.find(role)?.number]] : [])));
  }

  with(header: string[], rows: Cell[][]): Table {
    return new Table(header, rows, this.origin);
  }

  withColumns(columns: Pick<Column, 'name' | 'cells'>[]): Table {
    return this.with(
      columns.map(({ name }) => name),
      this.rows.map((_, row) => columns.map(({ cells }) => cells[row])),
    );
  }

  /** With numbers as numbers. A code such as 007 stays text, and so does a fault, for the readers to report. */
  typedRows(): (Cell | null)[][] {
    return this.rows.map((_, row) =>
      this.columns.map(({ cells, values, numeric }) => {
        if (cells[row] === '') return null;
        return numeric && Number.isFinite(values[row]) && !/^0\d/.test(`${cells[row]}`) ? values[row] : cells[row];
      }),
    );
  }

  /** A rearranged table keeps no trace of how its numbers were written, so they must be beyond doubt. */
  requireClearNumbers(): void {
    if (this.origin.decimal) return;
    const doubtful = [...this.header, ...this.rows.flat()].find(
      (cell) => typeof cell === 'string' && Math.abs(valueWith('.', cell) - valueWith(',', cell)) > 0,
    );
    if (doubtful === undefined) return;
    const text = `“${doubtful}” can be read in two ways. Which decimal mark does the file have?`;
    throw new Obstacle({ text, remedies: [{ decimal: '.' }, { decimal: ',' }] });
  }
}

async function readCells(file: File, dialect: Dialect, declared?: true): Promise<[Table, ReadError | undefined]> {
  const options = { ...dialect, header: dialect.header ?? declared, keepRows: true };
  const stream = readTable({ name: file.name, source: file }, {}, options);
  const rows: Cell[][] = [];
  let complete = true;
  let error: ReadError | undefined;
  try {
    for await (const { rows: [row] = [] } of stream) {
      rows.push(row.cells.map((cell) => (typeof cell === 'number' ? cell : cellText(cell).trim())));
      complete = rows.length * row.cells.length <= MOST_CELLS;
      if (!complete) break;
    }
  } catch (cause) {
    if (!(cause instanceof ReadError)) throw cause;
    [error, complete] = [cause, false];
  }
  const { columns = [], layout = {} } = stream.understood ?? {};
  const header = columns.map(({ name }) => name ?? '');
  const texts = [...header, ...rows.flat().filter((cell) => typeof cell === 'string')];
  const { sheets = [], sheet } = layout;
  const decimal = dialect.decimal ?? layout.decimal ?? (sheet === undefined ? provenMark(texts) : '.');
  return [new Table(header, rows, { complete, decimal, header: declared, sheets, sheet }), error];
}

/** A file that cannot be read gives what came before the fault, which the plan's own reading will report. */
export async function tableOf(file: File, dialect: Dialect): Promise<Table> {
  const [table, error] = await readCells(file, dialect);
  if (dialect.header !== undefined || table.isNamed) return table;
  const [corner] = table.rows[0] ?? [];
  // Levels of spend look like data, and ticks leave the names above them in doubt.
  if (error?.code !== 'which-header' && !(typeof corner === 'string' && LABEL.test(corner))) return table;
  const [headed] = await readCells(file, dialect, true);
  if (headed.numbers.length > 1) return headed;
  // A reading that stopped at its first row has not named the sheets.
  const { sheets, sheet } = headed.origin;
  return new Table(table.header, table.rows, { ...table.origin, sheets, sheet });
}
