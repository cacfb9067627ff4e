// The fields of a JSON record.

import { Fault, fileFault, rowFault } from '../faults.js';
import type { Column } from '../types.js';
import { quote, quoteAll, type Use } from '../wording.js';
import { fold } from './columns.js';

export type JsonRecord = Record<string, unknown>;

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

/** Several fields or columns that could have one role. */
export function whichOne(option: 'vector' | 'target', role: string, fields: string[]): Fault {
  const ways = (use: Use): string[] => fields.slice(0, 3).map((field) => use({ [option]: field }));
  const cause = `${quoteAll(fields)} could each be the ${role}`;
  return fileFault(`which-${role}`, (use) => `${cause}; choose with ${ways(use).join(' or ')}`);
}
