// Functions of the information matrix N = I + Σ x·xᵀ. The prices are a matrix P, and an item is worth ‖Px‖², since
//   tr(I − N⁻¹) ≤ ‖I − P‖² + Σ ‖Px‖²                 for any P, and
//   log det N   ≤ ‖P‖² − d − log det PᵀP + Σ ‖Px‖²   for any triangular P.
// So rounding in an inverse loosens the bound, and cannot break it. Exchanges are Fedorov's, by Sherman–Morrison.
import { copyInto, DENSE_STEP, Native, setAll } from '../native.ts';
import { Part } from './part.ts';

/** A call of `dot` costs about this many of its terms. */
const CALL_TERMS: f64 = 16;

export class InformationPart extends Part {
  private readonly covariance: Float64Array;
  private readonly product: Float64Array;
  /** N at the point of the prices, and the way from there to the next. */
  private readonly information: Float64Array;
  private readonly way: Float64Array;
  private readonly inverse: Float64Array;
  private readonly scratch: Float64Array;
  private readonly other: Float64Array;

  /** The function is the trace if `isTrace`, and else the log determinant. */
  constructor(
    native: Native,
    private readonly isTrace: bool,
    private readonly items: Float64Array,
    private readonly width: i32,
  ) {
    super(native);
    this.covariance = new Float64Array(width * width);
    this.product = new Float64Array(width);
    this.information = new Float64Array(width * width);
    this.way = new Float64Array(width * width);
    this.inverse = new Float64Array(width * width);
    this.scratch = new Float64Array(width * width);
    this.other = new Float64Array(width * width);
    this.prices = new Float64Array(width * width);
    if (isTrace) this.ceiling = width;
  }

  private setIdentity(square: Float64Array): void {
    setAll(square, 0);
    for (let at = 0; at < square.length; at += this.width + 1) square[at] = 1;
  }

  /** Leaves square·x in `product`, and returns its squared length. */
  private multiply(square: Float64Array, place: i32): f64 {
    const width = this.width;
    for (let row = 0; row < width; row++)
      this.product[row] = this.native.dot(square, row * width, this.items, place * width, width);
    this.native.work += DENSE_STEP * width * (width + CALL_TERMS);
    return this.native.dot(this.product, 0, this.product, 0, width);
  }

  /** square += factor·v·vᵀ */
  private addOuter(square: Float64Array, vectors: Float64Array, at: i32, factor: f64): void {
    const width = this.width;
    for (let row = 0; row < width; row++)
      this.native.addScaled(square, row * width, vectors, at, factor * vectors[at + row], width);
    this.native.work += DENSE_STEP * width * (width + CALL_TERMS);
  }

  clear(): void {
    this.setIdentity(this.covariance);
    this.value = 0;
  }

  private rise(place: i32, units: f64, keeps: bool): f64 {
    const squaredProduct = this.multiply(this.covariance, place);
    const growth = Math.max(
      units * this.native.dot(this.product, 0, this.items, place * this.width, this.width),
      1e-15 - 1,
    );
    if (keeps) this.addOuter(this.covariance, this.product, 0, -units / (1 + growth));
    return this.isTrace ? (units * squaredProduct) / (1 + growth) : this.native.log1p(growth);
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

  private sumInto(square: Float64Array, counts: Float64Array): void {
    this.setIdentity(square);
    for (let place = 0; place < counts.length; place++)
      if (counts[place] > 0) this.addOuter(square, this.items, place * this.width, counts[place]);
  }

  aim(point: Float64Array): void {
    this.sumInto(this.information, point);
  }

  /** N = L·Lᵀ by Cholesky. This leaves L⁻¹ in `prices`, and N⁻¹ in `inverse`. */
  private invert(): void {
    const native = this.native;
    const width = this.width;
    const lower = this.scratch;
    const solved = this.prices;
    this.setIdentity(solved);
    setAll(this.inverse, 0);
    for (let row = 0; row < width; row++) {
      const start = row * width;
      for (let column = 0; column < row; column++) {
        const left = this.information[start + column] - native.dot(lower, start, lower, column * width, column);
        lower[start + column] = left / lower[column * width + column];
        native.addScaled(solved, start, solved, column * width, -lower[start + column], column + 1);
      }
      // N − I has no negative eigenvalue, so only rounding can put a pivot under 1.
      const pivot = Math.sqrt(Math.max(this.information[start + row] - native.dot(lower, start, lower, start, row), 1));
      lower[start + row] = pivot;
      for (let column = 0; column <= row; column++) solved[start + column] /= pivot;
      this.addOuter(this.inverse, solved, start, 1);
    }
    if (this.isTrace) copyInto(this.prices, this.inverse);
  }

  price(worths: Float64Array): f64 {
    this.invert();
    for (let place = 0; place < worths.length; place++)
      worths[place] += this.weight * this.multiply(this.prices, place);
    let rest: f64 = 0;
    for (let at = 0; at < this.prices.length; at++) {
      const entry = this.prices[at];
      const excess = entry - 1;
      if (at % (this.width + 1) !== 0) rest += entry * entry;
      else if (this.isTrace) rest += excess * excess;
      // Each form of the logarithm keeps its digits on one side.
      else
        rest +=
          excess * (2 + excess) + 2 * (entry > 0.5 ? -this.native.log1p(excess) : this.native.log1p(1 / entry - 1));
    }
    return rest;
  }

  /** out = first·secondᵀ */
  private multiplySquares(out: Float64Array, first: Float64Array, second: Float64Array): void {
    const width = this.width;
    for (let row = 0; row < width; row++) {
      for (let column = 0; column < width; column++)
        out[row * width + column] = this.native.dot(first, row * width, second, column * width, width);
    }
    this.native.work += DENSE_STEP * out.length * (width + CALL_TERMS);
  }

  /** With C = N⁻¹ and the way Δ, that is tr(CΔCΔ) for the determinant, and 2·tr(CΔCΔC) for the trace. */
  measure(counts: Float64Array): f64 {
    const cells = this.way.length;
    this.sumInto(this.way, counts);
    this.native.addScaled(this.way, 0, this.information, 0, -1, cells);
    this.multiplySquares(this.scratch, this.inverse, this.way);
    this.multiplySquares(this.other, this.scratch, this.inverse);
    return this.isTrace
      ? 2 * this.native.dot(this.other, 0, this.scratch, 0, cells)
      : this.native.dot(this.other, 0, this.way, 0, cells);
  }

  move(share: f64, _stride: f64): void {
    this.native.addScaled(this.information, 0, this.way, 0, share, this.way.length);
  }
}
