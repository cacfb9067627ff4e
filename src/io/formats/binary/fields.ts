// The columns of Parquet and Arrow files, as the tools that wrote them mean them.
import type { Cells } from './slab.js';

/** A field of a struct is a field of its own, with a name such as `data.embedding`. */
export interface Field {
  name: string;
  kind: 'number' | 'text' | 'list';
}

export interface Arrangement {
  fields: Field[];
  arrange(columns: Cells[]): Cells[];
}

interface Arranged extends Field {
  cellsOf(columns: Cells[]): Cells;
}

/** What pandas calls an index that has no name. */
const UNNAMED_INDEX = '__index_level_0__';

/** `pandas` is the text that pandas stores under its own name. */
export function arrangeFields(stored: Field[], pandas: string | undefined): Arrangement {
  const own = stored.map((field, at): Arranged => ({ ...field, cellsOf: (columns) => columns[at] }));
  const arranged = indexFirst(joinSparse(own), indexNames(pandas));
  return { fields: arranged, arrange: (columns) => arranged.map(({ cellsOf }) => cellsOf(columns)) };
}

/** A struct of `indices` and `values` is one vector. Spark leaves out the indices of a dense one. */
function joinSparse(fields: Arranged[]): Arranged[] {
  const indices = fields.find(({ name, kind }) => kind === 'list' && name.endsWith('.indices'));
  const name = indices?.name.slice(0, -'.indices'.length);
  const values = fields.find((field) => field.kind === 'list' && field.name === `${name}.values`);
  if (!indices || !values || !name) return fields;
  function cellsOf(columns: Cells[]): Cells {
    const places = indices?.cellsOf(columns) ?? [];
    return Array.from(values?.cellsOf(columns) ?? [], (numbers, row) =>
      places[row] ? { indices: places[row], values: numbers } : numbers,
    );
  }
  const others = fields.filter((field) => field === values || !field.name.startsWith(`${name}.`));
  return joinSparse(others.map((field) => (field === values ? { name, kind: 'list', cellsOf } : field)));
}

function indexNames(pandas: string | undefined): unknown[] {
  try {
    const names: unknown = JSON.parse(pandas ?? '{}').index_columns;
    return Array.isArray(names) ? names : [UNNAMED_INDEX];
  } catch {
    return [UNNAMED_INDEX];
  }
}

/** A data frame's index is stored last. It goes first, and is named as in the frame's CSV. */
function indexFirst(fields: Arranged[], names: unknown[]): Arranged[] {
  const index = fields.filter(({ name }) => names.includes(name));
  const renamed = index.map((field) => (field.name === UNNAMED_INDEX ? { ...field, name: '' } : field));
  return [...renamed, ...fields.filter((field) => !index.includes(field))];
}
