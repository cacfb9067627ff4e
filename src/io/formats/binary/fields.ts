// The columns of Parquet and Arrow files, as the tools that wrote them mean them.
import { type Frame, periodText } from './pandas.js';
import type { Cells } from './slab.js';
import { toCells } from './values.js';

/** A field of a struct is a field of its own, with a name such as `data.embedding`. */
export interface Field {
  name: string;
  kind: 'number' | 'text' | 'list';
  /** Whether it is a data frame's index, or a level of that. */
  isIndex?: boolean;
}

export interface Arranged extends Field {
  /** The stored columns that it is made of. */
  sources: number[];
  /** `above` counts the file's rows before these. */
  cellsOf(columns: Cells[], above: number): Cells;
}

/** What pandas calls an index that has no name. */
const UNNAMED_INDEX = '__index_level_0__';

export function arrangeFields(stored: Field[], frame: Frame): Arranged[] {
  const own = stored.map(({ name, kind }, at): Arranged => {
    const frequency = frame.periods.get(name);
    if (!frequency || kind !== 'number') return { name, kind, sources: [at], cellsOf: (columns) => columns[at] };
    const convert = (ordinal: number | string): string => periodText(ordinal, frequency);
    return { name, kind: 'text', sources: [at], cellsOf: (columns) => toCells(columns[at], convert) };
  });
  return indexFirst(joinSparse(own), frame);
}

/** A struct of `indices` and `values` is one vector. Spark leaves out the indices of a dense one. */
function joinSparse(fields: Arranged[]): Arranged[] {
  const indices = fields.find(({ name, kind }) => kind === 'list' && name.endsWith('.indices'));
  const name = indices?.name.slice(0, -'.indices'.length);
  const values = fields.find((field) => field.kind === 'list' && field.name === `${name}.values`);
  if (!indices || !values || !name) return fields;
  const joined = pair({ name, kind: 'list' }, values, indices, (numbers, places) =>
    places ? { indices: places, values: numbers } : numbers,
  );
  const others = fields.filter((field) => field === values || !field.name.startsWith(`${name}.`));
  return joinSparse(others.map((field) => (field === values ? joined : field)));
}

function pair(field: Field, first: Arranged, second: Arranged, join: (a: unknown, b: unknown) => unknown): Arranged {
  function cellsOf(columns: Cells[], above: number): Cells {
    const seconds = second.cellsOf(columns, above);
    return Array.from(first.cellsOf(columns, above), (cell, row) => join(cell, seconds[row]));
  }
  return { ...field, sources: [...first.sources, ...second.sources], cellsOf };
}

/** A data frame's index is stored last, or as a range alone. It goes first, and is named as in the frame's CSV. */
function indexFirst(fields: Arranged[], { index: names, range }: Frame): Arranged[] {
  const find = (name: string): Arranged | undefined => fields.find((field) => field.name === name);
  const index = names.flatMap((name) => {
    const [left, right] = [find(`${name}.left`), find(`${name}.right`)];
    if (!left || !right) return find(name) ?? [];
    return pair({ name, kind: 'text' }, left, right, (from, to) => (from === null ? null : `${from} to ${to}`));
  });
  if (range && !find(range.name)) {
    const cellsOf = ([{ length }]: Cells[], above: number): Cells =>
      new Float64Array(length).map((_, row) => range.start + (above + row) * range.step);
    index.push({ name: range.name, kind: 'number', sources: [], cellsOf });
  }
  const taken = index.flatMap(({ sources }) => sources);
  return [
    ...index.map((field) => ({ ...field, name: field.name === UNNAMED_INDEX ? '' : field.name, isIndex: true })),
    ...fields.filter(({ sources }) => !taken.includes(sources[0])),
  ];
}
