import type { Batch, DataType, DictionaryBatch, RecordBatch, Schema } from '@uwdata/flechette';
import type { Collector } from '../../collector.js';
import type { Shape } from '../../rows/shape.js';
import type { Chunks } from '../../sources/bytes.js';
import type { Ranges, Span } from '../../types.js';
import { damaged, decoding } from '../binary/faults.js';
import type { Field } from '../binary/fields.js';
import { type Cells, SLAB_CELLS, toCells } from '../binary/slab.js';
import { readStoredTable, type StoredBatch } from '../binary/stored-table.js';
import { type Library, type Message, prepareBatch, readFooter, streamMessages } from './messages.js';

interface Column extends Field {
  /** Its place among the table's fields, and then among those of each struct. */
  path: number[];
}

/** The file format, which is also Feather's. */
export async function* readArrowFile<T>(
  file: Ranges,
  shape: Shape<T>,
  collector: Collector<T>,
  span?: Span,
): AsyncIterable<void> {
  const library = await import('../packages/arrow.js');
  const { schema, dictionaries, records } = await readFooter(file, library);
  const table = new ArrowTable(schema, library);
  for (const { read } of dictionaries) await table.addDictionary(await read());
  const batches = records.map(({ start, read }) => ({ start, read: () => table.rowsOf(read) }));
  yield* readStoredTable({ ...table.description, batches }, shape, collector, span);
}

export async function* readArrowStream<T>(
  chunks: Chunks,
  shape: Shape<T>,
  collector: Collector<T>,
): AsyncIterable<void> {
  const library = await import('../packages/arrow.js');
  const { Schema: schemaType, DictionaryBatch: dictionaryType } = library.MessageHeader;
  const messages = streamMessages(chunks, library);
  const { value: first } = await messages.next();
  if (typeof first === 'boolean' || first.type !== schemaType) throw damaged();
  const table = new ArrowTable(first.content as Schema, library);

  async function* batches(): AsyncIterable<StoredBatch> {
    let next = await messages.next();
    for (; !next.done; next = await messages.next()) {
      const message = next.value;
      if (message.type === schemaType) throw damaged('a second table follows the first');
      if (message.type === dictionaryType) await table.addDictionary(message);
      else yield { start: 0, read: () => table.rowsOf(async () => message) };
    }
    if (!next.value) collector.note('unclosed', 'the Arrow stream has no end mark, so it may be cut off');
  }
  yield* readStoredTable({ ...table.description, batches: batches() }, shape, collector);
}

class ArrowTable {
  readonly description: { fields: Column[]; unread: string[]; pandas: string | undefined };
  private dictionaries: DictionaryBatch[] = [];

  constructor(
    private readonly schema: Schema,
    private readonly library: Library,
  ) {
    this.description = { fields: [], unread: [], pandas: schema.metadata?.get('pandas') };
    // Flechette reads all numbers as little-endian.
    if (schema.endianness) throw damaged('its numbers are big-endian');
    for (const [at, { name, type }] of schema.fields.entries()) this.describe(name, type, [at]);
  }

  async addDictionary({ content }: Message): Promise<void> {
    const dictionary = content as DictionaryBatch;
    if (!dictionary.body) throw damaged();
    await prepareBatch(dictionary.data, dictionary.body, this.library);
    if (!dictionary.isDelta) this.dictionaries = this.dictionaries.filter(({ id }) => id !== dictionary.id);
    this.dictionaries.push(dictionary);
  }

  async *rowsOf(read: () => Promise<Message>): AsyncIterable<Cells[]> {
    const { schema, dictionaries, library } = this;
    const { type, content } = await read();
    const record = content as RecordBatch;
    if (type !== library.MessageHeader.RecordBatch || !record.body) throw damaged();
    await prepareBatch(record, record.body, library);
    const data = { schema, dictionaries, records: [record], metadata: null };
    const table = decoding(() => library.createTable(data, { useBigInt: true, useDate: true }));
    const values = record.nodes.reduce((sum, node) => sum + node.length, 0);
    const step = Math.ceil((SLAB_CELLS * table.numRows) / values);
    for (let start = 0; start < table.numRows; start += step) {
      const end = Math.min(start + step, table.numRows);
      yield decoding(() =>
        this.description.fields.map(({ path: [at, ...inner], kind }) =>
          cellsOf(table.children[at].data[0], inner, kind, start, end),
        ),
      );
    }
  }

  private describe(name: string, type: DataType, path: number[]): void {
    if (type.typeId === this.library.Type.Struct) {
      for (const [at, child] of type.children.entries())
        this.describe(`${name}.${child.name}`, child.type, [...path, at]);
      return;
    }
    const kind = this.kindOf(type);
    if (kind) this.description.fields.push({ name, kind, path });
    else this.description.unread.push(name);
  }

  /** Undefined for maps, unions, intervals, lists of lists and lists of structs. */
  private kindOf(type: DataType): Field['kind'] | undefined {
    const { Type } = this.library;
    switch (type.typeId) {
      case Type.Dictionary:
        return this.kindOf(type.dictionary);
      case Type.RunEndEncoded:
        return this.kindOf(type.children[1].type);
      case Type.Int:
      case Type.Float:
      case Type.Decimal:
      case Type.Bool:
      case Type.Duration:
      case Type.Null:
        return 'number';
      case Type.List:
      case Type.LargeList:
      case Type.FixedSizeList:
      case Type.ListView:
      case Type.LargeListView:
        return /number|text/.test(`${this.kindOf(type.children[0].type)}`) ? 'list' : undefined;
      case Type.Map:
      case Type.Struct:
      case Type.Union:
      case Type.Interval:
        return undefined;
      default:
        return 'text';
    }
  }
}

function cellsOf(batch: Batch<unknown>, path: number[], kind: Field['kind'], start: number, end: number): Cells {
  if (batch.length < end) throw damaged('a column has too few rows');
  if (path.length > 0) {
    const cells = cellsOf(batch.children[path[0]], path.slice(1), kind, start, end);
    return batch.nullCount ? Array.from(cells, (cell, row) => (batch.isValid(start + row) ? cell : null)) : cells;
  }
  const values = batch.slice(start, end) as Cells;
  return kind === 'list' ? Array.from(values, (list) => list && toCells(list as Cells)) : toCells(values);
}
