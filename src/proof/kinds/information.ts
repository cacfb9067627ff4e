import { DENSE_STEP } from '../../engines/portable/native.js';
import { Kind } from '../../engines/portable/workshop.js';
import { dot, normalize } from '../../objectives/shared/linear-algebra.js';
import { joined, type Lowered, type Pricer, type Subject } from './kind.js';

/** `design` and linear `diversity`, with items scaled so that the prior and the noise are both 1. */
export function lowerInformation(subject: Subject): Lowered {
  const { model, pool, width } = subject;
  const [first, second] = [model.parameters[0], model.parameters[1]];
  const isTrace = model.kernel === 'design';
  const factor = Math.sqrt(isTrace ? first / second : 1 / first);
  const write = (row: Float64Array, out: Float64Array): void => {
    if (!isTrace && second > 0) normalize(row, 0, out);
    else out.set(row);
    for (let at = 0; at < width; at++) out[at] *= factor;
  };
  const pricerAt = (prices: ArrayLike<number>): Pricer => {
    const [square, vector] = [Float64Array.from(prices), new Float64Array(width)];
    const worthOf: Pricer['worthOf'] = (data, start, end) => {
      vector.set(data.subarray(start, end));
      write(vector, vector);
      let worth = 0;
      for (let row = 0; row < width; row++) worth += dot(square, row * width, vector, 0, width) ** 2;
      return worth;
    };
    return { worthOf };
  };
  return {
    kind: Kind.Information,
    parameters: [Number(isTrace), width],
    scale: isTrace ? first : 1,
    lists: () => [joined(subject, write)],
    stepWork: DENSE_STEP * width * (width + 16) * (pool.length + 4 * width),
    pricerAt,
  };
}
