import { Doubles, discard, doubles, Floats, floats, roundUp } from '../../memory';
import { Watch, Watches } from '../../watches';
import { FLOAT_ERROR } from '../kernel';
import { Concave, concaveGain } from './concave';
import { sumOfFloats, sumsOfFour } from './linear-algebra';

/** More than φ of any entry that an f32 holds only roughly. */
const UNDERFLOW: f64 = 2e-19;
/** Keeps the tangent of √ finite in a column of zeros. */
const LEAST_ANCHOR: f64 = 1e-37;
/** The anchor is the mean of about this many rows. */
const WINDOW = 512;

/** A state of the dense features kernel. */
@unmanaged
export class Totals {
  totals: Doubles;
  roots: Doubles;
  /** φ′(total + anchor), and the tangent's height at x = 0. */
  tangent: Floats;
  intercept: f64 = 0;
  /** Which anchor the tangent is for. 0 when the totals have changed. */
  anchorVersion: i32 = 0;
  /** φ′(total) */
  slopes: Floats;
  slopesAreReady: bool = false;
  /** What rounding and underflow can add to a gain, whatever its size. */
  pad: f64 = 0;

  constructor(width: i32) {
    this.totals = doubles(roundUp(width, 4));
    this.roots = doubles(roundUp(width, 4));
    this.tangent = floats(roundUp(width, 4));
    this.slopes = floats(roundUp(width, 4));
  }

  dispose(): void {
    discard(this.totals);
    discard(this.roots);
    discard(this.tangent);
    discard(this.slopes);
    discard(this);
  }
}

/**
 * Upper bounds, in f32, on Σ φ(total + x) − φ(total) for a concave φ.
 *
 * The first is the tangent at an anchor row, which costs one dot product. Any anchor gives a true bound, and one near
 * x a tight one, so it follows the rows that the tangent fails to turn away. Those get min(φ(x), φ′(total)·x).
 */
export class ConcaveBounds {
  private anchor: Doubles;
  private anchorVersion: i32 = 1;
  private closeLooks: i32 = 0;
  /** Upper bounds on φ of the arriving item's entries. */
  private alone: Floats;
  private slack: f64;

  constructor(
    private concave: i32,
    private width: i32,
  ) {
    const anchor = doubles(width);
    for (let at = 0; at < width; at++) anchor.set(at, LEAST_ANCHOR);
    this.anchor = anchor;
    this.alone = floats(roundUp(width, 4));
    this.slack = 1 + FLOAT_ERROR * f64(width + 16);
  }

  @inline
  screen(x: Floats, watches: Watches): bool {
    let any = false;
    let place = 0;
    for (; place + 4 <= watches.length; place += 4) if (this.touchFour(x, watches, place)) any = true;
    for (; place < watches.length; place++) if (this.touchOne(x, watches.at(place))) any = true;
    return any && this.lookCloser(x, watches);
  }

  private findSlopes(out: Floats, state: Totals, shift: Doubles | null): f64 {
    let rise: f64 = 0;
    for (let at = 0; at < this.width; at++) {
      const added = shift ? shift.at(at) : 0;
      const total = state.totals.at(at) + added;
      const inverse = this.concave === Concave.Sqrt ? 0.5 / sqrt(total) : 1 / (1 + total);
      const slope = this.concave === Concave.Saturate ? inverse * inverse : inverse;
      out.set(at, max(f32(slope), f32.MIN_NORMAL_VALUE));
      rise += slope * added;
    }
    return rise;
  }

  private findTangent(state: Totals): void {
    let sumOfRoots: f64 = 0;
    for (let at = 0; at < this.width; at++) sumOfRoots += state.roots.at(at);
    // The exact gain of √ is a difference, and so carries the rounding error of the roots.
    state.pad = UNDERFLOW * this.width + (this.concave === Concave.Sqrt ? 4 * f64.EPSILON * sumOfRoots : 0);
    const gain = concaveGain(this.concave, state.totals, state.roots, this.anchor, this.width, 1);
    state.intercept = gain * this.slack - this.findSlopes(state.tangent, state, this.anchor) + 2 * state.pad;
    state.anchorVersion = this.anchorVersion;
  }

  @inline
  private tangentOf(watch: Watch): Floats {
    const state = changetype<Totals>(watch.state);
    if (state.anchorVersion !== this.anchorVersion) this.findTangent(state);
    return state.tangent;
  }

  @inline
  private settleTangent(watch: Watch, product: f64): i32 {
    return i32(watch.settle(product * this.slack + changetype<Totals>(watch.state).intercept));
  }

  private touchOne(x: Floats, watch: Watch): bool {
    const tangent = this.tangentOf(watch);
    const width = this.width;
    let even = f32x4.splat(0);
    let odd = even;
    let at = 0;
    for (; at + 16 <= width; at += 16) {
      const entries = changetype<usize>(x.from(at));
      const slopes = changetype<usize>(tangent.from(at));
      even = f32x4.add(even, eightProducts(entries, slopes));
      odd = f32x4.add(odd, eightProducts(entries + 32, slopes + 32));
    }
    for (; at < width; at += 4) even = f32x4.add(even, f32x4.mul(x.lanes(at), tangent.lanes(at)));
    return this.settleTangent(watch, sumOfFloats(f32x4.add(even, odd))) !== 0;
  }

