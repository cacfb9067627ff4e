import { DESIGN, DesignKernel } from '../../assembly/objectives/information/design.ts';
import { optionError } from '../errors.js';
import { unreadOptions } from '../notes.js';
import type { Definition, Model } from './definition.js';
import { reviewDesign } from './design/review.js';
import { diversity } from './diversity.js';
import type { Objective, Vector, VectorOptions } from './objective.js';
import { isWithin, oneOf, scaleOption } from './shared/checks.js';
import { VectorEncoder, vectorGetter } from './shared/vectors.js';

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
    kind: DESIGN,
    parameters: [prior, noise],
    createKernel: () => new DesignKernel(prior, noise, width),
    losesDigits: true,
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
