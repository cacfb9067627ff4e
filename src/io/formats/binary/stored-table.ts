import { fileFault } from '../../faults.js';
import type { Collector } from '../../rows/collector.js';
import { quoteAll } from '../../wording.js';
import { Feed } from './feed.js';
import { arrangeFields, type Field } from './fields.js';
import { folderFields } from './folders.js';
import type { Frame } from './pandas.js';
import { type Cells, columnSlabs, type Slab } from './slab.js';

export type Needs = (column: number) => boolean;

/** A row group of Parquet, or a record batch of Arrow. */
export interface StoredBatch {
  /** Its offset in the file. */
  start: number;
  /** If known before it is read. */
  rows?: number;
  /** The columns, in runs of rows. One that is not needed comes as nulls. The answer may change after the first run. */
  read(isNeeded: Needs): AsyncIterable<Cells[]>;
}

export interface StoredTable {
  fields: Field[];
  /** The names of columns whose type is not read. */
  unread: string[];
  frame: Frame;
  /** Listed beforehand if the file has an index of them. */
  batches: StoredBatch[] | AsyncIterable<StoredBatch>;
}

/** Reads all the batches, or those that start in `span`. */
export async function* readStoredTable(table: StoredTable, collector: Collector): AsyncIterable<void> {
  const { fields: stored, unread, frame, batches } = table;
  const { span } = collector;
  collector.unit = 'row';
  if (unread.length > 0) {
    const cause = `only numbers, text and lists of those are read, and not ${quoteAll(unread)}`;
    if (stored.length === 0) throw fileFault('format', cause);
    collector.note('unread-columns', cause);
  }
  const listed = Array.isArray(batches) ? batches : undefined;
  if (listed) collector.extent.seams = { starts: listed.map(({ start }) => start) };
  // A table that was filtered or split since it left pandas still carries the range of the whole.
  const isStale = listed && listed.reduce((sum, { rows = 0 }) => sum + rows, 0) !== frame.range?.rows;
  const range = isStale ? undefined : frame.range;
  const fields = folderFields(arrangeFields(stored, { ...frame, range }), collector);
  const feed = new Feed(collector, fields);
  const owners = new Map(fields.flatMap(({ sources }, owner) => sources.map((source) => [source, owner])));
  const isNeeded: Needs = (column) => owners.has(column) && feed.needs(owners.get(column) as number);
  const slabsOf = (columns: Cells[], above: number): Iterable<Slab> =>
    columnSlabs(fields.map(({ cellsOf }) => cellsOf(columns, above)));

  // The first rows of the file settle the roles, for every part of it alike.
  if (listed?.length && (span || collector.toPass > 0)) {
    for await (const columns of listed[0].read(isNeeded)) {
      const [slab] = slabsOf(columns, 0);
      if (slab) feed.prepare(slab);
      break;
    }
  }
  let above = 0;
  for await (const { start, rows, read } of batches) {
    if ((span && (start < span.start || start >= span.end)) || (rows !== undefined && feed.pass(rows))) {
      above += rows ?? 0;
      continue;
    }
    for await (const columns of read(isNeeded)) {
      for (const slab of slabsOf(columns, above)) yield feed.take(slab);
      above += columns[0].length;
    }
  }
  if (range && above !== range.rows) {
    const cause = `the index that pandas stored is for ${range.rows} rows, and the stream has ${above}`;
    throw fileFault('format', `${cause}; write the index as a column, with preserve_index=True, or leave it out`);
  }
}
