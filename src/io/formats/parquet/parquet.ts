// The format is described at https://parquet.apache.org/docs/file-format/

import type { ColumnMetaData, Compressors, FileMetaData, RowGroup, SchemaElement, SchemaTree } from 'hyparquet';
import { damaged, fileFault } from '../../faults.js';
import type { Ranges } from '../../parts.js';
import type { Collector } from '../../rows/collector.js';
import { byteString } from '../../sources/bytes.js';
import { viewOf } from '../../sources/ranges.js';
import type { Field } from '../binary/fields.js';
import { checkSize, decoding } from '../binary/guards.js';
import { frameOf } from '../binary/pandas.js';
import { type Cells, SLAB_CELLS, sliceOf } from '../binary/slab.js';
import { type Needs, readStoredTable } from '../binary/stored-table.js';
import { type Convert, clockText, dayText, decimalCell, momentText, stringOf, uuidText } from '../binary/values.js';
import { cellsOf, startOf } from './column.js';
import type { Leaf, Library } from './page.js';

interface Column extends Leaf, Field {
  /** Its place in each row group. */
  at: number;
}

type Described = { fields: Column[]; unread: string[] };

export async function* readParquet(file: Ranges, collector: Collector): AsyncIterable<void> {
  const library = await import('../packages/parquet.js');
  const metadata = await readFooter(file, library);
  const compressors = await compressorsFor(metadata);
  const table = decoding(() => columnsOf(library.parquetSchema(metadata), compressors, library));
  const batches = metadata.row_groups
    .filter((group) => group.num_rows > 0)
    .map((group) => ({
      start: startOf(chunkOf(group, 0)),
      rows: Number(group.num_rows),
      read: (isNeeded: Needs) => rowsOf(file, group, table.fields, isNeeded, library),
    }));
  const frame = frameOf(metadata.key_value_metadata?.find(({ key }) => key === 'pandas')?.value);
  yield* readStoredTable({ ...table, frame, batches }, collector);
}

async function readFooter(file: Ranges, library: Library): Promise<FileMetaData> {
  const tail = await file.read(Math.max(0, file.size - 8), file.size);
  const mark = byteString(tail.subarray(4));
  if (mark === 'PARE') throw encrypted();
  const length = mark === 'PAR1' ? viewOf(tail).getUint32(0, true) + 8 : Number.POSITIVE_INFINITY;
  if (length > file.size) throw damaged('the Parquet footer is missing');
  checkSize(length, 'the footer comes', 'write the file with fewer row groups');
  const footer = await file.read(file.size - length, file.size);
  return decoding(() => library.parquetMetadata(footer, { geoparquet: false }));
}

function encrypted(): Error {
  return fileFault('format', 'this Parquet file is encrypted; write it again without encryption');
}

function chunkOf({ columns }: RowGroup, at: number): ColumnMetaData {
  const { meta_data: chunk, file_path: path, crypto_metadata: key } = columns[at] ?? {};
  if (key) throw encrypted();
  if (path) throw fileFault('format', 'this file only describes other Parquet files; name those');
  if (!chunk) throw damaged();
  return chunk;
}

/** Hyparquet has Snappy built in. */
async function compressorsFor({ row_groups: groups }: FileMetaData): Promise<Compressors> {
  const chunks = groups.flatMap(({ columns }) => columns.flatMap(({ meta_data: chunk }) => chunk ?? []));
  if (chunks.every(({ codec }) => codec === 'SNAPPY' || codec === 'UNCOMPRESSED')) return {};
  const packed = await import('../packages/codecs.js');
  await packed.prepareZstd(
    chunks.reduce((sum, one) => sum + (one.codec === 'ZSTD' ? Number(one.total_uncompressed_size) : 0), 0),
  );
  return {
    GZIP: packed.decompressGzip,
    BROTLI: packed.decompressBrotli,
    LZ4: packed.decompressLz4,
    LZ4_RAW: packed.decompressLz4Raw,
    ZSTD: packed.decompressZstd,
  };
}

function pathsToLeaves(node: SchemaTree): SchemaTree[][] {
  if (node.children.length === 0) return [[node]];
  return node.children.flatMap(pathsToLeaves).map((path) => [node, ...path]);
}

