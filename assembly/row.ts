import { Doubles, discard, doubles, Floats, floats, roundUp } from './memory';

const LARGEST: f64 = 1e100;
const LARGEST_FLOAT_BITS: u32 = 0x7f7fffff;
const SIGN_BIT: u32 = 0x80000000;

/** The arriving item's numbers, in the precision that the reader wants. */
@unmanaged
export class Row {
  length: i32 = 0;
  /** After `narrow`: whether an entry was too large for an f32. */
  overflowed: bool = false;
  private source: usize = 0;
  private isNarrow: bool = false;
  private isWidened: bool = false;
  private widened: Doubles;
  private narrowed: Floats;

  constructor(width: i32) {
    this.widened = doubles(width);
    this.narrowed = floats(roundUp(width, 4));
  }

  @inline
  point(source: usize, length: i32, isNarrow: bool): void {
    this.source = source;
    this.length = length;
    this.isNarrow = isNarrow;
    this.isWidened = false;
  }

  wide(): Doubles {
    if (!this.isNarrow) return changetype<Doubles>(this.source);
    const widened = this.widened;
    if (this.isWidened) return widened;
    const source = changetype<Floats>(this.source);
    const length = this.length;
    let at = 0;
    for (; at + 2 <= length; at += 2) {
      widened.setLanes(at, f64x2.promote_low_f32x4(v128.load64_zero(changetype<usize>(source.from(at)))));
    }
    if (at < length) widened.set(at, source.at(at));
    this.isWidened = true;
    return widened;
  }

  /** As f32, with zeros up to a multiple of 4. */
  narrow(): Floats {
    const narrowed = this.narrowed;
    const length = this.length;
    this.overflowed = false;
    if (!this.isNarrow) {
      this.overflowed = !narrowInto(narrowed, changetype<Doubles>(this.source), 1, length);
      return narrowed;
    }
    if ((length & 3) === 0) return changetype<Floats>(this.source);
    narrowed.copyFrom(changetype<Floats>(this.source), length);
    return narrowed;
  }

  dispose(): void {
    discard(this.widened);
    discard(this.narrowed);
    discard(this);
  }
}

/** out = factor · source. Returns false if an entry is too large. */
export function narrowInto(out: Floats, source: Doubles, factor: f64, length: i32): bool {
  const factors = f64x2.splat(factor);
  let largest = f32x4.splat(0);
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    const low = f32x4.demote_f64x2_zero(f64x2.mul(factors, source.lanes(at)));
    const high = f32x4.demote_f64x2_zero(f64x2.mul(factors, source.lanes(at + 2)));
    const lanes = i64x2.shuffle(low, high, 0, 2);
    out.setLanes(at, lanes);
    largest = f32x4.pmax(largest, f32x4.abs(lanes));
  }
  for (; at < length; at++) {
    out.set(at, f32(factor * source.at(at)));
    largest = f32x4.pmax(largest, f32x4.splat(abs(out.at(at))));
  }
  return i32x4.all_true(f32x4.lt(largest, f32x4.splat(f32.MAX_VALUE)));
}

/** How many entries come before the first one that is out of range. `minimum` is 0 or -1e100. */
export function validEntries(data: usize, count: i32, isNarrow: bool, minimum: f64): i32 {
  let at = isNarrow
    ? clearFloats(changetype<Floats>(data), count, minimum < 0)
    : clearDoubles(changetype<Doubles>(data), count, minimum);
  for (; at < count; at++) {
    const entry = isNarrow ? f64(changetype<Floats>(data).at(at)) : changetype<Doubles>(data).at(at);
    if (!(entry >= minimum && entry <= LARGEST)) break;
  }
  return at;
}

// These two return how many entries need no closer look.

function clearFloats(data: Floats, count: i32, signed: bool): i32 {
  // As unsigned integers, NaN, infinity and all negative numbers lie above the largest float.
  const end = count & -16;
  let highest = i32x4.splat(0);
  let highestSigned = highest;
  for (let at = changetype<usize>(data), last = at + 4 * end; at < last; at += 64) {
    const first = v128.load(at);
    const second = v128.load(at, 16);
    const third = v128.load(at, 32);
    const fourth = v128.load(at, 48);
    highest = i32x4.max_u(highest, i32x4.max_u(i32x4.max_u(first, second), i32x4.max_u(third, fourth)));
    if (!signed) continue;
    highestSigned = i32x4.max_s(highestSigned, i32x4.max_s(i32x4.max_s(first, second), i32x4.max_s(third, fourth)));
  }
  // Where negative numbers are allowed, one maximum finds the largest of them, and the other that of the rest.
  const limit = i32x4.splat(signed ? LARGEST_FLOAT_BITS | SIGN_BIT : LARGEST_FLOAT_BITS);
  const beyond = v128.or(i32x4.gt_u(highest, limit), i32x4.gt_s(highestSigned, i32x4.splat(LARGEST_FLOAT_BITS)));
  return v128.any_true(beyond) ? 0 : end;
}

function clearDoubles(data: Doubles, count: i32, minimum: f64): i32 {
  const least = f64x2.splat(minimum);
  const most = f64x2.splat(LARGEST);
  let fine = i32x4.splat(-1);
  let at = 0;
  for (; at + 2 <= count; at += 2) {
    fine = v128.and(fine, v128.and(f64x2.ge(data.lanes(at), least), f64x2.le(data.lanes(at), most)));
  }
  return i32x4.all_true(fine) ? at : 0;
}
