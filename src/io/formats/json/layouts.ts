// A whole table in one JSON object, as pandas' to_json and json.dump of a dictionary write it.

import { fileFault } from '../../faults.js';
import { fold, type Noter } from '../../rows/columns.js';
import type { JsonRecord } from '../../rows/records.js';
import type { Shape } from '../../rows/shape.js';
import type { ReadOptions } from '../../types.js';
import { quote, quoteAll } from '../../wording.js';
import { countsFromZero, isYear } from '../table/evidence.js';

export type JsonRow = JsonRecord | unknown[];

type Orient = NonNullable<ReadOptions['orient']>;

export const isRow = (value: unknown): value is JsonRow => typeof value === 'object' && value !== null;
const isObject = (value: unknown): value is JsonRecord => isRow(value) && !Array.isArray(value);
const areWhole = (keys: unknown[]): boolean => keys.every((key) => /^\d+$/.test(`${key}`));

/** Lists that are longer than this, and than there are keys, may as well be columns. */
const SHORT_LIST = 8;

/** The fields by which an object is one item, though all of its values are lists. */
const ITEM_FIELDS = ['targets', 'indices', 'probabilities'];

/** The rows of the input's only object, or undefined if that is itself a row. */
export function rowsOfDocument(document: JsonRecord, shape: Shape, note: Noter): unknown[] | undefined {
  const { options } = shape;
  const { columns, data, index, schema } = document;
  if (Array.isArray(columns) && Array.isArray(data) && data.every(Array.isArray)) {
    const rows = data.map((cells: unknown[]) => recordOf(columns.map(String), cells));
    return Array.isArray(index) && index.length === rows.length ? labelled(index, rows) : rows;
  }
  if (isObject(schema) && Array.isArray(data) && data.every(isObject)) {
    return countsFromZero(data.map((row) => row.index)) ? data.map(({ index: _, ...row }) => row) : data;
  }
  const keys = Object.keys(document);
  const values = Object.values(document);
  if (keys.length === 0 || (Object.hasOwn(options, 'vector') && Reflect.get(options, 'vector') in document))
    return undefined;
  if (options.orient) return turned(document, options.orient, shape);

  const wrapped = keys.filter(
    (key) => Array.isArray(document[key]) && document[key].length > 0 && document[key].every(isRow),
  );
  // A graph, as NetworkX and D3 keep it, lists its nodes too.
  const edges = wrapped.filter((key) => shape.takesTargets && /^(edges|links)$/.test(key));
  const lists = edges.length === 1 ? edges : wrapped;
  if (lists.length === 1 && !keys.some((key) => ITEM_FIELDS.includes(key) || key === 'id')) {
    const way = document.directed === false ? ', and each edge leads one way only, though the graph is undirected' : '';
    note('wrapped', `the rows were taken from the list in ${quote(lists[0])}${way}`);
    return document[lists[0]] as unknown[];
  }
  const areNumbers = keys.length > 1 && values.every((value) => typeof value === 'number');
  if (areNumbers && !keys.some(shape.knows)) {
    const read = 'the input is one object, and was read as one row';
    note('guessed-orient', (use) => `${read}; ${use({ orient: 'index' })} reads each of its keys as a row`);
  }
  const isNested = values.every(isObject) && !values.some((value) => 'indices' in value && keys.length === 1);
  const areLists =
    keys.length > 1 && values.every(Array.isArray) && !keys.some((key) => ITEM_FIELDS.includes(fold(key)));
  return isNested || areLists
    ? turned(document, orientOf(document as Record<string, JsonRow>, shape, note), shape)
    : undefined;
}

/** A column has one type and a name that is a word; rows are mostly numbered. */
function orientOf(document: Record<string, JsonRow>, { knows }: Shape, note: Noter): Orient {
  const keys = Object.keys(document);
  const parts = Object.values(document);
  const inner = Object.keys(parts[0]);
  const typesOf = (cells: unknown[]): Set<string> =>
    new Set(cells.filter((cell) => cell !== null).map((cell) => typeof cell));
  const types = parts.map((part) => typesOf(Object.values(part)));
  if (types.some((some) => some.size > 1)) return 'index';
  if (new Set(types.flatMap((some) => [...some])).size > 1) return 'columns';

  const areLists = Array.isArray(parts[0]);
  if (areLists && parts.some((part) => part.length !== parts[0].length)) return 'index';
  if (!areLists && inner.some(knows) !== keys.some(knows)) return keys.some(knows) ? 'columns' : 'index';
  const [numbered, named] = areWhole(keys) ? [keys, inner] : [inner, keys];
  const areRowNumbers = areWhole(numbered) && !areWhole(named) && !numbered.every(isYear);
  if (!areLists && areRowNumbers && named.length <= numbered.length) {
    const [orient, other] = numbered === keys ? (['index', 'columns'] as const) : (['columns', 'index'] as const);
    const read = `the keys ${quoteAll(named)} were read as columns`;
    note('guessed-orient', (use) => `${read}; ${use({ orient: other })} reads them as rows`);
    return orient;
  }
  if (areLists && keys.filter(knows).length >= keys.length / 2) return 'columns';
  const areShort = inner.length <= Math.max(keys.length, SHORT_LIST);
  if (areLists && areShort && !keys.some(knows) && !keys.every((key) => /^[xyzvf]\d*$/i.test(key))) {
    const read = `each key, such as ${quote(keys[0])}, was read as a row`;
    note('guessed-orient', (use) => `${read}; ${use({ orient: 'columns' })} reads them as columns`);
    return 'index';
  }
  throw fileFault(
    'which-orient',
    (use) =>
      `the keys ${quoteAll(keys)} are rows with ${use({ orient: 'index' })}, and columns with ${use({ orient: 'columns' })}; say which`,
  );
}

function turned(document: JsonRecord, orient: Orient, { listField }: Shape): JsonRecord[] {
  const keys = Object.keys(document);
  const parts = Object.values(document);
  if (orient === 'index') {
    const rows = parts.map((part) => (isObject(part) ? part : { [Array.isArray(part) ? listField : 'value']: part }));
    return parts.every(isObject) ? labelled(keys, rows) : rows.map((row, at) => ({ id: keys[at], ...row }));
  }
  const odd = keys.find((_, at) => !isRow(parts[at]));
  if (odd !== undefined)
    throw fileFault('not-a-list', `a column must be a list or an object, got ${quote(document[odd])}`, odd);
  const labels = [...new Set(parts.flatMap((part) => Object.keys(part as JsonRow)))];
  const cellsAt = (label: string): unknown[] => parts.map((part) => (part as JsonRecord)[label] ?? null);
  const rows = labels.map((label) => recordOf(keys, cellsAt(label)));
  return labelled(labels, rows);
}

function recordOf(names: string[], cells: unknown[]): JsonRecord {
  if (cells.length !== names.length || new Set(names).size < names.length) {
    const cause = `each row needs one cell for each of the columns ${quoteAll(names)}, which must differ`;
    throw fileFault('other-columns', cause);
  }
  return Object.fromEntries(names.map((name, at) => [name, cells[at]]));
}

/** Labels other than 0, 1, 2, … become a first column with no name, as they would in CSV. */
function labelled(labels: unknown[], rows: JsonRecord[]): JsonRecord[] {
  return countsFromZero(labels) ? rows : rows.map((row, at) => ({ 'Unnamed: 0': labels[at], ...row }));
}
