// The inside of one page. DuckDB puts up to a hundred million values in one, so they are decoded a run at a time.

import type { ColumnDecoder, DataPageHeader, Encoding, PageHeader } from 'hyparquet/src/types.js';
import { damaged } from '../../faults.js';
import { viewOf } from '../../sources/ranges.js';
import { checkSize } from '../binary/guards.js';
import { type Cells, isFloats, SLAB_CELLS, sliceOf } from '../binary/slab.js';
import { type Convert, toCells } from '../binary/values.js';
import type * as Hyparquet from '../packages/parquet.js';
import { Hybrid } from './hybrid.js';

export type Library = typeof Hyparquet;

export interface Leaf {
  decoder: ColumnDecoder;
  /** Takes the place of hyparquet's conversion. */
  convert?: Convert;
  /** The definition level of a value that is there. */
  present: number;
  /** In a list, that of an entry that is there, though it may be null. */
  entry?: number;
}

/** Its levels are valid until the next is asked for. */
export interface Run {
  /** Without the nulls. */
  values: Cells;
  /** Read only if a value is null. */
  definitions: Int32Array;
  /** Read only in a list. */
  repetitions: Uint8Array;
}

/** Gives the next so many values. */
type Take = (count: number) => Cells;

/** What a value takes as an object in the heap. Runs of equal values take next to nothing in the file. */
export const VALUE_BYTES = 32;
export const SMALLER = 'write the file with smaller pages or row groups';

/** The first run of a plain column is short, since the rows that settle the roles may show that it has none. */
const FIRST_ROWS = 64;
const MOST_ROWS = 2 ** 12;

/** Decodes the pages of one column of one row group. */
export class PageDecoder {
  private lookUp: (keys: Int32Array) => Cells = (keys) => pick([], keys);
  /** Bytes are quicker to fill and to search, and a list has one of these for each of its values. */
  private readonly repetitions: Uint8Array;
  private readonly definitions: Int32Array;
  private readonly scratch: Int32Array;
  private runLength: number;

  constructor(
    private readonly leaf: Leaf,
    private readonly library: Library,
    valueCount: number,
  ) {
    const isList = leaf.entry !== undefined;
    const longest = Math.max(1, Math.min(valueCount, isList ? SLAB_CELLS : MOST_ROWS));
    this.repetitions = new Uint8Array(longest);
    [this.definitions, this.scratch] = [new Int32Array(longest), new Int32Array(longest)];
    this.runLength = isList ? longest : Math.min(longest, FIRST_ROWS);
  }

  readDictionary(bytes: Uint8Array, header: PageHeader, count: number): void {
    checkSize(count * VALUE_BYTES, 'a page unpacks', SMALLER);
    const stored = this.plain(this.unpack(bytes, header.uncompressed_page_size))(count);
    if (this.leaf.decoder.type !== 'BYTE_ARRAY') {
      const cells = this.toCells(stored);
      this.lookUp = (keys) => pick(cells, keys);
      return;
    }
    // Each may be an image, so it is converted when it is first asked for.
    const cells: unknown[] = Array(count);
    this.lookUp = (keys) => {
      const fresh = [...new Set(keys.filter((key) => cells[key] === undefined))];
      const converted = this.toCells(pick(stored, Int32Array.from(fresh)));
      for (const [at, key] of fresh.entries()) cells[key] = converted[at];
      return this.leaf.convert ? toCells(pick(cells, keys)) : pick(cells, keys);
    };
  }

  *runsOf(bytes: Uint8Array, header: PageHeader, count: number): Iterable<Run> {
    const { present, entry } = this.leaf;
    const [repetitionBytes, definitionBytes, valueBytes] = this.partsOf(bytes, header);
    const definitionReader = (): Hybrid => new Hybrid(definitionBytes, 32 - Math.clz32(present));
    const countHeld = (reader: Hybrid, into: Int32Array): number =>
      reader.skips(present, into.length) ? into.length : countOf(reader.read(into), present);
    const countAll = (): number => {
      const [reader, buffer] = [definitionReader(), this.scratch];
      let held = 0;
      for (let left = count; left > 0; left -= buffer.length) held += countHeld(reader, buffer.subarray(0, left));
      return held;
    };

    const [repeats, defines] = [new Hybrid(repetitionBytes, 1), definitionReader()];
    const { encoding } = header.data_page_header ?? header.data_page_header_v2 ?? {};
    let take: Take | undefined;
    for (let left = count; left > 0; ) {
      const length = Math.min(left, this.runLength);
      const [repetitions, definitions] = [this.repetitions.subarray(0, length), this.definitions.subarray(0, length)];
      if (entry !== undefined) repeats.read(repetitions);
      const held = countHeld(defines, definitions);
      if (held > 0) take ??= this.valuesOf(valueBytes, encoding, countAll);
      left -= definitions.length;
      this.runLength = this.definitions.length;
      yield { values: take && held > 0 ? take(held) : [], definitions, repetitions };
    }
  }

