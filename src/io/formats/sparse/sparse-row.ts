import type { Collector } from '../../collector.js';
import { fileFault } from '../../errors.js';
import type { JsonRecord, Shape } from '../../rows/shape.js';

export type SparseRow = [terms: JsonRecord, indices: number[], values: number[]];

/** Gives the shape a row as the JSON record that means the same. A fault in `read` is that row's. */
export function acceptSparse<T>(read: () => SparseRow, line: number, shape: Shape<T>, collector: Collector<T>): void {
  try {
    const [terms, indices, values] = read();
    const record = { ...terms, ...(shape.takesTargets ? { targets: indices, weights: values } : { indices, values }) };
    const item = shape.noun === 'vector' || shape.takesTargets ? shape.fromRecord(record, collector.note) : undefined;
    if (item === undefined) throw fileFault('format', 'this file holds sparse rows, and a table is needed here');
    const { keepRows } = collector.options;
    collector.accept(item, line, keepRows ? { columns: Object.keys(record), cells: Object.values(record) } : undefined);
  } catch (error) {
    collector.refuse(error, line);
  }
}
