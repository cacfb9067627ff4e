// vector.ts with SIMD. That file says what each function does.

export { exp, log, log1p, pow } from './math.ts';

export type Doubles = StaticArray<f64>;
export type Ints = StaticArray<i32>;

const LARGEST: f64 = 1e100;
const LARGEST_FLOAT_BITS: u32 = 0x7f7fffff;
const SIGN_BIT: u32 = 0x80000000;

// A count that is too large for an i32 becomes the largest i32, for which the allocator traps.
export function doubles(count: f64): Doubles {
  return new StaticArray<f64>(i32(count));
}

export function ints(count: f64): Ints {
  return new StaticArray<i32>(i32(count));
}

export function cast<To>(value: Object | null): To {
  return changetype<To>(value);
}

function addressOf(list: Doubles, at: i32): usize {
  return changetype<usize>(list) + (usize(at) << 3);
}

function pairAt(list: Doubles, at: i32): v128 {
  return v128.load(addressOf(list, at));
}

function sumOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function fill(target: Doubles, value: f64, length: i32): void {
  if (value === 0) memory.fill(addressOf(target, 0), 0, usize(length) << 3);
  else for (let at = 0; at < length; at++) target[at] = value;
}

export function copy(target: Doubles, targetAt: i32, source: Doubles, at: i32, length: i32): void {
  memory.copy(addressOf(target, targetAt), addressOf(source, at), usize(length) << 3);
}

/** Fibonacci hashing: the factor is 2⁶⁴ over the golden ratio. */
export function hashOf(key: f64): i32 {
  const bits = reinterpret<u64>(key);
  return i32(((bits ^ (bits >> 32)) * ((u64(0x9e3779b9) << 32) | 0x7f4a7c15)) >> 33);
}

function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** Ends a dot product, whose whole fours are in the lanes. */
function endOfDot(low: v128, high: v128, a: usize, b: usize, length: i32): f64 {
  let sum = sumOf(f64x2.add(low, high));
  for (let at = usize(length & -4) << 3; at < usize(length) << 3; at += 8) sum += load<f64>(a + at) * load<f64>(b + at);
  return sum;
}

export function dot(a: Doubles, aAt: i32, b: Doubles, bAt: i32, length: i32): f64 {
  const first = addressOf(a, aAt);
  const second = addressOf(b, bAt);
  let low = f64x2.splat(0);
  let high = low;
  for (let at: usize = 0, end = usize(length & -4) << 3; at < end; at += 32) {
    low = plusProduct(low, v128.load(first + at), v128.load(second + at));
    high = plusProduct(high, v128.load(first + at, 16), v128.load(second + at, 16));
  }
  return inline.always(endOfDot(low, high, first, second, length));
}

/** Four rows at a time, so that no sum waits for the one before it. */
export function dots(out: Doubles, rows: Doubles, rowsAt: i32, count: i32, x: Doubles, xAt: i32, width: i32): void {
  const own = addressOf(x, xAt);
  const stride = usize(width) << 3;
  let row = 0;
  for (; row + 4 <= count; row += 4) {
    const first = addressOf(rows, rowsAt + row * width);
    const second = first + stride;
    const third = second + stride;
    const fourth = third + stride;
    let low0 = f64x2.splat(0);
    let low1 = low0;
    let low2 = low0;
    let low3 = low0;
    let high0 = low0;
    let high1 = low0;
    let high2 = low0;
    let high3 = low0;
    for (let at: usize = 0, end = usize(width & -4) << 3; at < end; at += 32) {
      const low = v128.load(own + at);
      const high = v128.load(own + at, 16);
      low0 = plusProduct(low0, low, v128.load(first + at));
      high0 = plusProduct(high0, high, v128.load(first + at, 16));
      low1 = plusProduct(low1, low, v128.load(second + at));
      high1 = plusProduct(high1, high, v128.load(second + at, 16));
      low2 = plusProduct(low2, low, v128.load(third + at));
      high2 = plusProduct(high2, high, v128.load(third + at, 16));
      low3 = plusProduct(low3, low, v128.load(fourth + at));
      high3 = plusProduct(high3, high, v128.load(fourth + at, 16));
    }
    out[row] = inline.always(endOfDot(low0, high0, first, own, width));
    out[row + 1] = inline.always(endOfDot(low1, high1, second, own, width));
    out[row + 2] = inline.always(endOfDot(low2, high2, third, own, width));
    out[row + 3] = inline.always(endOfDot(low3, high3, fourth, own, width));
  }
  for (; row < count; row++) out[row] = dot(rows, rowsAt + row * width, x, xAt, width);
}

export function squaredDistance(a: Doubles, aAt: i32, b: Doubles, bAt: i32, length: i32): f64 {
  const first = addressOf(a, aAt);
  const second = addressOf(b, bAt);
  let sum = f64x2.splat(0);
  for (let at: usize = 0, end = usize(length & -2) << 3; at < end; at += 16) {
    const difference = f64x2.sub(v128.load(first + at), v128.load(second + at));
    sum = plusProduct(sum, difference, difference);
  }
  const last = length & 1 ? a[aAt + length - 1] - b[bAt + length - 1] : 0;
  return sumOf(sum) + last * last;
}

