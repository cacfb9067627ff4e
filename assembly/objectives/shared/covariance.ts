import { Doubles, discard, doubles, List } from '../../memory';
import { addScaled, dot, scale } from './linear-algebra';
import { Mirror } from './mirror';

/** Relative to the prior, a smaller variance is rounding noise. Dividing by it would blow the update up. */
const VARIANCE_FLOOR: f64 = 1e-15;

/**
 * The posterior covariance M of Bayesian linear regression, updated by Sherman–Morrison.
 * It is prior·I − Σ u·uᵀ, kept as the list of u until there are `denseAt` of them, so wide vectors need no matrix.
 */
@unmanaged
export class Covariance {
  private factors: List<Doubles> = new List<Doubles>();
  private dense: Doubles | null = null;
  private copy: Mirror | null = null;

  constructor(
    private prior: f64,
    private width: i32,
    private denseAt: i32,
  ) {}

  /** xᵀMx. `scratch` is overwritten. */
  variance(x: Doubles, squaredNorm: f64, scratch: Doubles): f64 {
    let variance = this.prior * squaredNorm;
    if (this.dense) {
      this.multiply(x, scratch);
      variance = dot(scratch, x, this.width);
    }
    for (let place = 0; place < this.factors.length; place++) {
      const along = dot(this.factors.at(place), x, this.width);
      variance -= along * along;
    }
    return max(variance, VARIANCE_FLOOR * this.prior * squaredNorm);
  }

  /** out = Mx */
  multiply(x: Doubles, out: Doubles): void {
    const width = this.width;
    const dense = this.dense;
    if (dense) {
      for (let row = 0; row < width; row++) out.set(row, dot(dense.from(row * width), x, width));
      return;
    }
    scale(out, x, this.prior, width);
    for (let place = 0; place < this.factors.length; place++) {
      const factor = this.factors.at(place);
      addScaled(out, factor, -dot(factor, x, width), width);
    }
  }

  /** xᵀMx from `product` = Mx, held to what exact arithmetic allows. */
  varianceFrom(x: Doubles, squaredNorm: f64, product: Doubles, squaredProduct: f64): f64 {
    const least = max(squaredProduct / this.prior, VARIANCE_FLOOR * this.prior * squaredNorm);
    return max(dot(product, x, this.width), least);
  }

  /** Observes x `count` times, in one update. */
  observe(x: Doubles, squaredNorm: f64, count: f64, noise: f64): void {
    const factor = doubles(this.width);
    this.multiply(x, factor);
    const variance = this.varianceFrom(x, squaredNorm, factor, dot(factor, factor, this.width));
    scale(factor, factor, sqrt(count / (noise + count * variance)), this.width);
    this.factors.push(factor);
    if (this.dense || this.factors.length >= this.denseAt) this.foldFactors();
    this.dropMirror();
  }

  private foldFactors(): void {
    const width = this.width;
    let dense = this.dense;
    if (!dense) {
      dense = doubles(i64(width) * width);
      for (let row = 0; row < width; row++) dense.set(row * width + row, this.prior);
      this.dense = dense;
    }
    for (let place = 0; place < this.factors.length; place++) {
      const factor = this.factors.at(place);
      for (let row = 0; row < width; row++) addScaled(dense.from(row * width), factor, -factor.at(row), width);
      discard(factor);
    }
    this.factors.length = 0;
  }

  mirror(): Mirror {
    let copy = this.copy;
    if (!copy) {
      copy = new Mirror(this.width, this.prior, this.dense, this.factors);
      this.copy = copy;
    }
    return copy;
  }

  private dropMirror(): void {
    const copy = this.copy;
    if (copy) copy.dispose();
    this.copy = null;
  }

  dispose(): void {
    while (this.factors.length > 0) discard(this.factors.pop());
    this.factors.dispose();
    this.dropMirror();
    discard(this.dense);
    discard(this);
  }
}
