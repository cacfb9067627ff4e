// Makes the sweep of the reference rows in f32, on upper bounds of the similarities.
import { Item, Memo, Row } from '../../model/item.ts';
import { Screen, Tests } from '../../model/screen.ts';
import { FLOAT_ERROR, narrowInto, sumOfFloats } from '../../vec/floats.wasm.ts';
import { BLOCK, Panel } from '../../vec/panel.wasm.ts';
import { Floats, floats, roundUp } from '../../vec/pointers.wasm.ts';
import { addScaled, cast, copy, Doubles, dot, doubles } from '../../vec/vector.ts';
import { NarrowRow } from '../shared/narrow.screen.ts';
import { Served } from './facility.ts';
import { FacilityDuals } from './medians.ts';
import { FIRST_POINT, Reference, Similarity } from './reference.ts';

/** A smaller share of the largest weight would lose digits in f32, and a product may lose up to this much. */
const LEAST_SHARE: f64 = 1e-37;
/** Past these squared norms, f32 products or the f64 norm itself are not to be trusted. */
const LEAST_NORM: f64 = 1e-200;
const MOST_SCALED_NORM: f64 = 1e30;
const UNDERFLOW: f32 = 1e-37;

/**
 * Upper bounds, in f32, on an item's similarity to each of a set of points. Each also exceeds the similarity by
 * more than one f32 rounding, so it may be set against another similarity that was rounded to the nearest.
 */
class SimilarityBounds {
  /** Zero from the last point to the end of its block. */
  upper: Floats;
  private panel: Panel;
  private x: Floats;
  private given: NarrowRow;
  /**
   * The relative error of an f32 dot product: `width` roundings in its sum, and 2 in narrowing its inputs. The other 6
   * cover adding this margin in f32, and the rounding of the similarity that it is set against.
   */
  private error: f64;
  // For rbf, the points are centred and scaled, so that the similarity is exp(−‖x − y‖²) and little cancels.
  private centre: Doubles;
  private centred: Doubles;
  private norms: Floats;
  private pointsFit: bool = true;

  constructor(
    private similarity: i32,
    private decay: f64,
    points: Doubles,
    private rows: i32,
    private width: i32,
  ) {
    this.upper = floats(roundUp(rows, BLOCK));
    this.panel = new Panel(similarity === Similarity.Precomputed ? 0 : rows, width);
    this.x = floats(width);
    this.given = new NarrowRow(width);
    this.error = FLOAT_ERROR * f64(width + 8);
    this.centre = doubles(width);
    this.centred = doubles(width);
    this.norms = floats(roundUp(rows, BLOCK));
    if (similarity !== Similarity.Precomputed) this.readPoints(points);
  }

  private readPoints(points: Doubles): void {
    const width = this.width;
    const isRbf = this.similarity === Similarity.Rbf;
    for (let row = 0; isRbf && row < this.rows; row++) {
      addScaled(this.centre, 0, points, FIRST_POINT + row * width, 1 / f64(this.rows), width);
    }
    const factor = isRbf ? sqrt(this.decay) : 1;
    for (let row = 0; row < this.rows; row++) {
      const norm = factor * factor * this.moveToCentre(points, FIRST_POINT + row * width);
      if (norm > MOST_SCALED_NORM) this.pointsFit = false;
      this.norms.set(row, f32(this.shrunk(norm)));
      for (let at = 0; at < width; at++) this.panel.set(row, at, factor * this.centred[at]);
    }
  }

  /** Returns the squared distance from the centre. */
  private moveToCentre(list: Doubles, at: i32): f64 {
    copy(this.centred, 0, list, at, this.width);
    addScaled(this.centred, 0, this.centre, 0, -1, this.width);
    return dot(this.centred, 0, this.centred, 0, this.width);
  }

  /** The error of 2·x·y is at most `error`·(‖x‖² + ‖y‖²), so it is taken off the norms. */
  private shrunk(norm: f64): f64 {
    return norm * (1 - 2 * this.error);
  }

  /** Fills `upper`, or returns false if the item is out of an f32's reach. */
  find(row: Row): bool {
    if (!this.pointsFit) return false;
    let found = false;
    if (this.similarity === Similarity.Cosine) found = this.findCosines(row.item());
    else if (this.similarity === Similarity.Rbf) found = this.findRbf(row.item());
    else found = this.findGiven(row);
    for (let at = this.rows; at & (BLOCK - 1); at++) this.upper.set(at, 0);
    return found;
  }

