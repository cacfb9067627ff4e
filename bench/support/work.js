// The seeded inputs of the benchmarks.
import { matrix } from 'allot';
import { digits } from '../../test/support/samples.js';

export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** Row i is digit i mod 1797, each entry times exp(u − 0.5). A wider row has several digits side by side. */
export function noisyDigits(rows, { width = 64, scaleOf = () => 1, seed = 1 } = {}) {
  const random = seeded(seed);
  const data = new Float32Array(rows * width);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < width; column++) {
      const digit = digits[(row * (1 + (column >> 6))) % digits.length];
      data[row * width + column] = scaleOf(row) * digit[column & 63] * Math.exp(random() - 0.5);
    }
  }
  return matrix(data, width);
}

/** Items for `reach`, with Pareto degrees of mean about 8. Low targets are popular. */
export function* skewedEdges(count, { universe = 1e5, drift = 0, longest = 2000 } = {}) {
  const random = seeded(7);
  for (let item = 0; item < count; item++) {
    const length = Math.min(longest, Math.floor(3 / random() ** (1 / 1.5)));
    const targets = [];
    const probabilities = [];
    for (let edge = 0; edge < length; edge++) {
      targets.push(drift * item + Math.floor(universe * random() ** 2));
      probabilities.push(0.05 + 0.45 * random());
    }
    yield { targets, probabilities };
  }
}

/** The unit of time: Σ √(r + x) over each row, in a plain loop. */
export function scan({ data, rows, columns }) {
  const totals = new Float64Array(columns).fill(100);
  let best = 0;
  for (let row = 0; row < rows; row++) {
    let sum = 0;
    for (let column = 0; column < columns; column++) sum += Math.sqrt(totals[column] + data[row * columns + column]);
    if (sum > best) best = sum;
  }
  return best;
}
