import { FEATURES, FeaturesKernel } from '../../assembly/objectives/features/features.ts';
import { SPARSE_FEATURES, SparseFeaturesKernel } from '../../assembly/objectives/features/sparse-features.ts';
import { AllotError, itemError } from '../errors.js';
import { unreadOptions } from '../notes.js';
import type { Definition, Model } from './definition.js';
import type { Objective, Vector, VectorOptions } from './objective.js';
import { isList, isWithin, LARGEST, NOT_NEGATIVE, oneOf } from './shared/checks.js';
import type { NumberList } from './shared/number-list.js';
import { VectorEncoder, vectorGetter } from './shared/vectors.js';

export interface SparseVector {
  indices: ArrayLike<number>;
  values: ArrayLike<number>;
}

/** In the order of the core's `Concave`. */
const CONCAVES = ['sqrt', 'log1p', 'saturate'] as const;
type Concave = (typeof CONCAVES)[number];

export interface FeaturesOptions<T> extends VectorOptions<T, Vector | SparseVector> {
  /** φ: √x (the default), log(1 + x), or x / (1 + x). */
  concave?: Concave;
}

/**
 * Σ φ(the total of each feature). A concave φ rewards features that the allocation still lacks.
 *
 * @example
 * maximize([[4, 0], [3, 0], [0, 1]], { objective: features(), budget: 2 }); // rows 0 and 2
 */
export function features<T = Vector | SparseVector>(options: FeaturesOptions<T> = {}): Objective<T> {
  const concave = oneOf('concave', options.concave, CONCAVES);
  const shape = CONCAVES.indexOf(concave);
  const vectorOf = vectorGetter(options);
  const model = (width: number): Model => ({
    kind: width > 0 ? FEATURES : SPARSE_FEATURES,
    parameters: [shape],
    createKernel: () => (width > 0 ? new FeaturesKernel(shape, width) : new SparseFeaturesKernel(shape)),
    // x / (1 + x) stays below 1 in each column.
    ceiling: concave === 'saturate' && width > 0 ? () => width : undefined,
  });
  const definition: Definition<T> = {
    name: 'features',
    cap: 1,
    gamma: 1,
    notes: unreadOptions('features', options, ['concave', 'vector']),
    settings: () => ({ concave }),
    createEncoder: (width) => new FeatureEncoder({ vectorOf, signed: false, model }, width),
  };
  return definition;
}

/** The first item decides whether the stream is dense or sparse. A sparse item is its values, then its indices. */
class FeatureEncoder<T> extends VectorEncoder<T> {
  protected override write(vector: unknown, position: number, out: NumberList): void {
    const sparse = typeof vector === 'object' && vector !== null && 'indices' in vector;
    if (sparse) this.writeSparse(vector as SparseVector, position, out);
    else if (this.width !== 0 || !isList(vector)) super.write(vector, position, out);
    else this.writeSparse({ indices: Array.from(vector, (_, at) => at), values: vector as Vector }, position, out);
  }

  protected override entryError(position: number, column: number, entry: unknown): AllotError {
    const error = super.entryError(position, column, entry);
    if (!isWithin(entry, -LARGEST, 0)) return error;
    const advice = '; for signed rows, such as embeddings, use facility';
    return new AllotError('item', error.message + advice, { position, column, problem: error.problem + advice });
  }

  private writeSparse(vector: SparseVector, position: number, out: NumberList): void {
    const ascending = checkSparse(vector, position, this.width ? this.width - 1 : Number.MAX_SAFE_INTEGER);
    const { indices, values } = ascending ? vector : sumRepeats(vector);
    // The sum of an index's repeats may be out of range too.
    if (!ascending) checkSparse({ indices, values }, position, Number.MAX_SAFE_INTEGER);
    this.width ??= 0;
    const length = this.width || 2 * values.length;
    const data = out.reserve(length).fill(0, out.length, out.length + length);
    for (let entry = 0; entry < values.length; entry++) {
      data[out.length + (this.width ? indices[entry] : entry)] = values[entry];
      if (!this.width) data[out.length + values.length + entry] = indices[entry] + 0;
    }
    out.length += length;
  }
}

/** Returns whether the indices ascend, and so cannot repeat. */
function checkSparse({ indices, values }: SparseVector, position: number, lastIndex: number): boolean {
  if (!isList(indices)) throw itemError(position, 'indices', 'an array of whole numbers', indices);
  if (!isList(values) || values.length !== indices.length) {
    throw itemError(position, 'values', `an array of ${indices.length}, one for each index`, values);
  }
  let ascending = true;
  for (let entry = 0; entry < indices.length; entry++) {
    const column = indices[entry];
    if (!Number.isInteger(column) || !isWithin(column, 0, lastIndex)) {
      throw itemError(position, `indices[${entry}]`, `a whole number from 0 to ${lastIndex}`, column);
    }
    if (!isWithin(values[entry], 0, LARGEST)) {
      throw itemError(position, `column ${column}`, NOT_NEGATIVE, values[entry], column);
    }
    ascending &&= entry === 0 || indices[entry - 1] < column;
  }
  return ascending;
}

function sumRepeats({ indices, values }: SparseVector): SparseVector {
  const sums = new Map<number, number>();
  for (let at = 0; at < indices.length; at++) sums.set(indices[at], (sums.get(indices[at]) ?? 0) + values[at]);
  return { indices: [...sums.keys()], values: [...sums.values()] };
}
