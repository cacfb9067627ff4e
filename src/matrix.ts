import { optionError } from './errors.js';

export type FloatArray = Float32Array | Float64Array;

/** Rows of equal length in one flat array. Each row is an item. */
export interface Matrix<Row extends FloatArray = FloatArray> extends Iterable<Row> {
  readonly data: Row;
  readonly columns: number;
  readonly rows: number;
}

/** Rows whose items are records. The rows are their vectors, and a record is made only where one is needed. */
export interface Block<T> extends Matrix {
  itemAt(row: number): T;
  /** Replaces the `cap` option for these rows. */
  cap?: number;
}

// Registered, so that the ES module and CommonJS builds know each other's matrices.
const brand: symbol = Symbol.for('allot.matrix');

/** A typed array's kind, such as `'Float32Array'`. Unlike `instanceof`, it holds across frames and realms. */
export function typedArrayKind(value: unknown): string | undefined {
  return ArrayBuffer.isView(value) && 'length' in value ? (value as Float64Array)[Symbol.toStringTag] : undefined;
}

/**
 * Views a flat array as rows, without copying it. This is the fastest way to hand over vectors.
 *
 * @example
 * const rows = matrix(new Float32Array([1, 0, 0, 4, 1, 1]), 2);
 * maximize(rows, { objective: features(), budget: 2 });
 */
export function matrix<Row extends FloatArray>(data: Row, columns: number): Matrix<Row> {
  const kind = typedArrayKind(data);
  if (kind !== 'Float32Array' && kind !== 'Float64Array') {
    throw optionError('data', 'a Float32Array or a Float64Array', data);
  }
  if (!Number.isInteger(columns) || columns < 1) throw optionError('columns', 'a whole number from 1', columns);
  if (data.length % columns !== 0) throw optionError('columns', `a divisor of the ${data.length} entries`, columns);

  const view = {
    [brand]: true,
    data,
    columns,
    rows: data.length / columns,
    *[Symbol.iterator](): Iterator<Row> {
      for (let row = 0; row < view.rows; row++) yield rowOf(view, row) as Row;
    },
  };
  return view;
}

export function isMatrix(value: unknown): value is Matrix {
  // To look for a key is slow in a typed array, and rows come one at a time.
  return typeof value === 'object' && value !== null && !ArrayBuffer.isView(value) && brand in value;
}

export function rowOf({ data, columns }: Matrix, row: number): FloatArray {
  return data.subarray(row * columns, (row + 1) * columns);
}
