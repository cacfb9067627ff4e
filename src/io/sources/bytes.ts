import type { Source } from '../types.js';

export type Chunks = AsyncIterable<Uint8Array>;

/** Bounds the size of a batch, whatever the source delivers. */
const MAX_CHUNK = 2 ** 18;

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
export async function peek(chunks: Chunks, size: number): Promise<[head: Uint8Array, chunks: Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  const seen: Uint8Array[] = [];
  for (let length = 0; length < size; ) {
    const next = await iterator.next();
    if (next.done) break;
    seen.push(next.value.slice());
    length += next.value.length;
  }
  return [concat(seen).subarray(0, size), replay(seen, iterator)];
}

export async function* replay(seen: Uint8Array[], rest: AsyncIterator<Uint8Array>): Chunks {
  yield* seen.splice(0);
  yield* { [Symbol.asyncIterator]: () => rest };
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
