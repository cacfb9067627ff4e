// A matrix times a vector in f64, four rows at a time. They add in the same order as src/engines/dense/plain.ts.
import { Doubles } from '../memory';
import { sumOfDoubles } from '../objectives/shared/linear-algebra';

function term(a: v128, b: v128, isGap: bool): v128 {
  return isGap ? f64x2.mul(f64x2.sub(a, b), f64x2.sub(a, b)) : f64x2.mul(a, b);
}

export function denseDots(rows: Doubles, count: i32, stride: i32, x: Doubles, length: i32, out: Doubles): void {
  inline.always(sumTerms(rows, count, stride, x, length, out, false));
}

export function denseGaps(rows: Doubles, count: i32, x: Doubles, length: i32, out: Doubles): void {
  inline.always(sumTerms(rows, count, length, x, length, out, true));
}

function sumTerms(rows: Doubles, count: i32, stride: i32, x: Doubles, length: i32, out: Doubles, isGap: bool): void {
  for (let row = 0; row < count; row += 4) {
    const first = rows.from(row * stride);
    const second = first.from(stride);
    const third = second.from(stride);
    const fourth = third.from(stride);
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let at = 0; at < length; at += 2) {
      const lanes = x.lanes(at);
      sum0 = f64x2.add(sum0, inline.always(term(lanes, first.lanes(at), isGap)));
      sum1 = f64x2.add(sum1, inline.always(term(lanes, second.lanes(at), isGap)));
      sum2 = f64x2.add(sum2, inline.always(term(lanes, third.lanes(at), isGap)));
      sum3 = f64x2.add(sum3, inline.always(term(lanes, fourth.lanes(at), isGap)));
    }
    out.set(row, sumOfDoubles(sum0));
    out.set(row + 1, sumOfDoubles(sum1));
    out.set(row + 2, sumOfDoubles(sum2));
    out.set(row + 3, sumOfDoubles(sum3));
  }
}

export function denseSubtract(rows: Doubles, count: i32, length: i32, factors: Doubles, out: Doubles): void {
  for (let row = 0; row < count; row += 4) {
    const first = rows.from(row * length);
    const second = first.from(length);
    const third = second.from(length);
    const fourth = third.from(length);
    const factor0 = f64x2.splat(factors.at(row));
    const factor1 = f64x2.splat(factors.at(row + 1));
    const factor2 = f64x2.splat(factors.at(row + 2));
    const factor3 = f64x2.splat(factors.at(row + 3));
    for (let at = 0; at < length; at += 2) {
      const early = f64x2.add(f64x2.mul(factor0, first.lanes(at)), f64x2.mul(factor1, second.lanes(at)));
      const late = f64x2.add(f64x2.mul(factor2, third.lanes(at)), f64x2.mul(factor3, fourth.lanes(at)));
      out.setLanes(at, f64x2.sub(out.lanes(at), f64x2.add(early, late)));
    }
  }
}
