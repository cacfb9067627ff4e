// The format is described at https://numpy.org/doc/stable/reference/generated/numpy.lib.format.html

import type { FloatArray } from '../../../matrix.js';
import { fileFault } from '../../faults.js';
import { type ByteReader, byteString } from '../../sources/bytes.js';
import { viewOf } from '../../sources/ranges.js';
import { quote } from '../../wording.js';

export interface Header {
  /** Such as `<f4`. Undefined for a structured array. */
  type: string | undefined;
  dimensions: number[];
  /** Stored column by column. */
  fortran: boolean;
  dataStart: number;
}

export interface NumberType {
  bytes: number;
  /** `bytes` starts at a multiple of 8 in its buffer, and may be changed. */
  decode(bytes: Uint8Array): FloatArray;
}

type Decoder = (buffer: ArrayBufferLike, offset: number, length: number) => FloatArray;

const DECODERS: Record<string, Decoder | undefined> = {
  f2(...place) {
    const [patterns, values] = [new Uint16Array(...place), float16Values()];
    const numbers = new Float32Array(patterns.length);
    for (let at = 0; at < numbers.length; at++) numbers[at] = values[patterns[at]];
    return numbers;
  },
  f4: (...place) => new Float32Array(...place),
  f8: (...place) => new Float64Array(...place),
  b1: (...place) => new Float32Array(new Uint8Array(...place)),
  u1: (...place) => new Float32Array(new Uint8Array(...place)),
  i1: (...place) => new Float32Array(new Int8Array(...place)),
  u2: (...place) => new Float32Array(new Uint16Array(...place)),
  i2: (...place) => new Float32Array(new Int16Array(...place)),
  u4: (...place) => new Float64Array(new Uint32Array(...place)),
  i4: (...place) => new Float64Array(new Int32Array(...place)),
  u8: (buffer, offset, length) => joinHalves(new Uint32Array(buffer, offset, 2 * length)),
  i8: (buffer, offset, length) => joinHalves(new Int32Array(buffer, offset, 2 * length)),
};

/** Far quicker than by way of BigInt, and rounded only once. */
function joinHalves(halves: Int32Array | Uint32Array): Float64Array {
  const numbers = new Float64Array(halves.length / 2);
  for (let at = 0; at < numbers.length; at++) numbers[at] = halves[2 * at + 1] * 2 ** 32 + (halves[2 * at] >>> 0);
  return numbers;
}

/** A header that describes a plain array is far shorter than this. */
const HEADER_BYTES = 2 ** 16;

export async function readHeader(reader: ByteReader): Promise<Header> {
  async function take(length: number): Promise<Uint8Array> {
    const bytes = await reader.take(length);
    if (bytes.length < length) throw fileFault('damaged', 'the file is cut off in its header; save it again');
    return bytes;
  }
  if (byteString(await reader.take(6)) !== '\x93NUMPY') throw fileFault('format', 'this is not a .npy file');
  const [version] = await take(2);
  if (version < 1 || version > 3) {
    throw fileFault('format', `.npy version ${version} is unknown; versions 1 to 3 are read`);
  }
  const length = version === 1 ? viewOf(await take(2)).getUint16(0, true) : viewOf(await take(4)).getUint32(0, true);
  const text = byteString(await take(Math.min(length, HEADER_BYTES)));
  const field = (name: string, value: string): string | undefined =>
    new RegExp(`['"]${name}['"]\\s*:\\s*${value}`).exec(text)?.[1];
  const order = field('fortran_order', '(True|False)');
  const sizes = field('shape', '\\(([\\d\\sL,]*)\\)');
  if (order === undefined || sizes === undefined || length > HEADER_BYTES) {
    throw fileFault('damaged', 'the .npy header is damaged; save the array again');
  }
  return {
    type: field('descr', `['"]([^'"]*)`),
    dimensions: (sizes.match(/\d+/g) ?? []).map(Number),
    fortran: order === 'True',
    dataStart: (version === 1 ? 10 : 12) + length,
  };
}

export function holdsNumbers({ type }: Header): boolean {
  return type?.length === 3 && type.slice(1) in DECODERS;
}

export function numberTypeOf({ type }: Header): NumberType {
  const decoder = type?.length === 3 ? DECODERS[type.slice(1)] : undefined;
  if (!type || !decoder) {
    throw fileFault('format', `the array's type is ${type ? quote(type) : 'structured'}; save array.astype("float32")`);
  }
  const size = Number(type[2]);
  return {
    bytes: size,
    decode(bytes) {
      if (type[0] === '>') swapOrder(bytes, size);
      return decoder(bytes.buffer, bytes.byteOffset, bytes.length / size);
    },
  };
}

function swapOrder(bytes: Uint8Array, size: number): void {
  for (let start = 0; start < bytes.length; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

let float16Table: Float32Array | undefined;

/** The value of each of the 65,536 bit patterns of IEEE 754's binary16. */
function float16Values(): Float32Array {
  float16Table ??= Float32Array.from({ length: 2 ** 16 }, (_, bits) => {
    const exponent = (bits >> 10) & 31;
    const fraction = (bits & 1023) / 1024;
    const sign = bits >> 15 ? -1 : 1;
    if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
    return sign * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
  });
  return float16Table;
}
