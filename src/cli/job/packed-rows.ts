import { type Matrix, matrix } from '../../index.js';

/** Rows of little-endian doubles, as plain JSON. */
export interface PackedRows {
  width: number;
  base64: string;
}

export function packRows(rows: ArrayLike<number>[]): PackedRows {
  const width = rows[0].length;
  const bytes = Buffer.alloc(rows.length * width * Float64Array.BYTES_PER_ELEMENT);
  let at = 0;
  for (const row of rows) for (let column = 0; column < width; column++) at = bytes.writeDoubleLE(row[column], at);
  return { width, base64: bytes.toString('base64') };
}

export function unpackRows({ width, base64 }: PackedRows): Matrix<Float64Array> {
  const bytes = Buffer.from(base64, 'base64');
  const data = new Float64Array(bytes.length / Float64Array.BYTES_PER_ELEMENT);
  for (let at = 0; at < data.length; at++) data[at] = bytes.readDoubleLE(at * Float64Array.BYTES_PER_ELEMENT);
  return matrix(data, width);
}
