// The f64 functions add in the same order as their twins in src/objectives/shared/.
import { Doubles, Floats } from '../../memory';

export function sumOfDoubles(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

export function sumOfFloats(lanes: v128): f64 {
  const pairs = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function dot(a: Doubles, b: Doubles, length: i32): f64 {
  let low = f64x2.splat(0);
  let high = low;
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    low = f64x2.add(low, f64x2.mul(a.lanes(at), b.lanes(at)));
    high = f64x2.add(high, f64x2.mul(a.lanes(at + 2), b.lanes(at + 2)));
  }
  let sum = sumOfDoubles(f64x2.add(low, high));
  for (; at < length; at++) sum += a.at(at) * b.at(at);
  return sum;
}

/** Both vectors have zeros from `length` to the next multiple of 4. */
export function floatDot(a: Floats, b: Floats, length: i32): f64 {
  let sum = f32x4.splat(0);
  for (let at = 0; at < length; at += 4) sum = f32x4.add(sum, f32x4.mul(a.lanes(at), b.lanes(at)));
  return sumOfFloats(sum);
}

export function squaredDistance(a: Doubles, b: Doubles, length: i32): f64 {
  let sum = f64x2.splat(0);
  let at = 0;
  for (; at + 2 <= length; at += 2) {
    const difference = f64x2.sub(a.lanes(at), b.lanes(at));
    sum = f64x2.add(sum, f64x2.mul(difference, difference));
  }
  const last = at < length ? a.at(at) - b.at(at) : 0;
  return sumOfDoubles(sum) + last * last;
}

/** target += factor · source */
export function addScaled(target: Doubles, source: Doubles, factor: f64, length: i32): void {
  const factors = f64x2.splat(factor);
  let at = 0;
  for (; at + 2 <= length; at += 2) {
    target.setLanes(at, f64x2.add(target.lanes(at), f64x2.mul(factors, source.lanes(at))));
  }
  if (at < length) target.set(at, target.at(at) + factor * source.at(at));
}

/** out = factor · source */
export function scale(out: Doubles, source: Doubles, factor: f64, length: i32): void {
  const factors = f64x2.splat(factor);
  let at = 0;
  for (; at + 2 <= length; at += 2) out.setLanes(at, f64x2.mul(factors, source.lanes(at)));
  if (at < length) out.set(at, factor * source.at(at));
}

/** A zero vector stays zero, and so resembles nothing. */
export function normalize(out: Doubles, source: Doubles, length: i32): void {
  const norm = sqrt(dot(source, source, length));
  scale(out, source, norm > 0 ? 1 / norm : 0, length);
}

/** The sum of each argument's lanes, side by side. */
@inline
export function sumsOfFour(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = f32x4.add(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(a, b, 2, 6, 3, 7));
  const cd = f32x4.add(f32x4.shuffle(c, d, 0, 4, 1, 5), f32x4.shuffle(c, d, 2, 6, 3, 7));
  return f32x4.add(f32x4.shuffle(ab, cd, 0, 1, 4, 5), f32x4.shuffle(ab, cd, 2, 3, 6, 7));
}
