import { Problem, quote, quoteAll } from '../errors.js';
import type { Column, ReadOptions, RowOptions } from '../types.js';
import { type Columns, type JsonRecord, labelOf, toOptional, toText } from './shape.js';

export const ABSENT = -1;

/** The form in which names are compared. */
export function fold(name: string): string {
  return name.trim().normalize().toLowerCase();
}

/** The names among columns that the user chose, as words that mark a header. */
export function namesAmong(chosen: (Column | undefined)[]): string[] {
  return chosen.filter((column) => typeof column === 'string' && !/^\d+$/.test(column)).map((name) => fold(`${name}`));
}

export function findByName({ names }: Columns, name: string): number {
  const wanted = fold(name);
  const found = (names ?? []).flatMap((other, column) => (fold(other) === wanted ? [column] : []));
  if (found.length > 1) throw new Problem('two columns have this name; rename one', name, { fatal: true });
  return found[0] ?? ABSENT;
}

/** The column that an option asks for. A name wins over a number. */
export function findChosen(columns: Columns, chosen: Column, option: string): number {
  const named = typeof chosen === 'string' ? findByName(columns, chosen) : ABSENT;
  if (named !== ABSENT) return named;
  const number = /^\d+$/.test(`${chosen}`) ? Number(chosen) : 0;
  if (number >= 1 && number <= columns.width) return number - 1;
  const flag = `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  const known = columns.names
    ? `the columns are ${quoteAll(columns.names)}`
    : `there is no header, so give a number from 1 to ${columns.width}`;
  throw new Problem(`${flag} asks for this column, but ${known}`, chosen, { fatal: true, option });
}

/** Data frames write their row labels as a first column with no name. */
export function hasIndexColumn({ names }: Columns): boolean {
  return names !== null && names.length > 1 && /^(|#|unnamed: 0)$/.test(fold(names[0]));
}

export function findCap(columns: Columns, { capColumn }: ReadOptions): number {
  return capColumn === undefined ? findByName(columns, 'cap') : findChosen(columns, capColumn, 'capColumn');
}

/** For a plan: the columns that exist. */
export function present(...columns: number[]): number[] {
  return columns.filter((column) => column !== ABSENT);
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

export interface RowColumns {
  id: number;
  cap: number;
  /** What is left when id, cap and the ignored columns are taken out. */
  data: number[];
}

export function splitColumns(columns: Columns, options: RowOptions): RowColumns {
  const ignored = new Set((options.ignore ?? []).map((chosen) => findChosen(columns, chosen, 'ignore')));
  const unlessIgnored = (column: number): number => (ignored.has(column) ? ABSENT : column);
  const cap = unlessIgnored(findCap(columns, options));
  let id = options.id === undefined ? unlessIgnored(findByName(columns, 'id')) : findChosen(columns, options.id, 'id');

  const indexed = hasIndexColumn(columns);
  const startsWithIds = columns.holdsText(0) || columns.startsWithPaddedIds;
  const labelled = indexed || (columns.names === null && columns.width > 1 && startsWithIds);
  if (labelled && !ignored.has(0) && id !== 0) {
    if (id === ABSENT) {
      id = 0;
      columns.note('column 1 was taken as the id; --id chooses another');
    } else if (indexed) {
      ignored.add(0);
      columns.note('column 1 has no name, and was passed over as row labels');
    }
  }
  return { id, cap, data: range(columns.width).filter((at) => at !== id && at !== cap && !ignored.has(at)) };
}

/** Refuses a column of text once, with the flags that settle it, and not row by row. */
export function requireNumbers(columns: Columns, data: number[]): void {
  const column = data.find((at) => columns.holdsText(at));
  if (column === undefined) return;
  const label = labelOf(columns.names, column);
  const problem = `this column holds text, not numbers; use --id ${quote(label)} or --ignore ${quote(label)}`;
  throw new Problem(problem, label, { fatal: true });
}

/** NaN stands for an empty cell, which sets no cap. */
export function toCap(value: number, column: string | number): number | undefined {
  if (Number.isNaN(value)) return undefined;
  if (value >= 0 && Math.floor(value) === value) return value;
  throw new Problem(`a cap must be a whole number from 0, or "inf", got ${value}`, column);
}

/** A field of a JSON record, whatever its letter case. */
export function fieldOf(record: JsonRecord, name: Column): unknown {
  if (Object.hasOwn(record, name)) return record[name];
  const key = Object.keys(record).find((other) => fold(other) === fold(`${name}`));
  return key === undefined ? undefined : record[key];
}

export function requireField(record: JsonRecord, name: Column, option: string): unknown {
  const value = fieldOf(record, name);
  if (value !== undefined) return value;
  throw new Problem(`the record lacks this field; it has ${quoteAll(Object.keys(record))}`, name, { option });
}

export function idAndCapOf(record: JsonRecord, options: RowOptions): { id?: string; cap?: number } {
  const automatic = (name: string): unknown =>
    options.ignore?.some((ignored) => fold(`${ignored}`) === name) ? undefined : fieldOf(record, name);
  const id = options.id === undefined ? automatic('id') : requireField(record, options.id, 'id');
  const { capColumn = 'cap' } = options;
  const cap = options.capColumn === undefined ? automatic('cap') : requireField(record, capColumn, 'capColumn');
  return {
    id: id === undefined ? undefined : toText(id, options.id ?? 'id'),
    cap: toCap(toOptional(cap, 'likelyPoint', capColumn), capColumn),
  };
}

/** A JSON list of finite numbers. */
export function numberList(value: unknown, field: string): number[] {
  if (!Array.isArray(value)) throw new Problem(`expected a list of numbers, got ${quote(value)}`, field);
  const bad = value.findIndex((entry) => !Number.isFinite(entry));
  if (bad < 0) return value;
  throw new Problem(`entry ${bad + 1} is ${quote(value[bad])}, not a number; mend it, or use --skip-bad-rows`, field);
}