  /** The bytes of the repetition levels, of the definition levels and of the values. */
  private partsOf(stored: Uint8Array, header: PageHeader): Uint8Array[] {
    const { data_page_header_v2: second, uncompressed_page_size: size } = header;
    if (second) {
      const middle = second.repetition_levels_byte_length;
      const end = middle + second.definition_levels_byte_length;
      const values = stored.subarray(end);
      const isPacked = second.is_compressed !== false && size > end;
      const levels = [stored.subarray(0, middle), stored.subarray(middle, end)];
      return [...levels, isPacked ? this.unpack(values, size - end) : values];
    }
    let rest = this.unpack(stored, size);
    const levels = [this.leaf.entry !== undefined, this.leaf.present > 0].map((isThere) => {
      const end = isThere ? 4 + viewOf(rest).getUint32(0, true) : 0;
      const part = rest.subarray(4, end);
      rest = rest.subarray(end);
      return part;
    });
    return [...levels, rest];
  }

  private valuesOf(bytes: Uint8Array, encoding: Encoding | undefined, countAll: () => number): Take {
    const { decoder } = this.leaf;
    const numbers = (reader: Hybrid, count: number): Int32Array => reader.read(this.scratch.subarray(0, count));
    if (encoding?.endsWith('_DICTIONARY')) {
      const keys = new Hybrid(bytes.subarray(1), bytes[0]);
      return (count) => this.lookUp(numbers(keys, count));
    }
    if (decoder.type === 'BOOLEAN') {
      const bits = encoding === 'RLE' ? new Hybrid(bytes.subarray(4), 1) : new Hybrid(bytes, 1, bytes.length * 8);
      return (count) => toCells(numbers(bits, count));
    }
    const take = encoding === 'PLAIN' ? this.plain(bytes) : this.whole(bytes, encoding, countAll());
    return (count) => this.toCells(take(count));
  }

  private plain(bytes: Uint8Array): Take {
    const { type, element } = this.leaf.decoder;
    const reader = { view: viewOf(bytes), offset: 0 };
    return (count) => {
      const values = this.library.readPlain(reader, type, count, element.type_length);
      if (reader.offset > bytes.length) throw damaged('a page has too few values');
      return values;
    };
  }

  /** The rarer encodings are left to hyparquet, as a page with no levels. Numbers stay outside the heap. */
  private whole(bytes: Uint8Array, encoding: Encoding | undefined, total: number): Take {
    const { decoder } = this.leaf;
    checkSize(total * (decoder.type.endsWith('BYTE_ARRAY') ? VALUE_BYTES : 8), 'a page unpacks', SMALLER);
    const header = { encoding, num_values: total } as DataPageHeader;
    // DuckDB takes the differences of unsigned integers in 64 bits, and hyparquet would lose the top bit of each.
    const isWidened = encoding === 'DELTA_BINARY_PACKED' && decoder.element.converted_type === 'UINT_32';
    const type = isWidened ? 'INT64' : decoder.type;
    const stored = this.library.readDataPage(bytes, header, { ...decoder, type, schemaPath: [] }).dataPage;
    const dataPage = isWidened
      ? Int32Array.from(stored as BigInt64Array, (value) => Number(BigInt.asIntN(32, value)))
      : stored;
    let end = 0;
    return (count) => {
      end += count;
      return sliceOf(dataPage, end - count, end);
    };
  }

  private unpack(bytes: Uint8Array, size: number): Uint8Array {
    const { codec, compressors } = this.leaf.decoder;
    return this.library.decompressPage(bytes, size, codec, compressors);
  }

  private toCells(stored: Cells): Cells {
    const { convert, decoder } = this.leaf;
    return convert ? toCells(stored, convert) : toCells(this.library.convert(stored as unknown[], decoder));
  }
}

export function countOf(levels: Int32Array, level: number): number {
  let count = 0;
  for (let at = 0; at < levels.length; at++) if (levels[at] === level) count++;
  return count;
}

function pick(dictionary: Cells, keys: Int32Array): Cells {
  const Values = dictionary instanceof Float32Array ? Float32Array : isFloats(dictionary) ? Float64Array : Array;
  const values = new Values(keys.length) as unknown[];
  for (let at = 0; at < keys.length; at++) {
    if (keys[at] < 0 || keys[at] >= dictionary.length) throw damaged('a value is not in its dictionary');
    values[at] = dictionary[keys[at]];
  }
  return values;
}
