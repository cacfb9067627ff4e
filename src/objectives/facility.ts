import { checksum } from '../checksum.js';
import { AllotError, optionError } from '../errors.js';
import type { Definition, Encoded, Kernel, Model, Objective } from './objective.js';
import { oneOf, scaleOption } from './shared/checks.js';
import { dot, normalize, rbfDecay, squaredDistance } from './shared/linear-algebra.js';
import { NumberList } from './shared/number-list.js';
import { type Vector, VectorEncoder, type VectorOptions, VectorReader, vectorGetter } from './shared/vectors.js';

const SIMILARITIES = ['cosine', 'rbf', 'precomputed'] as const;
type Similarity = (typeof SIMILARITIES)[number];

export interface FacilityOptions<T> extends VectorOptions<T> {
  /** The rows to represent: a matrix, or a list of vectors or of items. `'precomputed'` needs none. */
  reference?: Iterable<Vector | NoInfer<T>>;
  /** Default `'cosine'`, floored at 0. With `'precomputed'`, an item is its row of similarities. */
  similarity?: Similarity;
  /** Of `'rbf'`. Default 1. */
  bandwidth?: number;
}

interface Reference {
  data: Float64Array;
  rows: number;
  width: number;
}

/**
 * The sum, over the reference rows, of each row's best similarity to a chosen item: it picks representatives.
 *
 * @example
 * const points = [[1, 0], [0.9, 0.1], [0, 1]];
 * maximize(points, { objective: facility({ reference: points }), budget: 2 });
 */
export function facility<T = Vector>(options: FacilityOptions<T> = {}): Objective<T> {
  const similarity = oneOf('similarity', options.similarity, SIMILARITIES);
  const bandwidth = scaleOption('bandwidth', options.bandwidth);
  const vectorOf = vectorGetter(options);
  const precomputed = similarity === 'precomputed';
  const given = precomputed && options.reference === undefined ? undefined : readReference(options);
  const reference = precomputed ? undefined : given;

  const model = (width: number): Model => {
    const rows = reference?.rows ?? width;
    const parameters = new Float64Array(3 + (reference?.data.length ?? 0));
    parameters.set([SIMILARITIES.indexOf(similarity), rbfDecay(bandwidth), rows]);
    const points = parameters.subarray(3);
    points.set(reference?.data ?? []);
    if (similarity === 'cosine') {
      for (let at = 0; at < points.length; at += width) normalize(points, at, points.subarray(at, at + width));
    }
    const createKernel = (): Kernel => new FacilityKernel(similarity, rbfDecay(bandwidth), points, rows, width);
    return { kernel: 'facility', parameters, createKernel };
  };
  let fingerprint: string | undefined;
  const describe = ({ rows, width, data }: Reference): string => `${rows} × ${width}, checksum ${checksum(data)}`;
  const definition: Definition<T> = {
    name: 'facility',
    cap: 1,
    gamma: 1,
    settings() {
      fingerprint ??= reference && describe(reference);
      return { similarity, bandwidth: similarity === 'rbf' ? bandwidth : null, reference: fingerprint ?? null };
    },
    createEncoder: (width = precomputed ? given?.rows : given?.width) =>
      new VectorEncoder({ vectorOf, signed: !precomputed, model }, width),
  };
  return definition;
}

function readReference<T>({ reference, vector }: FacilityOptions<T>): Reference {
  const expected = 'a matrix or a list of vectors, with at least one row';
  if (typeof reference?.[Symbol.iterator] !== 'function') throw optionError('reference', expected, reference);
  const vectorOf = (row: Vector | T): unknown => {
    const isVector = typeof row === 'object' && typeof (row as Vector | null)?.[0] === 'number';
    return vector && !isVector ? vector(row as T) : row;
  };
  const reader = new VectorReader(vectorOf, true);
  const out = new NumberList();
  let rows = 0;
  try {
    for (const row of reference) reader.encode(row, rows++, out);
  } catch (error) {
    if (!(error instanceof AllotError) || error.code !== 'item') throw error;
    const { message, column } = error;
    throw new AllotError('option', message.replace(/^item/, 'reference row'), { option: 'reference', column });
  }
  if (reader.width === undefined) throw optionError('reference', expected, reference);
  return { data: out.data.slice(0, out.length), rows, width: reader.width };
}

/** Greedy asks for an item's similarities again and again. This many are remembered, 128 MB in all. */
const CACHED_SIMILARITIES = 1 << 24;

/** A state holds each reference row's best similarity so far. */
class FacilityKernel implements Kernel<Float64Array> {
  private readonly cache = new Map<Encoded, Float64Array>();
  private readonly scratch: Float64Array;
  private readonly direction: Float64Array;
  private similarities: Float64Array;

  constructor(
    private readonly similarity: Similarity,
    private readonly decay: number,
    private readonly points: Float64Array,
    private readonly rows: number,
    private readonly width: number,
  ) {
    this.scratch = new Float64Array(rows);
    this.direction = new Float64Array(width);
    this.similarities = this.scratch;
  }

  createState(): Float64Array {
    return new Float64Array(this.rows);
  }

  select(item: Encoded): void {
    if (this.similarity === 'precomputed') {
      this.similarities = item.data.subarray(item.start, item.start + this.rows);
      return;
    }
    const cached = this.cache.get(item);
    this.similarities = cached ?? this.scratch;
    if (cached) return;
    this.compare(item);
    if (item.retained && (this.cache.size + 1) * this.rows <= CACHED_SIMILARITIES) {
      this.cache.set(item, this.scratch.slice());
    }
  }

  private compare({ data, start }: Encoded): void {
    const { points, rows, width, scratch, direction, decay } = this;
    if (this.similarity === 'cosine') {
      normalize(data, start, direction);
      for (let row = 0; row < rows; row++) scratch[row] = dot(points, row * width, direction, 0, width);
    } else {
      for (let row = 0; row < rows; row++) {
        scratch[row] = Math.exp(-decay * squaredDistance(points, row * width, data, start, width));
      }
    }
  }

  forget(item: Encoded): void {
    this.cache.delete(item);
  }

  gain(best: Float64Array): number {
    const { similarities, rows } = this;
    let even = 0;
    let odd = 0;
    for (let row = 0; row < rows; row += 2) {
      if (similarities[row] > best[row]) even += similarities[row] - best[row];
      if (row + 1 < rows && similarities[row + 1] > best[row + 1]) odd += similarities[row + 1] - best[row + 1];
    }
    return even + odd;
  }

  add(best: Float64Array): void {
    for (let row = 0; row < this.rows; row++) best[row] = Math.max(best[row], this.similarities[row]);
  }
}
