// NumPy's array file, version 1.0.
import { UnfitError } from '../../../io/writers/grid.js';

const MAGIC = '\x93NUMPY\x01\x00';
const ALIGNMENT = 64;
/** The most that Node writes in one call. */
const MOST_BYTES = 2 ** 31 - 1;

export interface RepeatedRow {
  vector: ArrayLike<number> & Iterable<number>;
  count: number;
}

/** Of 32-bit floats if that loses nothing, so that a subset of embeddings keeps their type. */
export function toNpy(rows: RepeatedRow[]): Uint8Array {
  const width = rows[0]?.vector.length ?? 0;
  const height = rows.reduce((total, { count }) => total + count, 0);
  const size = rows.every(({ vector }) => [...vector].every((entry) => Math.fround(entry) === entry)) ? 4 : 8;
  if (height * width * size > MOST_BYTES) {
    throw new UnfitError(`a .npy file has a row for each unit, and ${height} of them are too many`);
  }

  const description = `{'descr': '<f${size}', 'fortran_order': False, 'shape': (${height}, ${width}), }`;
  const textStart = MAGIC.length + 2;
  const dataStart = Math.ceil((textStart + description.length + 1) / ALIGNMENT) * ALIGNMENT;
  const bytes = Buffer.alloc(dataStart + height * width * size);
  bytes.write(`${`${MAGIC}  ${description}`.padEnd(dataStart - 1)}\n`, 'latin1');
  bytes.writeUInt16LE(dataStart - textStart, MAGIC.length);

  const put = (size === 4 ? bytes.writeFloatLE : bytes.writeDoubleLE).bind(bytes);
  let entries = 0;
  for (const { vector, count } of rows) {
    for (let unit = 0; unit < count; unit++) for (const entry of vector) put(entry, dataStart + size * entries++);
  }
  return bytes;
}
