import type { Field as ArrowField, Batch, DictionaryBatch, RecordBatch, Schema } from '@uwdata/flechette';
import { damaged } from '../../faults.js';
import type { Ranges } from '../../parts.js';
import type { Collector } from '../../rows/collector.js';
import type { Chunks } from '../../sources/bytes.js';
import type { Field } from '../binary/fields.js';
import { decoding } from '../binary/guards.js';
import { type Frame, frameOf } from '../binary/pandas.js';
import { type Cells, SLAB_CELLS } from '../binary/slab.js';
import { type Needs, readStoredTable, type StoredBatch } from '../binary/stored-table.js';
import { type Convert, toCells } from '../binary/values.js';
import { type Library, type Message, prepareBatch, readFooter, streamMessages } from './messages.js';
import { ArrowTypes } from './types.js';

type Values = Batch<unknown>;

interface Column extends Field {
  /** Its place among the table's fields, and then among those of each struct. */
  path: number[];
  convert?: Convert;
}

/** The file format, which is also Feather's. */
export async function* readArrowFile(file: Ranges, collector: Collector): AsyncIterable<void> {
  const library = await import('../packages/arrow.js');
  const { schema, dictionaries, records } = await readFooter(file, library);
  const table = new ArrowTable(schema, library);
  for (const { read } of dictionaries) await table.addDictionary(await read());
  const batches: StoredBatch[] = [];
  for (const { start, read, countRows } of records) {
    const rows = table.description.frame.range && (await countRows());
    batches.push({ start, rows, read: (isNeeded) => table.rowsOf(read, isNeeded) });
  }
  yield* readStoredTable({ ...table.description, batches }, collector);
}

export async function* readArrowStream(chunks: Chunks, collector: Collector): AsyncIterable<void> {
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
      else yield { start: 0, read: (isNeeded) => table.rowsOf(async () => message, isNeeded) };
    }
    if (!next.value) collector.note('unclosed', 'the Arrow stream has no end mark, so it may be cut off');
  }
  yield* readStoredTable({ ...table.description, batches: batches() }, collector);
}

class ArrowTable {
  readonly description: { fields: Column[]; unread: string[]; frame: Frame };
  private readonly types: ArrowTypes;
  private readonly plainFields: ArrowField[];

  constructor(
    private readonly schema: Schema,
    private readonly library: Library,
  ) {
    this.description = { fields: [], unread: [], frame: frameOf(schema.metadata?.get('pandas')) };
    // Flechette reads all numbers as little-endian.
    if (schema.endianness) throw damaged('its numbers are big-endian');
    this.types = new ArrowTypes(library);
    this.plainFields = schema.fields.map((field) => this.types.withKeys(field));
    for (const [at, field] of schema.fields.entries()) this.describe(field.name, field, [at]);
  }

  async addDictionary({ content }: Message): Promise<void> {
    const { id, data, body, isDelta } = content as DictionaryBatch;
    const dictionary = this.types.dictionaries.get(id);
    if (!dictionary) throw damaged();
    const [batch] = await this.columnsOf({ ...data, body }, [dictionary.field]);
    if (!isDelta) dictionary.values = [];
    decoding(() => {
      for (const value of batch) dictionary.values.push(value);
    });
  }

  async *rowsOf(read: () => Promise<Message>, isNeeded: Needs): AsyncIterable<Cells[]> {
    const { type, content } = await read();
    if (type !== this.library.MessageHeader.RecordBatch) throw damaged();
    const record = content as RecordBatch;
    const batches = await this.columnsOf(record, this.plainFields);
    const rows = batches[0]?.length ?? 0;
    const step = Math.ceil((SLAB_CELLS * rows) / record.nodes.reduce((sum, node) => sum + node.length, 0));
    for (let start = 0; start < rows; start += step) {
      const end = Math.min(start + step, rows);
      yield decoding(() =>
        this.description.fields.map(({ path: [at, ...inner], convert }, column) =>
          isNeeded(column) ? cellsOf(batches[at], inner, convert, start, end) : Array(end - start).fill(null),
        ),
      );
    }
  }

  private async columnsOf(record: RecordBatch, fields: ArrowField[]): Promise<Values[]> {
    if (!record.body) throw damaged();
    await prepareBatch(record, record.body, this.library);
    const data = { schema: { ...this.schema, fields }, dictionaries: [], records: [record], metadata: null };
    const exactly = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };
    return decoding(() => this.library.createTable(data, exactly).children.map(({ data: [batch] }) => batch ?? []));
  }

  private describe(name: string, field: ArrowField, path: number[]): void {
    if (field.type.typeId === this.library.Type.Struct) {
      for (const [at, child] of field.type.children.entries())
        this.describe(`${name}.${child.name}`, child, [...path, at]);
      return;
    }
    const reading = this.types.readingOf(field);
    if (reading) this.description.fields.push({ name, path, ...reading });
    else this.description.unread.push(name);
  }
}

function cellsOf(batch: Values, path: number[], convert: Convert | undefined, start: number, end: number): Cells {
  if (batch.length < end) throw damaged('a column has too few rows');
  if (path.length === 0) return toCells(batch.slice(start, end) as Cells, convert);
  const cells = cellsOf(batch.children[path[0]], path.slice(1), convert, start, end);
  return batch.nullCount ? Array.from(cells, (cell, row) => (batch.isValid(start + row) ? cell : null)) : cells;
}