/** Maps, lists of lists and lists of structs are left unread. */
function columnsOf(root: SchemaTree, compressors: Compressors, library: Library): Described {
  const fields: Column[] = [];
  const unread = new Set<string>();
  const parsers = { ...library.DEFAULT_PARSERS, timestampFromNanoseconds: (ticks: bigint) => momentText(ticks, 9) };
  // Each row group names its own codec.
  const shared = { codec: 'UNCOMPRESSED', parsers, utf8: false, compressors } as const;
  for (const [at, schemaPath] of (root.children.length > 0 ? pathsToLeaves(root) : []).entries()) {
    const { element, path } = schemaPath[schemaPath.length - 1];
    const repeats = (node: SchemaTree, depth: number): boolean =>
      depth > 0 && node.element.repetition_type === 'REPEATED';
    const depth = schemaPath.findIndex(repeats);
    const isWrapped = depth > 1 && /^(LIST|MAP)/.test(annotationOf(schemaPath[depth - 1].element));
    const name = path.slice(0, depth < 0 ? undefined : isWrapped ? depth - 1 : depth).join('.');
    const isPlain = depth < 0 || (schemaPath.findLastIndex(repeats) === depth && schemaPath[depth].count <= 2);
    if (!isPlain || !element.type || /INTERVAL|BSON|GEO/.test(annotationOf(element))) {
      unread.add(name);
      continue;
    }
    fields.push({
      at,
      name,
      kind: depth >= 0 ? 'list' : holdsNumbers(element) ? 'number' : 'text',
      decoder: { ...shared, pathInSchema: path, type: element.type, element, schemaPath },
      convert: converterOf(element, depth >= 0),
      present: library.getMaxDefinitionLevel(schemaPath),
      entry: depth < 0 ? undefined : library.getMaxDefinitionLevel(schemaPath.slice(0, depth + 1)),
    });
  }
  return { fields, unread: [...unread] };
}

function annotationOf({ converted_type: older, logical_type: newer }: SchemaElement): string {
  return older ?? newer?.type ?? '';
}

const DIGITS: Record<string, number> = { MILLIS: 3, MICROS: 6, NANOS: 9 };

/** For the types in which hyparquet would lose digits or bytes. */
function converterOf(element: SchemaElement, inList: boolean): Convert | undefined {
  const { logical_type: type } = element;
  const [name, unit] = type && 'unit' in type ? [type.type, type.unit] : annotationOf(element).split('_');
  if (/^(UTF8|STRING|JSON|ENUM)$/.test(name)) return stringOf;
  if (name === 'UUID') return uuidText;
  if (name === 'DATE') return dayText;
  if (name === 'TIMESTAMP') return (ticks: bigint) => momentText(ticks, DIGITS[unit]);
  if (name === 'TIME') return (ticks: bigint) => clockText(ticks, DIGITS[unit]);
  if (name !== 'DECIMAL') return undefined;
  const scale = (type?.type === 'DECIMAL' ? type.scale : element.scale) ?? 0;
  return (stored: number | bigint | Uint8Array) =>
    decimalCell(stored instanceof Uint8Array ? bigEndian(stored) : stored, scale, inList);
}

function bigEndian(bytes: Uint8Array): bigint {
  const unsigned = bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  return BigInt.asIntN(8 * bytes.length, unsigned);
}

function holdsNumbers(element: SchemaElement): boolean {
  const annotation = annotationOf(element);
  return annotation
    ? /^(U?INT_|INTEGER|DECIMAL|FLOAT16|NULL)/.test(annotation)
    : !/BYTE_ARRAY|INT96/.test(`${element.type}`);
}

/** Runs end at other rows in each column. This gives the rows that all the open runs hold, and then turns those that ended. */
async function* rowsOf(
  file: Ranges,
  group: RowGroup,
  columns: Column[],
  isNeeded: Needs,
  library: Library,
): AsyncIterable<Cells[]> {
  const readers: (AsyncIterator<Cells> | undefined)[] = [];
  let open: (Cells | undefined)[] = [];
  for (let left = Number(group.num_rows); left > 0; ) {
    let rows = Math.min(left, SLAB_CELLS);
    for (const [at, column] of columns.entries()) {
      if (!isNeeded(at)) {
        open[at] = readers[at] = undefined;
        continue;
      }
      readers[at] ??= cellsOf(file, chunkOf(group, column.at), column, library);
      while (!open[at]?.length) {
        const next = await readers[at].next();
        if (next.done) throw damaged('a column has too few rows');
        open[at] = next.value;
      }
      rows = Math.min(rows, open[at]?.length ?? rows);
    }
    const nulls = Array(rows).fill(null);
    yield open.map((cells) => (cells ? sliceOf(cells, 0, rows) : nulls));
    open = open.map((cells) => cells && sliceOf(cells, rows, cells.length));
    left -= rows;
  }
}
