// What a reader delivers at a time: items, or a block of numbers whose items are made only when asked for.
import { type Block, matrix } from '../../index.js';
import type { Item } from '../../io/index.js';

export type Batch = Item[] | Block<Item>;

export function lengthOf(batch: Batch): number {
  return Array.isArray(batch) ? batch.length : batch.rows;
}

export function itemIn(batch: Batch, at: number): Item {
  return Array.isArray(batch) ? batch[at] : batch.itemAt(at);
}

export function itemsIn(batch: Batch): Item[] {
  return Array.isArray(batch) ? batch : Array.from({ length: batch.rows }, (_, row) => batch.itemAt(row));
}

/** The first place whose item began below that row of the input. */
export function placeAfter(batch: Batch, row: number): number {
  if (!Array.isArray(batch)) return Math.max(0, row + 1 - batch.itemAt(0).number);
  const place = batch.findIndex((item) => item.number > row);
  return place < 0 ? batch.length : place;
}

export function partOf(batch: Batch, from: number, most: number): Batch {
  if (Array.isArray(batch)) return batch.slice(from, from + most);
  const { data, columns, cap } = batch;
  const rows = matrix(data.subarray(from * columns, (from + most) * columns), columns);
  return { ...rows, cap, itemAt: (row) => batch.itemAt(from + row) };
}
