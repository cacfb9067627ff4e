// The information gain of a Gaussian process, which is the log-probability of a determinantal point process up to a
// constant (Kulesza and Taskar, "Determinantal Point Processes for Machine Learning", 2012).
import { unreadOptions } from '../notes.js';
import { linearPrior } from './diversity-linear.js';
import { diversityOracle } from './diversity-oracle.js';
import { rbfPrior, SMALLEST_SQUARED_PIVOT } from './diversity-rbf.js';
import { bandwidthNotes, type Geometry } from './facility-similarity.js';
import type { Definition, Encoded, Kernel, Model, Objective, PoolView } from './objective.js';
import { oneOf, scaleOption } from './shared/checks.js';
import { Covariance } from './shared/covariance.js';
import { dot, normalize, rbfDecay, squaredDistance } from './shared/linear-algebra.js';
import { type Vector, VectorEncoder, type VectorOptions, vectorGetter } from './shared/vectors.js';

const KERNELS = ['cosine', 'rbf', 'linear'] as const;
/** Below this many products for one sweep of the pool, or this many columns, the kernel is as fast as an oracle. */
const LEAST_ORACLE_WORK = 1e7;
const LEAST_ORACLE_WIDTH = 32;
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
    kernel: 'linearDiversity',
    parameters: [noise, Number(normalizes)],
    createKernel: () => new LinearKernel(width, noise, normalizes),
    ceiling: normalizes ? ceiling : undefined,
    *createOracle(view) {
      if (width < LEAST_ORACLE_WIDTH || !repaysOracle(view, width)) return undefined;
      return yield* diversityOracle(view, noise, (workspace) => linearPrior(workspace, view, noise, normalizes));
    },
  };
}

function rbfModel(width: number, noise: number, bandwidth: number): Model {
  const decay = rbfDecay(bandwidth);
  return {
    kernel: 'rbfDiversity',
    parameters: [noise, decay],
    createKernel: () => new RbfKernel(width, noise, decay),
    ceiling: (units) => ROUNDED_UP * units * Math.log1p(1 / noise),
    review: ({ pool }) => ({ notes: bandwidthNotes(bandwidth, pool, pool) }),
    *createOracle(view) {
      if (!repaysOracle(view, width + view.expected)) return undefined;
      return yield* diversityOracle(view, noise, (workspace) => rbfPrior(workspace, view, noise, decay));
    },
  };
}

function repaysOracle({ pool, expected, start, isReranking }: PoolView, numbersPerPick: number): boolean {
  return isReranking || pool.length * (expected + start.length) * numbersPerPick >= LEAST_ORACLE_WORK;
}

/** For dot products, det(I + XXᵀ) = det(I + XᵀX), so a state never outgrows width × width. */
class LinearKernel implements Kernel<Covariance> {
  private readonly x: Float64Array;
  private readonly scratch: Float64Array;
  private squaredNorm = 0;

  constructor(
    private readonly width: number,
    private readonly noise: number,
    private readonly normalizes: boolean,
  ) {
    this.x = new Float64Array(width);
    this.scratch = new Float64Array(width);
  }

  createState(): Covariance {
    return new Covariance(this.width, 1, this.width);
  }

  select({ data, start }: Encoded): void {
    const { x, width } = this;
    if (this.normalizes) normalize(data, start, x);
    else for (let at = 0; at < width; at++) x[at] = data[start + at];
    const squaredNorm = dot(x, 0, x, 0, width);
    // Exactly 1 for a direction, or rounding would decide ties.
    this.squaredNorm = this.normalizes ? Math.sign(squaredNorm) : squaredNorm;
  }

  gain(state: Covariance, _held: number, count: number): number {
    return Math.log1p((count * state.variance(this.x, this.squaredNorm, this.scratch)) / this.noise);
  }

  add(state: Covariance, _held: number, count: number): void {
    state.observe(this.x, this.squaredNorm, count, this.noise);
  }
}

/** A chosen item, with its row of L, where L·Lᵀ = K + diag(noise / count) and K has one row for each item. */
interface Member {
  readonly index: number;
  readonly point: Float64Array;
  readonly row: Float64Array;
  /** The diagonal entry of L. */
  pivot: number;
}

class RbfKernel implements Kernel<Member[]> {
  private item!: Encoded;
  private solved = new Float64Array(0);

  constructor(
    private readonly width: number,
    private readonly noise: number,
    private readonly decay: number,
  ) {}

  createState(): Member[] {
    return [];
  }

  select(item: Encoded): void {
    this.item = item;
  }

  /** Leaves L⁻¹k in `solved`, k being the item's kernel values with the members. */
  private variance(members: Member[]): number {
    if (this.solved.length < members.length) this.solved = new Float64Array(2 * members.length);
    const { solved, item, width, decay } = this;
    let variance = 1;
    for (let place = 0; place < members.length; place++) {
      const { point, row, pivot } = members[place];
      const similarity = Math.exp(-decay * squaredDistance(point, 0, item.data, item.start, width));
      solved[place] = (similarity - dot(row, 0, solved, 0, place)) / pivot;
      variance -= solved[place] * solved[place];
      if (variance <= 0) {
        solved.fill(0, place + 1, members.length);
        return 0;
      }
    }
    return variance;
  }

  gain(members: Member[], _held: number, count: number): number {
    return Math.log1p((count * this.variance(members)) / this.noise);
  }

  add(members: Member[], held: number, count: number): void {
    const { index, data, start } = this.item;
    if (held > 0) {
      const place = members.findIndex((member) => member.index === index);
      lowerDiagonal(members, place, this.noise / held - this.noise / (held + count));
      return;
    }
    const pivot = Math.sqrt(Math.max(this.variance(members) + this.noise / count, SMALLEST_SQUARED_PIVOT));
    const row = this.solved.slice(0, members.length);
    members.push({ index, point: data.slice(start, start + this.width), row, pivot });
  }
}

/** A rank-one downdate of L by hyperbolic rotations: takes `amount` off one diagonal entry of L·Lᵀ. */
function lowerDiagonal(members: Member[], first: number, amount: number): void {
  const carried = new Float64Array(members.length);
  carried[first] = Math.sqrt(amount);
  for (let column = first; column < members.length; column++) {
    const old = members[column].pivot;
    const pivot = Math.sqrt(Math.max(old * old - carried[column] * carried[column], SMALLEST_SQUARED_PIVOT));
    const cosine = pivot / old;
    const sine = Math.min(Math.max(carried[column] / old, -1), 1);
    members[column].pivot = pivot;
    for (let below = column + 1; below < members.length; below++) {
      const { row } = members[below];
      row[column] = Math.min(Math.max((row[column] - sine * carried[below]) / cosine, -1), 1);
      carried[below] = cosine * carried[below] - sine * row[column];
    }
  }
}
