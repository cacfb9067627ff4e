import { closeSync, readSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { openUnnamed } from '../input/random-access.js';
import { fileError } from '../terminal/failure.js';
import { say } from '../terminal/terminal.js';

/** Enough that a run of a few shards touches no disk. */
const CHARACTERS_IN_MEMORY = 2 ** 25;

/** Keeps the snapshots of many shards out of memory until the merge reads them, one at a time. */
export class Shelf {
  private file: number | undefined;
  private bytes = 0;

  constructor(private room = CHARACTERS_IN_MEMORY) {}

  /** Returns the function that gives the text back. */
  put(text: string): () => string {
    this.room -= text.length;
    if (this.room >= 0) return constant(text);
    try {
      return this.store(Buffer.from(text));
    } catch (error) {
      const { message } = fileError('write', `a file in ${tmpdir()}`, error) as Error;
      say(`${message}; the shards wait in memory instead`);
      this.room = Number.POSITIVE_INFINITY;
      return constant(text);
    }
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }

  private store(bytes: Buffer): () => string {
    this.file ??= openUnnamed();
    const { file, bytes: start } = this;
    for (let done = 0; done < bytes.length; ) done += writeSync(file, bytes, done, bytes.length - done, start + done);
    this.bytes += bytes.length;
    return readerOf(file, start, bytes.length);
  }
}

// These stand apart, since a closure keeps alive all that any closure of its function uses.
function constant(text: string): () => string {
  return () => text;
}

function readerOf(file: number, start: number, length: number): () => string {
  return () => {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.toString('utf8', 0, readSync(file, bytes, 0, length, start));
  };
}
