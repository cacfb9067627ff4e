// What the first bytes of a file say of its format.
import { type Fault, fileFault } from '../faults.js';
import type { ReadOptions } from '../types.js';
import { byteString, type Chunks, peek } from './bytes.js';

const BINARY_FORMATS = [
  ['\x93NUMPY', 'npy'],
  ['PAR1\x15', 'parquet'],
  ['PARE\x15', 'parquet'],
  ['ARROW1\0', 'arrow'],
  ['\xff\xff\xff\xff', 'arrow-stream'],
  ['PK\x03\x04', 'zip'],
] as const;

export type BinaryFormat = (typeof BINARY_FORMATS)[number][1];
export type TextFormat = 'table' | 'json' | 'matrix-market' | 'svmlight' | 'word2vec';

const DECOMPRESS = 'and only gzip is read; decompress it first';

const FOREIGN_FORMATS: [signature: string, advice: string][] = [
  ['\xd0\xcf\x11\xe0', 'this is an .xls workbook, or one with a password; save it as .xlsx without one, or as CSV'],
  ['FEA1\0', 'this is a Feather file of version 1; write it as version 2'],
  ['\x89HDF', 'this is an HDF5 file; export it as CSV or .npy'],
  ['SQLite format 3', 'this is an SQLite database; export the table as CSV'],
  ['%PDF-', 'this is a PDF document; export the table as CSV'],
  ['BZh91AY', `this is compressed with bzip2, ${DECOMPRESS}`],
  ['\xfd7zXZ', `this is compressed with xz, ${DECOMPRESS}`],
  ['\x28\xb5\x2f\xfd', `this is compressed with Zstandard, ${DECOMPRESS}`],
  ['\xff\xfe\0\0', 'this is UTF-32 text; save it as UTF-8'],
  ['\0\0\xfe\xff', 'this is UTF-32 text; save it as UTF-8'],
];

export function binaryFormatOf(signature: string): BinaryFormat | undefined {
  // An encrypted first page starts with its length, in four bytes.
  if (/^PAR[1E]...\0/s.test(signature)) return 'parquet';
  return BINARY_FORMATS.find(([start]) => signature.startsWith(start))?.[1];
}

export function foreignFormatOf(signature: string): Fault | undefined {
  const advice = FOREIGN_FORMATS.find(([start]) => signature.startsWith(start))?.[1];
  return advice === undefined ? undefined : fileFault('format', advice);
}

const JSON_START = /^(?:\s|(?:#|\/\/).*[\r\n])*(?:\{\s*["}]|\[\s*[[\]{"\d-])/;
const SIZES = /^\d+ +(\d+) *\r?\n/;
/** Enough for a word with some thousands of numbers. */
const SAMPLE_BYTES = 2 ** 16;

/** `head` is the start of `chunks`, which are returned from their start. */
export async function textFormatOf(head: string, chunks: Chunks, options: ReadOptions): Promise<[TextFormat, Chunks]> {
  if (JSON_START.test(head)) return ['json', chunks];
  // Whoever describes a table has one.
  if ([options.delimiter, options.header, options.skipLines].some((given) => given !== undefined))
    return ['table', chunks];
  if (/^%%MatrixMarket\s/i.test(head)) return ['matrix-market', chunks];
  if (!SIZES.test(head) && !/^[-+\d.,]*[ \t]+(qid|\d+):[-+\d.]/m.test(head)) return ['table', chunks];

  const [sample, again] = await peek(chunks, SAMPLE_BYTES, options.live);
  const lines = byteString(sample).split(/\r?\n/);
  // The sample may end within a line. If that is its only one, just the last word goes.
  if (sample.length === SAMPLE_BYTES) lines[lines.length - 1] = lines.length > 1 ? '' : lines[0].replace(/ [^ ]*$/, '');
  const rows = lines.map((line) => line.match(/[^ \t]+/g) ?? []).filter((words) => words.length > 0);
  const length = SIZES.exec(head)?.[1];
  if (length !== undefined && areWordVectors(rows.slice(1), Number(length))) return ['word2vec', again];
  return [areSparseRows(rows) ? 'svmlight' : 'table', again];
}

const isNumber = (word: string): boolean => !Number.isNaN(Number(word));
/** A bad row must not change what a file is taken for. */
const isMostly = <T>(all: T[], test: (one: T) => boolean): boolean => all.filter(test).length > all.length / 2;

/** Short rows of nothing but numbers are more likely edges, under the sizes of their graph. */
function areWordVectors(rows: string[][], length: number): boolean {
  if (length < 2 || (length < 4 && rows.every(([word]) => isNumber(word)))) return false;
  return isMostly(rows, (words) => words.length === length + 1 && words.slice(1).every(isNumber));
}

function areSparseRows(rows: string[][]): boolean {
  const lines = rows.map((words) => words.join(' ').replace(/ ?#.*/, '')).filter((line) => line.includes(' '));
  const isEntry = (word: string): boolean =>
    /^(qid|\d+):[-+\d.]/.test(word) && isNumber(word.slice(word.indexOf(':') + 1));
  return isMostly(lines, (line) => {
    const [label, ...entries] = line.split(' ');
    return (label.split(',').every(isNumber) || isEntry(label)) && entries.every(isEntry);
  });
}
