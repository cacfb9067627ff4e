// Which rows count, and the line of the plan that each belongs to.
import { type Fault, rowFault } from '../faults.js';
import { isSubtotal, soundsCollective } from '../rows/subtotals.js';
import { isNamedMean, isNamedTotal } from '../rows/totals.js';
import { quote, quoteAll } from '../wording.js';
import { inFull } from './amounts.js';
import { IN_WORDS, REACHES, type Role, rolesNamed, TERMS, type Term } from './roles.js';
import { type Cell, type Column, holdsLists, isBlank, isTick, type Table } from './table.js';
import type { SheetItem } from './types.js';

const SURELY_TOTAL = /^((grand )?totals?|gesamt|summe):?$|\bsub-? ?totals?\b/i;
/** In a longer table, only a row that is named like a total is tested. */
const MOST_ROWS_TO_ADD = 200;
const NEVER_EMPTY: Role[] = ['max-return', 'half-spend', 'half-units', 'spend', 'units', 'measure'];
const ABOVE_ZERO: Role[] = ['price', 'half-spend', 'half-units', 'shape'];

/** A row of totals would be the best buy of all. One that only may be a total gets a question. */
export function dropTotals(table: Table): void {
  const { skipRows = [], keepRows = [] } = table.options;
  const numeric = table.columns.filter((column) => table.holdsNumbers(column));
  const worded = table.columns.filter((column) => !numeric.includes(column));
  const labels = worded.filter(({ words }) => rolesNamed(words)[0] !== 'ignore');
  const numbers = table.rows.map((row) => numeric.map(({ values }) => values[row]));
  const namesAt = (row: number): string[] => labels.map(({ cells }) => `${cells[row]}`).filter(Boolean);
  const isListed =
    table.rows.length <= MOST_ROWS_TO_ADD &&
    new Set(table.rows.map((row) => `${namesAt(row)}`)).size === table.rows.length;
  const [skipped, dropped] = [new Set<string>(), new Set<string>()];

  function counts(row: number): boolean {
    const names = namesAt(row);
    const asked = skipRows.filter((one) => worded.some((column) => table.textAt(row, [column]) === one.normalize()));
    for (const name of asked) skipped.add(name);
    if (asked.length > 0) return false;
    if (names.some((name) => keepRows.includes(name))) return true;
    const collective = names.find((name) => isNamedTotal(name) || soundsCollective(name));
    const isSum = (collective !== undefined || isListed) && isSubtotal(numbers, row, collective !== undefined);
    const isHeading = numeric.length > 1 && numeric.every(({ cells }) => cells[row] === '');
    const name =
      names.find((one) => SURELY_TOTAL.test(one)) ?? (isHeading ? (names[0] ?? '') : isSum ? collective : undefined);
    if (name) dropped.add(name);
    const doubtful = isSum ? names[0] : names.find((one) => isNamedTotal(one) || isNamedMean(one));
    if (name !== undefined || doubtful === undefined) return name === undefined;
    const words = `${quote(doubtful)} may be ${isNamedMean(doubtful) ? 'the mean' : 'a total'} of other rows; say which with`;
    const [skip, keep] = [{ skipRows: [doubtful] }, { keepRows: [doubtful] }];
    throw table.refusal('total', (use) => `${words} ${use(skip)} or ${use(keep)}`, row);
  }

  table.rows = table.rows.filter(counts);
  const unmatched = skipRows.find((name) => !skipped.has(name));
  if (unmatched !== undefined) throw table.refusal('no-row', `no row is named ${quote(unmatched)}`);
  if (skipped.size > 0) table.note('skipped-rows', `left out as asked: the rows with ${quoteAll([...skipped])}`);
  if (dropped.size > 0) table.note('total', `left out as totals or headings: ${quoteAll([...dropped])}`);
}

