// The format is described at https://numpy.org/doc/stable/reference/generated/numpy.lib.format.html

import type { Collector } from '../collector.js';
import { Fault, quote } from '../errors.js';
import { limits } from '../limits.js';
import { RowBuilder, type Shape } from '../shapes/shape.js';
import { byteString, type Chunks, concat, peek, skipBytes } from '../sources/bytes.js';

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;

const GETTERS: Record<string, Getter | undefined> = {
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
  b1: (view, at) => view.getUint8(at),
  u1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
};

interface Header {
  rows: number;
  width: number;
  cellBytes: number;
  littleEndian: boolean;
  /** Stored column by column. */
  fortran: boolean;
  get: Getter;
  dataStart: number;
}

/** A header that describes a plain 2-D array is far shorter than this. */
const HEADER_BYTES = 4096;
const BATCH_CELLS = 2 ** 15;

export async function* readNpy<T>(
  input: Chunks,
  shape: Shape<T>,
  collector: Collector<T>,
  part?: Chunks,
): AsyncIterable<void> {
  collector.unit = 'row';
  const [head, chunks] = await peek(input, HEADER_BYTES);
  const header = parseHeader(head);
  const { rows, width, cellBytes, littleEndian, fortran, get } = header;
  const plan = shape.plan({
    names: null,
    width,
    holdsText: () => false,
    note: (code, words) => collector.note(code, words),
  });
  const builder = new RowBuilder(plan, null, '.');
  const cells = new Float64Array(width);
  const [rowStep, cellStep] = fortran ? [cellBytes, rows * cellBytes] : [width * cellBytes, cellBytes];
  const batchRows = Math.ceil(BATCH_CELLS / width);

  if (!fortran) collector.extent.seams = { dataStart: header.dataStart, rowBytes: rowStep, rows };

  let done = 0;
  for await (const block of part ? wholeRows(part, rowStep) : allRows(skipBytes(chunks, header.dataStart), header)) {
    const view = new DataView(block.buffer, block.byteOffset, block.length);
    for (let row = 0; row < block.length / (width * cellBytes); row++) {
      done++;
      if (!collector.wantsRecord()) continue;
      for (let at = 0; at < width; at++) cells[at] = get(view, row * rowStep + at * cellStep, littleEndian);
      try {
        const kept = collector.options.keepRows ? { columns: null, cells: Array.from(cells) } : undefined;
        collector.accept(builder.build(cells), done, kept);
      } catch (error) {
        collector.refuse(error, done);
      }
      if (done % batchRows === 0) yield;
    }
    yield;
  }
  collector.extent.lines = done;
}

/** In Fortran order no row is whole before the last column. */
function allRows(data: Chunks, { rows, width, cellBytes, fortran }: Header): Chunks {
  const total = rows * width * cellBytes;
  async function* counted(): Chunks {
    let seen = 0;
    for await (const chunk of data) {
      yield chunk.subarray(0, total - seen);
      seen += chunk.length;
      if (seen > total)
        throw new Fault('npy', `more data follows the ${rows} rows that the header announces; save one array`);
    }
    if (seen < total)
      throw new Fault('npy', `the file is cut off: it has ${seen} of ${total} bytes of data; save it again`);
  }
  return wholeRows(counted(), fortran && total > 0 ? total : width * cellBytes);
}

/** Blocks whose size is a multiple of `unit`. */
async function* wholeRows(data: Chunks, unit: number): Chunks {
  let open: Uint8Array[] = [];
  let openBytes = 0;
  for await (const chunk of data) {
    open.push(chunk.slice());
    openBytes += chunk.length;
    if (openBytes < unit) continue;
    const block = concat(open);
    openBytes %= unit;
    open = [block.slice(block.length - openBytes)];
    yield block.subarray(0, block.length - openBytes);
  }
}

function parseHeader(head: Uint8Array): Header {
  if (!byteString(head).startsWith('\x93NUMPY')) throw new Fault('npy', 'this is not a .npy file');
  if (head.length < 12) throw new Fault('npy', 'the file is cut off in its header; save it again');
  const version = head[6];
  if (version < 1 || version > 3)
    throw new Fault('npy', `.npy version ${version} is unknown; versions 1 to 3 are read`);
  const view = new DataView(head.buffer, head.byteOffset, head.length);
  const dataStart = version === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  if (head.length < Math.min(dataStart, HEADER_BYTES)) {
    throw new Fault('npy', 'the file is cut off in its header; save it again');
  }

  const text = byteString(head.subarray(0, dataStart));
  const field = (name: string, value: string): string | undefined =>
    new RegExp(`['"]${name}['"]\\s*:\\s*${value}`).exec(text)?.[1];
  const type = field('descr', `['"]([^'"]*)`);
  const get = type?.length === 3 ? GETTERS[type.slice(1)] : undefined;
  if (!type || !get) {
    throw new Fault('npy', `the array's type is ${type ? quote(type) : 'structured'}; save array.astype("float32")`);
  }
  const order = field('fortran_order', '(True|False)');
  const sizes = field('shape', '\\(([\\d\\sL,]*)\\)');
  if (order === undefined || sizes === undefined)
    throw new Fault('npy', 'the .npy header is damaged; save the array again');
  const dimensions = (sizes.match(/\d+/g) ?? []).map(Number);
  if (dimensions.length !== 2) {
    throw new Fault(
      'npy',
      `the array must have 2 dimensions, got the shape (${sizes}); reshape it to a row for each item`,
    );
  }

  const [rows, width] = dimensions;
  if (width < 1 || width > limits.columns) {
    throw new Fault('npy', `a row must have from 1 to ${limits.columns} columns, got ${width}`);
  }
  const cellBytes = Number(type[2]);
  const fortran = order === 'True';
  if (fortran && rows * width * cellBytes > limits.fortranBytes) {
    const limit = `${limits.fortranBytes / 2 ** 30} GiB`;
    throw new Fault('npy', `an array in Fortran order is limited to ${limit}; save numpy.ascontiguousarray(array)`);
  }
  return { rows, width, cellBytes, littleEndian: type[0] !== '>', fortran, get, dataStart };
}
