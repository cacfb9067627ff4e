// The records are those of PKWARE's APPNOTE.TXT, section 4.3. Zip libraries want the whole file in memory.

import { damaged, Fault, fileFault } from '../faults.js';
import { limits, sizeInWords } from '../limits.js';
import type { Ranges } from '../parts.js';
import { quote } from '../wording.js';
import type { Chunks } from './bytes.js';
import { gunzip } from './gzip.js';
import { chunksBetween, viewOf } from './ranges.js';

export interface ZipEntry {
  name: string;
  /** Unpacked. */
  size: number;
  packedSize: number;
  /** Of its local header. */
  offset: number;
  method: number;
  checksum: number;
  encrypted: boolean;
}

const SIGNATURES = { local: 0x04034b50, entry: 0x02014b50, end: 0x06054b50, locator64: 0x07064b50 };
export const STORED = 0;
const DEFLATED = 8;
/** Stands for a number that is in the entry's Zip64 field. */
const OVERFLOWED = 0xffffffff;
/** The end record, its longest comment and the Zip64 locator. */
const TAIL_BYTES = 22 + 0xffff + 20;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0xff);

const uint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

export async function listZip(file: Ranges): Promise<ZipEntry[]> {
  try {
    const directory = await readDirectory(file);
    const entries: ZipEntry[] = [];
    for (let at = 0; at < directory.length; ) at += readEntry(directory.subarray(at), entries);
    return entries;
  } catch (error) {
    throw error instanceof RangeError ? damaged() : error;
  }
}

async function readDirectory(file: Ranges): Promise<Uint8Array> {
  const tail = viewOf(await file.read(Math.max(0, file.size - TAIL_BYTES), file.size));
  let at = tail.byteLength - 22;
  while (tail.getUint32(at, true) !== SIGNATURES.end) at--;
  let [size, start] = [tail.getUint32(at + 12, true), tail.getUint32(at + 16, true)];
  if (at >= 20 && tail.getUint32(at - 20, true) === SIGNATURES.locator64) {
    const end = await viewAt(file, uint64(tail, at - 12), 56);
    [size, start] = [uint64(end, 40), uint64(end, 48)];
  }
  if (start + size > file.size || size > limits.lineBytes) throw damaged();
  return file.read(start, start + size);
}

/** Returns the record's length. */
function readEntry(bytes: Uint8Array, entries: ZipEntry[]): number {
  const view = viewOf(bytes);
  if (view.getUint32(0, true) !== SIGNATURES.entry) throw damaged();
  const nameEnd = 46 + view.getUint16(28, true);
  const extraEnd = nameEnd + view.getUint16(30, true);
  let wide = nameEnd;
  while (wide < extraEnd && view.getUint16(wide, true) !== 1) wide += 4 + view.getUint16(wide + 2, true);
  let overflows = 0;
  const [size, packedSize, offset] = [24, 20, 42].map((at) => {
    const number = view.getUint32(at, true);
    return number === OVERFLOWED ? uint64(view, wide + 4 + 8 * overflows++) : number;
  });
  entries.push({
    name: new TextDecoder().decode(bytes.subarray(46, nameEnd)).replaceAll('\\', '/'),
    size,
    packedSize,
    offset,
    method: view.getUint16(10, true),
    checksum: view.getUint32(16, true),
    encrypted: (view.getUint16(8, true) & 1) === 1,
  });
  return extraEnd + view.getUint16(32, true);
}

async function viewAt(file: Ranges, start: number, length: number): Promise<DataView> {
  if (start + length > file.size) throw damaged();
  return viewOf(await file.read(start, start + length));
}

/** An entry's bytes. It is refused if it unpacks to more than `limit`, with this advice. */
export async function* unzip(file: Ranges, entry: ZipEntry, limit: number, advice: string): Chunks {
  const { name, size, packedSize, offset, method } = entry;
  if (entry.encrypted) throw fileFault('format', 'the file is protected by a password; save it without one');
  if (method !== STORED && method !== DEFLATED) {
    const cause = `${quote(name)} is packed by method ${method}, and only deflate is read`;
    throw fileFault('format', `${cause}; save the file again`);
  }
  if (size > limit)
    throw fileFault('limit', `${quote(name)} unpacks to more than the limit of ${sizeInWords(limit)}; ${advice}`);
  const header = await viewAt(file, offset, 30);
  const start = offset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
  if (header.getUint32(0, true) !== SIGNATURES.local || start + packedSize > file.size) throw damaged();

  const packed = chunksBetween(file, start, start + packedSize);
  let seen = 0;
  try {
    for await (const chunk of method === STORED ? packed : gunzip(asGzip(packed, entry))) {
      seen += chunk.length;
      if (seen > size) throw damaged();
      yield chunk;
    }
  } catch (error) {
    throw error instanceof Fault ? damaged() : error;
  }
}

/** Gzip is the same deflate data with the same checksum, which the gzip reader then verifies. */
async function* asGzip(deflated: Chunks, { checksum, size }: ZipEntry): Chunks {
  yield GZIP_HEADER;
  yield* deflated;
  const trailer = new Uint8Array(8);
  viewOf(trailer).setUint32(0, checksum, true);
  viewOf(trailer).setUint32(4, size % 2 ** 32, true);
  yield trailer;
}
