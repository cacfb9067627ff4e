// The index of hyparquet-compressors would also compile WebAssembly for Snappy, which hyparquet has built in.
import { decompress } from 'fzstd';
import { gunzip } from 'hyparquet-compressors/src/gzip.js';
import { ZSTDDecoder } from 'zstddec';

export { decompressBrotli } from 'hyparquet-compressors/src/brotli.js';
export { decompressLz4, decompressLz4Raw } from 'hyparquet-compressors/src/lz4.js';

export function decompressGzip(bytes: Uint8Array, size: number): Uint8Array {
  return gunzip(bytes, new Uint8Array(size));
}

type Zlib = { zstdDecompressSync?(bytes: Uint8Array, options: object): Uint8Array };

const node = Reflect.get(globalThis, 'process');
/** Node has a fast decoder from 22.15 on. It is not imported, so that this file also loads elsewhere. */
const zlib = node?.getBuiltinModule?.('node:zlib') as Zlib | undefined;

/** The decoder in WebAssembly pays for its start from `least` bytes on. Its memory never shrinks, so a page has a `most`. */
const WASM_BYTES = { least: 2 ** 22, most: 2 ** 25 };
let wasm: ZSTDDecoder | undefined;

/** Told how much is to be unpacked. The decoder fetches itself from a data: URL, which a page's policy may forbid. */
export async function prepareZstd(bytes: number): Promise<void> {
  if (wasm || !node || zlib?.zstdDecompressSync || bytes < WASM_BYTES.least) return;
  const decoder = new ZSTDDecoder();
  // Where WebAssembly cannot start, fzstd does the work.
  wasm = await decoder.init().then(
    () => decoder,
    () => undefined,
  );
}

export function decompressZstd(bytes: Uint8Array, size: number): Uint8Array {
  try {
    const suitsWasm = size > 0 && Math.max(size, bytes.length) <= WASM_BYTES.most;
    // With room to spare, zlib's output is one chunk, and is not copied.
    const unpacked =
      wasm && suitsWasm
        ? wasm.decode(bytes, size)
        : zlib?.zstdDecompressSync?.(bytes, { chunkSize: size + 64, maxOutputLength: size });
    if (unpacked?.length === size) return new Uint8Array(unpacked.buffer, unpacked.byteOffset, size);
  } catch {
    // Damage, and several frames in a row, are left to fzstd, so that they end alike in every runtime.
  }
  // Fzstd tests its output with `== 1`, which would write all of its bytes out as text.
  const output = Object.assign(new Uint8Array(size), { valueOf: () => 0 });
  return decompress(bytes, output as Uint8Array).subarray();
}
