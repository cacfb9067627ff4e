// Lists of numbers, and the loops over them. vector.wasm.ts takes this file's place in the WASM build, with SIMD.
// The two add in the same order, so both engines give the same bits. `at` is where a vector starts in its list.

export type Doubles = Float64Array;
export type Ints = Int32Array;

export const { exp, log, log1p, pow } = Math;

export function doubles(count: f64): Doubles {
  return new Float64Array(count);
}

export function ints(count: f64): Ints {
  return new Int32Array(count);
}

/** For a value whose class the caller knows. Nothing is checked. */
export function cast<To>(value: object | null): To {
  return value as To;
}

export function fill(target: Doubles, value: f64, length: i32): void {
  target.fill(value, 0, length);
}

export function copy(target: Doubles, targetAt: i32, source: Doubles, at: i32, length: i32): void {
  if (length > 64) target.set(source.subarray(at, at + length), targetAt);
  else for (let entry = 0; entry < length; entry++) target[targetAt + entry] = source[at + entry];
}

const BITS = new Float64Array(1);
const WORDS = new Int32Array(BITS.buffer);

/** Its low bits are well mixed. */
export function hashOf(key: f64): i32 {
  BITS[0] = key;
  const mixed = Math.imul(Math.imul(WORDS[0], 0x9e3779b1) ^ WORDS[1] ^ (WORDS[1] >>> 15), 0x85ebca6b);
  return mixed ^ (mixed >>> 16);
}

export function dot(a: Doubles, aAt: i32, b: Doubles, bAt: i32, length: i32): f64 {
  let lane0 = 0;
  let lane1 = 0;
  let lane2 = 0;
  let lane3 = 0;
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    lane0 += a[aAt + at] * b[bAt + at];
    lane1 += a[aAt + at + 1] * b[bAt + at + 1];
    lane2 += a[aAt + at + 2] * b[bAt + at + 2];
    lane3 += a[aAt + at + 3] * b[bAt + at + 3];
  }
  let sum = lane0 + lane2 + (lane1 + lane3);
  for (; at < length; at++) sum += a[aAt + at] * b[bAt + at];
  return sum;
}

/** out[r] = row r · x, for `count` rows that follow each other. */
export function dots(out: Doubles, rows: Doubles, rowsAt: i32, count: i32, x: Doubles, xAt: i32, width: i32): void {
  for (let row = 0; row < count; row++) out[row] = dot(rows, rowsAt + row * width, x, xAt, width);
}

export function squaredDistance(a: Doubles, aAt: i32, b: Doubles, bAt: i32, length: i32): f64 {
  let even = 0;
  let odd = 0;
  let at = 0;
  for (; at + 2 <= length; at += 2) {
    const first = a[aAt + at] - b[bAt + at];
    const second = a[aAt + at + 1] - b[bAt + at + 1];
    even += first * first;
    odd += second * second;
  }
  const last = at < length ? a[aAt + at] - b[bAt + at] : 0;
  return even + odd + last * last;
}

/** target += factor · source */
export function addScaled(target: Doubles, targetAt: i32, source: Doubles, at: i32, factor: f64, length: i32): void {
  for (let entry = 0; entry < length; entry++) target[targetAt + entry] += factor * source[at + entry];
}

/** target = factor · source */
export function scale(target: Doubles, targetAt: i32, source: Doubles, at: i32, factor: f64, length: i32): void {
  for (let entry = 0; entry < length; entry++) target[targetAt + entry] = factor * source[at + entry];
}

/** Turns two rows of one list by an angle. */
export function rotate(list: Doubles, firstAt: i32, secondAt: i32, cosine: f64, sine: f64, length: i32): void {
  for (let at = 0; at < length; at++) {
    const first = list[firstAt + at];
    list[firstAt + at] = cosine * first - sine * list[secondAt + at];
    list[secondAt + at] = sine * first + cosine * list[secondAt + at];
  }
}

export function setRoots(roots: Doubles, totals: Doubles, length: i32): void {
  for (let at = 0; at < length; at++) roots[at] = Math.sqrt(totals[at]);
}

/** Σ √max(totals + factor · x, 0) − roots */
export function sumOfRises(totals: Doubles, roots: Doubles, x: Doubles, xAt: i32, factor: f64, length: i32): f64 {
  let sum = 0;
  for (let at = 0; at < length; at++) sum += Math.sqrt(Math.max(totals[at] + factor * x[xAt + at], 0)) - roots[at];
  return sum;
}

/** Σ weights · max(x − levels, 0) */
export function sumOfExcesses(x: Doubles, xAt: i32, levels: Doubles, weights: Doubles, length: i32): f64 {
  let even = 0;
  let odd = 0;
  for (let at = 0; at < length; at++) {
    const excess = x[xAt + at] - levels[at];
    if (excess <= 0) continue;
    if (at & 1) odd += excess * weights[at];
    else even += excess * weights[at];
  }
  return even + odd;
}

let lastFloats = new Float32Array(0);

/** A host may fill a list with f32s, two to a place. */
function floatsIn(list: Doubles): Float32Array {
  if (lastFloats.buffer !== list.buffer) lastFloats = new Float32Array(list.buffer as ArrayBuffer);
  return lastFloats;
}

/** Copies f32s into f64s. */
export function widen(target: Doubles, source: Doubles, at: i32, length: i32): void {
  const floats = floatsIn(source);
  for (let entry = 0; entry < length; entry++) target[entry] = floats[at + entry];
}

/** How many entries come before the first that is under `minimum`, over 1e100 or not a number. */
export function validEntries(list: Doubles, count: i32, isNarrow: bool, minimum: f64): i32 {
  const entries = isNarrow ? floatsIn(list) : list;
  let at = 0;
  while (at < count && entries[at] >= minimum && entries[at] <= 1e100) at++;
  return at;
}
