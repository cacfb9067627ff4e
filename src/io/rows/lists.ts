// A whole list in one cell, as JSON, Python, NumPy, R and PostgreSQL write it.

import { rowFault } from '../faults.js';
import { type DecimalMark, parseNumber } from '../numbers.js';
import { quote } from '../wording.js';
import type { Columns } from './columns.js';

const BRACKETED = /^(?:array\(\[(.*)\](?:,\s*dtype=\w+)?\)|\[(.*)\]|\{(.*)\}|c\((.*)\))$/s;
const NUMBERS_ONLY = /^[\s\d.,;eE+-]*\d[\s\d.,;eE+-]*$/;

/** R prints this before each row of a matrix. */
const ROW_LABEL = /^\[\d+,\]$/;
/** NumPy 2 prints the type of each number in a list. */
const TYPED = /np\.\w+\(([^()]*)\)/g;
const TUPLE = /^\((.*,.*?),?\)$/s;

const untyped = (cell: string): string => (cell.includes('np.') ? cell.replace(TYPED, '$1') : cell);
const untupled = (cell: string): string => untyped(cell).trim().replace(TUPLE, '$1');

function inside(cell: string): string | undefined {
  if (ROW_LABEL.test(cell)) return undefined;
  return BRACKETED.exec(untyped(cell).trim())
    ?.slice(1)
    .find((part) => part !== undefined)
    ?.trim();
}

/** Whether most of the column's first cells are in brackets. */
export function holdsLists(columns: Columns, column: number): boolean {
  return holdsMostly(columns, column, (cell) => inside(cell) !== undefined);
}

export function holdsNumberLists(columns: Columns, column: number): boolean {
  const isVector = (cell: string): boolean =>
    NUMBERS_ONLY.test(inside(cell) ?? '') || /^\{\s*"(indices|values)"/.test(cell);
  return holdsMostly(columns, column, isVector);
}

/** `0.1 0.2` or `0.1,0.2,0.3` with no brackets, which a telephone number resembles, or a tuple, which may be a name. */
export function holdsBareLists(columns: Columns, column: number): boolean {
  const isVector = (cell: string): boolean => {
    const entries = untupled(cell).split(/[\s,;|]+/);
    return entries.length > 1 && entries.every((entry) => Number.isFinite(Number(entry)));
  };
  return holdsMostly(columns, column, isVector);
}

function holdsMostly(columns: Columns, column: number, test: (cell: string) => boolean): boolean {
  if (!columns.holdsText(column)) return false;
  const cells = columns.cells(column);
  return cells.filter(test).length > cells.length / 2;
}

/** `[5, 8, 9]`, `{5,8,9}`, `5 8 9` or `5;8;9`. */
export function numbersInCell(cell: string, column: string | number, decimal?: DecimalMark): number[] {
  const list = inside(cell) ?? untupled(cell);
  if (list === '') return [];
  if (list.includes('...')) {
    const cause = 'the list was shortened with "..." when it was printed';
    throw rowFault('cut-list', cause, column, 'save it whole, as with tolist()');
  }
  // Where something else parts the entries, a comma is a decimal mark.
  if (/[;|]|[^,\s]\s+[-\d]/.test(list)) {
    return list
      .split(/\s*[;|]\s*|\s+/)
      .map((entry) => parseNumber(entry, list.includes(',') ? (decimal ?? 'likelyPoint') : 'likelyPoint', column));
  }
  return list.split(',').map((entry) => parseNumber(entry.trim(), '.', column));
}

/** `[[10, 40], [25, 70]]`, or with Python's round brackets. */
export function pairsInCell(cell: string, column: string | number): [number, number][] {
  const pairs = [...(inside(cell) ?? '').matchAll(/[[({]([^[\](){}]*)[\])}]|[^\s,]/g)];
  const lists = pairs.map(([, pair = '']) => numbersInCell(pair, column));
  if (lists.length > 0 && lists.every(({ length }) => length === 2)) return lists as [number, number][];
  throw rowFault('not-a-list', `expected pairs such as [[10, 40], [25, 70]], got ${quote(cell)}`, column);
}

const ENTRY = /\s*(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|([^,;|]+))\s*[,;|]?/gy;

/** `["a", "b"]`, `['a' 'b']`, `{a,b}` or `a,b`. */
export function textsInCell(cell: string): string[] {
  const entries = [...(inside(cell) ?? cell).matchAll(ENTRY)];
  const texts = entries.map(([, double, single, bare]) => bare?.trim() ?? unescaped(double ?? single));
  return texts.filter((text) => text !== '');
}

const ESCAPES: Record<string, string | undefined> = { n: '\n', r: '\r', t: '\t' };

function unescaped(text: string): string {
  return text.replace(/\\(?:u([\da-f]{4})|(.))/gi, (_, code?: string, character = '') =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : (ESCAPES[character] ?? character),
  );
}

/** `JSON.parse`, with a fault in place of its error. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw rowFault('bad-json', `this is not valid JSON (${(error as Error).message})`);
  }
}
