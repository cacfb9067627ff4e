// A score is its own bound, and a curve lies under the steepest line from the origin that touches it.
import { Kind } from '../../engines/portable/workshop.js';
import type { FloatArray } from '../../matrix.js';
import type { Lowered, Pricer, Subject } from './kind.js';

function lowerLine({ pool }: Subject, worthOf: Pricer['worthOf'], isLoose: boolean): Lowered {
  return {
    kind: Kind.Score,
    parameters: [],
    lists: () => [pool.map((numbers) => worthOf(numbers, 0, numbers.length))],
    stepWork: pool.length,
    isLoose,
    pricerAt: () => ({ worthOf }),
  };
}

function bestGainPerUnit(data: FloatArray, start: number, end: number): number {
  if (data[start] === 0) {
    let best = 0;
    for (let count = 1; count < end - start; count++) best = Math.max(best, data[start + count] / count);
    return best;
  }
  const [half, shape] = [data[start + 2], data[start + 3]];
  const count = shape > 1 ? Math.max(half * (shape - 1) ** (1 / shape), 1) : 1;
  return data[start + 1] / (1 + (half / count) ** shape) / count;
}

export const lowerScore = (subject: Subject): Lowered => lowerLine(subject, (data, start) => data[start], false);
export const lowerCurves = (subject: Subject): Lowered => lowerLine(subject, bestGainPerUnit, true);
