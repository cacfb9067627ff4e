// The trace of the posterior covariance, from a triangular factor that Givens rotations keep up to date (Golub and
// Van Loan, Matrix Computations). XᵀX is never formed, so a vague prior does not drown in its rounding.
import { addScaled, dot } from '../../../assembly/vec/vector.ts';
import type { Units } from '../definition.js';

/** tr((I / prior + Σ count·x·xᵀ / noise)⁻¹), in O(runs · width · the lesser of the two). */
export function totalVariance(runs: Units[], width: number, prior: number, noise: number): number {
  const rows = runs.map(({ numbers, count }) => numbers.map((entry) => entry * Math.sqrt(count / noise)));
  // XᵀX and XXᵀ have the same eigenvalues but for zeros, so the smaller one serves.
  const size = Math.min(rows.length, width);
  const factor = Array.from({ length: size }, () => new Float64Array(size));
  for (const [at, row] of factor.entries()) row[at] = 1 / Math.sqrt(prior);
  if (size === width) {
    for (const row of rows) rotateInto(factor, row);
  } else {
    const column = new Float64Array(size);
    for (let at = 0; at < width; at++) {
      for (let run = 0; run < size; run++) column[run] = rows[run][at];
      rotateInto(factor, column);
    }
  }
  return prior * (width - size) + squaresOfInverse(factor);
}

/** RᵀR += x·xᵀ. `x` is overwritten. */
function rotateInto(factor: Float64Array[], x: Float64Array): void {
  for (let pivot = 0; pivot < x.length; pivot++) {
    const row = factor[pivot];
    const length = Math.sqrt(row[pivot] * row[pivot] + x[pivot] * x[pivot]);
    const cosine = row[pivot] / length;
    const sine = x[pivot] / length;
    for (let at = pivot; at < x.length; at++) {
      const above = row[at];
      row[at] = cosine * above + sine * x[at];
      x[at] = cosine * x[at] - sine * above;
    }
  }
}

/** The sum of the squares of R⁻¹, found row by row from y·R = e. */
function squaresOfInverse(factor: Float64Array[]): number {
  const size = factor.length;
  let sum = 0;
  for (let first = 0; first < size; first++) {
    const y = new Float64Array(size);
    y[first] = 1;
    for (let at = first; at < size; at++) {
      y[at] /= factor[at][at];
      addScaled(y, at + 1, factor[at], at + 1, -y[at], size - at - 1);
    }
    sum += dot(y, 0, y, 0, size);
  }
  return sum;
}
