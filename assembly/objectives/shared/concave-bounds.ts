import { Doubles, discard, doubles, Floats, floats, List, roundUp } from '../../memory';
import { Watches } from '../../watches';
import { FLOAT_ERROR } from '../kernel';
import { Concave, concaveGain } from './concave';
import { Envelopes } from './envelopes';
import { floatDot, sumOfFloats } from './float-dots';

/** More than φ of any entry that an f32 holds only roughly: those are under 1.2e-38, whose root is 1.1e-19. */
const UNDERFLOW: f64 = 2e-19;
/** Keeps the tangent of √ finite in a column of zeros. */
const LEAST_ANCHOR: f64 = 1e-37;
/** The anchor is the mean of about this many rows, and the tests are rebuilt as often. No result depends on it. */
const WINDOW = 512;
const SAMPLING = 4;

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
  private tests: Envelopes;
  /** Which list of watches the tests are for. */
  private testsVersion: i64 = -1;
  /** The places of the watches whose tests the last row passed. */
  private passed: List<i32> = new List<i32>();
  private closeLooks: i32 = 0;
  private moves: i32 = 0;
  /** Upper bounds on φ of the arriving item's entries. */
  private alone: Floats;
  private slack: f64;

  constructor(
    private concave: i32,
    private width: i32,
  ) {
    const anchor = doubles(roundUp(width, 2));
    for (let at = 0; at < width; at++) anchor.set(at, LEAST_ANCHOR);
    this.anchor = anchor;
    this.alone = floats(roundUp(width, 4));
    this.tests = new Envelopes(roundUp(width, 4));
    // A sum of `width` terms rounds that often. Narrowing the row, the slopes, the test's height and the stretch, and
    // the products and quotients between them, take fewer than 20 more.
    this.slack = 1 + FLOAT_ERROR * f64(width + 20);
  }

  @inline
  screen(x: Floats, watches: Watches): bool {
    if (this.testsVersion !== watches.version) this.buildTests(watches);
    // A tangent's intercept is not negative, so a test may be stretched, but not shrunk.
    return (watches.stretch < 1 || this.tests.mayPass(x, watches.stretch)) && this.lookCloser(x, watches);
  }

  skip(rows: Floats, count: i32, costs: Doubles, watches: Watches): i32 {
    const width = this.width;
    let row = 0;
    for (; row + 4 <= count && this.testsVersion === watches.version; row += 4) {
      for (let passed = this.tests.mayFourPass(rows.from(row * width)); passed; passed &= passed - 1) {
        const own = row + ctz(passed);
        watches.stretch = changetype<usize>(costs) ? costs.at(own) / watches.lowCost : 1;
        if (this.lookCloser(rows.from(own * width), watches)) return own;
      }
    }
    return row;
  }

  /** The lesser of the two bounds, for each watch. */
  bound(x: Floats, watches: Watches, out: Doubles): void {
    this.boundAlone(x);
    for (let place = 0; place < watches.length; place++) {
      const state = changetype<Totals>(watches.at(place).state);
      if (state.anchorVersion !== this.anchorVersion) this.findTangent(state);
      const onTangent = floatDot(x, state.tangent, this.width) * this.slack + state.intercept;
      out.set(place, min(onTangent, this.boundEachEntry(x, state)));
    }
    this.moveAnchor(x);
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

  private buildTests(watches: Watches): void {
    const tests = this.tests;
    tests.reset(watches.length);
    for (let place = 0; place < watches.length; place++) {
      const watch = watches.at(place);
      const state = changetype<Totals>(watch.state);
      if (state.anchorVersion !== this.anchorVersion) this.findTangent(state);
      tests.setTest(place, state.tangent, (watch.threshold - state.intercept) / this.slack);
      watch.passed = false;
    }
    tests.join();
    this.passed.length = 0;
    this.testsVersion = watches.version;
  }

  private lookCloser(x: Floats, watches: Watches): bool {
    const passed = this.passed;
    while (passed.length > 0) watches.at(passed.pop()).passed = false;
    if (watches.stretch >= 1) this.tests.descend(x, f32(watches.stretch), 0, passed);
    else for (let place = 0; place < watches.length; place++) passed.push(place);
    if (passed.length === 0) return false;
    this.boundAlone(x);
    let any = false;
    for (let at = 0; at < passed.length; at++) {
      const watch = watches.at(passed.at(at));
      if (watch.settle(this.boundEachEntry(x, changetype<Totals>(watch.state)))) any = true;
    }
    this.moveAnchor(x);
    return any;
  }

  private moveAnchor(x: Floats): void {
    // Once the anchor has settled, a sample of the rows moves it as well as all would.
    if (u32(++this.closeLooks) > u32(SAMPLING * WINDOW) && this.closeLooks & (SAMPLING - 1)) return;
    const looks = ++this.moves;
    const share = f64x2.splat(1 / f64(min<u32>(looks, WINDOW)));
    const anchor = this.anchor;
    for (let at = 0; at < this.width; at += 2) {
      const entries = f64x2.promote_low_f32x4(v128.load64_zero(changetype<usize>(x.from(at))));
      const moved = f64x2.add(anchor.lanes(at), f64x2.mul(share, f64x2.sub(entries, anchor.lanes(at))));
      anchor.setLanes(at, f64x2.pmax(moved, f64x2.splat(LEAST_ANCHOR)));
    }
    if (looks & (min<u32>(looks, WINDOW) - 1)) return;
    this.anchorVersion++;
    this.testsVersion = -1;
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
      // In natural logarithms that is 0.0598, and the rest of 0.06 covers the rounding.
      for (let at = 0; at < width; at += 4) {
        const bits = f32x4.convert_i32x4_s(i32x4.sub(f32x4.add(one, x.lanes(at)), one));
        const bound = f32x4.add(f32x4.mul(bits, f32x4.splat(f32(Math.LN2 / 8388608))), f32x4.splat(0.06));
        alone.setLanes(at, f32x4.pmin(bound, x.lanes(at)));
      }
    }
  }

  private boundEachEntry(x: Floats, state: Totals): f64 {
    if (!state.slopesAreReady) this.findSlopes(state.slopes, state, null);
    state.slopesAreReady = true;
    let sum = f32x4.splat(0);
    for (let at = 0; at < this.width; at += 4) {
      // An infinite slope times 0 is NaN. `pmin` then gives its first argument, which is φ(0).
      sum = f32x4.add(sum, f32x4.pmin(this.alone.lanes(at), f32x4.mul(x.lanes(at), state.slopes.lanes(at))));
    }
    return sumOfFloats(sum) * this.slack + state.pad;
  }

  dispose(): void {
    discard(this.anchor);
    discard(this.alone);
    this.tests.dispose();
    this.passed.dispose();
  }
}
