// Facility location: a state is each row's best similarity so far, so a gain is one sweep of the rows.
// The screen makes that sweep in f32, on upper bounds of the similarities.
import { Item } from '../item';
import { exp } from '../math';
import { Doubles, discard, doubles, Floats, floats, roundUp } from '../memory';
import { Row } from '../row';
import { Watches } from '../watches';
import { FLOAT_ERROR, Kernel } from './kernel';
import { sumOfFloats } from './shared/float-dots';
import { dot, normalize, squaredDistance, sumOfDoubles } from './shared/linear-algebra';
import { Similarity, SimilarityBounds } from './shared/similarity-bounds';

/** Greedy asks for an item's similarities again and again. This many are remembered, 128 MB in all. */
const CACHED_SIMILARITIES = 1 << 24;
/** A smaller share of the largest weight would lose digits in f32, and a product may lose up to this much. */
const LEAST_SHARE: f64 = 1e-37;

/** Each reference row's best similarity so far, and the same in f32 for the screen. */
@unmanaged
class Coverage {
  best: Doubles;
  rounded: Floats;

  constructor(rows: i32) {
    this.best = doubles(rows);
    this.rounded = floats(roundUp(rows, 8));
  }
}

/**
 * The parameters are the similarity, the rbf's decay, the number of reference rows, and those rows.
 * If it is weighted, a weight for each row follows.
 */
export class FacilityKernel extends Kernel {
  private similarity: i32;
  private decay: f64;
  private rows: i32;
  private points: Doubles;
  private weights: Doubles;
  /** For the screen: each weight over the largest, rounded up. */
  private shares: Floats;
  private largestWeight: f64;
  private scratch: Doubles;
  private direction: Doubles;
  private similarities: Doubles = changetype<Doubles>(0);
  private cached: i32 = 0;
  private bounds: SimilarityBounds;

  constructor(
    parameters: Doubles,
    private width: i32,
    private isWeighted: bool = false,
  ) {
    super();
    const similarity = i32(parameters.at(0));
    const rows = i32(parameters.at(2));
    const entries = similarity === Similarity.Precomputed ? 0 : rows * width;
    const points = doubles(entries);
    points.copyFrom(parameters.from(3), entries);
    const weights = doubles(rows);
    const shares = floats(roundUp(rows, 8));
    let largest: f64 = 0;
    for (let row = 0; row < rows; row++) {
      weights.set(row, isWeighted ? parameters.at(3 + entries + row) : 1);
      largest = max(largest, weights.at(row));
    }
    for (let row = 0; row < rows; row++) {
      if (weights.at(row) > 0) shares.set(row, f32(max(weights.at(row) / largest, LEAST_SHARE)));
    }
    this.weights = weights;
    this.shares = shares;
    this.largestWeight = largest;
    this.screens = true;
    this.similarity = similarity;
    this.decay = parameters.at(1);
    this.rows = rows;
    this.points = points;
    this.scratch = doubles(rows);
    this.direction = doubles(width);
    this.bounds = new SimilarityBounds(similarity, parameters.at(1), points, rows, width);
  }

  createState(): usize {
    return changetype<usize>(new Coverage(this.rows));
  }

  dropState(state: usize): void {
    const coverage = changetype<Coverage>(state);
    discard(coverage.best);
    discard(coverage.rounded);
    discard(coverage);
  }

  select(item: Item): void {
    if (this.similarity === Similarity.Precomputed) {
      this.similarities = item.data;
      return;
    }
    const known = item.cache !== 0;
    if (!known && item.retained && this.cached + this.rows <= CACHED_SIMILARITIES) {
      item.cache = changetype<usize>(doubles(this.rows));
      this.cached += this.rows;
    }
    this.similarities = item.cache ? changetype<Doubles>(item.cache) : this.scratch;
    if (!known) this.compare(item.data, this.similarities);
  }

  private compare(x: Doubles, out: Doubles): void {
    const width = this.width;
    if (this.similarity === Similarity.Cosine) normalize(this.direction, x, width);
    for (let row = 0; row < this.rows; row++) {
      const point = this.points.from(row * width);
      if (this.similarity === Similarity.Cosine) out.set(row, dot(point, this.direction, width));
      else out.set(row, exp(-this.decay * squaredDistance(point, x, width)));
    }
  }

  forget(item: Item): void {
    if (!item.cache) return;
    heap.free(item.cache);
    this.cached -= this.rows;
  }

  gain(state: usize, _held: f64, _count: f64): f64 {
    const best = changetype<Coverage>(state).best;
    const similarities = this.similarities;
    const rows = this.rows;
    const weights = this.weights;
    const isWeighted = this.isWeighted;
    const zero = f64x2.splat(0);
    let sum = zero;
    let row = 0;
    for (; row + 2 <= rows; row += 2) {
      const rise = f64x2.pmax(zero, f64x2.sub(similarities.lanes(row), best.lanes(row)));
      sum = f64x2.add(sum, isWeighted ? f64x2.mul(rise, weights.lanes(row)) : rise);
    }
    if (row < rows) sum = f64x2.add(sum, f64x2(max(similarities.at(row) - best.at(row), 0) * weights.at(row), 0));
    return sumOfDoubles(sum);
  }

  add(state: usize, _held: f64, _count: f64): void {
    const coverage = changetype<Coverage>(state);
    for (let row = 0; row < this.rows; row++) {
      if (this.similarities.at(row) <= coverage.best.at(row)) continue;
      coverage.best.set(row, this.similarities.at(row));
      coverage.rounded.set(row, f32(this.similarities.at(row)));
    }
  }

  screen(row: Row, watches: Watches): bool {
    if (!this.bounds.find(row)) return watches.passAll();
    let any = false;
    for (let place = 0; place < watches.length; place++) {
      if (watches.at(place).settle(this.mostGain(watches.at(place).state))) any = true;
    }
    return any;
  }

  /** Of the row that `bounds` has found. */
  private mostGain(state: usize): f64 {
    const best = changetype<Coverage>(state).rounded;
    const upper = this.bounds.upper;
    const shares = this.shares;
    const isWeighted = this.isWeighted;
    const rows = this.rows;
    const zero = f32x4.splat(0);
    let even = zero;
    let odd = zero;
    for (let at = 0; at < rows; at += 8) {
      // In this order, `pmax` keeps a NaN.
      const low = f32x4.pmax(f32x4.sub(upper.lanes(at), best.lanes(at)), zero);
      const high = f32x4.pmax(f32x4.sub(upper.lanes(at + 4), best.lanes(at + 4)), zero);
      even = f32x4.add(even, isWeighted ? f32x4.mul(low, shares.lanes(at)) : low);
      odd = f32x4.add(odd, isWeighted ? f32x4.mul(high, shares.lanes(at + 4)) : high);
    }
    // A term is rounded at most rows / 8 + 7 times: its difference, its share and product, its lane's sum, and 3 more
    // to join the lanes. The margin is above that for any number of rows.
    const most = (1 + FLOAT_ERROR * f64(rows + 16)) * sumOfFloats(f32x4.add(even, odd));
    return isWeighted ? this.largestWeight * (most + LEAST_SHARE * f64(rows)) : most;
  }

  dispose(): void {
    discard(this.points);
    discard(this.weights);
    discard(this.shares);
    discard(this.scratch);
    discard(this.direction);
    this.bounds.dispose();
  }
}