  private touchFour(x: Floats, watches: Watches, first: i32): bool {
    const tangent0 = this.tangentOf(watches.at(first));
    const tangent1 = this.tangentOf(watches.at(first + 1));
    const tangent2 = this.tangentOf(watches.at(first + 2));
    const tangent3 = this.tangentOf(watches.at(first + 3));
    const sums = fourDots(x, tangent0, tangent1, tangent2, tangent3, this.width);
    return (
      (this.settleTangent(watches.at(first), f32x4.extract_lane(sums, 0)) |
        this.settleTangent(watches.at(first + 1), f32x4.extract_lane(sums, 1)) |
        this.settleTangent(watches.at(first + 2), f32x4.extract_lane(sums, 2)) |
        this.settleTangent(watches.at(first + 3), f32x4.extract_lane(sums, 3))) !==
      0
    );
  }

  private lookCloser(x: Floats, watches: Watches): bool {
    this.boundAlone(x);
    let any = false;
    for (let place = 0; place < watches.length; place++) {
      const watch = watches.at(place);
      if (watch.passed && this.boundEachEntry(x, watch)) any = true;
    }
    this.moveAnchor(x);
    return any;
  }

  private moveAnchor(x: Floats): void {
    const looks = ++this.closeLooks;
    const share = 1 / f64(min<u32>(looks, WINDOW));
    const anchor = this.anchor;
    for (let at = 0; at < this.width; at++) anchor.set(at, max(anchor.at(at) + share * (x.at(at) - anchor.at(at)), LEAST_ANCHOR));
    if ((looks & (min<u32>(looks, WINDOW) - 1)) === 0) this.anchorVersion++;
  }

  private boundAlone(x: Floats): void {
    const alone = this.alone;
    const width = this.width;
    const one = f32x4.splat(1);
    if (this.concave === Concave.Sqrt) {
      for (let at = 0; at < width; at += 4) alone.setLanes(at, f32x4.sqrt(x.lanes(at)));
    } else if (this.concave === Concave.Saturate) {
      for (let at = 0; at < width; at += 4) alone.setLanes(at, f32x4.div(x.lanes(at), f32x4.add(one, x.lanes(at))));
    } else {
      // A float's bits, read as an integer, fall short of its binary logarithm by less than 0.0862.
      for (let at = 0; at < width; at += 4) {
        const bits = f32x4.convert_i32x4_s(i32x4.sub(f32x4.add(one, x.lanes(at)), one));
        const bound = f32x4.add(f32x4.mul(bits, f32x4.splat(f32(Math.LN2 / 8388608))), f32x4.splat(0.06));
        alone.setLanes(at, f32x4.pmin(bound, x.lanes(at)));
      }
    }
  }

  private boundEachEntry(x: Floats, watch: Watch): bool {
    const state = changetype<Totals>(watch.state);
    if (!state.slopesAreReady) this.findSlopes(state.slopes, state, null);
    state.slopesAreReady = true;
    let sum = f32x4.splat(0);
    for (let at = 0; at < this.width; at += 4) {
      // An infinite slope times 0 is NaN. `pmin` then gives its first argument, which is φ(0).
      sum = f32x4.add(sum, f32x4.pmin(this.alone.lanes(at), f32x4.mul(x.lanes(at), state.slopes.lanes(at))));
    }
    return watch.settle(sumOfFloats(sum) * this.slack + state.pad);
  }

  dispose(): void {
    discard(this.anchor);
    discard(this.alone);
  }
}

@inline
function eightProducts(a: usize, b: usize): v128 {
  return f32x4.add(f32x4.mul(v128.load(a), v128.load(b)), f32x4.mul(v128.load(a, 16), v128.load(b, 16)));
}
@inline
function sixteen(x0: v128, x1: v128, x2: v128, x3: v128, b: usize): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(x0, v128.load(b)), f32x4.mul(x1, v128.load(b, 16))), f32x4.add(f32x4.mul(x2, v128.load(b,32)), f32x4.mul(x3, v128.load(b, 48))));
}

@inline
function fourDots(x: Floats, a: Floats, b: Floats, c: Floats, d: Floats, width: i32): v128 {
  let s0 = f32x4.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let at = 0;
  for (; at + 16 <= width; at += 16) {
    const p = changetype<usize>(x.from(at));
    const x0 = v128.load(p), x1 = v128.load(p, 16), x2 = v128.load(p, 32), x3 = v128.load(p, 48);
    s0 = f32x4.add(s0, sixteen(x0, x1, x2, x3, changetype<usize>(a.from(at))));
    s1 = f32x4.add(s1, sixteen(x0, x1, x2, x3, changetype<usize>(b.from(at))));
    s2 = f32x4.add(s2, sixteen(x0, x1, x2, x3, changetype<usize>(c.from(at))));
    s3 = f32x4.add(s3, sixteen(x0, x1, x2, x3, changetype<usize>(d.from(at))));
  }
  for (; at < width; at += 4) {
    const e = x.lanes(at);
    s0 = f32x4.add(s0, f32x4.mul(e, a.lanes(at)));
    s1 = f32x4.add(s1, f32x4.mul(e, b.lanes(at)));
    s2 = f32x4.add(s2, f32x4.mul(e, c.lanes(at)));
    s3 = f32x4.add(s3, f32x4.mul(e, d.lanes(at)));
  }
  return sumsOfFour(s0, s1, s2, s3);
}
