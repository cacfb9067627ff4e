// The posterior for dot products. Its covariance is M = I − Σ u·uᵀ, with one factor u for each pick, so a pick lowers
// an item's variance by (u·x)². shared/covariance.ts is the same mathematics, asked afresh each time.
import { type Block, copyOf, roundUp, type Workspace } from '../engines/dense/workspace.js';
import { CHUNK, type Posterior } from './diversity-oracle.js';
import type { PoolView } from './objective.js';
import { dot } from './shared/linear-algebra.js';

/** Relative to an item's squared norm, a smaller variance is rounding noise. */
const VARIANCE_FLOOR = 1e-15;

/** What all the states of one pool have in common. */
interface Shared {
  workspace: Workspace;
  pool: Float64Array[];
  /** −1 until it is needed. */
  squaredNorms: Float64Array;
  noise: number;
  normalizes: boolean;
  /** Padded with zeros. */
  width: number;
  /** The number of picks from which M is kept as a matrix. */
  denseFrom: number;
  x: Block;
  product: Block;
  along: Block;
}

export function linearPrior(workspace: Workspace, view: PoolView, noise: number, normalizes: boolean): Posterior {
  const { pool } = view;
  const width = roundUp(pool[0].length, 4);
  // M as a matrix costs width² for each pick, and the list of factors costs more than that only well past `width` picks.
  const denseFrom = view.expected + view.start.length > 2 * width ? width / 2 : 2 * width;
  const [x, product, along] = [width, width, Math.max(width, CHUNK)].map((length) => workspace.allocate(8 * length));
  const squaredNorms = new Float64Array(pool.length).fill(-1);
  return new LinearPosterior({ workspace, pool, squaredNorms, noise, normalizes, width, denseFrom, x, product, along });
}

function squaredNormOf(numbers: Float64Array): number {
  return dot(numbers, 0, numbers, 0, numbers.length);
}

class LinearPosterior implements Posterior {
  /** The factors, less old ones that `dense` holds and no item will read. */
  private chunks = new Map<number, Block>();
  private count = 0;
  /** M after the first `folded` factors. */
  private dense: Block | undefined;
  private folded = 0;
  /** For each item, by how much the first `seen` factors lower xᵀx. */
  private readonly explained: Float64Array;
  private readonly seen: Int32Array;

  constructor(private readonly shared: Shared) {
    this.explained = new Float64Array(shared.pool.length);
    this.seen = new Int32Array(shared.pool.length);
  }

  variance(place: number): number {
    const { pool, squaredNorms, normalizes } = this.shared;
    if (squaredNorms[place] < 0) squaredNorms[place] = squaredNormOf(pool[place]);
    const squaredNorm = squaredNorms[place];
    if (this.seen[place] < this.count) this.catchUp(place);
    if (squaredNorm === 0) return 0;
    const variance = Math.max(squaredNorm - this.explained[place], VARIANCE_FLOOR * squaredNorm);
    return normalizes ? variance / squaredNorm : variance;
  }

  private catchUp(place: number): void {
    const { workspace, pool, squaredNorms, width, x, along } = this.shared;
    x.doubles.set(pool[place]);
    let first = this.seen[place];
    let explained = this.explained[place];
    if (this.dense && first < this.folded - width) {
      workspace.dots(this.dense, 0, width, width, x, width, along);
      explained = squaredNorms[place] - dot(along.doubles, 0, x.doubles, 0, width);
      first = this.folded;
    }
    const dots = along.doubles;
    for (let chunk = Math.floor(first / CHUNK); chunk * CHUNK < this.count; chunk++) {
      const from = Math.max(first - chunk * CHUNK, 0);
      const to = Math.min(this.count - chunk * CHUNK, CHUNK);
      const skipped = from - (from % 4);
      workspace.dots(this.chunks.get(chunk) as Block, skipped * width, to - skipped, width, x, width, along);
      for (let at = from - skipped; at < to - skipped; at++) explained += dots[at] * dots[at];
    }
    this.explained[place] = explained;
    this.seen[place] = this.count;
  }

  observe(numbers: Float64Array, count: number): void {
    const { workspace, noise, normalizes, width, denseFrom, x, product, along } = this.shared;
    const squaredNorm = squaredNormOf(numbers);
    if (squaredNorm === 0) return;
    const last = Math.floor(this.count / CHUNK);
    if (this.count % CHUNK === 0) this.chunks.set(last, workspace.allocate(8 * CHUNK * width));
    const factor = normalizes ? 1 / Math.sqrt(squaredNorm) : 1;
    const unit = x.doubles;
    for (let at = 0; at < numbers.length; at++) unit[at] = factor * numbers[at];

    if (this.dense) workspace.dots(this.dense, 0, width, width, x, width, product);
    else product.doubles.set(unit);
    for (let chunk = this.folded / CHUNK; chunk <= last; chunk++) {
      const rows = Math.min(this.count - chunk * CHUNK, CHUNK);
      workspace.dots(this.chunks.get(chunk) as Block, 0, rows, width, x, width, along);
      workspace.subtract(this.chunks.get(chunk) as Block, rows, width, along, product, 0);
    }
    const moved = product.doubles;
    // In exact arithmetic xᵀMx is at least ‖Mx‖². Holding it to that keeps M positive.
    const least = Math.max(dot(moved, 0, moved, 0, width), VARIANCE_FLOOR * (normalizes ? 1 : squaredNorm));
    const scale = Math.sqrt(count / (noise + count * Math.max(dot(moved, 0, unit, 0, width), least)));
    const out = (this.chunks.get(last) as Block).doubles;
    const start = (this.count++ % CHUNK) * width;
    for (let at = 0; at < width; at++) out[start + at] = scale * moved[at];
    if (this.count >= denseFrom && this.count - this.folded >= CHUNK) this.foldChunk();
  }

  /** One chunk at a time, so that no pick takes long. */
  private foldChunk(): void {
    const { workspace, width, along } = this.shared;
    if (!this.dense) {
      this.dense = workspace.allocate(8 * width * width);
      for (let row = 0; row < width; row++) this.dense.doubles[row * width + row] = 1;
    }
    const chunk = this.chunks.get(this.folded / CHUNK) as Block;
    const [factors, column] = [chunk.doubles, along.doubles];
    for (let row = 0; row < width; row++) {
      for (let at = 0; at < CHUNK; at++) column[at] = factors[at * width + row];
      workspace.subtract(chunk, CHUNK, width, along, this.dense, row * width);
    }
    this.folded += CHUNK;
    for (const [number, old] of this.chunks) {
      if ((number + 1) * CHUNK > this.folded - width) break;
      workspace.free(old);
      this.chunks.delete(number);
    }
  }

  copy(): Posterior {
    const { workspace } = this.shared;
    const copy = new LinearPosterior(this.shared);
    copy.chunks = new Map([...this.chunks].map(([number, chunk]) => [number, copyOf(workspace, chunk)]));
    copy.count = this.count;
    copy.dense = this.dense && copyOf(workspace, this.dense);
    copy.folded = this.folded;
    return copy;
  }

  free(): void {
    const { workspace } = this.shared;
    for (const chunk of this.chunks.values()) workspace.free(chunk);
    if (this.dense) workspace.free(this.dense);
  }
}
