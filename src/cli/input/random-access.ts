// Reads of regular files. They use bare descriptors, as Node complains of a handle that a reader drops unclosed.

import { randomUUID } from 'node:crypto';
import { closeSync, openSync, read, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Ranges } from '../../io/parts.js';
import type { Chunks } from '../../io/sources/bytes.js';
import { fileError } from '../terminal/failure.js';
import { checkMemory } from './memory.js';

/** One call reads less than 2 GiB. */
const MOST_BYTES = 2 ** 30;

/** A path, or a descriptor that its owner keeps open. */
type Stored = string | number;

const descriptorOf = (file: Stored): number => (typeof file === 'string' ? openSync(file, 'r') : file);

/** How many bytes came. A failure is returned, so that a read ahead can wait for its turn. */
function readInto(bytes: Uint8Array, descriptor: number, position: number): Promise<number | Error> {
  return new Promise((resolve) => {
    read(descriptor, bytes, 0, Math.min(MOST_BYTES, bytes.length), position, (error, count) => resolve(error ?? count));
  });
}

/** Lets the readers seek in a file. `before` is told the size of each read. */
export function rangesOf(
  file: Stored,
  { name, size }: { name: string; size: number },
  before?: (bytes: number) => void | Promise<void>,
): Ranges {
  async function readRange(start: number, end: number): Promise<Uint8Array> {
    await before?.(end - start);
    checkMemory();
    const bytes = new Uint8Array(end - start);
    let descriptor: number | undefined;
    try {
      descriptor = descriptorOf(file);
      for (let filled = 0; filled < bytes.length; ) {
        const count = await readInto(bytes.subarray(filled), descriptor, start + filled);
        if (typeof count !== 'number') throw count;
        if (count === 0) throw new Error('it has become shorter');
        filled += count;
      }
      return bytes;
    } catch (error) {
      throw fileError('read', name, error);
    } finally {
      if (descriptor !== undefined && typeof file === 'string') closeSync(descriptor);
    }
  }
  return { size, read: readRange };
}

/**
 * A file's bytes in order. Two buffers take turns, so a chunk is valid only until the next is asked for. A new buffer
 * for each, as Node's streams make, costs more in garbage collection than the reading itself.
 */
export async function* readAhead(file: Stored, chunkBytes: number, start = 0, end = Infinity): Chunks {
  const descriptor = descriptorOf(file);
  const buffers = [new Uint8Array(chunkBytes), new Uint8Array(chunkBytes)];
  const fill = (buffer: Uint8Array, position: number): Promise<number | Error> =>
    readInto(buffer.subarray(0, end - position), descriptor, position);
  let next = fill(buffers[0], start);
  try {
    for (let position = start; ; buffers.reverse()) {
      const count = await next;
      if (typeof count !== 'number') throw count;
      if (count === 0) return;
      position += count;
      next = fill(buffers[1], position);
      yield buffers[0].subarray(0, count);
    }
  } finally {
    await next;
    if (typeof file === 'string') closeSync(descriptor);
  }
}

/** A temporary file. With no name left, it goes when the process does, however that ends. */
export function openUnnamed(): number {
  const path = join(tmpdir(), `allot-${randomUUID()}`);
  const file = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return file;
}
