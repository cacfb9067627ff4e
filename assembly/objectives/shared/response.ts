// What a total is worth, and the tangents of its concave envelope: the least concave function that lies above it.
import { copy, Doubles, doubles, pow } from '../../vec/vector.ts';
import { bendOf, HILL, oddsOf, riseOf, TABLE } from './curve.ts';

/** A tangent is known by its dual: the total at which it touches, where the envelope is smooth. At 0 it is steepest. */
export abstract class Response {
  /** No total is worth more. */
  top: f64 = Infinity;
  /** Whether the slope at 0 is infinite. */
  isUpright: bool = false;
  /** Whether the envelope has corners, at each of which many tangents touch. */
  hasCorners: bool = false;
  /** Whether it is anything but smooth and concave. */
  isRugged: bool = false;
  /** What a value takes, in plain steps. */
  steps: f64 = 3;

  abstract value(total: f64): f64;
  abstract slope(dual: f64): f64;
  /** The tangent's height at 0. */
  abstract offset(dual: f64): f64;
  /** How fast the slope falls, as a share of itself. */
  abstract bend(dual: f64): f64;

  /** Of the envelope. */
  height(total: f64): f64 {
    return this.value(total);
  }

  /** The total at which the tangent touches. */
  touch(dual: f64): f64 {
    return dual;
  }

  /** The dual of a tangent that touches at this total. */
  dualAt(total: f64): f64 {
    return total;
  }

  /** The same response, with an envelope that need only lie above it between these totals. */
  within(_low: f64, _high: f64): Response {
    return this;
  }

  /** A dual about as low as can be with a slope of at most `factor` times that of `dual`. */
  steeper(dual: f64, factor: f64): f64 {
    const most = factor * this.slope(dual);
    if (this.slope(0) <= most) return 0;
    let low: f64 = 0;
    for (let halving = 0; halving < 24; halving++) {
      const middle = (low + dual) / 2;
      if (this.slope(middle) <= most) dual = middle;
      else low = middle;
    }
    return dual;
  }
}

/** It copies what it needs of the curve's numbers. */
export function responseOf(data: Doubles, start: i32, length: i32): Response {
  if (data[start] === HILL) return new Hill(data[start + 1], data[start + 2], data[start + 3]);
  return new Polygon(data, start, length, 0, Infinity);
}

/** A Hill curve of a greater shape is so steep that rounding would move a line through its points. */
const SHEER: f64 = 1000;

class Hill extends Response {
  /** Up to this total the envelope of an S-curve is a line, of this slope and this offset. */
  private knee: f64;
  private steepest: f64;
  private base: f64 = 0;

  constructor(
    max: f64,
    private readonly half: f64,
    private readonly shape: f64,
  ) {
    super();
    const knee = shape > 1 ? half * pow(shape - 1, 1 / shape) : 0.0;
    this.knee = knee;
    this.steepest = max === 0 ? 0 : shape === 1 ? max / half : shape > 1 ? (max * (1 - 1 / shape)) / knee : Infinity;
    this.top = max;
    this.isUpright = shape < 1;
    this.isRugged = shape > 1;
    this.steps = shape === 1 ? 6 : 40;
  }

  value(total: f64): f64 {
    return this.top / (1 + oddsOf(this.half, this.shape, total));
  }

  override height(total: f64): f64 {
    return total <= this.knee && total > 0 ? this.base + this.steepest * total : this.value(total);
  }

  override touch(dual: f64): f64 {
    return Math.max(dual, this.knee);
  }

  /** The curve's own. */
  private slopeAt(total: f64): f64 {
    const odds = oddsOf(this.half, this.shape, total);
    // Odds beyond the range of numbers would give 0 where the slope is all but the steepest.
    return odds < Infinity ? ((this.top / (1 + odds)) * (this.shape / (1 + 1 / odds))) / total : this.steepest;
  }

  slope(dual: f64): f64 {
    return dual <= this.knee ? this.steepest : Math.min(this.slopeAt(dual), this.steepest);
  }

  offset(dual: f64): f64 {
    if (dual <= this.knee) return this.base;
    const odds = oddsOf(this.half, this.shape, dual);
    return Math.max((this.top / (1 + odds)) * (1 - this.shape / (1 + 1 / odds)), this.base);
  }

  /** The line starts at the curve's point at `low`, and ends where it touches the curve, or at `high`. */
  override within(low: f64, high: f64): Response {
    if (low >= this.knee || (low === 0 && high >= this.knee) || this.shape > SHEER) return this;
    const start = this.value(low);
    let before = Math.max(low, this.half * pow((this.shape - 1) / (this.shape + 1), 1 / this.shape));
    let knee = this.knee;
    for (let halving = 0; halving < 30; halving++) {
      const middle = (before + knee) / 2;
      if (this.slopeAt(middle) * (middle - low) > this.value(middle) - start) before = middle;
      else knee = middle;
    }
    const hill = new Hill(this.top, this.half, this.shape);
    const isChord = high <= before;
    hill.knee = isChord ? Infinity : knee;
    hill.steepest = !isChord
      ? this.slopeAt(knee)
      : high > low
        ? Math.max(this.value(high) - start, 0) / (high - low)
        : 0.0;
    hill.base = isChord ? start - hill.steepest * low : this.value(knee) - hill.steepest * knee;
    return hill;
  }

