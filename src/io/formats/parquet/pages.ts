// One column of one row group, a page at a time. Lists are stored as in Melnik et al., "Dremel" (VLDB 2010):
// a value's repetition level is 0 where a row starts, and its definition level says how much of its path exists.
import type { ColumnDecoder, ColumnMetaData, DecodedArray, PageHeader } from 'hyparquet/src/types.js';
import { viewOf } from '../../sources/ranges.js';
import type { Ranges } from '../../types.js';
import { checkSize, damaged, decoding } from '../binary/faults.js';
import { type Cells, isFloats, sliceOf, toCells } from '../binary/slab.js';
import type * as Hyparquet from '../packages/parquet.js';

export type Library = typeof Hyparquet;

export interface Leaf {
  decoder: ColumnDecoder;
  /** The definition level of a value that is there. */
  present: number;
  /** In a list, that of an entry that is there, though it may be null. */
  entry?: number;
}

interface Page {
  /** Without the nulls. */
  values: Cells;
  /** Empty if no value is null. */
  definitions: ArrayLike<number>;
  repetitions: ArrayLike<number>;
  count: number;
}

/** Nearly all page headers fit in this. Those with long texts as statistics are read again with more. */
const HEADER_BYTES = 2 ** 10;
const READ_BYTES = 2 ** 16;
/** What a value takes once it is decoded, with its levels. Runs of equal values take next to nothing in the file. */
const VALUE_BYTES = 32;

export function startOf({ dictionary_page_offset: dictionary, data_page_offset: data }: ColumnMetaData): number {
  return Number(dictionary && (dictionary < data || !data) ? dictionary : data);
}

/** The column's cells, in runs of any length. */
export async function* cellsOf(
  file: Ranges,
  chunk: ColumnMetaData,
  leaf: Leaf,
  library: Library,
): AsyncIterator<Cells> {
  let open: unknown;
  for await (const page of pagesOf(file, chunk, leaf, library)) {
    if (leaf.entry === undefined) {
      yield withNulls(page, leaf.present);
      continue;
    }
    // A list may go on in the next page, so the last of each page waits.
    const lists = listsOf(page, leaf.present, leaf.entry);
    if (page.repetitions[0] !== 0) lists[0] = join(open, lists[0]);
    else if (open !== undefined) lists.unshift(open);
    open = lists.pop();
    yield lists;
  }
  if (open !== undefined) yield [open];
}

function withNulls({ values, definitions, count }: Page, present: number): Cells {
  if (values.length === count) return values;
  let next = 0;
  return Array.from(definitions, (level) => (level === present ? values[next++] : null));
}

function listsOf({ values, definitions, repetitions, count }: Page, present: number, entry: number): unknown[] {
  const lists: unknown[] = [];
  const isFull = values.length === count;
  for (let start = 0, next = 0; start < count; ) {
    let end = start + 1;
    while (end < count && repetitions[end] !== 0) end++;
    let held = end - start;
    if (!isFull) for (let at = start; at < end; at++) if (definitions[at] !== present) held--;
    const first = next;
    next += held;
    if (held === end - start) lists.push(sliceOf(values, first, next));
    else if (definitions[start] < entry) lists.push(definitions[start] === entry - 1 ? [] : null);
    else {
      const levels = sliceOf(definitions, start, end) as number[];
      lists.push(
        withNulls(
          { values: sliceOf(values, first, next), definitions: levels, repetitions, count: end - start },
          present,
        ),
      );
    }
    start = end;
  }
  return lists;
}

function join(start: unknown, end: unknown): Cells {
  if (!start || !end) throw damaged('a list has no start');
  const whole = [...Array.from(start as Cells), ...Array.from(end as Cells)];
  if (start instanceof Float32Array && end instanceof Float32Array) return Float32Array.from(whole as number[]);
  return toCells(whole);
}

