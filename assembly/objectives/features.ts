import { Item } from '../item';
import { Doubles, discard, doubles, Floats, floats, roundUp } from '../memory';
import { Row } from '../row';
import { Watch, Watches } from '../watches';
import { FLOAT_ERROR, Kernel } from './kernel';
import { Concave, concaveGain } from './shared/concave';
import { addScaled, sumOfFloats } from './shared/linear-algebra';

/** More than φ of any entry that an f32 holds only roughly. */
const UNDERFLOW: f64 = 2e-19;

@unmanaged
class Totals {
  totals: Doubles;
  roots: Doubles;
  /** φ′(total), for the screen. */
  slopes: Floats;
  slopesAreReady: bool = false;
  /** What rounding and underflow can add to a gain, whatever its size. */
  pad: f64 = 0;

  constructor(width: i32) {
    this.totals = doubles(roundUp(width, 4));
    this.roots = doubles(roundUp(width, 4));
    this.slopes = floats(roundUp(width, 4));
  }
}

/** For concave φ, φ(total + x) − φ(total) ≤ min(φ(x), φ′(total)·x). The screen sums that in f32. */
export class FeaturesKernel extends Kernel {
  private x: Doubles = changetype<Doubles>(0);
  /** Upper bounds on φ of the arriving item's entries. */
  private alone: Floats;
  private slack: f64;

  constructor(
    private concave: i32,
    private width: i32,
  ) {
    super();
    this.screens = true;
    this.alone = floats(roundUp(width, 4));
    this.slack = 1 + FLOAT_ERROR * f64(width + 16);
  }

  createState(): usize {
    return changetype<usize>(new Totals(this.width));
  }

  dropState(state: usize): void {
    const totals = changetype<Totals>(state);
    discard(totals.totals);
    discard(totals.roots);
    discard(totals.slopes);
    discard(totals);
  }

  select(item: Item): void {
    this.x = item.data;
  }

  gain(state: usize, _held: f64, count: f64): f64 {
    const totals = changetype<Totals>(state);
    return concaveGain(this.concave, totals.totals, totals.roots, this.x, this.width, count);
  }

  add(state: usize, _held: f64, count: f64): void {
    const totals = changetype<Totals>(state);
    addScaled(totals.totals, this.x, count, this.width);
    for (let at = 0; at < this.width; at += 2) totals.roots.setLanes(at, f64x2.sqrt(totals.totals.lanes(at)));
    totals.slopesAreReady = false;
  }

  private findSlopes(state: Totals): void {
    let sumOfRoots: f64 = 0;
    for (let at = 0; at < this.width; at++) {
      const inverse = this.concave === Concave.Sqrt ? 0.5 / state.roots.at(at) : 1 / (1 + state.totals.at(at));
      const slope = this.concave === Concave.Saturate ? inverse * inverse : inverse;
      state.slopes.set(at, max(f32(slope), f32.MIN_NORMAL_VALUE));
      sumOfRoots += state.roots.at(at);
    }
    // The exact gain of √ is a difference, and so carries the rounding error of the roots.
    state.pad = UNDERFLOW * this.width + (this.concave === Concave.Sqrt ? 4 * f64.EPSILON * sumOfRoots : 0);
    state.slopesAreReady = true;
  }

  screen(row: Row, watches: Watches): bool {
    const x = row.narrow();
    if (row.overflowed) return watches.passAll();
    this.boundAlone(x);
    let any = false;
    let place = 0;
    for (; place + 4 <= watches.length; place += 4) if (this.screenFour(x, watches, place)) any = true;
    for (; place < watches.length; place++) if (this.screenOne(x, watches.at(place))) any = true;
    return any;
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

  @inline
  private slopesOf(watch: Watch): Floats {
    const state = changetype<Totals>(watch.state);
    if (!state.slopesAreReady) this.findSlopes(state);
    return state.slopes;
  }

  @inline
  private settle(watch: Watch, sum: v128): bool {
    return watch.settle(sumOfFloats(sum) * this.slack + changetype<Totals>(watch.state).pad);
  }

  // An infinite slope times 0 is NaN. `pmin` then gives its first argument, which is φ(0).

  private screenOne(x: Floats, watch: Watch): bool {
    const slopes = this.slopesOf(watch);
    let sum = f32x4.splat(0);
    for (let at = 0; at < this.width; at += 4) {
      sum = f32x4.add(sum, f32x4.pmin(this.alone.lanes(at), f32x4.mul(x.lanes(at), slopes.lanes(at))));
    }
    return this.settle(watch, sum);
  }

  private screenFour(x: Floats, watches: Watches, first: i32): bool {
    const slopes0 = this.slopesOf(watches.at(first));
    const slopes1 = this.slopesOf(watches.at(first + 1));
    const slopes2 = this.slopesOf(watches.at(first + 2));
    const slopes3 = this.slopesOf(watches.at(first + 3));
    const alone = this.alone;
    const width = this.width;
    let sum0 = f32x4.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let at = 0; at < width; at += 4) {
      const entries = x.lanes(at);
      const ceiling = alone.lanes(at);
      sum0 = f32x4.add(sum0, f32x4.pmin(ceiling, f32x4.mul(entries, slopes0.lanes(at))));
      sum1 = f32x4.add(sum1, f32x4.pmin(ceiling, f32x4.mul(entries, slopes1.lanes(at))));
      sum2 = f32x4.add(sum2, f32x4.pmin(ceiling, f32x4.mul(entries, slopes2.lanes(at))));
      sum3 = f32x4.add(sum3, f32x4.pmin(ceiling, f32x4.mul(entries, slopes3.lanes(at))));
    }
    const low = i32(this.settle(watches.at(first), sum0)) | i32(this.settle(watches.at(first + 1), sum1));
    return (low | i32(this.settle(watches.at(first + 2), sum2)) | i32(this.settle(watches.at(first + 3), sum3))) !== 0;
  }

  dispose(): void {
    discard(this.alone);
  }
}