export function addScaled(target: Doubles, targetAt: i32, source: Doubles, at: i32, factor: f64, length: i32): void {
  const to = addressOf(target, targetAt);
  const from = addressOf(source, at);
  const factors = f64x2.splat(factor);
  for (let byte: usize = 0, end = usize(length & -2) << 3; byte < end; byte += 16) {
    v128.store(to + byte, plusProduct(v128.load(to + byte), factors, v128.load(from + byte)));
  }
  if (length & 1) target[targetAt + length - 1] += factor * source[at + length - 1];
}

export function scale(target: Doubles, targetAt: i32, source: Doubles, at: i32, factor: f64, length: i32): void {
  const factors = f64x2.splat(factor);
  for (let entry = 0; entry + 2 <= length; entry += 2) {
    v128.store(addressOf(target, targetAt + entry), f64x2.mul(factors, pairAt(source, at + entry)));
  }
  if (length & 1) target[targetAt + length - 1] = factor * source[at + length - 1];
}

export function rotate(list: Doubles, firstAt: i32, secondAt: i32, cosine: f64, sine: f64, length: i32): void {
  const cosines = f64x2.splat(cosine);
  const sines = f64x2.splat(sine);
  for (let at = 0; at + 2 <= length; at += 2) {
    const first = pairAt(list, firstAt + at);
    const second = pairAt(list, secondAt + at);
    v128.store(addressOf(list, firstAt + at), f64x2.sub(f64x2.mul(cosines, first), f64x2.mul(sines, second)));
    v128.store(addressOf(list, secondAt + at), plusProduct(f64x2.mul(sines, first), cosines, second));
  }
  if ((length & 1) === 0) return;
  const last = list[firstAt + length - 1];
  list[firstAt + length - 1] = cosine * last - sine * list[secondAt + length - 1];
  list[secondAt + length - 1] = sine * last + cosine * list[secondAt + length - 1];
}

export function setRoots(roots: Doubles, totals: Doubles, length: i32): void {
  for (let at = 0; at + 2 <= length; at += 2) v128.store(addressOf(roots, at), f64x2.sqrt(pairAt(totals, at)));
  if (length & 1) roots[length - 1] = sqrt(totals[length - 1]);
}

export function sumOfRises(totals: Doubles, roots: Doubles, x: Doubles, xAt: i32, factor: f64, length: i32): f64 {
  const factors = f64x2.splat(factor);
  const zero = f64x2.splat(0);
  let sum: f64 = 0;
  let at = 0;
  for (; at + 2 <= length; at += 2) {
    const after = f64x2.pmax(plusProduct(pairAt(totals, at), factors, pairAt(x, xAt + at)), zero);
    const rises = f64x2.sub(f64x2.sqrt(after), pairAt(roots, at));
    sum = sum + f64x2.extract_lane(rises, 0) + f64x2.extract_lane(rises, 1);
  }
  return at < length ? sum + (sqrt(max(totals[at] + factor * x[xAt + at], 0)) - roots[at]) : sum;
}

export function sumOfExcesses(x: Doubles, xAt: i32, levels: Doubles, weights: Doubles, length: i32): f64 {
  const zero = f64x2.splat(0);
  let sum = zero;
  let at = 0;
  for (; at + 2 <= length; at += 2) {
    sum = plusProduct(sum, f64x2.pmax(zero, f64x2.sub(pairAt(x, xAt + at), pairAt(levels, at))), pairAt(weights, at));
  }
  if (at < length) sum = f64x2.add(sum, f64x2(max(x[xAt + at] - levels[at], 0) * weights[at], 0));
  return sumOf(sum);
}

function floatAt(list: Doubles, at: i32): usize {
  return changetype<usize>(list) + (usize(at) << 2);
}

export function widen(target: Doubles, source: Doubles, at: i32, length: i32): void {
  for (let entry = 0; entry + 2 <= length; entry += 2) {
    v128.store(addressOf(target, entry), f64x2.promote_low_f32x4(v128.load64_zero(floatAt(source, at + entry))));
  }
  if (length & 1) target[length - 1] = load<f32>(floatAt(source, at + length - 1));
}

export function validEntries(list: Doubles, count: i32, isNarrow: bool, minimum: f64): i32 {
  let at = isNarrow ? clearFloats(list, count, minimum < 0) : clearDoubles(list, count, minimum);
  for (; at < count; at++) {
    const entry = isNarrow ? f64(load<f32>(floatAt(list, at))) : list[at];
    if (!(entry >= minimum && entry <= LARGEST)) break;
  }
  return at;
}

// These two return how many entries need no closer look.

function clearFloats(list: Doubles, count: i32, signed: bool): i32 {
  // As unsigned integers, NaN, infinity and all negative numbers lie above the largest float.
  const end = count & -16;
  let highest = i32x4.splat(0);
  let highestSigned = highest;
  for (let at = floatAt(list, 0), last = floatAt(list, end); at < last; at += 64) {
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

function clearDoubles(list: Doubles, count: i32, minimum: f64): i32 {
  const least = f64x2.splat(minimum);
  const most = f64x2.splat(LARGEST);
  let fine = i32x4.splat(-1);
  let at = 0;
  for (; at + 2 <= count; at += 2) {
    fine = v128.and(fine, v128.and(f64x2.ge(pairAt(list, at), least), f64x2.le(pairAt(list, at), most)));
  }
  return i32x4.all_true(fine) ? at : 0;
}
