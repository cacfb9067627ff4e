// Cuts the input into shards. The cuts depend on the files and on --shards, never on the number of workers.

import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Input, type Item, ReadError } from '../../io/index.js';
import type { Seams } from '../../io/parts.js';
import { readRange } from '../input/inputs.js';
import { rangesOf } from '../input/random-access.js';
import { itemsOf, type Job } from '../job/job.js';

/** The bytes of a file from `start` to just before `end`. */
export interface Range {
  path: string;
  /** The path as the user wrote it. */
  name: string;
  size: number;
  start: number;
  end: number;
  /** Where the rows of a .npy file begin, if it is cut. */
  dataStart?: number;
}

/** A shard's start costs time and its snapshot memory, so their number grows only with the root of the size. */
const UNCUT_BYTES = 2 ** 22;
const MOST_SHARDS = 256;
/** Small, so that little more than the lines that settle the layout is tied to the first shard. */
const PROBE_BYTES = 2 ** 12;
const LF = 10;

export function wholeFile(name: string): Range {
  const { size } = statSync(name);
  return { path: resolve(name), name, size, start: 0, end: size };
}

/** A power of two, which keeps the usual numbers of workers evenly busy. */
export function defaultShardCount(files: Range[]): number {
  const wanted = Math.sqrt(sizeOf(files) / UNCUT_BYTES);
  return Math.min(MOST_SHARDS, 2 ** Math.ceil(Math.log2(Math.max(1, wanted))));
}

export function sizeOf(ranges: Range[]): number {
  return ranges.reduce((total, { start, end }) => total + end - start, 0);
}

/** The first item, and the columns that one run over all the files would go by. */
export async function firstOf(job: Job, files: Range[]): Promise<{ item: Item; columns?: string[] } | undefined> {
  for (const file of files) {
    const { items, columns } = await probe(job, file, 1);
    if (items.length > 0) return { item: items[0], columns };
  }
  return undefined;
}

/** At most `count` ranges. A file that is compressed, recoded or one JSON array stays whole. */
export async function cutFile(job: Job, file: Range, count: number): Promise<Range[]> {
  if (count < 2) return [file];
  const { seams, bytesRead } = await probe(job, file, 1);
  if (!seams) return [file];
  const cuts = [0];
  for (let part = 1; part < count; part++) {
    const wanted = Math.max(Math.floor((file.size * part) / count), bytesRead, cuts[cuts.length - 1] + 1);
    const cut = await seamFrom(job, file, seams, wanted);
    if (cut >= file.size) break;
    cuts.push(cut);
  }
  const dataStart = cuts.length > 1 && 'dataStart' in seams ? seams.dataStart : undefined;
  return cuts.map((start, at) => ({ ...file, start, end: cuts[at + 1] ?? file.size, dataStart }));
}

async function seamFrom(job: Job, file: Range, seams: Seams, offset: number): Promise<number> {
  if ('starts' in seams) {
    // The rows of one item may lie in two row groups.
    if (job.reading.grouped) return file.size;
    return seams.starts.slice(1).find((start) => start >= offset) ?? file.size;
  }
  if ('rowBytes' in seams) {
    const { dataStart, rowBytes, rows } = seams;
    // Only a whole read notices a file that is cut off.
    if (file.size !== dataStart + rows * rowBytes) return file.size;
    return dataStart + Math.ceil((offset - dataStart) / rowBytes) * rowBytes;
  }
  const start = await startOfLine(file, offset, 1, seams.lineStart);
  if (!job.reading.grouped || start === file.size) return start;
  // The first item here may have begun above, so the cut goes before the second.
  const [, second] = (await probe(job, { ...file, start }, 2)).items;
  return second ? startOfLine(file, start, second.line - 1, seams.lineStart) : file.size;
}

/** The offset of the first line that starts with `prefix` after `lineEnds` line ends from `offset`, or the size. */
async function startOfLine(file: Range, offset: number, lineEnds: number, prefix: string): Promise<number> {
  let position = offset;
  let passed = 0;
  let previous = 0;
  for await (const chunk of readRange({ ...file, start: offset }, PROBE_BYTES * 16)) {
    for (const byte of chunk) {
      if (previous === LF && ++passed >= lineEnds && String.fromCharCode(byte).startsWith(prefix)) return position;
      previous = byte;
      position++;
    }
  }
  return file.size;
}

/** The range as the readers take it. */
export function inputOf(range: Range, read: (range: Range) => AsyncIterable<Uint8Array>): Input {
  const { name, size, dataStart = 0 } = range;
  const start = Math.max(range.start, dataStart);
  const span = range.start > 0 || range.end < size ? { start: range.start, end: range.end } : undefined;
  const input = { name, span, ranges: rangesOf(range.path, range) };
  if (start === 0) return { ...input, source: read(range) };
  return { ...input, source: read({ ...range, start: 0, end: size }), part: read({ ...range, start }) };
}

interface Probe {
  items: Item[];
  columns?: string[];
  seams?: Seams;
  bytesRead: number;
}

/** Reads the first items of a range. One that has a fault there has none, and its shard reports the fault. */
async function probe(job: Job, range: Range, count: number): Promise<Probe> {
  const found: Probe = { items: [], bytesRead: 0 };
  async function* read(part: Range): AsyncIterable<Uint8Array> {
    for await (const chunk of readRange(part, PROBE_BYTES)) {
      found.bytesRead += chunk.length;
      yield chunk;
    }
  }
  const stream = itemsOf(job, [inputOf(range, read)]);
  try {
    for await (const item of stream) if (found.items.push(item) === count) break;
  } catch (error) {
    if (error instanceof ReadError) return { items: [], bytesRead: 0 };
    throw error;
  }
  return { ...found, columns: stream.columns, seams: stream.extent.verbatim ? stream.extent.seams : undefined };
}
