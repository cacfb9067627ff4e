import type { Similarity } from './facility-similarity.js';
import type { Encoded, Kernel } from './objective.js';
import { dot, normalize, squaredDistance } from './shared/linear-algebra.js';

/** Greedy asks for an item's similarities again and again. This many are remembered, 128 MB in all. */
const CACHED_SIMILARITIES = 1 << 24;

/** A state holds each reference row's best similarity so far. */
export class FacilityKernel implements Kernel<Float64Array> {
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
    private readonly weights: Float64Array | undefined,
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
    const { similarities, rows, weights } = this;
    let even = 0;
    let odd = 0;
    for (let row = 0; row < rows; row++) {
      if (similarities[row] <= best[row]) continue;
      const gain = (similarities[row] - best[row]) * (weights ? weights[row] : 1);
      if (row & 1) odd += gain;
      else even += gain;
    }
    return even + odd;
  }

  add(best: Float64Array): void {
    for (let row = 0; row < this.rows; row++) best[row] = Math.max(best[row], this.similarities[row]);
  }
}
