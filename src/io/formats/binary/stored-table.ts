import type { Collector } from '../../collector.js';
import { fileFault } from '../../errors.js';
import { quoteAll } from '../../findings.js';
import type { Shape } from '../../rows/shape.js';
import type { Span } from '../../types.js';
import { Feed } from './feed.js';
import { arrangeFields, type Field } from './fields.js';
import { type Cells, columnSlabs } from './slab.js';

/** A row group of Parquet, or a record batch of Arrow. */
export interface StoredBatch {
  /** Its offset in the file. */
  start: number;
  /** If known before it is read. */
  rows?: number;
  /** The columns, in runs of rows. */
  read(): AsyncIterable<Cells[]>;
}

export interface StoredTable {
  fields: Field[];
  /** The names of columns whose type is not read. */
  unread: string[];
  pandas: string | undefined;
  /** Listed beforehand if the file has an index of them. */
  batches: StoredBatch[] | AsyncIterable<StoredBatch>;
}

/** Reads all the batches, or those that start in `span`. */
export async function* readStoredTable<T>(
  { fields: stored, unread, pandas, batches }: StoredTable,
  shape: Shape<T>,
  collector: Collector<T>,
  span?: Span,
): AsyncIterable<void> {
  collector.unit = 'row';
  if (unread.length > 0) {
    const cause = `only numbers, text and lists of those are read, and not ${quoteAll(unread)}`;
    if (stored.length === 0) throw fileFault('format', cause);
    collector.note('unread-columns', cause);
  }
  if (Array.isArray(batches)) collector.extent.seams = { starts: batches.map(({ start }) => start) };
  const { fields, arrange } = arrangeFields(stored, pandas);
  const feed = new Feed(shape, collector, fields);

  // The first rows of the file settle the roles, for every part of it alike.
  if (Array.isArray(batches) && batches.length > 0 && (span || collector.toPass > 0)) {
    for await (const columns of batches[0].read()) {
      const [slab] = columnSlabs(arrange(columns));
      if (slab) feed.prepare(slab);
      break;
    }
  }
  for await (const { start, rows, read } of batches) {
    if (span && (start < span.start || start >= span.end)) continue;
    if (rows !== undefined && feed.pass(rows)) continue;
    for await (const columns of read()) for (const slab of columnSlabs(arrange(columns))) yield feed.take(slab);
  }
}
