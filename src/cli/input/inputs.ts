import {
  appendFileSync,
  closeSync,
  constants,
  createReadStream,
  fstatSync,
  openSync,
  readdirSync,
  type Stats,
  statSync,
} from 'node:fs';
import { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { addAbortSignal, type Readable } from 'node:stream';
import { isatty, ReadStream } from 'node:tty';
import type { Input } from '../../io/index.js';
import type { Ranges } from '../../io/parts.js';
import type { Chunks } from '../../io/sources/bytes.js';
import { printable } from '../../io/writers/grid.js';
import { fileError, InputError, UsageError } from '../terminal/failure.js';
import { showActivity } from '../terminal/progress.js';
import { CHUNK_BYTES, checkMemory } from './memory.js';
import { openUnnamed, rangesOf, readAhead } from './random-access.js';

interface File {
  /** Undefined for standard input. */
  path?: string;
  name: string;
  /** Null for what can be read only once. */
  size: number | null;
  isPipe: boolean;
  /** The descriptor of a pipe's copy. */
  copy?: number;
}

/** Sees every byte of one pass over the inputs. */
export interface Tap {
  update(chunk: Uint8Array): void;
  endFile(isLast: boolean): void;
}

export function isStandardInput(path: string): boolean {
  return path === '-' || path === '/dev/stdin';
}

/** The files of a run, or standard input. All are checked at once, and each is opened when its turn comes. */
export class Inputs {
  /** In the current pass. */
  bytesRead = 0;
  private readonly files: File[];
  private readonly streams = new Set<Readable>();

  /** `followsPipes` says that a pipe may never end. */
  constructor(
    paths: string[],
    private readonly followsPipes = false,
  ) {
    if (paths.filter(isStandardInput).length > 1) throw new UsageError('standard input can be named only once');
    this.files = (paths.length > 0 ? paths : ['-']).map(describeFile);
  }

  /** For files that are read more than once, and then no more. */
  static async with<T>(paths: string[], use: (inputs: Inputs) => Promise<T>): Promise<T> {
    const inputs = new Inputs(paths);
    try {
      await inputs.makeRereadable();
      return await use(inputs);
    } finally {
      inputs.close();
    }
  }

  get names(): string[] {
    return this.files.map((file) => file.name);
  }

  get usesStandardInput(): boolean {
    return this.files.some((file) => file.path === undefined);
  }

  get sizes(): (number | null)[] {
    return this.files.map((file) => file.size);
  }

  get totalBytes(): number | undefined {
    return this.sizes.includes(null) ? undefined : this.files.reduce((total, file) => total + (file.size ?? 0), 0);
  }

  get isLive(): boolean {
    return this.followsPipes && this.totalBytes === undefined;
  }

  /** Whether the input comes from the keyboard. */
  get isTyped(): boolean {
    return this.usesStandardInput && process.stdin.isTTY === true;
  }

  /** One pass over all the files. */
  open(signal?: AbortSignal, tap?: Tap): Input[] {
    this.bytesRead = 0;
    return this.files.map((file) => {
      const source = this.read(file, signal, tap);
      return { name: file.name, source, ranges: this.rangesOf(file, source, signal, tap) };
    });
  }

  /** One pass that only shows the bytes to `tap`. */
  async drain(tap: Tap, signal: AbortSignal): Promise<void> {
    this.bytesRead = 0;
    try {
      for (const file of this.files) for await (const _ of this.read(file, signal, tap));
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }

  /** Copies pipes to temporary files, for runs that read twice. */
  async makeRereadable(): Promise<void> {
    if (this.isLive) {
      throw new UsageError(
        '--window and --every read a pipe once, and --start, --sample or a budget in percent would read it twice',
      );
    }
    for (const file of this.files.filter(({ size }) => size === null)) {
      try {
        const copy = openUnnamed();
        const fill = async (): Promise<void> => {
          for await (const chunk of this.read(file)) appendFileSync(copy, chunk);
        };
        await (this.isTyped ? fill() : showActivity(`copying ${printable(file.name)}`, fill, this));
        Object.assign(file, { copy, size: fstatSync(copy).size });
      } catch (error) {
        throw fileError('write', `a copy of ${file.name} in ${tmpdir()}`, error);
      }
    }
  }

  close(): void {
    // A read that still waits for a quiet pipe would keep the process alive.
    for (const stream of this.streams) stream.destroy();
    for (const { copy } of this.files) if (copy !== undefined) closeSync(copy);
  }

  private rangesOf(
    { name, path, size, copy }: File,
    source: Chunks,
    signal?: AbortSignal,
    tap?: Tap,
  ): Ranges | undefined {
    const file = copy ?? path;
    if (file === undefined || size === null) return undefined;
    let isTapped = tap === undefined;
    return rangesOf(file, { name, size }, async (bytes) => {
      signal?.throwIfAborted();
      this.bytesRead += bytes;
      if (isTapped) return;
      // A tap sees the bytes in order, so it gets them all before any is read out of turn.
      isTapped = true;
      for await (const chunk of source) this.bytesRead -= chunk.length;
    });
  }

  private async *read(file: File, signal?: AbortSignal, tap?: Tap): AsyncIterable<Uint8Array> {
    const stored = file.size === null ? undefined : (file.copy ?? file.path);
    try {
      const stream = stored ? undefined : openStream(file, signal);
      if (stream) this.streams.add(stream);
      for await (const chunk of stream ?? readAhead(stored as string | number, CHUNK_BYTES)) {
        signal?.throwIfAborted();
        checkMemory();
        this.bytesRead += chunk.length;
        tap?.update(chunk);
        yield chunk;
      }
    } catch (error) {
      throw fileError('read', file.name, error);
    }
    tap?.endFile(file === this.files.at(-1));
  }
}

/** The bytes of a regular file from `start` to just before `end`. */
export async function* readRange(
  { path, name, start, end }: { path: string; name: string; start: number; end: number },
  chunkBytes = CHUNK_BYTES,
): AsyncIterable<Uint8Array> {
  if (start >= end) return;
  try {
    for await (const chunk of readAhead(path, chunkBytes, start, end)) {
      checkMemory();
      yield chunk;
    }
  } catch (error) {
    throw fileError('read', name, error);
  }
}

/** Opening a FIFO waits for a writer, with signals unheard. Linux can leave that wait to the event loop. */
const PIPE_MODE = constants.O_RDONLY | (process.platform === 'linux' ? constants.O_NONBLOCK : 0);

function openStream({ path, isPipe }: File, signal?: AbortSignal): Readable {
  let stream: Readable;
  if (path === undefined) stream = process.stdin;
  // A file stream would wait for a silent pipe in a thread that Ctrl-C cannot stop.
  else if (isPipe) stream = new Socket({ fd: openSync(path, PIPE_MODE), readable: true, writable: false });
  else stream = openDevice(path);
  return signal ? addAbortSignal(signal, stream) : stream;
}

function openDevice(path: string): Readable {
  const fd = openSync(path, 'r');
  return isatty(fd) ? new ReadStream(fd) : createReadStream(path, { fd, highWaterMark: CHUNK_BYTES });
}

const PART = /\.(parquet|parq|pq|arrow|feather)$/i;

/** The paths, with the files of a table that was written as a folder in that folder's place. */
export function filesAmong(paths: string[]): string[] {
  return paths.flatMap((path) => {
    try {
      const files = isStandardInput(path) ? [] : filesBelow(path);
      return files.length > 0 && files.every((file) => PART.test(file)) ? files : [path];
    } catch (error) {
      if ((error as NodeJS.ErrnoException).path === path) return [path];
      throw fileError('read', path, error);
    }
  });
}

/** Writers hide their own files, such as _SUCCESS. Delta Lake's log counts: it says that some files are outdated. */
function filesBelow(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => !/^[._](?!delta_log$)[^=]*$/.test(name))
    .sort()
    .map((name) => join(folder, name))
    .flatMap((path) => (statSync(path).isDirectory() ? filesBelow(path) : [path]));
}

export function statsToRead(path: string, name = path): Stats {
  try {
    return statSync(path);
  } catch (error) {
    throw fileError('read', name, error);
  }
}

function describeFile(path: string): File {
  if (isStandardInput(path)) return { name: 'standard input', size: null, isPipe: false };
  const stats = statsToRead(path);
  if (stats.isDirectory()) {
    const cause = 'it is a folder, and not one of Parquet or Arrow files alone';
    throw new InputError(`cannot read ${path}: ${cause}; name the files in it`);
  }
  return { path, name: path, size: stats.isFile() ? stats.size : null, isPipe: stats.isFIFO() };
}
