// A tangent is loose for a rare feature, which one entry can carry past the total at which it touches. Such an entry
// is worth only φ of itself, less the tangent's height at 0. Rare features move their prices by subgradient steps.
import { Native } from '../native.ts';
import { concaveOf, FeaturesPart, slopeOf } from './features.ts';
import { MOMENTUM } from './part.ts';
import { Rows } from './rows.ts';

/** A feature is common, and keeps to Frank–Wolfe steps, if its total is this many times its largest entry. */
const COMMON: f64 = 4;

export class SparseFeaturesPart extends FeaturesPart {
  private readonly alone: Float64Array;
  /** For each feature: the root of its largest entry if it is rare, or else 0. */
  private readonly scales: Float64Array;
  private readonly gradient: Float64Array;

  constructor(
    native: Native,
    concave: i32,
    rows: Rows,
    width: i32,
    private readonly guides: bool,
  ) {
    super(native, concave, rows, width);
    const alone = new Float64Array(rows.values.length);
    for (let at = 0; at < alone.length; at++) alone[at] = concaveOf(native, concave, rows.values[at]);
    this.alone = alone;
    this.scales = new Float64Array(width);
    this.gradient = new Float64Array(width);
  }

  override aim(point: Float64Array): void {
    super.aim(point);
    const rows = this.rows;
    const scales = this.scales;
    for (let column = 0; column < scales.length; column++) scales[column] = this.gradient[column] = 0;
    // Subgradient steps are sized by the best value known, and prices that only rank items have none.
    if (this.guides) return;
    for (let at = 0; at < rows.values.length; at++)
      scales[rows.columns[at]] = Math.max(scales[rows.columns[at]], rows.values[at]);
    for (let column = 0; column < scales.length; column++)
      scales[column] = this.prices[column] < COMMON * scales[column] ? Math.sqrt(scales[column]) : 0.0;
  }

  protected override worthOf(place: i32): f64 {
    const rows = this.rows;
    let worth: f64 = 0;
    for (let at = rows.starts[place]; at < rows.starts[place + 1]; at++) {
      const column = rows.columns[at];
      const entry = rows.values[at];
      worth += entry > this.prices[column] ? this.alone[at] - this.offsets[column] : this.slopes[column] * entry;
    }
    return worth;
  }

  override measure(counts: Float64Array): f64 {
    const rows = this.rows;
    const gradient = this.gradient;
    for (let column = 0; column < gradient.length; column++) gradient[column] = MOMENTUM * gradient[column] + 1;
    for (let place = 0; place < rows.size; place++) {
      for (let at = rows.starts[place]; counts[place] > 0 && at < rows.starts[place + 1]; at++) {
        const total = this.prices[rows.columns[at]];
        if (rows.values[at] > 0) gradient[rows.columns[at]] -= counts[place] * Math.min(rows.values[at] / total, 1);
      }
    }
    this.findWay(counts);
    this.steepness = 0;
    for (let column = 0; column < gradient.length; column++) {
      if (this.scales[column] === 0) continue;
      this.way[column] = 0;
      if (gradient[column] > 0 && this.prices[column] <= this.leastTotal) gradient[column] = 0;
      this.steepness += gradient[column] * gradient[column] * this.reachOf(column);
    }
    return this.curvature();
  }

  /** How far a step of 1 would move the feature's offset: about the offset of a total one entry higher. */
  private reachOf(column: i32): f64 {
    const total = this.higherTotal(column);
    return concaveOf(this.native, this.concave, total) - total * slopeOf(this.concave, total);
  }

  private higherTotal(column: i32): f64 {
    return this.prices[column] + this.scales[column] * this.scales[column];
  }

  override move(share: f64, stride: f64): void {
    super.move(share, stride);
    for (let column = 0; column < this.scales.length; column++) {
      if (this.scales[column] === 0) continue;
      const step = Math.max(-1, Math.min(stride * this.gradient[column], 1)) * Math.sqrt(this.higherTotal(column));
      const root = Math.max(Math.sqrt(this.prices[column]) - step, 0);
      this.prices[column] = root * root;
    }
  }
}
