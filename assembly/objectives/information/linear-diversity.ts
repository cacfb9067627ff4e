// The log-determinant for dot products. det(I + XXᵀ) = det(I + XᵀX), so a state never outgrows width × width.
import { State } from '../../model/kernel.ts';
import { cast, log1p } from '../../vec/vector.ts';
import { Covariance } from './covariance.ts';
import { Criterion } from './duals.ts';
import { RegressionKernel } from './regression.ts';

export const LINEAR_DIVERSITY = 7;

export class LinearDiversityKernel extends RegressionKernel {
  constructor(noise: f64, normalizes: bool, width: i32) {
    super(new Criterion(false, 1, normalizes, Math.sqrt(1 / noise), width), 1, noise, width);
  }

  gain(state: State, _held: f64, count: f64): f64 {
    const variance = cast<Covariance>(state).variance(this.item, this.x, this.squaredNorm, this.product);
    return log1p((count * variance) / this.noise);
  }
}
