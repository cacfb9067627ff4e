// The index of hyparquet-compressors would also compile WebAssembly for Snappy, which hyparquet has built in.
import { decompress } from 'fzstd';
import { gunzip } from 'hyparquet-compressors/src/gzip.js';

export { decompressBrotli } from 'hyparquet-compressors/src/brotli.js';
export { decompressLz4, decompressLz4Raw } from 'hyparquet-compressors/src/lz4.js';

export function decompressGzip(bytes: Uint8Array, size: number): Uint8Array {
  return gunzip(bytes, new Uint8Array(size));
}

export function decompressZstd(bytes: Uint8Array, size: number): Uint8Array {
  // Fzstd tests its output with `== 1`, which would write all of its bytes out as text.
  const output = Object.assign(new Uint8Array(size), { valueOf: () => 0 });
  return decompress(bytes, output as Uint8Array).subarray();
}
