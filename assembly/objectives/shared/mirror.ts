import { Doubles, discard, Floats, floats, List, roundUp } from '../../memory';
import { narrowInto } from '../../row';
import { FLOAT_ERROR } from '../kernel';
import { floatDot } from './float-dots';
import { dot } from './linear-algebra';
import { BLOCK, Panel } from './panel';

/** Above f32 underflow, and above the floor of the exact variance. */
const LEAST_ERROR: f64 = 2e-15;

/** An arriving item x as a unit vector in f32, with what was last measured about it. */
export class Probe {
  squaredNorm: f64 = 0;
  unit: Floats;
  sizes: Floats;
  along: Floats;
  product: Floats;
  /** At least ‖Mx‖ / (prior·‖x‖). */
  mostProduct: f64 = 0;
  /** At most xᵀMx / (prior·‖x‖²). */
  leastVariance: f64 = 0;

  constructor(private width: i32) {
    this.unit = floats(roundUp(width, 4));
    this.sizes = floats(roundUp(width, 4));
    this.along = floats(roundUp(width, BLOCK));
    this.product = floats(roundUp(width, BLOCK));
  }

  /** Returns false if x is so large or small that exact gains might overflow or underflow. */
  point(x: Doubles): bool {
    this.squaredNorm = dot(x, x, this.width);
    if (this.squaredNorm < 1e-150 || this.squaredNorm > 1e150) return false;
    narrowInto(this.unit, x, 1 / sqrt(this.squaredNorm), this.width);
    for (let at = 0; at < this.width; at += 4) this.sizes.setLanes(at, f32x4.abs(this.unit.lanes(at)));
    return true;
  }

  dispose(): void {
    discard(this.unit);
    discard(this.sizes);
    discard(this.along);
    discard(this.product);
  }
}

/** A covariance over its prior, in f32, for screens. It is a matrix M, or the factors U of I − UᵀU. */
@unmanaged
export class Mirror {
  private panel: Panel;
  private transposed: Panel | null = null;
  /** Of M. An error of M·x is at most `relativeError`·Σ |x_j|·‖column j‖. */
  private columnNorms: Floats | null = null;
  /** The sum of U's squares. */
  private mass: f64 = 0;
  private relativeError: f64;

  constructor(
    private width: i32,
    private prior: f64,
    dense: Doubles | null,
    private factors: List<Doubles>,
  ) {
    this.panel = new Panel(dense ? width : factors.length, width);
    // A sum rounds once for each term: `width` of them in U·x, then one for each factor in Uᵀ(U·x). Narrowing x, U twice
    // and the norms, and the products and the difference between them, take fewer than 16 more.
    this.relativeError = FLOAT_ERROR * f64(width + factors.length + 16);
    if (dense) this.copyMatrix(dense);
    else this.copyFactors();
  }

  private copyMatrix(dense: Doubles): void {
    const width = this.width;
    const norms = floats(roundUp(width, 4));
    const inverse = 1 / this.prior;
    // M is symmetric to the bit, so a row stands for its column.
    for (let column = 0; column < width; column++) {
      const entries = dense.from(column * width);
      for (let row = 0; row < width; row++) this.panel.set(row, column, inverse * entries.at(row));
      norms.set(column, f32(inverse * sqrt(dot(entries, entries, width))));
    }
    this.columnNorms = norms;
  }

  private copyFactors(): void {
    const inverse = 1 / sqrt(this.prior);
    for (let row = 0; row < this.factors.length; row++) {
      const factor = this.factors.at(row);
      for (let column = 0; column < this.width; column++) this.panel.set(row, column, inverse * factor.at(column));
      this.mass += dot(factor, factor, this.width) / this.prior;
    }
  }

  private transposedFactors(): Panel {
    let transposed = this.transposed;
    if (transposed) return transposed;
    transposed = new Panel(this.width, this.factors.length);
    const inverse = 1 / sqrt(this.prior);
    for (let column = 0; column < this.factors.length; column++) {
      const factor = this.factors.at(column);
      for (let row = 0; row < this.width; row++) transposed.set(row, column, inverse * factor.at(row));
    }
    this.transposed = transposed;
    return transposed;
  }

  /** Leaves M·x in the probe, and returns a bound on the length of its error. */
  private multiply(probe: Probe): f64 {
    const norms = this.columnNorms;
    const product = probe.product;
    if (norms) {
      this.panel.multiply(probe.unit, product);
      return this.relativeError * floatDot(probe.sizes, norms, this.width) + LEAST_ERROR;
    }
    this.panel.multiply(probe.unit, probe.along);
    this.transposedFactors().multiply(probe.along, product);
    for (let at = 0; at < this.width; at += 4) product.setLanes(at, f32x4.sub(probe.unit.lanes(at), product.lanes(at)));
    return this.relativeError * (1 + this.mass);
  }

  /** At least xᵀMx / (prior·‖x‖²). */
  mostVariance(probe: Probe): f64 {
    if (this.columnNorms) {
      // Once for the product, and once for the dot product with it.
      const error = 2 * this.multiply(probe);
      return max(floatDot(probe.unit, probe.product, this.width), 0) + error;
    }
    this.panel.multiply(probe.unit, probe.along);
    const length = sqrt(floatDot(probe.along, probe.along, this.panel.rows));
    const least = max(length * (1 - this.relativeError) - this.relativeError * sqrt(this.mass), 0);
    // The exact variance is a difference too, and errs by 1.1e-16 for each column and factor.
    return max(1 - least * least, 0) + 1e-10;
  }

  measure(probe: Probe): void {
    const error = this.multiply(probe);
    probe.mostProduct = sqrt(floatDot(probe.product, probe.product, this.width)) * (1 + this.relativeError) + error;
    probe.leastVariance = max(floatDot(probe.unit, probe.product, this.width) - 2 * error, 0);
  }

  dispose(): void {
    const transposed = this.transposed;
    if (transposed) transposed.dispose();
    this.panel.dispose();
    discard(this.columnNorms);
    discard(this);
  }
}
