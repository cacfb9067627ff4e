import { FACILITY, FacilityKernel } from '../../assembly/objectives/facility/facility.ts';
import { FIRST_POINT, MOST_REMEMBERED } from '../../assembly/objectives/facility/reference.ts';
import { HEAVY } from '../../assembly/tuning.ts';
import { normalize } from '../../assembly/vec/lists.ts';
import { checksum } from '../checksum.js';
import { optionError } from '../errors.js';
import { type Note, unreadOptions } from '../notes.js';
import type { Definition, Model } from './definition.js';
import { type Demand, facilityOracle } from './facility/oracle.js';
import {
  bandwidthNotes,
  closenessOf,
  type Geometry,
  rbfDecay,
  SIMILARITIES,
  type Similarity,
} from './facility/similarity.js';
import { type RowWeights, readItemWeights, readWeights, type Weigher, weightOf } from './facility/weights.js';
import type { Objective, Vector, VectorOptions } from './objective.js';
import { oneOf, scaleOption } from './shared/checks.js';
import type { NumberList } from './shared/number-list.js';
import { VectorEncoder, VectorReader, vectorGetter } from './shared/vectors.js';

export interface FacilityOptions<T> extends VectorOptions<T> {
  /**
   * The rows to represent: a matrix, or a list of vectors or of items. Without it the items represent themselves, and
   * all are held in memory. `'precomputed'` needs none.
   */
  reference?: Iterable<Vector | NoInfer<T>>;
  /** What each row to represent is worth; 1 by default. Without a reference, it may be a function of the item. */
  weights?: RowWeights<T>;
  /** Default `'cosine'`, floored at 0. With `'precomputed'`, an item is its row of similarities. */
  similarity?: Similarity;
  /** Of `'rbf'`. Default 1. */
  bandwidth?: number;
}

/**
 * The sum, over the rows to represent, of each row's best similarity to a chosen item: it picks representatives.
 *
 * @example
 * maximize([[1, 0], [0.9, 0.1], [0, 1]], { objective: facility(), budget: 2 });
 */
export function facility<T = Vector>(options: FacilityOptions<T> = {}): Objective<T> {
  const similarity = oneOf('similarity', options.similarity, SIMILARITIES);
  const bandwidth = scaleOption('bandwidth', options.bandwidth);
  const vectorOf = vectorGetter(options);
  const precomputed = similarity === 'precomputed';
  const given = options.reference === undefined ? undefined : readReference(options);
  const reference = precomputed ? undefined : given;
  const needsAll = !precomputed && !given;
  const weights =
    needsAll || options.weights === undefined
      ? readItemWeights(options.weights)
      : readWeights(options.weights, `a list of ${given?.length ?? 'the'} reference rows' weights`, given?.length);
  const listed = typeof weights === 'function' ? undefined : weights;

  const model = (width: number): Model =>
    modelOf(similarity, bandwidth, width, {
      vectors: reference ?? [],
      weights: needsAll ? undefined : listed,
      areItems: false,
    });
  const known = ['reference', 'weights', 'similarity', ...(similarity === 'rbf' ? ['bandwidth'] : []), 'vector'];
  let settings: ReturnType<Definition<T>['settings']> | undefined;
  const definition: Definition<T> & Geometry<T> = {
    name: 'facility',
    cap: 1,
    gamma: 1,
    needsAll,
    geometry: { similarity, bandwidth, vectorOf },
    notes: unreadOptions('facility', options, known),
    settings() {
      settings ??= {
        similarity,
        bandwidth: similarity === 'rbf' ? bandwidth : null,
        reference: reference ? summaryOf(reference) : needsAll ? 'the items' : null,
        ...(weights && { weights: listed ? `${listed.length}, checksum ${checksum(listed)}` : 'a function' }),
      };
      return { ...settings };
    },
    createEncoder(width = precomputed ? (given?.length ?? listed?.length) : given?.[0].length) {
      const rules = { vectorOf, signed: !precomputed, model };
      if (!needsAll) return new VectorEncoder(rules, width);
      return new SelfEncoder(rules, width, weights, (demand, width) => modelOf(similarity, bandwidth, width, demand));
    },
  };
  return definition;
}

