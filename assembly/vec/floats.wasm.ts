// Dot products in f32, for screens. Every vector has zeros from `length` to the next multiple of 4.
import { Floats, pointerTo } from './pointers.wasm.ts';
import { Doubles } from './vector.ts';

/**
 * The relative error of one f32 operation is 2⁻²⁴, or 5.96e-8. The 2% more lets n errors be added where they in fact
 * multiply, up to n = 380,000 (Higham, "Accuracy and Stability of Numerical Algorithms", lemma 3.1).
 */
export const FLOAT_ERROR: f64 = 6.1e-8;

export function sumOfFloats(lanes: v128): f64 {
  const pairs = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** The sum of each argument's lanes, side by side. */
function sumsOfFour(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = f32x4.add(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(a, b, 2, 6, 3, 7));
  const cd = f32x4.add(f32x4.shuffle(c, d, 0, 4, 1, 5), f32x4.shuffle(c, d, 2, 6, 3, 7));
  return f32x4.add(f32x4.shuffle(ab, cd, 0, 1, 4, 5), f32x4.shuffle(ab, cd, 2, 3, 6, 7));
}

/** Sixteen products, summed into four lanes. Constant offsets spare the address arithmetic. */
function sixteenProducts(a0: v128, a1: v128, a2: v128, a3: v128, b: Floats): v128 {
  const at = changetype<usize>(b);
  const low = f32x4.add(f32x4.mul(a0, v128.load(at)), f32x4.mul(a1, v128.load(at, 16)));
  const high = f32x4.add(f32x4.mul(a2, v128.load(at, 32)), f32x4.mul(a3, v128.load(at, 48)));
  return f32x4.add(low, high);
}

export function floatDot(a: Floats, b: Floats, length: i32): f64 {
  let sum = f32x4.splat(0);
  let at = 0;
  for (; at + 16 <= length; at += 16) {
    const next = changetype<usize>(a.from(at));
    sum = f32x4.add(
      sum,
      sixteenProducts(v128.load(next), v128.load(next, 16), v128.load(next, 32), v128.load(next, 48), b.from(at)),
    );
  }
  for (; at < length; at += 4) sum = f32x4.add(sum, f32x4.mul(a.lanes(at), b.lanes(at)));
  return sumOfFloats(sum);
}

/** The products of `x` with four rows that follow each other. `length` is a multiple of 4. */
export function fourDots(x: Floats, rows: Floats, length: i32): v128 {
  let sum0 = f32x4.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  let at = 0;
  for (; at + 16 <= length; at += 16) {
    const next = changetype<usize>(x.from(at));
    const x0 = v128.load(next);
    const x1 = v128.load(next, 16);
    const x2 = v128.load(next, 32);
    const x3 = v128.load(next, 48);
    sum0 = f32x4.add(sum0, sixteenProducts(x0, x1, x2, x3, rows.from(at)));
    sum1 = f32x4.add(sum1, sixteenProducts(x0, x1, x2, x3, rows.from(at + length)));
    sum2 = f32x4.add(sum2, sixteenProducts(x0, x1, x2, x3, rows.from(at + 2 * length)));
    sum3 = f32x4.add(sum3, sixteenProducts(x0, x1, x2, x3, rows.from(at + 3 * length)));
  }
  for (; at < length; at += 4) {
    const entries = x.lanes(at);
    sum0 = f32x4.add(sum0, f32x4.mul(entries, rows.lanes(at)));
    sum1 = f32x4.add(sum1, f32x4.mul(entries, rows.lanes(at + length)));
    sum2 = f32x4.add(sum2, f32x4.mul(entries, rows.lanes(at + 2 * length)));
    sum3 = f32x4.add(sum3, f32x4.mul(entries, rows.lanes(at + 3 * length)));
  }
  return sumsOfFour(sum0, sum1, sum2, sum3);
}

/** out = factor · source. Returns false if an entry is too large. */
export function narrowInto(out: Floats, list: Doubles, start: i32, factor: f64, length: i32): bool {
  const source = pointerTo(list, start);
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