async function* pagesOf(file: Ranges, chunk: ColumnMetaData, leaf: Leaf, library: Library): AsyncIterable<Page> {
  const decoder = { ...leaf.decoder, codec: chunk.codec };
  let position = startOf(chunk);
  // Some writers understate a column's size, so that only bounds how far to read ahead.
  const end = position + Number(chunk.total_compressed_size);
  let ahead: Uint8Array = new Uint8Array(0);
  async function need(bytes: number): Promise<void> {
    if (ahead.length >= bytes) return;
    const wanted = Math.max(bytes + HEADER_BYTES, Math.min(READ_BYTES, end - position));
    if (!(position >= 0 && position < file.size)) throw damaged();
    ahead = await file.read(position, Math.min(file.size, position + wanted));
  }
  async function nextHeader(bytes: number): Promise<[PageHeader, length: number]> {
    await need(bytes);
    const reader = { view: viewOf(ahead), offset: 0 };
    const isAll = position + ahead.length >= file.size || bytes > READ_BYTES ** 1.5;
    try {
      const header = decoding(() => library.parquetHeader(reader));
      if (reader.offset < ahead.length || isAll) return [header, reader.offset];
    } catch (error) {
      if (isAll) throw error;
    }
    return nextHeader(ahead.length * 4);
  }

  let dictionary: Cells | undefined;
  for (let left = Number(chunk.num_values); left > 0; ) {
    const [header, headerBytes] = await nextHeader(HEADER_BYTES);
    const count =
      (header.data_page_header ?? header.data_page_header_v2 ?? header.dictionary_page_header)?.num_values ?? 0;
    for (const bytes of [header.compressed_page_size, header.uncompressed_page_size, count * VALUE_BYTES]) {
      checkSize(bytes, 'a page unpacks', 'write the file with smaller pages or row groups');
    }
    const length = headerBytes + header.compressed_page_size;
    await need(length);
    if (ahead.length < length) throw damaged();
    const bytes = ahead.subarray(headerBytes, length);
    ahead = ahead.subarray(length);
    position += length;

    if (header.type === 'DICTIONARY_PAGE')
      dictionary = decoding(() => readDictionary(bytes, header, count, decoder, library));
    else if (header.type !== 'INDEX_PAGE' && count > 0) {
      left -= count;
      yield decoding(() => readValues(bytes, header, count, dictionary, decoder, library));
    }
  }
}

function readDictionary(
  bytes: Uint8Array,
  header: PageHeader,
  count: number,
  decoder: ColumnDecoder,
  library: Library,
): Cells {
  const page = library.decompressPage(bytes, header.uncompressed_page_size, decoder.codec, decoder.compressors);
  const stored = library.readPlain({ view: viewOf(page), offset: 0 }, decoder.type, count, decoder.element.type_length);
  return toCells(library.convert(stored, decoder));
}

function readValues(
  bytes: Uint8Array,
  header: PageHeader,
  count: number,
  dictionary: Cells | undefined,
  decoder: ColumnDecoder,
  library: Library,
): Page {
  const { data_page_header: first, data_page_header_v2: second } = header;
  const unpack = (): Uint8Array =>
    library.decompressPage(bytes, header.uncompressed_page_size, decoder.codec, decoder.compressors);
  const page = first ? library.readDataPage(unpack(), first, decoder) : library.readDataPageV2(bytes, header, decoder);
  const values = (first ?? second)?.encoding.endsWith('_DICTIONARY')
    ? lookUp(page.dataPage, dictionary ?? [])
    : toCells(library.convert(page.dataPage, decoder));
  return { values, definitions: page.definitionLevels ?? [], repetitions: page.repetitionLevels, count };
}

function lookUp(keys: DecodedArray, dictionary: Cells): Cells {
  const Values = dictionary instanceof Float32Array ? Float32Array : isFloats(dictionary) ? Float64Array : Array;
  const values = new Values(keys.length) as unknown[];
  for (let at = 0; at < keys.length; at++) {
    if (!(keys[at] < dictionary.length)) throw damaged('a value is not in its dictionary');
    values[at] = dictionary[keys[at]];
  }
  return values;
}
