// Σ φ(total) lies under its tangents. The prices are the totals at which they touch.
import { DENSE_STEP, Native, setAll } from '../native.ts';
import { Part } from './part.ts';
import { Rows } from './rows.ts';

const SQRT = 0;
const LOG1P = 1;
/** The tangent of the root is upright at 0, so a total is taken for at least this share of the largest. */
const LEAST_TOTAL: f64 = 1e-14;
/** A root or a quotient takes this many plain steps. */
const CURVE_STEPS: f64 = 3;

export function concaveOf(native: Native, concave: i32, total: f64): f64 {
  if (concave === SQRT) return Math.sqrt(total);
  return concave === LOG1P ? native.log1p(total) : total / (1 + total);
}

export function slopeOf(concave: i32, total: f64): f64 {
  if (concave === SQRT) return 0.5 / Math.sqrt(total);
  return concave === LOG1P ? 1 / (1 + total) : 1 / (1 + total) / (1 + total);
}

/** Dense rows have no `columns`. */
export class FeaturesPart extends Part {
  private readonly totals: Float64Array;
  private readonly heights: Float64Array;
  protected readonly slopes: Float64Array;
  /** Each tangent's height at 0. */
  protected readonly offsets: Float64Array;
  protected readonly way: Float64Array;
  protected leastTotal: f64 = 0;
  private readonly isDense: bool;

  constructor(
    native: Native,
    protected readonly concave: i32,
    protected readonly rows: Rows,
    width: i32,
  ) {
    super(native);
    this.isDense = rows.columns.length === 0;
    this.offsets = new Float64Array(width);
    this.totals = new Float64Array(width);
    this.heights = new Float64Array(width);
    this.slopes = new Float64Array(width);
    this.way = new Float64Array(width);
    this.prices = new Float64Array(width);
  }

  clear(): void {
    setAll(this.totals, 0);
    setAll(this.heights, 0);
    this.value = 0;
  }

  private rise(place: i32, units: f64, keeps: bool): f64 {
    const rows = this.rows;
    const start = rows.starts[place];
    const end = rows.starts[place + 1];
    this.native.work += CURVE_STEPS * (end - start);
    if (this.isDense && this.concave === SQRT && !keeps)
      return this.native.rootGain(this.totals, this.heights, rows.values, start, units);
    let rise: f64 = 0;
    for (let at = start; at < end; at++) {
      const column = this.isDense ? at - start : rows.columns[at];
      const total = Math.max(this.totals[column] + units * rows.values[at], 0);
      const height = concaveOf(this.native, this.concave, total);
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

  private sumInto(out: Float64Array, counts: Float64Array): void {
    const rows = this.rows;
    setAll(out, 0);
    for (let place = 0; place < rows.size; place++) {
      const count = counts[place];
      if (count === 0) continue;
      if (this.isDense) this.native.addScaled(out, 0, rows.values, rows.starts[place], count, out.length);
      else
        for (let at = rows.starts[place]; at < rows.starts[place + 1]; at++)
          out[rows.columns[at]] += count * rows.values[at];
    }
  }

  aim(point: Float64Array): void {
    this.sumInto(this.prices, point);
  }

  price(worths: Float64Array): f64 {
    const rows = this.rows;
    const prices = this.prices;
    const slopes = this.slopes;
    let least: f64 = 1e-300;
    for (let column = 0; column < prices.length; column++) least = Math.max(least, LEAST_TOTAL * prices[column]);
    this.leastTotal = least;
    let rest: f64 = 0;
    for (let column = 0; column < prices.length; column++) {
      if (this.concave === SQRT) prices[column] = Math.max(prices[column], least);
      slopes[column] = slopeOf(this.concave, prices[column]);
      this.offsets[column] = concaveOf(this.native, this.concave, prices[column]) - slopes[column] * prices[column];
      rest += this.offsets[column];
    }
    for (let place = 0; place < rows.size; place++) worths[place] += this.weight * this.worthOf(place);
    this.native.work += (this.isDense ? DENSE_STEP : 1.0) * rows.values.length + 4 * CURVE_STEPS * prices.length;
    return rest;
  }

  protected worthOf(place: i32): f64 {
    return this.native.dot(this.rows.values, this.rows.starts[place], this.slopes, 0, this.slopes.length);
  }

  measure(counts: Float64Array): f64 {
    this.findWay(counts);
    return this.curvature();
  }

  protected findWay(counts: Float64Array): void {
    this.sumInto(this.way, counts);
    for (let column = 0; column < this.way.length; column++) this.way[column] -= this.prices[column];
  }

  protected curvature(): f64 {
    const way = this.way;
    let curvature: f64 = 0;
    for (let column = 0; column < way.length; column++) {
      const total = this.prices[column];
      // −φ″ / φ′
      const bend = this.concave === SQRT ? 0.5 / total : (this.concave === LOG1P ? 1.0 : 2.0) / (1 + total);
      curvature += this.slopes[column] * way[column] * (bend * way[column]);
    }
    return curvature;
  }

  move(share: f64, _stride: f64): void {
    this.native.addScaled(this.prices, 0, this.way, 0, share, this.way.length);
  }
}
