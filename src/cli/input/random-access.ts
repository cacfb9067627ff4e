import { type FileHandle, open } from 'node:fs/promises';
import type { Ranges } from '../../io/types.js';
import { fileError } from '../terminal/failure.js';
import { checkMemory } from './memory.js';

/** One call reads less than 2 GiB. */
const MOST_BYTES = 2 ** 30;

/** Lets the readers seek in a file, by its path or its open handle. `before` is told the size of each read. */
export function rangesOf(
  file: string | FileHandle,
  { name, size }: { name: string; size: number },
  before?: (bytes: number) => void | Promise<void>,
): Ranges {
  async function read(start: number, end: number): Promise<Uint8Array> {
    await before?.(end - start);
    checkMemory();
    const bytes = new Uint8Array(end - start);
    let handle: FileHandle | undefined;
    try {
      handle = typeof file === 'string' ? await open(file) : file;
      for (let filled = 0; filled < bytes.length; ) {
        const { bytesRead } = await handle.read(
          bytes,
          filled,
          Math.min(MOST_BYTES, bytes.length - filled),
          start + filled,
        );
        if (bytesRead === 0) throw new Error('it has become shorter');
        filled += bytesRead;
      }
      return bytes;
    } catch (error) {
      throw fileError('read', name, error);
    } finally {
      if (handle !== file) await handle?.close();
    }
  }
  return { size, read };
}
