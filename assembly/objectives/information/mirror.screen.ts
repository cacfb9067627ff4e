import { Item, Memo } from '../../model/item.ts';
import { FLOAT_ERROR, floatDot, fourDots, narrowInto, sumOfFloats } from '../../vec/floats.wasm.ts';
import { BLOCK, Panel } from '../../vec/panel.wasm.ts';
import { Floats, floats, roundUp } from '../../vec/pointers.wasm.ts';
import { cast, Doubles, dot } from '../../vec/vector.ts';
import { Covariance } from './covariance.ts';

/** Above f32 underflow, and above the floor of the exact variance. */
const LEAST_ERROR: f64 = 2e-15;

/** An arriving item x as a unit vector in f32, with what was last measured about it. */
export class Probe {
  squaredNorm: f64 = 0;
  unit: Floats;
  sizes: Floats;
  along: Floats;
  product: Floats;
  /** At least ‖Mx‖ / ‖x‖. */
  mostProduct: f64 = 0;
  /** At most xᵀMx / ‖x‖². */
  leastVariance: f64 = 0;

  constructor(public width: i32) {
    this.unit = floats(roundUp(width, 4));
    this.sizes = floats(roundUp(width, 4));
    this.along = floats(roundUp(width, BLOCK));
    this.product = floats(roundUp(width, BLOCK));
  }

  /** Returns false if x is so large or small that exact gains might overflow or underflow. */
  point(item: Item): bool {
    this.squaredNorm = dot(item.data, item.start, item.data, item.start, this.width);
    if (this.squaredNorm < 1e-150 || this.squaredNorm > 1e150) return false;
    narrowInto(this.unit, item.data, item.start, 1 / sqrt(this.squaredNorm), this.width);
    for (let at = 0; at < this.width; at += 4) this.sizes.setLanes(at, f32x4.abs(this.unit.lanes(at)));
    return true;
  }
}

/** A matrix M in f32, whose norm is at most about 1. */
export abstract class Mirror extends Memo {
  protected relativeError: f64;

  // A sum rounds once for each of its `terms`. Narrowing x, the matrix and the norms, and the products and the difference
  // between them, take fewer than 16 more.
  constructor(terms: i32) {
    super();
    this.relativeError = FLOAT_ERROR * f64(terms + 16);
  }

  /** Leaves M·x in the probe, and returns a bound on the length of its error. */
  protected abstract multiply(probe: Probe): f64;

  /** At least xᵀMx / ‖x‖². It may stop at the first such bound that is under `enough`. */
  mostVariance(probe: Probe, _enough: f64): f64 {
    // Once for the product, and once for the dot product with it.
    const error = 2 * this.multiply(probe);
    return max(floatDot(probe.unit, probe.product, probe.width), 0) + error;
  }

  measure(probe: Probe): void {
    const error = this.multiply(probe);
    probe.mostProduct = sqrt(floatDot(probe.product, probe.product, probe.width)) * (1 + this.relativeError) + error;
    probe.leastVariance = max(floatDot(probe.unit, probe.product, probe.width) - 2 * error, 0);
  }
}

export class MatrixMirror extends Mirror {
  private panel: Panel;
  /** An error of M·x is at most `relativeError`·Σ |x_j|·‖column j‖. */
  private columnNorms: Floats;

  constructor(square: Doubles, factor: f64, width: i32) {
    super(width);
    const panel = new Panel(width, width);
    const norms = floats(roundUp(width, 4));
    for (let column = 0; column < width; column++) {
      let squares: f64 = 0;
      for (let row = 0; row < width; row++) {
        const entry = factor * square[row * width + column];
        panel.set(row, column, entry);
        squares += entry * entry;
      }
      norms.set(column, f32(sqrt(squares)));
    }
    this.panel = panel;
    this.columnNorms = norms;
  }

  protected multiply(probe: Probe): f64 {
    this.panel.multiply(probe.unit, probe.product);
    return this.relativeError * floatDot(probe.sizes, this.columnNorms, probe.width) + LEAST_ERROR;
  }
}

/** A covariance over its prior, as the factors U of I − UᵀU. */
export class FactorMirror extends Mirror {
  /** Row by row, with zeros up to a multiple of 4 both ways. */
  private factors: Floats;
  private count: i32;
  private transposed: Panel | null = null;
  /** The sum of U's squares. */
  private mass: f64;
  /** Of the length of U·x. */
  private error: f64;

  constructor(covariance: Covariance) {
    super(covariance.width + covariance.count);
    const width = covariance.width;
    const factors = floats(f64(roundUp(covariance.count, 4)) * roundUp(width, 4));
    for (let row = 0; row < covariance.count; row++) {
      narrowInto(
        factors.from(row * roundUp(width, 4)),
        covariance.factors,
        row * width,
        1 / sqrt(covariance.prior),
        width,
      );
    }
    this.factors = factors;
    this.count = covariance.count;
    this.mass = dot(covariance.factors, 0, covariance.factors, 0, covariance.count * width) / covariance.prior;
    this.error = this.relativeError * sqrt(this.mass);
  }

  private transpose(width: i32): Panel {
    const panel = new Panel(width, this.count);
    for (let row = 0; row < this.count; row++) {
      for (let column = 0; column < width; column++)
        panel.set(column, row, this.factors.at(row * roundUp(width, 4) + column));
    }
    return panel;
  }

  protected multiply(probe: Probe): f64 {
    if (!this.transposed) this.transposed = this.transpose(probe.width);
    const product = probe.product;
    const stride = roundUp(probe.width, 4);
    for (let row = 0; row < this.count; row += 4)
      probe.along.setLanes(row, fourDots(probe.unit, this.factors.from(row * stride), stride));
    cast<Panel>(this.transposed).multiply(probe.along, product);
    for (let at = 0; at < probe.width; at += 4)
      product.setLanes(at, f32x4.sub(probe.unit.lanes(at), product.lanes(at)));
    return this.relativeError * (1 + this.mass);
  }

  /** Each factor only lowers the variance, and for most items the first few lower it enough. */
  mostVariance(probe: Probe, enough: f64): f64 {
    const stride = roundUp(probe.width, 4);
    let squares = f32x4.splat(0);
    for (let row = 0; row < this.count; row += 4) {
      const along = fourDots(probe.unit, this.factors.from(row * stride), stride);
      squares = f32x4.add(squares, f32x4.mul(along, along));
      if (1 - sumOfFloats(squares) + 8 * this.error < enough) break;
    }
    const least = max(sqrt(sumOfFloats(squares)) * (1 - this.relativeError) - this.error, 0);
    // The exact variance is a difference too, and errs by 1.1e-16 for each column and factor.
    return max(1 - least * least, 0) + 1e-10;
  }
}