  /** Along the line it is that at the knee, so that steps do not shoot past it. */
  bend(dual: f64): f64 {
    if (this.shape === 1) return 2 / (this.half + dual);
    const total = Math.max(dual, this.knee);
    return (1 - this.shape + (2 * this.shape) / (1 + oddsOf(this.half, this.shape, total))) / total;
  }
}

/** Turning a tangent flat about a corner takes this many times the corner's total. Tuned on plans with carry-over. */
const TURN: f64 = 4;
/** Numbers for each corner: its total and height, the slope after it, and the duals at which its turn starts and ends. */
const CORNER = 5;

/** Duals run along the envelope's edges as totals do, and at each corner they turn the tangent. */
class Polygon extends Response {
  private readonly curve: Doubles;
  private readonly corners: Doubles;
  /** Where the last corner stands. */
  private last: i32 = 0;

  constructor(data: Doubles, start: i32, length: i32, low: f64, high: f64) {
    super();
    const isTable = data[start] === TABLE;
    const points = isTable ? length : length >> 1;
    this.curve = doubles(length);
    this.corners = doubles(CORNER * (points + 1));
    this.hasCorners = true;
    this.isRugged = true;
    this.steps = 16;
    copy(this.curve, 0, data, start, length);
    const corners = this.corners;
    corners[0] = corners[3] = corners[4] = low;
    corners[1] = this.value(low);
    for (let at = 1; at < points; at++) {
      const total = isTable ? (at as f64) : data[start + 1 + 2 * at];
      if (total > low && total < high) this.include(total, data[start + (isTable ? at : 2 + 2 * at)]);
    }
    if (high > low && high < Infinity) this.include(high, this.value(high));
    this.top = corners[this.last + 1];
    for (let at = CORNER; at <= this.last; at += CORNER) {
      corners[at + 3] = corners[at - 1] + (corners[at] - corners[at - CORNER]);
      corners[at + 4] = corners[at + 3] + TURN * corners[at] * (1 - corners[at + 2] / corners[at - 3]);
    }
  }

  /** Andrew's monotone chain: corners that a new point leaves under the envelope go. */
  private include(total: f64, value: f64): void {
    const corners = this.corners;
    if (value <= corners[this.last + 1]) return;
    for (let at = this.last; at >= 0; at -= CORNER) {
      corners[at + 2] = (value - corners[at + 1]) / (total - corners[at]);
      this.last = at + CORNER;
      if (at > 0 && corners[at + 2] < corners[at - 3]) break;
    }
    corners[this.last] = total;
    corners[this.last + 1] = value;
    corners[this.last + 2] = 0;
  }

  /** The last corner whose number in this `field` is at most `limit`. */
  private find(field: i32, limit: f64): i32 {
    let low = 0;
    for (let high = ((this.last / CORNER) | 0) + 1; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (this.corners[CORNER * middle + field] <= limit) low = middle;
      else high = middle;
    }
    return CORNER * low;
  }

  value(total: f64): f64 {
    return riseOf(this.curve, 0, this.curve.length, 0, total);
  }

  override height(total: f64): f64 {
    const at = this.find(0, total);
    return this.corners[at + 1] + this.corners[at + 2] * (total - this.corners[at]);
  }

  override dualAt(total: f64): f64 {
    const corners = this.corners;
    const at = this.find(0, total);
    return at === 0 || total > corners[at]
      ? corners[at + 4] + (total - corners[at])
      : (corners[at + 3] + corners[at + 4]) / 2;
  }

  override touch(dual: f64): f64 {
    const at = this.find(3, dual);
    return this.corners[at] + Math.max(dual - this.corners[at + 4], 0);
  }

  slope(dual: f64): f64 {
    const corners = this.corners;
    const at = this.find(3, dual);
    if (at === 0 || dual >= corners[at + 4]) return corners[at + 2];
    const left = (corners[at + 4] - dual) / (corners[at + 4] - corners[at + 3]);
    return corners[at + 2] + left * (corners[at - 3] - corners[at + 2]);
  }

  offset(dual: f64): f64 {
    const at = this.find(3, dual);
    const corners = this.corners;
    return Math.max(corners[at + 1] - this.slope(dual) * corners[at], corners[1] - corners[2] * corners[0]);
  }

  override within(low: f64, high: f64): Response {
    const curve = this.curve;
    return bendOf(curve, 0, curve.length) > 0 ? new Polygon(curve, 0, curve.length, low, high) : this;
  }

  bend(dual: f64): f64 {
    return this.last > 0 ? 1 / (TURN * Math.max(this.touch(dual), this.corners[CORNER])) : 0;
  }
}
