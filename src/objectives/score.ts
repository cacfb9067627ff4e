import { SCORE, ScoreKernel } from '../../assembly/objectives/score.ts';
import { itemError, optionError } from '../errors.js';
import type { Definition } from './definition.js';
import type { Objective } from './objective.js';
import { isWithin, LARGEST, NOT_NEGATIVE } from './shared/checks.js';
import type { NumberList } from './shared/number-list.js';

/**
 * Σ count · of(item, index): relevance, quality or a bonus, which no other item changes. It is meant for `mix`.
 *
 * @example
 * maximize([{ stars: 3 }, { stars: 5 }], { objective: score((review) => review.stars), budget: 1 }); // item 1
 */
export function score<T>(of: (item: T, index: number) => number): Objective<T> {
  if (typeof of !== 'function') throw optionError('of', 'a function of the item and its index', of);
  // An item is its score. That may come from its index, which a merge changes, so snapshots keep the score itself.
  const encode = (item: T, position: number, out: NumberList, stored?: readonly number[]): void => {
    const value = stored ? (stored[0] ?? 0) : of(item, position);
    if (!isWithin(value, 0, LARGEST)) throw itemError(position, 'the score', NOT_NEGATIVE, value);
    // Adding 0 turns −0 into 0.
    out.push(value + 0);
  };
  const definition: Definition<T> = {
    name: 'score',
    cap: 1,
    gamma: 1,
    separable: true,
    settings: () => ({}),
    createEncoder: () => ({
      width: 1,
      encode,
      toStore: (numbers: Float64Array) => [numbers[0]],
      model: () => ({ kind: SCORE, isScore: true, parameters: [], createKernel: () => new ScoreKernel() }),
    }),
  };
  return definition;
}
