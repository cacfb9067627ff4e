import { Memo, Row } from '../../model/item.ts';
import { Screen, Test, Tests } from '../../model/screen.ts';
import { FLOAT_ERROR, floatDot, sumOfFloats } from '../../vec/floats.wasm.ts';
import { setAll } from '../../vec/lists.ts';
import { Floats, floats, pointerTo, roundUp } from '../../vec/pointers.wasm.ts';
import { cast, Doubles, doubles } from '../../vec/vector.ts';
import { NarrowRow } from '../shared/narrow.screen.ts';
import { Concave, concaveGain, slopeOf } from './concave.ts';
import { Envelopes } from './envelopes.screen.ts';
import { FeatureDuals, FeaturesKernel, Totals } from './features.ts';

/** More than φ of any entry that an f32 holds only roughly: those are under 1.2e-38, whose root is 1.1e-19. */
const UNDERFLOW: f64 = 2e-19;
/** Keeps the tangent of √ finite in a column of zeros. */
const LEAST_ANCHOR: f64 = 1e-37;
/** The anchor is the mean of about this many rows, and the tests are rebuilt as often. No result depends on it. */
const WINDOW = 512;
const SAMPLING = 4;

/** A line in f32 that lies above the gains on one state, or the worths under one set of duals. */
class Line extends Memo {
  slopes: Floats;
  intercept: f64 = 0;
  /** Which anchor it is for. */
  anchorVersion: i32 = 0;
  /** For a state: φ′(total), and what rounding and underflow can add to a gain, whatever its size. */
  steepest: Floats | null = null;
  pad: f64 = 0;

  constructor(width: i32) {
    super();
    this.slopes = floats(roundUp(width, 4));
  }
}

/**
 * Upper bounds, in f32, on Σ φ(total + x) − φ(total) for a concave φ.
 *
 * The first is the tangent at an anchor row, which costs one dot product. Any anchor gives a true bound, and one near
 * x a tight one, so it follows the rows that the tangent fails to turn away. Those get min(φ(x), φ′(total)·x).
 */
export class FeaturesScreen extends Screen {
  private concave: i32;
  private width: i32;
  private row: NarrowRow;
  private anchor: Doubles;
  private anchorVersion: i32 = 1;
  private envelopes: Envelopes;
  /** Which list of tests the envelopes are for. */
  private testsVersion: f64 = -1;
  private closeLooks: i32 = 0;
  private moves: i32 = 0;
  /** Upper bounds on φ of the arriving item's entries. */
  private alone: Floats;
  private slack: f64;

  constructor(kernel: FeaturesKernel) {
    super();
    const width = kernel.width;
    const anchor = doubles(roundUp(width, 2));
    setAll(anchor, LEAST_ANCHOR);
    this.concave = kernel.concave;
    this.width = width;
    this.row = new NarrowRow(width);
    this.anchor = anchor;
    this.alone = floats(roundUp(width, 4));
    this.envelopes = new Envelopes(roundUp(width, 4));
    // A sum of `width` terms rounds that often. Narrowing the row, the slopes, the test's height and the stretch, and
    // the products and quotients between them, take fewer than 20 more.
    this.slack = 1 + FLOAT_ERROR * f64(width + 20);
    this.hasBounds = true;
    this.skips = (width & 3) === 0;
  }

  answer(row: Row, tests: Tests): bool {
    const x = this.row.read(row);
    if (this.row.overflowed) return tests.passAll();
    if (this.testsVersion !== tests.version) this.buildEnvelopes(tests);
    // A line's intercept is not negative, so a test may be stretched, but not shrunk.
    return (tests.stretch < 1 || this.envelopes.mayPass(x, tests.stretch)) && this.lookCloser(x, tests);
  }

  skip(list: Doubles, first: i32, count: i32, costs: Doubles | null, tests: Tests): i32 {
    const width = this.width;
    const rows = changetype<Floats>(list).from(first * width);
    let row = 0;
    while (row < count && this.testsVersion === tests.version) {
      const isFour = row + 4 <= count;
      const next = rows.from(row * width);
      let passed = isFour ? this.envelopes.mayFourPass(next) : i32(this.envelopes.mayPass(next, 1));
      for (; passed; passed &= passed - 1) {
        const own = row + ctz(passed);
        tests.stretch = costs ? costs[first + own] / tests.lowCost : 1;
        if (this.lookCloser(rows.from(own * width), tests)) return own;
      }
      row += isFour ? 4 : 1;
    }
    return row;
  }

  bound(row: Row, tests: Tests, out: Doubles): bool {
    const x = this.row.read(row);
    if (this.row.overflowed) return false;
    this.boundAlone(x);
    for (let place = 0; place < tests.length; place++) {
      const test = tests.at(place);
      const line = this.lineOf(test);
      const onLine = floatDot(x, line.slopes, this.width) * this.slack + line.intercept;
      out[place] = test.duals ? onLine : min(onLine, this.boundEachEntry(x, cast<Totals>(test.state)));
    }
    this.moveAnchor(x);
    return true;
  }

