// Bayesian optimal design for a linear model (Chaloner and Verdinelli, "Bayesian Experimental Design: A Review", 1995).
// A gain costs O(width · the lesser of the width and the runs).
import { optionError } from '../errors.js';
import { unreadOptions } from '../notes.js';
import { reviewDesign } from './design/review.js';
import { diversity } from './diversity.js';
import type { Definition, Encoded, Kernel, Model, Objective } from './objective.js';
import { isWithin, oneOf, scaleOption } from './shared/checks.js';
import { Covariance } from './shared/covariance.js';
import { dot } from './shared/linear-algebra.js';
import { type Vector, VectorEncoder, type VectorOptions, vectorGetter } from './shared/vectors.js';

const CRITERIA = ['A', 'D'] as const;

export interface DesignOptions<T> extends VectorOptions<T> {
  /** `'A'` (the default) lowers the sum of the coefficients' variances, `'D'` the determinant of their covariance. */
  criterion?: (typeof CRITERIA)[number];
  /** The variance of each coefficient before any experiment. Default 1. */
  prior?: number;
  /** The variance of one measurement. Default 1. */
  noise?: number;
}

/**
 * Bayesian A-optimality: how much the experiments lower the total variance of a linear model's coefficients.
 * With `criterion: 'D'`, the log of the factor by which they lower the determinant of the covariance.
 * An item is an experiment's row of the design matrix, and a unit is one run of it.
 *
 * @example
 * const doses = [0, 0.25, 0.5, 0.75, 1].map((dose) => [1, dose]);
 * maximize(doses, { objective: design({ noise: 0.5 }), budget: 20 });
 */
export function design<T = Vector>(options: DesignOptions<T> = {}): Objective<T> {
  const prior = scaleOption('prior', options.prior);
  const noise = scaleOption('noise', options.noise);
  const vectorOf = vectorGetter(options);
  const criterion = oneOf('criterion', options.criterion, CRITERIA);
  const criterionModel = (criterion === 'A' ? traceModel : determinantModel)(prior, noise);
  const model = (width: number): Model => ({
    ...criterionModel(width),
    review: (outcome) => reviewDesign({ width, prior, noise, criterion }, outcome),
  });
  const definition: Definition<T> = {
    name: 'design',
    cap: Number.POSITIVE_INFINITY,
    gamma: criterion === 'D' ? 1 : null,
    concave: true,
    bestAlone: true,
    notes: unreadOptions('design', options, ['criterion', 'prior', 'noise', 'vector']),
    settings: () => ({ prior, noise, ...(criterion !== 'A' && { criterion }) }),
    createEncoder: (width) => new VectorEncoder({ vectorOf, signed: true, model }, width),
  };
  return definition;
}

function traceModel(prior: number, noise: number): (width: number) => Model {
  return (width) => ({
    kernel: 'design',
    parameters: [prior, noise],
    createKernel: () => new DesignKernel(width, prior, noise),
    // A run takes away at most one of the covariance's eigenvalues, and none is above the prior.
    ceiling: (units) => prior * Math.min(width, units),
  });
}

/** det(prior·I) / det(M) = det(I + Σ count·x·xᵀ · prior / noise), whose log is linear diversity. */
function determinantModel(prior: number, noise: number): (width: number) => Model {
  const ratio = noise / prior;
  if (!isWithin(ratio, 1e-40, 1e40)) throw optionError('prior', "within a factor of 1e40 of noise, under 'D'", prior);
  const linear = diversity({ kernel: 'linear', noise: ratio }) as Definition<Vector>;
  return (width) => linear.createEncoder(width).model(() => []);
}

/** With covariance M, `count` runs of x gain count·‖Mx‖² / (noise + count·xᵀMx). */
class DesignKernel implements Kernel<Covariance> {
  private readonly x: Float64Array;
  private readonly product: Float64Array;
  private squaredNorm = 0;
  // The search for α asks one state about many counts, and only the last line of `gain` depends on the count.
  private measured: Covariance | undefined;
  private squaredProduct = 0;
  private variance = 0;

  constructor(
    private readonly width: number,
    private readonly prior: number,
    private readonly noise: number,
  ) {
    this.x = new Float64Array(width);
    this.product = new Float64Array(width);
  }

  createState(): Covariance {
    // From here on, a product with the matrix is cheaper than one with its factors.
    return new Covariance(this.width, this.prior, Math.ceil(this.width / 2));
  }

  select({ data, start }: Encoded): void {
    const { x, width } = this;
    for (let at = 0; at < width; at++) x[at] = data[start + at];
    this.squaredNorm = dot(x, 0, x, 0, width);
    this.measured = undefined;
  }

  gain(state: Covariance, _held: number, count: number): number {
    if (state !== this.measured) {
      const { x, product } = this;
      state.multiply(x, product);
      this.squaredProduct = dot(product, 0, product, 0, this.width);
      this.variance = state.varianceFrom(x, this.squaredNorm, product, this.squaredProduct);
      this.measured = state;
    }
    return this.squaredProduct / (this.noise / count + this.variance);
  }

  add(state: Covariance, _held: number, count: number): void {
    state.observe(this.x, this.squaredNorm, count, this.noise);
    this.measured = undefined;
  }
}
