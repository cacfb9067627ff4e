import { fileFault } from '../faults.js';
import { limits, sizeInWords } from '../limits.js';
import type { Ranges } from '../parts.js';
import type { NamedInput } from '../types.js';
import { type Chunks, concat, isBlob } from './bytes.js';

const STEP = 2 ** 18;

/** Undefined for a source that can be read only from its start. */
export function rangesOf({ source, ranges }: NamedInput): Ranges | undefined {
  if (ranges || !isBlob(source) || typeof source.slice !== 'function') return ranges;
  return {
    size: source.size,
    read: async (start, end) => new Uint8Array(await source.slice(start, end).arrayBuffer()),
  };
}

/** Parquet and zip files keep their table of contents at the end, so a stream of one has to be held whole. */
export async function holdWhole(chunks: Chunks): Promise<Ranges> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > limits.heldBytes) {
      const limit = sizeInWords(limits.heldBytes);
      throw fileFault('limit', `from a stream or from gzip, this format is limited to ${limit}; give the file itself`);
    }
    parts.push(chunk.slice());
  }
  const whole = concat(parts.splice(0));
  return { size, read: async (start, end) => whole.slice(start, end) };
}

export async function* chunksBetween(ranges: Ranges, start: number, end: number): Chunks {
  for (let at = start; at < end; at += STEP) yield await ranges.read(at, Math.min(end, at + STEP));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
