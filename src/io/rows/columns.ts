// Finding columns and fields by name or number.
import { Fault, fileFault, rowFault } from '../errors.js';
import { quote, quoteAll } from '../findings.js';
import type { Column } from '../types.js';
import { type Columns, cellText, type JsonRecord } from './shape.js';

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
  if (found.length > 1) throw fileFault('same-name', 'two columns have this name; rename one', name);
  return found[0] ?? ABSENT;
}

/** The column that an option asks for. A name wins over a number. */
export function findChosen(columns: Columns, chosen: Column, option: string): number {
  const named = typeof chosen === 'string' ? findByName(columns, chosen) : ABSENT;
  if (named !== ABSENT) return named;
  const number = /^\d+$/.test(`${chosen}`) ? Number(chosen) : 0;
  if (number >= 1 && number <= columns.width) return number - 1;
  const known = columns.names
    ? `the columns are ${quoteAll(columns.names)}`
    : `there is no header, so give a number from 1 to ${columns.width}`;
  const details = { column: chosen, fatal: true, option };
  throw new Fault('no-column', (use) => `${use(option)} asks for this column, but ${known}`, details);
}

/** How an option can ask for this very column: by its name, unless that is missing, shared or holds a comma. */
export function choiceOf({ names }: Pick<Columns, 'names'>, column: number): Column {
  const name = names?.[column];
  const isOwn = name && !/,|^-/.test(name) && names.filter((other) => fold(other) === fold(name)).length === 1;
  return isOwn ? name : column + 1;
}

/** For a plan: the columns that exist. */
export function present(...columns: number[]): number[] {
  return columns.filter((column) => column !== ABSENT);
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

/** The filled cells of a column in the first rows, as text. */
export function sampleOf({ sample = [] }: Columns, column: number): string[] {
  return sample.map((row) => cellText(row[column]).trim()).filter((cell) => cell !== '');
}

/** The key of a JSON record's field, whatever its letter case. */
export function keyOf(record: JsonRecord, name: Column): string | undefined {
  const wanted = `${name}`;
  if (Object.hasOwn(record, wanted)) return wanted;
  for (const key in record) if (key.length >= wanted.length && fold(key) === fold(wanted)) return key;
  return undefined;
}

export function fieldOf(record: JsonRecord, name: Column): unknown {
  const key = keyOf(record, name);
  return key === undefined ? undefined : record[key];
}

export function requireKey(record: JsonRecord, name: Column, option: string): string {
  const key = keyOf(record, name);
  if (key !== undefined) return key;
  const words = `the record lacks this field; it has ${quoteAll(Object.keys(record))}`;
  throw new Fault('no-column', words, { column: name, option });
}

/** A JSON list, or the typed array of a binary format. */
export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** A list of finite numbers. */
export function numberList(value: unknown, field: string): number[] {
  if (!isList(value))
    throw new Fault('not-a-list', `expected a list of numbers, got ${quote(value)}`, { column: field });
  for (let at = 0; at < value.length; at++) {
    if (!Number.isFinite(value[at]))
      throw rowFault('not-a-number', `entry ${at + 1} is ${quote(value[at])}, not a number`, field);
  }
  return value as number[];
}
