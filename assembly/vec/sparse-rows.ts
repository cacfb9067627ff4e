import { Doubles, doubles, Ints, ints } from './vector.ts';

/** A sparse matrix by rows: row r has the entries from `starts[r]` up to `starts[r + 1]`. */
export class SparseRows {
  readonly starts: Ints;
  readonly columns: Ints;
  readonly values: Doubles;

  constructor(
    readonly size: i32,
    mostEntries: f64,
  ) {
    this.starts = ints(size + 1);
    this.columns = ints(mostEntries);
    this.values = doubles(mostEntries);
  }

  get entries(): i32 {
    return this.starts[this.size];
  }

  /** By a counting sort. Each column has the rows that `order` lists, in that order. */
  transposed(width: i32, order: Ints): SparseRows {
    const out = new SparseRows(width, this.entries);
    for (let rank = 0; rank < order.length; rank++) {
      for (let at = this.starts[order[rank]]; at < this.starts[order[rank] + 1]; at++)
        out.starts[this.columns[at]] += 1;
    }
    for (let column = 0; column < width; column++) out.starts[column + 1] += out.starts[column];
    for (let rank = order.length - 1; rank >= 0; rank--) {
      const row = order[rank];
      for (let at = this.starts[row]; at < this.starts[row + 1]; at++) {
        const to = out.starts[this.columns[at]] - 1;
        out.starts[this.columns[at]] = to;
        out.columns[to] = row;
        out.values[to] = this.values[at];
      }
    }
    return out;
  }
}
