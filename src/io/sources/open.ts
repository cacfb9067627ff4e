import { Fault } from '../faults.js';
import type { ReadOptions } from '../types.js';
import { byteString, type Chunks, peek, skipBytes } from './bytes.js';
import { gunzip } from './gzip.js';
import { type BinaryFormat, binaryFormatOf, foreignFormatOf, type TextFormat, textFormatOf } from './signatures.js';
import { toUtf8 } from './text.js';

export interface Opened {
  format: BinaryFormat | TextFormat | 'text';
  /** Decompressed. Text is UTF-8 or Windows-1252, with no byte-order mark. */
  chunks: Chunks;
  /** Whether these are the file's own bytes, so that a part of the file can be read alone. */
  verbatim: boolean;
}

const HEAD_BYTES = 512;
const GZIP = '\x1f\x8b';

/** Finds compression, encoding and format from the first bytes. File names play no part. */
export async function open(raw: Chunks, options: ReadOptions, isPlainText = false): Promise<Opened> {
  const { inputFormat, live } = options;
  let [head, chunks] = await peek(raw, HEAD_BYTES, live);
  let verbatim = !byteString(head).startsWith(GZIP);
  if (!verbatim) [head, chunks] = await peek(gunzip(chunks), HEAD_BYTES, live);
  const signature = byteString(head);
  const binary = binaryFormatOf(signature);
  if (binary && isPlainText) throw new Fault('format', `this is a ${binary} file, and not text`);
  if (binary || inputFormat === 'npy') return { format: binary ?? 'npy', chunks, verbatim };
  const foreign = foreignFormatOf(signature);
  if (foreign) throw foreign;

  if (signature.startsWith('\xef\xbb\xbf')) {
    chunks = skipBytes(chunks, 3);
  } else {
    const encoding = markedEncoding(signature) ?? options.encoding ?? unmarkedUtf16(head);
    if (encoding) chunks = toUtf8(chunks, encoding);
    verbatim &&= !encoding;
  }
  if (isPlainText) return { format: 'text', chunks, verbatim };
  [head, chunks] = await peek(chunks, HEAD_BYTES, live);
  const text = byteString(head);
  if (text.includes('\0'))
    throw new Fault('format', 'this is binary data, in no format that is read; export it as CSV, Parquet or .npy');
  if (/^\s*<(\?xml|!doctype|html|table)/i.test(text))
    throw new Fault('format', 'this is HTML or XML; save the table as CSV');
  if (inputFormat) return { format: inputFormat, chunks, verbatim };
  const [format, again] = await textFormatOf(text, chunks, options);
  return { format, chunks: again, verbatim };
}

function markedEncoding(signature: string): string | undefined {
  if (signature.startsWith('\xff\xfe')) return 'utf-16le';
  return signature.startsWith('\xfe\xff') ? 'utf-16be' : undefined;
}

/** Digits and separators leave every other byte of UTF-16 zero. */
function unmarkedUtf16(head: Uint8Array): string | undefined {
  const zeros = [0, 0];
  head.forEach((byte, at) => {
    if (byte === 0) zeros[at % 2]++;
  });
  const [even, odd] = zeros;
  if (Math.max(even, odd) <= head.length / 4 || Math.min(even, odd) > head.length / 32) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}
