import type { Source } from '../types.js';

export type Chunks = AsyncIterable<Uint8Array>;

/** Bounds the size of a batch, whatever the source delivers. */
const MAX_CHUNK = 2 ** 18;
/** How long a look ahead waits for more of a live source, once it could do with what it has. */
const PATIENCE_MS = 200;
/** A byte-order mark, or a line of one letter and its CR LF. */
const LEAST_HEAD = 3;

/** An HTTP/2 request has a `stream` too, which is no method. */
export function isBlob(source: Source): source is Blob {
  return !(Symbol.asyncIterator in source) && typeof (source as Partial<Blob>).stream === 'function';
}

export async function* chunksOf(source: Source): Chunks {
  const stream = isBlob(source) ? source.stream() : source;
  for await (const chunk of 'getReader' in stream ? readStream(stream) : stream) {
    if (!ArrayBuffer.isView(chunk)) throw new TypeError(`a source must deliver bytes, got a ${typeof chunk}`);
    // One class of array keeps the scanning loops monomorphic: Node's Buffer is another.
    for (let at = 0; at < chunk.byteLength; at += MAX_CHUNK) {
      yield new Uint8Array(chunk.buffer, chunk.byteOffset + at, Math.min(MAX_CHUNK, chunk.byteLength - at));
    }
  }
}

/** Not every browser can iterate over a stream. */
async function* readStream(stream: ReadableStream<Uint8Array>): Chunks {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    // A stream that failed rejects this too, with the error that is already on its way.
    await reader.cancel().catch(() => undefined);
  }
}

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** The first `size` bytes, or all if there are fewer, and the chunks again from their start. */
export async function peek(chunks: Chunks, size: number, live?: boolean): Promise<[head: Uint8Array, chunks: Chunks]> {
  const ahead = new LookAhead(chunks, live);
  for (let length = 0; length < size; ) {
    const chunk = await ahead.next(length >= LEAST_HEAD);
    if (!chunk) break;
    length += chunk.length;
  }
  return [concat(ahead.seen).subarray(0, size), ahead.replay()];
}

/** Takes the first chunks of a source, and then gives all of them again. */
export class LookAhead {
  readonly seen: Uint8Array[] = [];
  hasEnded = false;
  private readonly rest: AsyncIterator<Uint8Array>;
  private awaited: Promise<IteratorResult<Uint8Array>> | undefined;
  private deadline: Promise<undefined> | undefined;

  constructor(
    chunks: Chunks,
    private readonly live = false,
  ) {
    this.rest = chunks[Symbol.asyncIterator]();
  }

  /** Undefined at the end, or if a live source is slow and what was seen `wouldDo`. */
  async next(wouldDo: boolean): Promise<Uint8Array | undefined> {
    if (this.live && wouldDo) this.deadline ??= new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, undefined));
    this.awaited = this.rest.next();
    const next = await (this.deadline ? Promise.race([this.awaited, this.deadline]) : this.awaited);
    if (!next) return undefined;
    this.awaited = undefined;
    this.hasEnded = next.done === true;
    if (!next.done) this.seen.push(next.value.slice());
    return next.done ? undefined : next.value;
  }

  /** If the source has failed, the chunks above its failure come first. */
  async *replay(): Chunks {
    yield* this.seen.splice(0);
    const next = await this.awaited;
    if (next && !next.done) yield next.value;
    yield* { [Symbol.asyncIterator]: () => this.rest };
  }
}

export async function* skipBytes(chunks: Chunks, count: number): Chunks {
  let left = count;
  for await (const chunk of chunks) {
    if (left < chunk.length) yield chunk.subarray(left);
    left = Math.max(0, left - chunk.length);
  }
}

/** A character for each byte, to match signatures against. */
export function byteString(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
}

/** Takes bytes from chunks by count. */
export class ByteReader {
  private readonly chunks: AsyncIterator<Uint8Array>;
  private open: Uint8Array = new Uint8Array(0);

  constructor(chunks: Chunks) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  /** Fewer only at the end. They start a buffer of their own, so that any typed array can view them. */
  take(count: number): Promise<Uint8Array> {
    return this.fill(new Uint8Array(count));
  }

  /** Returns the part of `bytes` that was filled. */
  async fill(bytes: Uint8Array): Promise<Uint8Array> {
    const count = bytes.length;
    for (let filled = 0; filled < count; ) {
      if (this.open.length === 0) {
        const next = await this.chunks.next();
        if (next.done) return bytes.subarray(0, filled);
        this.open = next.value;
      }
      const piece = this.open.subarray(0, count - filled);
      bytes.set(piece, filled);
      filled += piece.length;
      this.open = this.open.subarray(piece.length);
    }
    return bytes;
  }
}
