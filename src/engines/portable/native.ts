/** What each engine does in its own way, with the same bits: SIMD and the host's functions, or plain loops. */
export abstract class Native {
  /** Steps of arithmetic so far. Searches end by this count, so that no result depends on a clock. */
  work: f64 = 0;
  private state: i32 = 0x2545f491;

  abstract exp(x: f64): f64;
  abstract log1p(x: f64): f64;
  abstract dot(a: Float64Array, aAt: i32, b: Float64Array, bAt: i32, length: i32): f64;
  abstract squaredDistance(a: Float64Array, aAt: i32, b: Float64Array, bAt: i32, length: i32): f64;
  /** Σ √max(totals + factor · source, 0) − roots, over the length of `totals`. */
  abstract rootGain(totals: Float64Array, roots: Float64Array, source: Float64Array, sourceAt: i32, factor: f64): f64;
  /** target += factor · source */
  abstract addScaled(
    target: Float64Array,
    targetAt: i32,
    source: Float64Array,
    sourceAt: i32,
    factor: f64,
    length: i32,
  ): void;

  /** From 0 to just under 1, by Marsaglia's xorshift. */
  random(): f64 {
    let state = this.state;
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    this.state = state;
    return ((state >>> 8) as f64) / 16777216;
  }

  below(limit: i32): i32 {
    return Math.floor(this.random() * limit) as i32;
  }
}

/** What one term of a dot product counts for. With SIMD, and in order, it is this much faster than other steps. */
export const DENSE_STEP: f64 = 0.25;

export function integersOf(numbers: Float64Array): Int32Array {
  const integers = new Int32Array(numbers.length);
  for (let at = 0; at < numbers.length; at++) integers[at] = numbers[at] as i32;
  return integers;
}

export function copyInto(target: Float64Array, source: Float64Array): void {
  for (let at = 0; at < target.length; at++) target[at] = source[at];
}

export function setAll(target: Float64Array, value: f64): void {
  for (let at = 0; at < target.length; at++) target[at] = value;
}
