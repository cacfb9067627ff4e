// The inverse of a simplex basis in product form (Dantzig and Orchard-Hays, 1954): one sparse factor for each pivot.
import { NO_DOUBLES, withRoom } from '../vec/lists.ts';
import { Doubles } from '../vec/vector.ts';

/** Entries below this are rounding errors. */
const NOISE: f64 = 1e-14;

export class Basis {
  pivots: i32 = 0;
  /** Of `pairs`. */
  length: i32 = 0;
  /** Rows and entries. A factor lies between two copies of its pivot's row and its own length, to be read either way. */
  private pairs: Doubles = NO_DOUBLES;

  /** It is then the identity. */
  clear(): void {
    this.pivots = 0;
    this.length = 0;
  }

  /** The column, which `solve` has been applied to, takes the place of the row's. */
  pivot(row: i32, column: Doubles): void {
    const first = this.length;
    const pairs = withRoom(this.pairs, first + 2 * column.length + 4);
    let at = first + 2;
    for (let other = 0; other < column.length; other++) {
      if (other !== row && Math.abs(column[other]) < NOISE) continue;
      pairs[at++] = other;
      pairs[at++] = (other === row ? 1.0 : -column[other]) / column[row];
    }
    pairs[first] = pairs[at] = row;
    pairs[first + 1] = pairs[at + 1] = at - first;
    this.pairs = pairs;
    this.length = at + 2;
    this.pivots++;
  }

  /** Multiplies a column by the inverse. */
  solve(column: Doubles): void {
    const pairs = this.pairs;
    for (let first = 0; first < this.length; ) {
      const row = pairs[first] as i32;
      const end = first + (pairs[first + 1] as i32);
      const entry = column[row];
      column[row] = 0;
      for (let at = first + 2; entry !== 0 && at < end; at += 2) column[pairs[at] as i32] += entry * pairs[at + 1];
      first = end + 2;
    }
  }

  /** Multiplies a row by the inverse. */
  solveRow(row: Doubles): void {
    const pairs = this.pairs;
    for (let end = this.length - 2; end > 0; ) {
      const first = end - (pairs[end + 1] as i32);
      let sum: f64 = 0;
      for (let at = first + 2; at < end; at += 2) sum += row[pairs[at] as i32] * pairs[at + 1];
      row[pairs[end] as i32] = sum;
      end = first - 2;
    }
  }
}
