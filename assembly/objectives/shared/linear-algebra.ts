// These add in the same order as their twins in src/objectives/shared/.
import { Doubles } from '../../memory';

export function sumOfDoubles(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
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
