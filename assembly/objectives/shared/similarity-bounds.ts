import { Doubles, discard, doubles, Floats, floats, roundUp } from '../../memory';
import { narrowInto, Row } from '../../row';
import { FLOAT_ERROR } from '../kernel';
import { addScaled, dot } from './linear-algebra';
import { BLOCK, Panel } from './panel';

export enum Similarity {
  Cosine = 0,
  Rbf = 1,
  Precomputed = 2,
}

/** Past these squared norms, f32 products or the f64 norm itself are not to be trusted. */
const LEAST_NORM: f64 = 1e-200;
const MOST_SCALED_NORM: f64 = 1e30;
const UNDERFLOW: f32 = 1e-37;

/**
 * Upper bounds, in f32, on an item's similarity to each of a set of points. Each also exceeds the similarity by
 * more than one f32 rounding, so it may be set against another similarity that was rounded to the nearest.
 */
export class SimilarityBounds {
  /** Zero from the last point to the end of its block. */
  upper: Floats;
  private panel: Panel;
  private x: Floats;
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
      addScaled(this.centre, points.from(row * width), 1 / f64(this.rows), width);
    }
    const factor = isRbf ? sqrt(this.decay) : 1;
    for (let row = 0; row < this.rows; row++) {
      const norm = factor * factor * this.moveToCentre(points.from(row * width));
      if (norm > MOST_SCALED_NORM) this.pointsFit = false;
      this.norms.set(row, f32(this.shrunk(norm)));
      for (let at = 0; at < width; at++) this.panel.set(row, at, factor * this.centred.at(at));
    }
  }

  /** Returns the squared distance from the centre. */
  private moveToCentre(point: Doubles): f64 {
    this.centred.copyFrom(point, this.width);
    addScaled(this.centred, this.centre, -1, this.width);
    return dot(this.centred, this.centred, this.width);
  }

  /** The error of 2·x·y is at most `error`·(‖x‖² + ‖y‖²), so it is taken off the norms. */
  private shrunk(norm: f64): f64 {
    return norm * (1 - 2 * this.error);
  }

  /** Fills `upper`, or returns false if the item is out of an f32's reach. */
  find(row: Row): bool {
    if (!this.pointsFit) return false;
    let found = false;
    if (this.similarity === Similarity.Cosine) found = this.findCosines(row.wide());
    else if (this.similarity === Similarity.Rbf) found = this.findRbf(row.wide());
    else found = this.findGiven(row);
    for (let at = this.rows; at & (BLOCK - 1); at++) this.upper.set(at, 0);
    return found;
  }

  private findCosines(x: Doubles): bool {
    const norm = dot(x, x, this.width);
    if (norm < LEAST_NORM) return false;
    narrowInto(this.x, x, 1 / sqrt(norm), this.width);
    const upper = this.upper;
    this.panel.multiply(this.x, upper);
    const error = f32x4.splat(f32(this.error));
    for (let at = 0; at < this.rows; at += 4) upper.setLanes(at, f32x4.add(upper.lanes(at), error));
    return true;
  }

  private findRbf(x: Doubles): bool {
    const norm = this.decay * this.moveToCentre(x);
    if (norm > MOST_SCALED_NORM) return false;
    narrowInto(this.x, this.centred, 2 * sqrt(this.decay), this.width);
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
    const given = row.narrow();
    const slack = f32x4.splat(f32(1 + 8 * FLOAT_ERROR));
    for (let at = 0; at < this.rows; at += 4) {
      this.upper.setLanes(at, f32x4.add(f32x4.mul(given.lanes(at), slack), f32x4.splat(UNDERFLOW)));
    }
    return !row.overflowed;
  }

  dispose(): void {
    discard(this.upper);
    discard(this.x);
    discard(this.centre);
    discard(this.centred);
    discard(this.norms);
    this.panel.dispose();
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
