// Bayesian A-optimal design (Chaloner and Verdinelli, "Bayesian Experimental Design: A Review", 1995). With covariance
// M, `count` runs of x gain count·‖Mx‖² / (noise + count·xᵀMx).
import { Item } from '../../model/item.ts';
import { NO_STATE, State } from '../../model/kernel.ts';
import { cast, dot } from '../../vec/vector.ts';
import { Covariance } from './covariance.ts';
import { Criterion } from './duals.ts';
import { RegressionKernel } from './regression.ts';

export const DESIGN = 8;

export class DesignKernel extends RegressionKernel {
  // The search for α asks one state about many counts, and only the last line of `gain` depends on the count.
  private measured: State = NO_STATE;
  private squaredProduct: f64 = 0;
  private variance: f64 = 0;

  /** From half as many factors as columns on, a product with the matrix is cheaper than one with the factors. */
  constructor(prior: f64, noise: f64, width: i32) {
    super(new Criterion(true, prior, false, Math.sqrt(prior / noise), width), prior, noise, (width + 1) >> 1);
  }

  override select(item: Item): void {
    super.select(item);
    this.measured = NO_STATE;
  }

  gain(state: State, _held: f64, count: f64): f64 {
    if (state !== this.measured) {
      const covariance = cast<Covariance>(state);
      covariance.multiply(this.x, this.product);
      this.squaredProduct = dot(this.product, 0, this.product, 0, this.x.length);
      this.variance = covariance.varianceFrom(this.x, this.squaredNorm, this.product, this.squaredProduct);
      this.measured = state;
    }
    return this.squaredProduct / (this.noise / count + this.variance);
  }

  override add(state: State, held: f64, count: f64): void {
    super.add(state, held, count);
    this.measured = NO_STATE;
  }
}
