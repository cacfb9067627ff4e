// A sum over keys, for the exchanges.
import { Moves } from '../../model/relaxation.ts';
import { NO_INTS, setAll } from '../../vec/lists.ts';
import { Meter } from '../../vec/meter.ts';
import { SparseRows } from '../../vec/sparse-rows.ts';
import { cast, Doubles, doubles, Ints } from '../../vec/vector.ts';
import { Response } from './response.ts';

export class SparseMoves extends Moves {
  private readonly totals: Doubles;
  private readonly heights: Doubles;
  private ranking: Ints = NO_INTS;
  private byKey: SparseRows | null = null;

  constructor(
    private readonly meter: Meter,
    private readonly responses: Response[],
    private readonly rows: SparseRows,
  ) {
    super();
    const width = responses.length;
    this.totals = doubles(width);
    this.heights = doubles(width);
  }

  clear(): void {
    setAll(this.totals, 0);
    setAll(this.heights, 0);
    this.value = 0;
  }

  private rise(place: i32, units: f64, keeps: bool): f64 {
    const rows = this.rows;
    let rise: f64 = 0;
    for (let at = rows.starts[place]; at < rows.starts[place + 1]; at++) {
      const column = rows.columns[at];
      const total = Math.max(this.totals[column] + units * rows.values[at], 0);
      const height = this.responses[column].value(total);
      this.meter.work += this.responses[column].steps;
      rise += height - this.heights[column];
      if (!keeps) continue;
      this.totals[column] = total;
      this.heights[column] = height;
    }
    return rise;
  }

  gain(place: i32): f64 {
    return this.rise(place, 1, false);
  }

  loss(place: i32): f64 {
    return -this.rise(place, -1, false);
  }

  change(place: i32, units: f64): void {
    this.value += this.rise(place, units, true);
  }

  override favour(ranking: Ints): void {
    this.ranking = ranking;
  }

  override neighbourOf(place: i32): i32 {
    if (!this.byKey) this.byKey = this.rows.transposed(this.totals.length, this.ranking);
    const key = this.draw(this.rows, place);
    return key < 0 ? -1 : this.draw(cast<SparseRows>(this.byKey), key);
  }

  /** One of a row's columns, the more likely the larger its entry is, or -1. */
  private draw(rows: SparseRows, row: i32): i32 {
    const size = rows.starts[row + 1] - rows.starts[row];
    let best = -1;
    for (let tries = 0; tries < size && tries < 8; tries += 2) {
      const at = rows.starts[row] + this.meter.below(size);
      if (best < 0 || rows.values[at] > rows.values[best]) best = at;
    }
    return best < 0 ? -1 : rows.columns[best];
  }
}
