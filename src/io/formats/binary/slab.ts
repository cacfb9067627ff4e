// Runs of rows whose cells already have types, as they come out of a binary file.
import { type FloatArray, typedArrayKind } from '../../../matrix.js';

/** A cell is a number, a text, null, or a list of those. A list of numbers may be a typed array. */
export type Cells = ArrayLike<unknown>;

export interface Slab {
  rows: number;
  cellsAt(row: number): Cells;
  column(column: number): Cells;
  /** The numbers of these columns, or of one column of lists, row after row. Undefined unless all are numbers. */
  numbersOf(columns: number[], length: number): FloatArray | undefined;
}

/** Numbers in a slab: enough to make its handling free, and few enough to stay in the processor's cache. */
export const SLAB_CELLS = 2 ** 16;

export const slabRows = (width: number): number => Math.ceil(SLAB_CELLS / Math.max(16, width));

export function isFloats(value: unknown): value is FloatArray {
  const kind = typedArrayKind(value);
  return kind === 'Float32Array' || kind === 'Float64Array';
}

export function denseSlab(data: FloatArray, width: number): Slab {
  const rows = data.length / width;
  return {
    rows,
    cellsAt: (row) => data.subarray(row * width, (row + 1) * width),
    column: (column) => Array.from({ length: rows }, (_, row) => data[row * width + column]),
    numbersOf(columns) {
      if (columns.length === width && columns.every((column, at) => column === at)) return data;
      const chosen = new Float64Array(rows * columns.length);
      for (let row = 0, at = 0; row < rows; row++)
        for (const column of columns) chosen[at++] = data[row * width + column];
      return chosen;
    },
  };
}

/** Slabs of columns of equal length. */
export function* columnSlabs(columns: Cells[]): Iterable<Slab> {
  const total = columns[0]?.length ?? 0;
  const width = columns.reduce((sum, cells) => sum + (isFloats(cells[0]) ? cells[0].length : 1), 0);
  const step = slabRows(width);
  for (let first = 0; first < total; first += step) {
    const rows = Math.min(step, total - first);
    yield {
      rows,
      cellsAt: (row) => columns.map((cells) => cells[first + row]),
      column: (column) => sliceOf(columns[column], first, first + rows),
      numbersOf(chosen, length) {
        const parts = chosen.map((column) => sliceOf(columns[column], first, first + rows));
        return typeof parts[0][0] === 'number' ? interleave(parts, rows) : joinLists(parts[0], length);
      },
    };
  }
}

export function sliceOf(cells: Cells, start: number, end: number): Cells {
  return ArrayBuffer.isView(cells)
    ? (cells as Float64Array).subarray(start, end)
    : (cells as unknown[]).slice(start, end);
}

function interleave(columns: Cells[], rows: number): Float64Array | undefined {
  const width = columns.length;
  const data = new Float64Array(rows * width);
  for (const [column, cells] of columns.entries()) {
    for (let row = 0; row < rows; row++) {
      const cell = cells[row];
      if (typeof cell !== 'number') return undefined;
      data[row * width + column] = cell;
    }
  }
  return data;
}

function joinLists(lists: Cells, length: number): FloatArray | undefined {
  const Floats = lists[0] instanceof Float32Array ? Float32Array : Float64Array;
  const data = new Floats(lists.length * length);
  for (let row = 0; row < lists.length; row++) {
    const list = lists[row];
    if (!(list instanceof Floats) || list.length !== length) return undefined;
    data.set(list, row * length);
  }
  return data;
}

export function allFinite(data: FloatArray): boolean {
  const words = new Int32Array(data.buffer, data.byteOffset, data.byteLength / 4);
  return data.BYTES_PER_ELEMENT === 4 ? floatsAreFinite(words) : doublesAreFinite(words);
}

/** Only NaN and the infinities have an exponent of all ones, so only there does adding 1 to it reach the sign bit. */
function floatsAreFinite(words: Int32Array): boolean {
  const carry = (at: number): number => ((words[at] & 0x7f800000) + 0x800000) | 0;
  let [carries, at] = [0, 0];
  for (; at + 3 < words.length; at += 4) carries |= carry(at) | carry(at + 1) | carry(at + 2) | carry(at + 3);
  for (; at < words.length; at++) carries |= carry(at);
  return carries >= 0;
}

function doublesAreFinite(words: Int32Array): boolean {
  let carries = 0;
  for (let at = 1; at < words.length; at += 2) carries |= (words[at] & 0x7ff00000) + 0x100000;
  return carries >= 0;
}
