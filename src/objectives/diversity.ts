// The information gain of a Gaussian process, which is the log-probability of a determinantal point process up to a
// constant (Kulesza and Taskar, "Determinantal Point Processes for Machine Learning", 2012).
import { LINEAR_DIVERSITY, LinearDiversityKernel } from '../../assembly/objectives/information/linear-diversity.ts';
import { RBF_DIVERSITY, RbfDiversityKernel } from '../../assembly/objectives/rbf-diversity.ts';
import { HEAVY } from '../../assembly/tuning.ts';
import { unreadOptions } from '../notes.js';
import type { Definition, Model } from './definition.js';
import { bandwidthNotes, type Geometry, rbfDecay } from './facility/similarity.js';
import type { Objective, Vector, VectorOptions } from './objective.js';
import { oneOf, scaleOption } from './shared/checks.js';
import { roundingNotes } from './shared/rounding.js';
import { VectorEncoder, vectorGetter } from './shared/vectors.js';

const KERNELS = ['cosine', 'rbf', 'linear'] as const;
/** A sum of gains may pass an exact ceiling by its rounding errors. */
const ROUNDED_UP = 1 + 1e-12;

export interface DiversityOptions<T> extends VectorOptions<T> {
  /** Default `'cosine'`. */
  kernel?: (typeof KERNELS)[number];
  /** Of `'rbf'`. Default 1. */
  bandwidth?: number;
  /** Default 1. Less noise punishes near-duplicates more. */
  noise?: number;
}

/**
 * log det(I + K / noise), where K holds the kernel's values between the chosen units: it picks items that differ.
 * `count` units of an item gain log(1 + count·v / noise), v being the item's variance given those chosen.
 *
 * @example
 * maximize([[1, 0], [1, 0.1], [0, 1]], { objective: diversity(), budget: 2 }); // rows 0 and 2
 */
export function diversity<T = Vector>(options: DiversityOptions<T> = {}): Objective<T> {
  const kernel = oneOf('kernel', options.kernel, KERNELS);
  const bandwidth = scaleOption('bandwidth', options.bandwidth);
  const noise = scaleOption('noise', options.noise);
  const vectorOf = vectorGetter(options);
  const model = (width: number): Model =>
    kernel === 'rbf' ? rbfModel(width, noise, bandwidth) : linearModel(width, noise, kernel === 'cosine');
  const known = ['kernel', ...(kernel === 'rbf' ? ['bandwidth'] : []), 'noise', 'vector'];
  const definition: Definition<T> & Geometry<T> = {
    name: 'diversity',
    cap: 1,
    gamma: 1,
    geometry: { similarity: kernel === 'rbf' ? 'rbf' : 'cosine', bandwidth, vectorOf },
    notes: unreadOptions('diversity', options, known),
    settings: () => ({ kernel, bandwidth: kernel === 'rbf' ? bandwidth : null, noise }),
    createEncoder: (width) => new VectorEncoder({ vectorOf, signed: true, model }, width),
  };
  return definition;
}

function linearModel(width: number, noise: number, normalizes: boolean): Model {
  // The eigenvalues of K sum to `units`, and at most `width` are above 0. They are worth most when they are equal.
  const ceiling = (units: number): number => {
    const rank = Math.min(units, width);
    return rank > 0 ? ROUNDED_UP * rank * Math.log1p(units / rank / noise) : 0;
  };
  return {
    kind: LINEAR_DIVERSITY,
    parameters: [noise, Number(normalizes)],
    createKernel: () => new LinearDiversityKernel(noise, normalizes, width),
    losesDigits: true,
    review: (outcome) => ({ notes: roundingNotes(1 / noise, outcome, normalizes) }),
    ceiling: normalizes ? ceiling : undefined,
    isHeavy: (items, picks) => width >= HEAVY.width && items * picks * width >= HEAVY.work,
  };
}

function rbfModel(width: number, noise: number, bandwidth: number): Model {
  const decay = rbfDecay(bandwidth);
  return {
    kind: RBF_DIVERSITY,
    parameters: [noise, decay],
    createKernel: () => new RbfDiversityKernel(noise, decay, width),
    ceiling: (units) => ROUNDED_UP * units * Math.log1p(1 / noise),
    review: ({ pool }) => ({ notes: bandwidthNotes(bandwidth, pool, pool) }),
    isHeavy: (items, picks) => items * picks * (width + picks) >= HEAVY.work,
  };
}
