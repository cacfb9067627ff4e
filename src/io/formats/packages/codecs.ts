// The index of hyparquet-compressors would also compile WebAssembly for Snappy, which hyparquet has built in.
import { decompress } from 'fzstd';
import { gunzip } from 'hyparquet-compressors/src/gzip.js';

export { decompressBrotli } from 'hyparquet-compressors/src/brotli.js';
export { decompressLz4, decompressLz4Raw } from 'hyparquet-compressors/src/lz4.js';

export function decompressGzip(bytes: Uint8Array, size: number): Uint8Array {
  return gunzip(bytes, new Uint8Array(size));
}

type Zlib = { zstdDecompressSync?(bytes: Uint8Array, options: object): Uint8Array };

/** Node has a faster decoder from 22.15 on. It is not imported, so that this file also loads elsewhere. */
const zlib = Reflect.get(globalThis, 'process')?.getBuiltinModule?.('node:zlib') as Zlib | undefined;

export function decompressZstd(bytes: Uint8Array, size: number): Uint8Array {
  try {
    // With room to spare, the output is one chunk, and is not copied.
    const unpacked = zlib?.zstdDecompressSync?.(bytes, { chunkSize: size + 64, maxOutputLength: size });
    if (unpacked?.length === size) return new Uint8Array(unpacked.buffer, unpacked.byteOffset, size);
  } catch {
    // Damage, and several frames in a row, are left to fzstd, so that they end alike in every runtime.
  }
  // Fzstd tests its output with `== 1`, which would write all of its bytes out as text.
  const output = Object.assign(new Uint8Array(size), { valueOf: () => 0 });
  return decompress(bytes, output as Uint8Array).subarray();
}
