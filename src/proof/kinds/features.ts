import { DENSE_STEP } from '../../engines/portable/native.js';
import { concaveOf, slopeOf } from '../../engines/portable/parts/features.js';
import { Kind } from '../../engines/portable/workshop.js';
import { PlainLoops } from '../../engines/ts/native.js';
import { Columns, joined, type Lowered, type Pricer, type Subject } from './kind.js';

function slopesAt(concave: number, totals: ArrayLike<number>): Float64Array {
  return Float64Array.from(totals, (total) => slopeOf(concave, total));
}

export function lowerFeatures(subject: Subject): Lowered {
  const { model, pool, width } = subject;
  const concave = model.parameters[0];
  return {
    kind: Kind.Features,
    parameters: [concave, width],
    lists: () => [Float64Array.from({ length: pool.length + 1 }, (_, row) => row * width), [], joined(subject)],
    stepWork: DENSE_STEP * pool.length * width,
    pricerAt: (totals) => new DensePricer(slopesAt(concave, totals)),
  };
}

class DensePricer implements Pricer {
  constructor(private readonly slopes: Float64Array) {}

  /** Two sums, so that each product need not wait for the last. */
  worthOf(data: ArrayLike<number>, start: number): number {
    const { slopes } = this;
    let even = 0;
    let odd = 0;
    let at = 0;
    for (; at + 1 < slopes.length; at += 2) {
      even += slopes[at] * data[start + at];
      odd += slopes[at + 1] * data[start + at + 1];
    }
    return even + odd + (at < slopes.length ? slopes[at] * data[start + at] : 0);
  }
}

/** An item is its values, then its indices. */
export function lowerSparseFeatures({ model, pool }: Subject): Lowered {
  const concave = model.parameters[0];
  const columns = new Columns();
  const starts = [0];
  const places: number[] = [];
  const values: number[] = [];
  for (const numbers of pool) {
    for (let at = 0, size = numbers.length / 2; at < size; at++) {
      places.push(columns.add(numbers[size + at]));
      values.push(numbers[at]);
    }
    starts.push(values.length);
  }
  const pricerAt = (totals: ArrayLike<number>): Pricer => {
    const [slopes, native] = [slopesAt(concave, totals), new PlainLoops()];
    const worthOf: Pricer['worthOf'] = (data, start, end) => {
      let worth = 0;
      for (let at = start, size = (end - start) / 2; at < start + size; at++) {
        const [column, alone] = [columns.find(data[at + size]), concaveOf(native, concave, data[at])];
        worth += column < 0 ? alone : Math.min(slopes[column] * data[at], alone);
      }
      return worth;
    };
    return { worthOf };
  };
  return {
    kind: Kind.Features,
    parameters: [concave, columns.keys.length],
    lists: () => [starts, places, values],
    stepWork: values.length + 12 * columns.keys.length,
    columns,
    pricerAt,
  };
}
