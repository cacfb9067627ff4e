/** A sparse matrix by rows: row r has the entries from `starts[r]` up to `starts[r + 1]`. */
export class Rows {
  constructor(
    readonly starts: Int32Array,
    readonly columns: Int32Array,
    readonly values: Float64Array,
  ) {}

  get size(): i32 {
    return this.starts.length - 1;
  }

  /** By a counting sort. Each column has its rows in the `order` given. */
  transposed(width: i32, order: Int32Array | null = null): Rows {
    const entries = this.starts[this.size];
    const out = new Rows(new Int32Array(width + 1), new Int32Array(entries), new Float64Array(entries));
    for (let at = 0; at < entries; at++) out.starts[this.columns[at]]++;
    for (let column = 0; column < width; column++) out.starts[column + 1] += out.starts[column];
    for (let rank = this.size - 1; rank >= 0; rank--) {
      const row = order ? order[rank] : rank;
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