  private findCosines(item: Item): bool {
    const norm = dot(item.data, item.start, item.data, item.start, this.width);
    if (norm < LEAST_NORM) return false;
    narrowInto(this.x, item.data, item.start, 1 / sqrt(norm), this.width);
    const upper = this.upper;
    this.panel.multiply(this.x, upper);
    const error = f32x4.splat(f32(this.error));
    for (let at = 0; at < this.rows; at += 4) upper.setLanes(at, f32x4.add(upper.lanes(at), error));
    return true;
  }

  private findRbf(item: Item): bool {
    const norm = this.decay * this.moveToCentre(item.data, item.start);
    if (norm > MOST_SCALED_NORM) return false;
    narrowInto(this.x, this.centred, 0, 2 * sqrt(this.decay), this.width);
    const upper = this.upper;
    this.panel.multiply(this.x, upper);
    const own = f32x4.splat(f32(this.shrunk(norm)));
    for (let at = 0; at < this.rows; at += 4) {
      const distance = f32x4.sub(f32x4.add(own, this.norms.lanes(at)), upper.lanes(at));
      upper.setLanes(at, decayBound(f32x4.pmax(distance, f32x4.splat(0))));
    }
    return true;
  }

  private findGiven(row: Row): bool {
    const given = this.given.read(row);
    const slack = f32x4.splat(f32(1 + 8 * FLOAT_ERROR));
    for (let at = 0; at < this.rows; at += 4) {
      this.upper.setLanes(at, f32x4.add(f32x4.mul(given.lanes(at), slack), f32x4.splat(UNDERFLOW)));
    }
    return !this.given.overflowed;
  }
}

/** At least exp(−z) for z ≥ 0, since exp(z) is at least the 16th power of its series at z / 16, cut short. */
function decayBound(z: v128): v128 {
  const small = f32x4.mul(z, f32x4.splat(1.0 / 16));
  let series = f32x4.add(f32x4.mul(small, f32x4.splat(1.0 / 24)), f32x4.splat(1.0 / 6));
  series = f32x4.add(f32x4.mul(small, series), f32x4.splat(0.5));
  series = f32x4.add(f32x4.mul(small, series), f32x4.splat(1));
  series = f32x4.add(f32x4.mul(small, series), f32x4.splat(1));
  series = f32x4.mul(series, series);
  series = f32x4.mul(series, series);
  series = f32x4.mul(series, series);
  series = f32x4.mul(series, series);
  // The power multiplies the series' rounding errors by 16.
  return f32x4.add(f32x4.div(f32x4.splat(f32(1 + 200 * FLOAT_ERROR)), series), f32x4.splat(UNDERFLOW));
}

/** A level for each reference row, in f32. */
class Rounded extends Memo {
  levels: Floats;

  constructor(exact: Doubles) {
    super();
    const levels = floats(roundUp(exact.length, 8));
    for (let row = 0; row < exact.length; row++) levels.set(row, f32(min(exact[row], 1e38)));
    this.levels = levels;
  }
}

export class FacilityScreen extends Screen {
  private rows: i32;
  private bounds: SimilarityBounds;
  /** Each weight over the largest, rounded up. */
  private shares: Floats;
  private largestWeight: f64 = 0;
  private isWeighted: bool = false;

  constructor(reference: Reference) {
    super();
    const weights = reference.weights;
    this.rows = reference.rows;
    this.bounds = new SimilarityBounds(
      reference.similarity,
      reference.decay,
      reference.parameters,
      reference.rows,
      reference.width,
    );
    this.shares = floats(roundUp(reference.rows, 8));
    for (let row = 0; row < weights.length; row++) this.largestWeight = max(this.largestWeight, weights[row]);
    for (let row = 0; row < weights.length; row++) {
      if (weights[row] > 0) this.shares.set(row, f32(max(weights[row] / this.largestWeight, LEAST_SHARE)));
      if (weights[row] !== 1) this.isWeighted = true;
    }
  }

  answer(row: Row, tests: Tests): bool {
    if (!this.bounds.find(row)) return tests.passAll();
    let any = false;
    let bound: f64 = Infinity;
    for (let place = 0; place < tests.length; place++) {
      const test = tests.at(place);
      const duals = test.duals;
      if (test.isNested && !test.settle(bound)) continue;
      if (duals && !duals.memo) duals.memo = new Rounded(cast<FacilityDuals>(duals).levels);
      if (!duals && !test.state.memo) test.state.memo = new Rounded(cast<Served>(test.state).best);
      bound = this.mostExcess(cast<Rounded>(duals ? duals.memo : test.state.memo).levels);
      if (test.settle(bound)) any = true;
    }
    return any;
  }

  /** Of the row that `bounds` has found. */
  private mostExcess(best: Floats): f64 {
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
}