/** For items that represent themselves. */
class SelfEncoder<T> extends VectorEncoder<T> {
  constructor(
    rules: ConstructorParameters<typeof VectorEncoder<T>>[0],
    width: number | undefined,
    private readonly weights: Weigher<T> | Float64Array | undefined,
    private readonly modelFor: (demand: Demand, width: number) => Model,
  ) {
    super(rules, width);
  }

  override encode(item: T, position: number, out: NumberList): void {
    if (this.weights) weightOf(this.weights, item, position);
    super.encode(item, position, out);
  }

  override rawMinimum(columns: number): number | undefined {
    return this.weights ? undefined : super.rawMinimum(columns);
  }

  override model(itemAt: (index: number) => T, all?: Float64Array[]): Model {
    if (!all) return super.model(itemAt);
    const { weights } = this;
    const each = weights && Float64Array.from(all, (_, index) => weightOf(weights, itemAt(index), index));
    const model = this.modelFor({ vectors: all, weights: each, areItems: true }, this.width ?? 0);
    if (typeof weights !== 'object' || weights.length === all.length) return model;
    const message = `weights has ${weights.length} entries, but there were only ${all.length} items`;
    const note: Note = { code: 'unused-weights', message, option: 'weights' };
    const { review } = model;
    model.review = (outcome) => ({ notes: [note, ...(review?.(outcome).notes ?? [])] });
    return model;
  }
}

function modelOf(similarity: Similarity, bandwidth: number, width: number, demand: Demand): Model {
  const { vectors, weights } = demand;
  const rows = similarity === 'precomputed' ? width : vectors.length;
  const entries = vectors.length * width;
  let parameters: Float64Array | undefined;
  const model = {
    kind: FACILITY,
    // A copy of every row, which an oracle does without.
    get parameters(): Float64Array {
      if (parameters) return parameters;
      parameters = new Float64Array(FIRST_POINT + entries + (weights?.length ?? 0));
      parameters.set([SIMILARITIES.indexOf(similarity), rbfDecay(bandwidth), rows]);
      for (const [row, vector] of vectors.entries()) {
        if (similarity === 'cosine') normalize(parameters, FIRST_POINT + row * width, vector, 0, width);
        else parameters.set(vector, FIRST_POINT + row * width);
      }
      parameters.set(weights ?? [], FIRST_POINT + entries);
      return parameters;
    },
    createKernel: (): FacilityKernel => new FacilityKernel(model.parameters, width),
  };
  const isHeavy = (items: number): boolean =>
    rows * items > MOST_REMEMBERED || rows * items * width > HEAVY.exactProducts;
  if (similarity === 'precomputed') return model;
  return Object.assign<Model, Partial<Model>>(model, {
    // A cosine may pass 1 by a few roundings, and so may the sum.
    ceiling: () => (1 + 1e-12) * (weights?.reduce((sum, weight) => sum + weight, 0) ?? rows),
    review: ({ pool }) => ({ notes: similarity === 'rbf' ? bandwidthNotes(bandwidth, vectors, pool) : [] }),
    isHeavy,
    *createOracle(view) {
      return isHeavy(view.pool.length)
        ? yield* facilityOracle(demand, closenessOf(similarity, bandwidth), view)
        : undefined;
    },
  });
}

function readReference<T>({ reference, vector }: FacilityOptions<T>): Float64Array[] {
  const expected = 'a matrix or a list of vectors, with at least one row';
  if (typeof reference?.[Symbol.iterator] !== 'function') throw optionError('reference', expected, reference);
  const vectorOf = (row: Vector | T): unknown => {
    const isVector = typeof row === 'object' && typeof (row as Vector | null)?.[0] === 'number';
    return vector && !isVector ? vector(row as T) : row;
  };
  const rows = new VectorReader(vectorOf, true).readAll(reference, 'reference', 'reference row');
  if (rows.length === 0) throw optionError('reference', expected, reference);
  return rows;
}

/** For snapshots to compare. The rows fill one buffer. */
function summaryOf(rows: Float64Array[]): string {
  return `${rows.length} × ${rows[0].length}, checksum ${checksum(new Float64Array(rows[0].buffer))}`;
}
