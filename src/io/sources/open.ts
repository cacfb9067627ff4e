import { Fault } from '../errors.js';
import type { ReadOptions } from '../types.js';
import { byteString, type Chunks, peek, skipBytes } from './bytes.js';
import { gunzip } from './gzip.js';
import { toUtf8 } from './text.js';

export interface Opened {
  format: 'table' | 'json' | 'npy';
  /** Decompressed. Text is UTF-8 or Windows-1252, with no byte-order mark. */
  chunks: Chunks;
  /** Whether these are the file's own bytes, so that a part of the file can be read alone. */
  verbatim: boolean;
}

const HEAD_BYTES = 512;
const GZIP = '\x1f\x8b';
const WORKBOOK = 'this is a workbook; save the sheet as CSV';
const DECOMPRESS = 'and only gzip is read; decompress it first';

const FOREIGN_FORMATS: [signature: string, advice: string][] = [
  ['\xd0\xcf\x11\xe0', WORKBOOK],
  ['PAR1\x15', 'this is a Parquet file; export it as CSV, JSON Lines or .npy'],
  ['ARROW1\0', 'this is an Arrow file; export it as CSV, JSON Lines or .npy'],
  ['\x89HDF', 'this is an HDF5 file; export it as CSV or .npy'],
  ['SQLite format 3', 'this is an SQLite database; export the table as CSV'],
  ['%PDF-', 'this is a PDF document; export the table as CSV'],
  ['BZh91AY', `this is compressed with bzip2, ${DECOMPRESS}`],
  ['\xfd7zXZ', `this is compressed with xz, ${DECOMPRESS}`],
  ['\x28\xb5\x2f\xfd', `this is compressed with Zstandard, ${DECOMPRESS}`],
  ['\xff\xfe\0\0', 'this is UTF-32 text; save it as UTF-8'],
  ['\0\0\xfe\xff', 'this is UTF-32 text; save it as UTF-8'],
];

const JSON_START = /^(?:\s|#.*[\r\n])*(?:\{\s*["}]|\[\s*[[\]{"\d-])/;

/** Finds compression, encoding and format from the first bytes. File names play no part. */
export async function open(raw: Chunks, options: ReadOptions): Promise<Opened> {
  let [head, chunks] = await peek(raw, HEAD_BYTES);
  let verbatim = !byteString(head).startsWith(GZIP);
  if (!verbatim) [head, chunks] = await peek(gunzip(chunks), HEAD_BYTES);
  const signature = byteString(head);
  if (signature.startsWith('\x93NUMPY') || options.inputFormat === 'npy') return { format: 'npy', chunks, verbatim };
  refuseForeignFormat(signature);

  if (signature.startsWith('\xef\xbb\xbf')) {
    chunks = skipBytes(chunks, 3);
  } else {
    const encoding = markedEncoding(signature) ?? options.encoding ?? unmarkedUtf16(head);
    if (encoding) chunks = toUtf8(chunks, encoding);
    verbatim &&= !encoding;
  }
  [head, chunks] = await peek(chunks, HEAD_BYTES);
  const text = byteString(head);
  if (text.includes('\0')) throw new Fault('format', 'this is binary data, not a table, JSON or .npy');
  if (/^\s*<(\?xml|!doctype|html|table)/i.test(text))
    throw new Fault('format', 'this is HTML or XML; save the table as CSV');
  return { format: options.inputFormat ?? (JSON_START.test(text) ? 'json' : 'table'), chunks, verbatim };
}

function refuseForeignFormat(signature: string): void {
  if (signature.startsWith('PK\x03\x04')) {
    if (signature.includes('.npy')) throw new Fault('format', 'this is a .npz archive; save one array with numpy.save');
    if (/Content_Types|_rels|docProps|xl\/|mimetype/.test(signature)) throw new Fault('format', WORKBOOK);
    throw new Fault('format', 'this is a zip archive or a workbook; unpack it, or save the sheet as CSV');
  }
  for (const [start, advice] of FOREIGN_FORMATS) if (signature.startsWith(start)) throw new Fault('format', advice);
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
