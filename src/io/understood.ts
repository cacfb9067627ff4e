// The one line that says how an input was read.

import type { ColumnUse, Understood } from './types.js';
import { counted } from './wording.js';

const FIRST_ROLES = ['id', 'item', 'target', 'targets', 'weight'];
const LISTED_COLUMNS = 4;
const LONGEST_NAME = 30;

/** `text` for another count of rows, such as that of all shards. */
export function understoodText({ rows, noun, roles }: Pick<Understood, 'rows' | 'noun' | 'roles'>): string {
  return `${counted(rows, noun)}${roles && `: ${roles}`}`;
}

/** `item = origin, target = destination`, and then the remarks. */
export function describeRoles(columns: ColumnUse[], remarks: string[]): string {
  const byRole = new Map<string, ColumnUse[]>(FIRST_ROLES.map((role) => [role, []]));
  for (const column of columns) {
    if (!byRole.has(column.role)) byRole.set(column.role, []);
    byRole.get(column.role)?.push(column);
  }
  const unused = byRole.get('unused');
  byRole.delete('unused');
  const used = [...byRole].filter(([, some]) => some.length > 0).map(([role, some]) => `${role} = ${listOf(some)}`);
  return [used.join(', '), ...(unused ? [`not used: ${listOf(unused)}`] : []), ...remarks].filter(Boolean).join('; ');
}

function listOf(columns: ColumnUse[]): string {
  if (columns.length <= LISTED_COLUMNS) return columns.map(nameOf).join(' + ');
  return `${counted(columns.length, 'column')} from ${nameOf(columns[0])} to ${nameOf(columns[columns.length - 1])}`;
}

function nameOf({ name, number }: ColumnUse): string {
  if (!name) return `column ${number}`;
  const short = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name;
  return /^[\p{L}\p{N}_.-]+$/u.test(short) ? short : JSON.stringify(short);
}
