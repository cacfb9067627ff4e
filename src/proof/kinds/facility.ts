import { DENSE_STEP } from '../../engines/portable/native.js';
import { Kind } from '../../engines/portable/workshop.js';
import { dot, normalize, squaredDistance } from '../../objectives/shared/linear-algebra.js';
import { joined, type Lowered, type Pricer, type Subject } from './kind.js';

const [COSINE, RBF] = [0, 1];
/** A row keeps this many times as many of its nearest items as one pick stands for, within these bounds. */
const NEIGHBOURS_PER_SHARE = 6;
const LEAST_DEPTH = 48;
const MOST_PAIRS = 1 << 21;

export function lowerFacility(subject: Subject): Lowered {
  const { model, pool, width, picks } = subject;
  const parameters = model.parameters as Float64Array;
  const [similarity, decay, rows] = parameters;
  const entries = similarity > RBF ? 0 : rows * width;
  const points = parameters.slice(3, 3 + entries);
  const weights = model.kernel === 'facility' ? new Float64Array(rows).fill(1) : parameters.slice(3 + entries);
  const wanted = Math.max(LEAST_DEPTH, Math.ceil((NEIGHBOURS_PER_SHARE * pool.length) / picks));
  const depth = Math.max(1, Math.min(wanted, pool.length, Math.floor(MOST_PAIRS / rows)));
  const write = similarity === COSINE ? (row: Float64Array, out: Float64Array) => normalize(row, 0, out) : undefined;

  const pricerAt = (prices: ArrayLike<number>): Pricer => {
    const vector = new Float64Array(width);
    const similarityTo = (row: number): number => {
      if (similarity === COSINE) return dot(points, row * width, vector, 0, width);
      return similarity === RBF
        ? Math.exp(-decay * squaredDistance(points, row * width, vector, 0, width))
        : vector[row];
    };
    const worthOf: Pricer['worthOf'] = (data, start, end) => {
      vector.set(data.subarray(start, end));
      write?.(vector, vector);
      let worth = 0;
      for (let row = 0; row < rows; row++) worth += weights[row] * Math.max(similarityTo(row) - prices[row], 0);
      return worth;
    };
    return { worthOf };
  };
  return {
    kind: Kind.Facility,
    parameters: [similarity, decay, depth, width],
    lists: () => [points, weights, joined(subject, write)],
    setupWork: pool.length * (DENSE_STEP * entries + 4 * rows),
    stepWork: rows * depth,
    isWhole: entries === 0 && [weights, ...pool].every((numbers) => numbers.every(Number.isInteger)),
    pricerAt,
  };
}
