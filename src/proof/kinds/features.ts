import { DENSE_STEP } from '../../engines/portable/native.js';
import { concaveOf, slopeOf } from '../../engines/portable/parts/features.js';
import { Kind } from '../../engines/portable/workshop.js';
import { PlainLoops } from '../../engines/ts/native.js';
import { dot } from '../../objectives/shared/linear-algebra.js';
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
    pricerAt: (totals) => densePricer(slopesAt(concave, totals)),
  };
}

function densePricer(slopes: Float64Array): Pricer {
  return {
    worthOf: (data, start) =>
      data.BYTES_PER_ELEMENT === 4
        ? narrowDot(data as Float32Array, start, slopes)
        : dot(data as Float64Array, start, slopes, 0, slopes.length),
  };
}

/** `dot` for a matrix's own f32. A loop that meets only one kind of array is twice as fast. */
function narrowDot(data: Float32Array, start: number, slopes: Float64Array): number {
  let [first, second, third, fourth, at] = [0, 0, 0, 0, 0];
  for (const end = slopes.length - 3; at < end; at += 4) {
    first += data[start + at] * slopes[at];
    second += data[start + at + 1] * slopes[at + 1];
    third += data[start + at + 2] * slopes[at + 2];
    fourth += data[start + at + 3] * slopes[at + 3];
  }
  let sum = first + third + (second + fourth);
  for (; at < slopes.length; at++) sum += data[start + at] * slopes[at];
  return sum;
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
