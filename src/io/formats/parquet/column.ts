// One column of one row group, a page at a time. Lists are stored as in Melnik et al., "Dremel" (VLDB 2010):
// a value's repetition level is 0 where a row starts, and its definition level says how much of its path exists.

import type { ColumnMetaData, PageHeader } from 'hyparquet/src/types.js';
import { damaged } from '../../faults.js';
import type { Ranges } from '../../parts.js';
import { viewOf } from '../../sources/ranges.js';
import { checkSize, decoding } from '../binary/guards.js';
import { type Cells, sliceOf } from '../binary/slab.js';
import { toCells } from '../binary/values.js';
import { countOf, type Leaf, type Library, PageDecoder, type Run, SMALLER, VALUE_BYTES } from './page.js';

/** Nearly all page headers fit in this. Those with long texts as statistics are read again with more. */
const HEADER_BYTES = 2 ** 10;
const READ_BYTES = 2 ** 16;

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
  // A list may go on in the next run, so the last of each waits here, in its parts.
  let open: (Cells | null)[] = [];
  let openLength = 0;
  for await (const run of runsOf(file, chunk, leaf, library)) {
    if (leaf.entry === undefined) {
      yield withNulls(run.values, run.definitions, leaf.present);
      continue;
    }
    const lists = listsOf(run, leaf.present, leaf.entry);
    if (run.repetitions[0] !== 0) {
      if (!open[0] || !lists[0]) throw damaged('a list has no start');
      openLength += lists[0].length;
      checkSize(openLength * VALUE_BYTES, 'a list unpacks', 'shorten it');
      open.push(lists.shift() ?? null);
      if (lists.length === 0) continue;
    }
    if (open.length > 0) lists.unshift(join(open));
    [open, openLength] = [lists.splice(-1), 0];
    yield lists;
  }
  if (open.length > 0) yield [join(open)];
}

function withNulls(values: Cells, definitions: Int32Array, present: number): Cells {
  if (values.length === definitions.length) return values;
  let next = 0;
  return Array.from(definitions, (level) => (level === present ? values[next++] : null));
}

function listsOf({ values, definitions, repetitions }: Run, present: number, entry: number): (Cells | null)[] {
  const lists: (Cells | null)[] = [];
  const count = repetitions.length;
  for (let start = 0, end = 0, next = 0; start < count; start = end) {
    end = repetitions.indexOf(0, start + 1);
    if (end < 0) end = count;
    if (values.length === count) lists.push(sliceOf(values, start, end));
    else if (definitions[start] < entry) lists.push(definitions[start] === entry - 1 ? [] : null);
    else {
      const levels = definitions.subarray(start, end);
      const held = sliceOf(values, next, next + countOf(levels, present));
      next += held.length;
      lists.push(withNulls(held, levels, present));
    }
  }
  return lists;
}

function join(parts: (Cells | null)[]): Cells | null {
  if (parts.length === 1) return parts[0];
  const whole = parts.flatMap((part) => Array.from(part ?? []));
  return parts.every((part) => part instanceof Float32Array) ? Float32Array.from(whole as number[]) : toCells(whole);
}

async function* runsOf(file: Ranges, chunk: ColumnMetaData, leaf: Leaf, library: Library): AsyncIterable<Run> {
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

  let left = Number(chunk.num_values);
  const pages = new PageDecoder({ ...leaf, decoder: { ...leaf.decoder, codec: chunk.codec } }, library, left || 0);
  while (left > 0) {
    const [header, headerBytes] = await nextHeader(HEADER_BYTES);
    const count =
      (header.data_page_header ?? header.data_page_header_v2 ?? header.dictionary_page_header)?.num_values ?? 0;
    for (const bytes of [header.compressed_page_size, header.uncompressed_page_size]) {
      checkSize(bytes, 'a page unpacks', SMALLER);
    }
    const length = headerBytes + header.compressed_page_size;
    await need(length);
    if (ahead.length < length) throw damaged();
    const bytes = ahead.subarray(headerBytes, length);
    ahead = ahead.subarray(length);
    position += length;

    if (header.type === 'DICTIONARY_PAGE') decoding(() => pages.readDictionary(bytes, header, count));
    else if (header.type !== 'INDEX_PAGE' && count > 0) {
      left -= count;
      const runs = pages.runsOf(bytes, header, count)[Symbol.iterator]();
      const next = (): Run | undefined => decoding(() => runs.next().value);
      for (let run = next(); run; run = next()) yield run;
    }
  }
}
