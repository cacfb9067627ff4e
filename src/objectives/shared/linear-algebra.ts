// Sums run in four lanes. That hides the adder's latency here, and is the order in which the SIMD twins add.

export function dot(a: Float64Array, aStart: number, b: Float64Array, bStart: number, length: number): number {
  let lane0 = 0;
  let lane1 = 0;
  let lane2 = 0;
  let lane3 = 0;
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    lane0 += a[aStart + at] * b[bStart + at];
    lane1 += a[aStart + at + 1] * b[bStart + at + 1];
    lane2 += a[aStart + at + 2] * b[bStart + at + 2];
    lane3 += a[aStart + at + 3] * b[bStart + at + 3];
  }
  let sum = lane0 + lane2 + (lane1 + lane3);
  for (; at < length; at++) sum += a[aStart + at] * b[bStart + at];
  return sum;
}

export function squaredDistance(
  a: Float64Array,
  aStart: number,
  b: Float64Array,
  bStart: number,
  length: number,
): number {
  let even = 0;
  let odd = 0;
  let at = 0;
  for (; at + 2 <= length; at += 2) {
    const first = a[aStart + at] - b[bStart + at];
    const second = a[aStart + at + 1] - b[bStart + at + 1];
    even += first * first;
    odd += second * second;
  }
  const last = at < length ? a[aStart + at] - b[bStart + at] : 0;
  return even + odd + last * last;
}

/** target += factor · source */
export function addScaled(
  target: Float64Array,
  targetStart: number,
  source: Float64Array,
  factor: number,
  length: number,
): void {
  for (let at = 0; at < length; at++) target[targetStart + at] += factor * source[at];
}

/** Writes the vector at length 1 into `out`. A zero vector stays zero, and so resembles nothing. */
export function normalize(data: Float64Array, start: number, out: Float64Array): void {
  const norm = Math.sqrt(dot(data, start, data, start, out.length));
  const factor = norm > 0 ? 1 / norm : 0;
  for (let at = 0; at < out.length; at++) out[at] = factor * data[start + at];
}

/** The factor c in exp(−c·‖x − y‖²). */
export function rbfDecay(bandwidth: number): number {
  return 1 / (2 * bandwidth * bandwidth);
}
