// The posterior for the rbf kernel. With L·Lᵀ = K + diag(noise / count) over the picks, and k an item's kernel values
// with them, its variance is 1 − ‖L⁻¹k‖². A pick adds a row to L, and so one entry to each item's L⁻¹k.
import { type Block, copyOf, roundUp, type Workspace } from '../engines/dense/workspace.js';
import { CHUNK, type Posterior } from './diversity-oracle.js';
import type { PoolView, Units } from './objective.js';

/** A pivot's square is at least this, or duplicates with next to no noise would divide by rounding errors. */
export const SMALLEST_SQUARED_PIVOT = 1e-12;
/** Entries of L⁻¹k that one state remembers, 256 MB in all. Past them, an item is solved again each time. */
const REMEMBERED = 1 << 25;
const NONE = new Float64Array(0);

/** What all the states of one pool have in common. */
interface Shared {
  workspace: Workspace;
  pool: Float64Array[];
  noise: number;
  decay: number;
  /** Padded with zeros. */
  width: number;
  x: Block;
  gaps: Block;
  along: Block;
  /** L⁻¹k of the item at hand. */
  solved: Block;
}

/** The picks' vectors and their rows of L, which are as long as the last of them. */
interface Chunk {
  points: Block;
  rows: Block;
}

export function rbfPrior(workspace: Workspace, { pool }: PoolView, noise: number, decay: number): Posterior {
  const width = roundUp(pool[0].length, 2);
  const [x, gaps, along, solved] = [width, CHUNK, CHUNK, CHUNK].map((length) => workspace.allocate(8 * length));
  return new RbfPosterior({ workspace, pool, noise, decay, width, x, gaps, along, solved });
}

class RbfPosterior implements Posterior {
  private chunks: Chunk[] = [];
  private count = 0;
  /** The units of each pick, by its place in the pool or, for the start, by its numbers. */
  private picks = new Map<number | Float64Array, Units>();
  /** For each item, the first `seen` entries of its L⁻¹k, and the variance that they leave. */
  private readonly entries: Float64Array[];
  private readonly seen: Int32Array;
  private readonly variances: Float64Array;
  private remembered = 0;

  constructor(private readonly shared: Shared) {
    this.entries = shared.pool.map(() => NONE);
    this.seen = new Int32Array(shared.pool.length);
    this.variances = new Float64Array(shared.pool.length).fill(1);
  }

  variance(place: number): number {
    return this.seen[place] < this.count ? this.catchUp(place) : this.variances[place];
  }

  private catchUp(place: number): number {
    const { shared, count } = this;
    const known = this.entries[place];
    shared.solved.doubles.set(known.subarray(0, this.seen[place]));
    const variance = this.solve(shared.pool[place], this.seen[place], this.variances[place]);
    if (known.length < count) {
      const length = Math.ceil(1.25 * count);
      if (this.remembered + length - known.length > REMEMBERED) return variance;
      this.remembered += length - known.length;
      this.entries[place] = new Float64Array(length);
    }
    this.entries[place].set(shared.solved.doubles.subarray(0, count));
    this.seen[place] = count;
    this.variances[place] = variance;
    return variance;
  }

  /** Forward substitution into `solved`, from the entry `first` on, given the variance that those before it leave. */
  private solve(numbers: Float64Array, first: number, left: number): number {
    const { workspace, decay, width, x, gaps, along, solved } = this.shared;
    const [squares, dots, entries] = [gaps.doubles, along.doubles, solved.doubles];
    let variance = left;
    x.doubles.set(numbers);
    for (let start = first - (first % CHUNK); start < this.count; start += CHUNK) {
      const { points, rows } = this.chunks[start / CHUNK];
      const stride = start + CHUNK;
      const to = Math.min(this.count - start, CHUNK);
      const from = Math.max(first - start, 0);
      const skipped = from - (from % 4);
      workspace.gaps(points, to, x, width, gaps);
      workspace.dots(rows, skipped * stride, to - skipped, stride, solved, start, along);
      const factor = rows.doubles;
      for (let row = from; row < to; row++) {
        const diagonal = row * stride + start + row;
        let sum = Math.exp(-decay * squares[row]) - dots[row - skipped];
        for (let back = row; back > 0; back--) sum -= factor[diagonal - back] * entries[start + row - back];
        // Once rounding has used the variance up, further entries would only grow without bound.
        const entry = variance > 0 ? sum / factor[diagonal] : 0;
        entries[start + row] = entry;
        variance = Math.max(variance - entry * entry, 0);
      }
    }
    return variance;
  }

  observe(numbers: Float64Array, count: number, place?: number): void {
    const key = place ?? numbers;
    this.picks.set(key, { numbers, count: count + (this.picks.get(key)?.count ?? 0) });
    // More units of a pick are a row of their own, until such rows are the most.
    if (this.count < 2 * this.picks.size + 4 * CHUNK) {
      this.append(numbers, count, place);
      return;
    }
    this.free();
    this.chunks = [];
    this.count = 0;
    this.seen.fill(0);
    this.variances.fill(1);
    for (const pick of this.picks.values()) this.append(pick.numbers, pick.count);
  }

  private append(numbers: Float64Array, count: number, place?: number): void {
    const { shared } = this;
    const { workspace, width } = shared;
    const row = this.count % CHUNK;
    const stride = this.count - row + CHUNK;
    if (row === 0) {
      this.chunks.push({ points: workspace.allocate(8 * CHUNK * width), rows: workspace.allocate(8 * CHUNK * stride) });
    }
    if (shared.solved.doubles.length < stride) {
      workspace.free(shared.solved);
      shared.solved = workspace.allocate(16 * stride);
    }
    const variance = place === undefined ? this.solve(numbers, 0, 1) : this.catchUp(place);
    const { points, rows } = this.chunks[this.chunks.length - 1];
    points.doubles.set(numbers, row * width);
    rows.doubles.set(shared.solved.doubles.subarray(0, this.count), row * stride);
    const pivot = Math.sqrt(Math.max(variance + shared.noise / count, SMALLEST_SQUARED_PIVOT));
    rows.doubles[row * stride + this.count++] = pivot;
  }

  copy(): Posterior {
    const { workspace } = this.shared;
    const copy = new RbfPosterior(this.shared);
    copy.chunks = this.chunks.map(({ points, rows }) => ({
      points: copyOf(workspace, points),
      rows: copyOf(workspace, rows),
    }));
    copy.count = this.count;
    copy.picks = new Map(this.picks);
    return copy;
  }

  free(): void {
    for (const { points, rows } of this.chunks) {
      this.shared.workspace.free(points);
      this.shared.workspace.free(rows);
    }
  }
}
