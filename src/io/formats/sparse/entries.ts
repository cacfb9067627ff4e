import { damaged, fileFault } from '../../faults.js';
import { limits } from '../../limits.js';
import type { Collector } from '../../rows/collector.js';
import type { JsonRecord } from '../../rows/records.js';
import { counted, withCommas } from '../../wording.js';
import { Feed } from '../binary/feed.js';
import { denseSlab, slabRows } from '../binary/slab.js';

/** A sparse matrix, with its entries in any order. Rows and columns count from 0, and entries in one place add up. */
export interface Entries {
  height: number;
  width: number;
  rows: ArrayLike<number>;
  columns: ArrayLike<number>;
  values: ArrayLike<number>;
}

/** Only `features` takes sparse vectors, so narrow matrices are made dense. This covers the usual embeddings. */
const DENSE_WIDTH = 2048;

export function checkEntries(count: number): void {
  if (count <= limits.sparseEntries) return;
  const cause = `a sparse matrix is limited to ${withCommas(limits.sparseEntries)} entries and rows`;
  throw fileFault('limit', `${cause}; save it as svmlight, which is streamed`);
}

/** Each row is an item: a vector, or for reach the weights of its targets. */
export async function* readEntries(entries: Entries, collector: Collector): AsyncIterable<void> {
  const { height, width } = entries;
  const { takesTargets } = collector.shape;
  checkEntries(height);
  collector.unit = 'row';
  const [starts, order] = sortByRow(entries);
  const isWide = 'wide' in collector.options && collector.options.wide !== undefined;
  if (isWide && width > limits.columns)
    throw fileFault('limit', `a matrix may have ${counted(limits.columns, 'column')}`);
  if (width > 0 && (takesTargets ? isWide : width <= DENSE_WIDTH)) {
    const feed = new Feed(collector, width);
    for (let first = 0, step = slabRows(width); first < height; first += step) {
      const data = new Float64Array(Math.min(step, height - first) * width);
      for (const at of order.subarray(starts[first], starts[Math.min(first + step, height)])) {
        data[(entries.rows[at] - first) * width + entries.columns[at]] += entries.values[at];
      }
      yield feed.take(denseSlab(data, width));
    }
    return;
  }

  for (let row = 0; row < height; row++) {
    if (!collector.wantsRecord()) continue;
    const sums = new Map<number, number>();
    for (const at of order.subarray(starts[row], starts[row + 1])) {
      sums.set(entries.columns[at], (sums.get(entries.columns[at]) ?? 0) + entries.values[at]);
    }
    const indices = [...sums.keys()].sort((a, b) => a - b);
    const values = indices.map((column) => sums.get(column) ?? 0);
    // Targets are numbered from 1, as the columns of any matrix are.
    const numbered = (): SparseRow => [{ id: `${row + 1}` }, indices.map((column) => column + 1), values];
    acceptSparse(takesTargets ? numbered : () => [{}, indices, values], row + 1, collector);
    if (row % 1024 === 0) yield;
  }
  collector.extent.lines = height;
}

/** A counting sort: the entries of a row are those in `order` from its start to the next row's. */
function sortByRow({ height, width, rows, columns, values }: Entries): [starts: Uint32Array, order: Uint32Array] {
  if (rows.length !== values.length || columns.length !== values.length) throw damaged();
  const starts = new Uint32Array(height + 1);
  for (let at = 0; at < rows.length; at++) {
    if (!(rows[at] >= 0 && rows[at] < height && columns[at] >= 0 && columns[at] < width)) {
      throw damaged('an entry lies outside the matrix');
    }
    starts[rows[at] + 1]++;
  }
  for (let row = 0; row < height; row++) starts[row + 1] += starts[row];
  const [next, order] = [starts.slice(), new Uint32Array(rows.length)];
  for (let at = 0; at < rows.length; at++) order[next[rows[at]]++] = at;
  return [starts, order];
}

export type SparseRow = [terms: JsonRecord, indices: number[], values: number[]];

/** Gives the shape a row as the JSON record that means the same. A fault in `read` is that row's. */
export function acceptSparse(read: () => SparseRow, line: number, collector: Collector): void {
  const { shape } = collector;
  collector.take(line, () => {
    const [terms, indices, values] = read();
    const record = { ...terms, ...(shape.takesTargets ? { targets: indices, weights: values } : { indices, values }) };
    const item = shape.noun === 'vector' || shape.takesTargets ? shape.fromRecord(record, collector.note) : undefined;
    if (item === undefined) throw fileFault('format', 'this file holds sparse rows, and a table is needed here');
    return [item, () => ({ columns: Object.keys(record), cells: Object.values(record) })];
  });
}
