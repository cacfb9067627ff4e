import { type Fault, fileFault } from '../../faults.js';
import { limits, sizeInWords } from '../../limits.js';
import type { Collector } from '../../rows/collector.js';
import { ByteReader, type Chunks } from '../../sources/bytes.js';
import { Feed } from '../binary/feed.js';
import { denseSlab, slabRows } from '../binary/slab.js';
import { type Header, type NumberType, numberTypeOf, readHeader } from './header.js';

interface Grid {
  rows: number;
  width: number;
  type: NumberType;
}

/** Reads all rows, or those of `part`. */
export async function* readNpy(chunks: Chunks, collector: Collector): AsyncIterable<void> {
  const { part } = collector;
  collector.unit = 'row';
  const reader = new ByteReader(chunks);
  const header = await readHeader(reader);
  const grid = gridOf(header);
  const { rows, width, type } = grid;
  const rowBytes = width * type.bytes;
  const feed = new Feed(collector, width);
  if (!header.fortran) collector.extent.seams = { dataStart: header.dataStart, rowBytes, rows };

  const slabs = header.fortran
    ? columnMajor(reader, grid)
    : rowMajor(part ? new ByteReader(part) : reader, grid, !part);
  for await (const bytes of slabs) {
    if (!feed.pass(bytes.length / rowBytes)) yield feed.take(denseSlab(type.decode(bytes), width));
  }
  if (!part && (await reader.take(1)).length > 0) {
    throw fileFault('damaged', `more data follows the ${rows} rows that the header announces; save one array`);
  }
}

function gridOf(header: Header): Grid {
  const { dimensions } = header;
  const type = numberTypeOf(header);
  if (dimensions.length !== 2) {
    const got = `the shape (${dimensions.join(', ')}${dimensions.length === 1 ? ',' : ''})`;
    throw fileFault('format', `the array must have 2 dimensions, got ${got}; reshape it to a row for each item`);
  }
  const [rows, width] = dimensions;
  if (width < 1 || width > limits.columns) {
    throw fileFault('limit', `a row must have from 1 to ${limits.columns} columns, got ${width}`);
  }
  return { rows, width, type };
}

function cutOff(seen: number, total: number): Fault {
  return fileFault('damaged', `the file is cut off: it has ${seen} of ${total} bytes of data; save it again`);
}

/** The bytes of each slab, all in one buffer. */
async function* rowMajor(reader: ByteReader, { rows, width, type }: Grid, isWhole: boolean): Chunks {
  const rowBytes = width * type.bytes;
  const total = rows * rowBytes;
  const step = slabRows(width) * rowBytes;
  const buffer = new Uint8Array(Math.min(step, total));
  for (let seen = 0; seen < total; seen += step) {
    const wanted = Math.min(step, total - seen);
    const bytes = await reader.fill(buffer.subarray(0, wanted));
    if (bytes.length >= rowBytes) yield bytes.subarray(0, bytes.length - (bytes.length % rowBytes));
    if (bytes.length === wanted) continue;
    if (isWhole) throw cutOff(seen + bytes.length, total);
    return;
  }
}

/** In Fortran order no row is whole before the last column. */
async function* columnMajor(reader: ByteReader, { rows, width, type }: Grid): Chunks {
  const size = type.bytes;
  const total = rows * width * size;
  if (total > limits.fortranBytes) {
    const limit = sizeInWords(limits.fortranBytes);
    throw fileFault('limit', `an array in Fortran order is limited to ${limit}; save numpy.ascontiguousarray(array)`);
  }
  const all = await reader.take(total);
  if (all.length < total) throw cutOff(all.length, total);
  const step = slabRows(width);
  for (let first = 0; first < rows; first += step) {
    const count = Math.min(step, rows - first);
    const bytes = new Uint8Array(count * width * size);
    for (let column = 0; column < width; column++) {
      for (let row = 0, from = (column * rows + first) * size; row < count; row++) {
        for (let to = (row * width + column) * size, end = to + size; to < end; ) bytes[to++] = all[from++];
      }
    }
    yield bytes;
  }
}
