// Which reader takes which format.
import type { Collector } from '../collector.js';
import { fileFault } from '../errors.js';
import type { Shape } from '../rows/shape.js';
import { type Chunks, chunksOf } from '../sources/bytes.js';
import type { Opened } from '../sources/open.js';
import { holdWhole, rangesOf } from '../sources/ranges.js';
import { listZip } from '../sources/zip.js';
import type { NamedInput, Ranges } from '../types.js';
import { readArrowFile, readArrowStream } from './arrow/arrow.js';
import { readJson } from './json/json.js';
import { readPlainText } from './lines.js';
import { readNpy } from './numpy/npy.js';
import { readNpz } from './numpy/npz.js';
import { readParquet } from './parquet/parquet.js';
import { readMatrixMarket } from './sparse/matrix-market.js';
import { readSvmlight } from './sparse/svmlight.js';
import { readDelimited } from './table/table.js';
import { readWord2vec } from './word2vec.js';
import { readWorkbook } from './workbook/workbook.js';

type Reader<From, Part> = <T>(from: From, shape: Shape<T>, collector: Collector<T>, part?: Part) => AsyncIterable<void>;

const FROM_START: Record<Exclude<Opened['format'], keyof typeof FROM_INDEX>, Reader<Chunks, Chunks>> = {
  table: readDelimited,
  text: readPlainText,
  json: readJson,
  npy: readNpy,
  svmlight: readSvmlight,
  word2vec: readWord2vec,
  'matrix-market': readMatrixMarket,
  'arrow-stream': readArrowStream,
};

/** These end with an index of their contents. */
const FROM_INDEX = { parquet: readParquet, arrow: readArrowFile, zip: readZip };

/** Hands the file's items to the collector, and yields whenever a batch is ready. */
export async function* readFormat<T>(
  { format, chunks, verbatim }: Opened,
  input: NamedInput,
  shape: Shape<T>,
  collector: Collector<T>,
): AsyncIterable<void> {
  collector.format = format;
  if (format === 'parquet' || format === 'arrow' || format === 'zip') {
    const file = (verbatim && rangesOf(input)) || (await holdWhole(chunks));
    yield* FROM_INDEX[format](file, shape, collector, input.span);
  } else yield* FROM_START[format](chunks, shape, collector, input.part && chunksOf(input.part));
}

async function* readZip<T>(file: Ranges, shape: Shape<T>, collector: Collector<T>): AsyncIterable<void> {
  const entries = await listZip(file);
  const has = (pattern: RegExp): boolean => entries.some(({ name }) => pattern.test(name));
  if (has(/^xl\/|^workbook\d*\.xml$/i)) return yield* readWorkbook(file, entries, shape, collector);
  if (has(/\.npy$/)) return yield* readNpz(file, entries, shape, collector);
  if (has(/^mimetype$|\.iwa$/)) {
    throw fileFault('format', 'this is an OpenDocument or Numbers file; save the sheet as .xlsx or CSV');
  }
  throw fileFault('format', 'this is a zip archive, but no .xlsx or .npz file; unpack it first');
}
