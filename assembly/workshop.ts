// Prices and exchanges, for the wrapper alone. These exports are no part of the stable ABI.
import { Native } from '../src/engines/portable/native';
import { Workshop } from '../src/engines/portable/workshop';
import { exp, log1p } from './math';
import { Doubles } from './memory';
import { addScaled, dot, squaredDistance } from './objectives/shared/linear-algebra';

function pointerTo(numbers: Float64Array, at: i32): Doubles {
  return changetype<Doubles>(numbers.dataStart).from(at);
}

class Simd extends Native {
  exp(x: f64): f64 {
    return exp(x);
  }

  log1p(x: f64): f64 {
    return log1p(x);
  }

  dot(a: Float64Array, aAt: i32, b: Float64Array, bAt: i32, length: i32): f64 {
    return dot(pointerTo(a, aAt), pointerTo(b, bAt), length);
  }

  squaredDistance(a: Float64Array, aAt: i32, b: Float64Array, bAt: i32, length: i32): f64 {
    return squaredDistance(pointerTo(a, aAt), pointerTo(b, bAt), length);
  }

  rootGain(totals: Float64Array, roots: Float64Array, source: Float64Array, sourceAt: i32, factor: f64): f64 {
    const before = pointerTo(totals, 0);
    const heights = pointerTo(roots, 0);
    const x = pointerTo(source, sourceAt);
    const length = totals.length;
    let sum = f64x2.splat(0);
    let at = 0;
    for (; at + 2 <= length; at += 2) {
      const after = f64x2.add(before.lanes(at), f64x2.mul(f64x2.splat(factor), x.lanes(at)));
      sum = f64x2.add(sum, f64x2.sub(f64x2.sqrt(f64x2.pmax(after, f64x2.splat(0))), heights.lanes(at)));
    }
    const last = at < length ? sqrt(max(before.at(at) + factor * x.at(at), 0)) - heights.at(at) : 0;
    return f64x2.extract_lane(sum, 0) + last + f64x2.extract_lane(sum, 1);
  }

  addScaled(target: Float64Array, targetAt: i32, source: Float64Array, sourceAt: i32, factor: f64, length: i32): void {
    addScaled(pointerTo(target, targetAt), pointerTo(source, sourceAt), factor, length);
  }
}

export function openWorkshop(): usize {
  return __pin(changetype<usize>(new Workshop(new Simd())));
}

export function closeWorkshop(workshop: usize): void {
  __unpin(workshop);
  __collect();
}

export function askWorkshop(workshop: Workshop, request: i32, input: Float64Array): Float64Array {
  return workshop.answer(request, input);
}

/** It is collected with the next run or workshop that ends, unless a workshop holds it by then. */
export function createList(length: i32): Float64Array {
  return new Float64Array(length);
}

export function listNumbers(list: Float64Array): usize {
  return list.dataStart;
}

export function listLength(list: Float64Array): i32 {
  return list.length;
}
