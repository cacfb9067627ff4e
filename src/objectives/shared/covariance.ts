import { addScaled, dot } from './linear-algebra.js';

/** Relative to the prior, a smaller variance is rounding noise. Dividing by it would blow the update up. */
const VARIANCE_FLOOR = 1e-15;

/**
 * The posterior covariance M of Bayesian linear regression, updated by Sherman–Morrison.
 * It is prior·I − Σ u·uᵀ, kept as the list of u until there are `denseAt` of them, so wide vectors need no matrix.
 */
export class Covariance {
  private factors: Float64Array[] = [];
  private dense: Float64Array | undefined;

  constructor(
    private readonly width: number,
    private readonly prior: number,
    private readonly denseAt: number,
  ) {}

  /** xᵀMx. `scratch` is overwritten. */
  variance(x: Float64Array, squaredNorm: number, scratch: Float64Array): number {
    const { width, prior } = this;
    let variance = prior * squaredNorm;
    if (this.dense) {
      this.multiply(x, scratch);
      variance = dot(scratch, 0, x, 0, width);
    }
    for (const factor of this.factors) {
      const along = dot(factor, 0, x, 0, width);
      variance -= along * along;
    }
    return Math.max(variance, VARIANCE_FLOOR * prior * squaredNorm);
  }

  /** out = Mx */
  multiply(x: Float64Array, out: Float64Array): void {
    const { width, prior, dense } = this;
    if (dense) {
      for (let row = 0; row < width; row++) out[row] = dot(dense, row * width, x, 0, width);
      return;
    }
    for (let at = 0; at < width; at++) out[at] = prior * x[at];
    for (const factor of this.factors) addScaled(out, 0, factor, -dot(factor, 0, x, 0, width), width);
  }

  /** xᵀMx from `product` = Mx, held to what exact arithmetic allows. */
  varianceFrom(x: Float64Array, squaredNorm: number, product: Float64Array, squaredProduct: number): number {
    const floor = Math.max(squaredProduct / this.prior, VARIANCE_FLOOR * this.prior * squaredNorm);
    return Math.max(dot(product, 0, x, 0, this.width), floor);
  }

  /** Observes x `count` times, in one update. */
  observe(x: Float64Array, squaredNorm: number, count: number, noise: number): void {
    const { width } = this;
    const factor = new Float64Array(width);
    this.multiply(x, factor);
    const variance = this.varianceFrom(x, squaredNorm, factor, dot(factor, 0, factor, 0, width));
    const scale = Math.sqrt(count / (noise + count * variance));
    for (let at = 0; at < width; at++) factor[at] *= scale;

    this.factors.push(factor);
    if (this.dense || this.factors.length >= this.denseAt) this.foldFactors();
  }

  private foldFactors(): void {
    const { width } = this;
    if (!this.dense) {
      this.dense = new Float64Array(width * width);
      for (let row = 0; row < width; row++) this.dense[row * width + row] = this.prior;
    }
    for (const factor of this.factors) {
      for (let row = 0; row < width; row++) addScaled(this.dense, row * width, factor, -factor[row], width);
    }
    this.factors = [];
  }
}
