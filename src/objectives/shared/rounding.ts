import type { Note } from '../../notes.js';
import type { Outcome } from '../definition.js';

/** A variance is a difference of numbers near the prior, so at this signal it has about three digits left. */
const MOST_SIGNAL = 1e13;

/** For a linear model in which one unit of x has the signal `ratio`·‖x‖², or just `ratio` if x is `normalized`. */
export function roundingNotes(ratio: number, { start, chosen }: Outcome, normalized = false): Note[] {
  const squaredNorm = (numbers: Float64Array): number => numbers.reduce((sum, entry) => sum + entry * entry, 0);
  const signal = [...start, ...chosen].reduce(
    (most, { numbers, count }) => Math.max(most, ratio * count * (normalized ? 1 : squaredNorm(numbers))),
    0,
  );
  if (signal <= MOST_SIGNAL) return [];
  const message = `the vectors are so large beside the noise (${signal.toExponential(0)} times, squared) that rounding may have spoilt the value and its proof; scale them to about 1, or raise noise`;
  return [{ code: 'lost-digits', message, option: 'noise' }];
}
