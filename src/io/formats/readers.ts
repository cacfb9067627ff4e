// Which reader takes which format.

import { fileFault } from '../faults.js';
import type { Ranges } from '../parts.js';
import type { Collector } from '../rows/collector.js';
import type { Opened } from '../sources/open.js';
import { holdWhole, rangesOf } from '../sources/ranges.js';
import { listZip } from '../sources/zip.js';
import type { NamedInput } from '../types.js';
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

const FROM_START = {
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
export async function* readFormat(opened: Opened, input: NamedInput, collector: Collector): AsyncIterable<void> {
  const { format, chunks, verbatim } = opened;
  collector.format = format;
  if (format === 'parquet' || format === 'arrow' || format === 'zip') {
    const file = (verbatim && rangesOf(input)) || (await holdWhole(chunks));
    yield* FROM_INDEX[format](file, collector);
  } else yield* FROM_START[format](chunks, collector);
}

async function* readZip(file: Ranges, collector: Collector): AsyncIterable<void> {
  const entries = await listZip(file);
  const has = (pattern: RegExp): boolean => entries.some(({ name }) => pattern.test(name));
  if (has(/^xl\/|^workbook\d*\.xml$/i)) return yield* readWorkbook(file, entries, collector);
  if (has(/\.npy$/)) return yield* readNpz(file, entries, collector);
  if (has(/^mimetype$|\.iwa$/)) {
    throw fileFault('format', 'this is an OpenDocument or Numbers file; save the sheet as .xlsx or CSV');
  }
  throw fileFault('format', 'this is a zip archive, but no .xlsx or .npz file; unpack it first');
}