function faultIn(column: Column, row: number): Fault | undefined {
  const { role = 'ignore', label, cells, values } = column;
  const [cell, value] = [cells[row], values[row]];
  const isEmpty = role === 'name' || role === 'audience' ? cell === '' : isBlank(cell) && NEVER_EMPTY.includes(role);
  if (isEmpty) {
    const cause = cell === '' ? 'the cell is empty' : `${quote(cell)} stands for a missing value`;
    return rowFault('empty-cell', cause, label, 'fill it in');
  }
  if (IN_WORDS.includes(role) || isBlank(cell) || (REACHES.includes(role) && cell === 'false')) return undefined;
  if (role === 'measure' && (holdsLists(column) || column.values.every(Number.isNaN))) return undefined;
  const isStrayTick = isTick(cell) && role !== 'measure' && !REACHES.includes(role);
  if (isStrayTick || !Number.isFinite(value)) return rowFault('not-a-number', `${quote(cell)} is not a number`, label);
  if (role === 'carry-over' && value >= 1) {
    return rowFault('bad-term', `it must be a share below 1, such as 0.4 or 40%, got ${quote(cell)}`, label);
  }
  const isPositive = ABOVE_ZERO.includes(role);
  if (role === 'measure' || value > 0 || (value === 0 && !isPositive)) return undefined;
  return rowFault('bad-term', `it must be ${isPositive ? 'above 0' : '0 or more'}, got ${quote(cell)}`, label);
}

/** After this, every cell that has a role can be used. Of several columns of names, only one must be filled. */
export function dropBadRows(table: Table): void {
  const names = table.withRole('name');
  table.rows = table.rows.filter((row) => {
    const isNamed = table.textAt(row, names) !== '';
    const checked = isNamed ? table.columns.filter((column) => !names.includes(column)) : table.columns;
    const fault = checked.reduce((found: Fault | undefined, column) => found ?? faultIn(column, row), undefined);
    if (!fault) return true;
    if (!table.options.onBadRow) throw table.located(fault, row);
    table.options.onBadRow(table.located(fault, row));
    return false;
  });
}

/** The rows of each name. With no column of names, a row goes by its number. */
export function rowsByName(table: Table, columns = table.withRole('name')): Map<string, number[]> {
  const byName = new Map<string, number[]>();
  for (const row of table.rows) {
    const name = columns.length > 0 ? table.textAt(row, columns) : `${row + 1}`;
    if (byName.get(name)?.push(row) === undefined) byName.set(name, [row]);
  }
  return byName;
}

/** For layouts with one row for each item. One that is listed twice would be bought twice. */
export function onlyRow(table: Table, id: string, [row, again]: number[]): number {
  if (again === undefined) return row;
  const words = `${quote(id)} is in ${table.unit ?? 'line'} ${table.origins[row].line} too; rename or delete one of them`;
  throw table.refusal('same-key', words, again);
}

/** What the rows of one name say in a column, where all that are filled must agree. */
export function agreedRow(table: Table, id: string, rows: number[], column: Column | undefined): number {
  if (!column) return -1;
  const said = (row: number): string =>
    Number.isNaN(column.values[row]) ? quote(column.cells[row]) : inFull(column.values[row]);
  // Among words, NA may be North America.
  const isEmpty = IN_WORDS.includes(column.role as Role) ? (cell: Cell) => /^[-–—]?$/.test(`${cell}`) : isBlank;
  const [first = -1, ...rest] = rows.filter((row) => !isEmpty(column.cells[row]));
  const other = rest.find((row) => said(row) !== said(first));
  if (other === undefined) return first;
  throw table.refusal('same-key', `${quote(id)} has ${said(other)} here, and ${said(first)} above`, other, column);
}

/** Of several columns of groups, the one that is shown beside an item. */
export function mainGroupOf(table: Table): Column | undefined {
  const groups = table.withRole('group');
  return groups.find(({ words }) => rolesNamed(words)[0] === 'group') ?? groups[0];
}

/** An item with its groups and terms. */
export function itemOf(table: Table, id: string, rows: number[]): SheetItem {
  const item: SheetItem = { id, ...table.origins[rows[0]], terms: {}, cells: new Map() };
  for (const column of table.columns) {
    const { role = 'ignore', label, values, inLimit } = column;
    const isTerm = TERMS.includes(role as Term);
    const isKept = inLimit || role === 'use' || role === 'group' || role === 'name';
    const row = isTerm || isKept ? agreedRow(table, id, rows, column) : -1;
    if (row < 0) continue;
    if (isTerm) item.terms[role as Term] = values[row];
    if (role === 'group' && column === mainGroupOf(table)) item.group = table.textAt(row, [column]);
    if (isKept) item.cells.set(`${label}`, IN_WORDS.includes(role) ? table.textAt(row, [column]) : values[row]);
  }
  return item;
}