  private lineOf(test: Test): Line {
    const duals = cast<FeatureDuals>(test.duals);
    if (test.duals) return duals.memo ? cast<Line>(duals.memo) : this.lineOfDuals(duals);
    const state = cast<Totals>(test.state);
    if (!state.memo) state.memo = new Line(this.width);
    const line = cast<Line>(state.memo);
    if (line.anchorVersion !== this.anchorVersion) this.findTangent(line, state);
    return line;
  }

  private lineOfDuals(duals: FeatureDuals): Line {
    const line = new Line(this.width);
    for (let at = 0; at < this.width; at++) {
      // A slope too steep for an f32 becomes infinite, and passes every row.
      line.slopes.set(at, max(f32(duals.slopes[at]), f32.MIN_NORMAL_VALUE));
      // An entry that an f32 holds only roughly is off by less than the least f32.
      line.intercept += 2 * f64(f32.MIN_VALUE) * (duals.slopes[at] + 1);
    }
    duals.memo = line;
    return line;
  }

  /** Writes φ′(total + shift), and returns its product with the shift. */
  private findSlopes(out: Floats, state: Totals, shift: Doubles | null): f64 {
    let rise: f64 = 0;
    for (let at = 0; at < this.width; at++) {
      const added = shift ? shift[at] : 0;
      const slope = slopeOf(this.concave, state.totals[at] + added);
      out.set(at, max(f32(slope), f32.MIN_NORMAL_VALUE));
      rise += slope * added;
    }
    return rise;
  }

  private findTangent(line: Line, state: Totals): void {
    let sumOfRoots: f64 = 0;
    for (let at = 0; at < this.width; at++) sumOfRoots += state.roots[at];
    // The exact gain of √ is a difference, and so carries the rounding error of the roots.
    line.pad = UNDERFLOW * this.width + (this.concave === Concave.Sqrt ? 4 * f64.EPSILON * sumOfRoots : 0);
    const gain = concaveGain(this.concave, state.totals, state.roots, this.anchor, 0, this.width, 1);
    line.intercept = gain * this.slack - this.findSlopes(line.slopes, state, this.anchor) + 2 * line.pad;
    line.anchorVersion = this.anchorVersion;
  }

  private buildEnvelopes(tests: Tests): void {
    const envelopes = this.envelopes;
    envelopes.reset(tests.length);
    for (let place = 0; place < tests.length; place++) {
      const test = tests.at(place);
      const line = this.lineOf(test);
      envelopes.setTest(place, line.slopes, (test.threshold - line.intercept) / this.slack);
      test.passed = false;
    }
    envelopes.join();
    this.testsVersion = tests.version;
  }

  private lookCloser(x: Floats, tests: Tests): bool {
    const envelopes = this.envelopes;
    const passed = envelopes.passed;
    while (envelopes.passedCount > 0) tests.at(passed[--envelopes.passedCount]).passed = false;
    if (tests.stretch >= 1) envelopes.descend(x, f32(tests.stretch), 0);
    else for (let place = 0; place < tests.length; place++) passed[envelopes.passedCount++] = place;
    let any = false;
    let hasLooked = false;
    for (let at = 0; at < envelopes.passedCount; at++) {
      const test = tests.at(passed[at]);
      if (!test.duals && !hasLooked) this.boundAlone(x);
      if (!test.duals) hasLooked = true;
      if (test.settle(test.duals ? Infinity : this.boundEachEntry(x, cast<Totals>(test.state)))) any = true;
    }
    if (hasLooked) this.moveAnchor(x);
    return any;
  }

  private moveAnchor(x: Floats): void {
    // Once the anchor has settled, a sample of the rows moves it as well as all would.
    if (u32(++this.closeLooks) > u32(SAMPLING * WINDOW) && this.closeLooks & (SAMPLING - 1)) return;
    const looks = ++this.moves;
    const share = f64x2.splat(1 / f64(min<u32>(looks, WINDOW)));
    const anchor = pointerTo(this.anchor, 0);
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

  /** The state must have its line. */
  private boundEachEntry(x: Floats, state: Totals): f64 {
    const line = cast<Line>(state.memo);
    if (!line.steepest) {
      line.steepest = floats(roundUp(this.width, 4));
      this.findSlopes(cast<Floats>(line.steepest), state, null);
    }
    const slopes = cast<Floats>(line.steepest);
    let sum = f32x4.splat(0);
    for (let at = 0; at < this.width; at += 4) {
      // An infinite slope times 0 is NaN. `pmin` then gives its first argument, which is φ(0).
      sum = f32x4.add(sum, f32x4.pmin(this.alone.lanes(at), f32x4.mul(x.lanes(at), slopes.lanes(at))));
    }
    return sumOfFloats(sum) * this.slack + line.pad;
  }
}
