import { expect, it } from 'vitest';
import { highestOf } from '../../assembly/vec/highest.ts';
import { below, seeded, times } from '../support/random.js';

it('highestOf gives what a stable sort gives, for any count from 0', () => {
  for (let seed = 0; seed < 500; seed++) {
    const random = seeded(seed);
    const scores = times(below(random, 30), () => (random() < 0.1 ? Infinity : below(random, 1 + (seed % 40))));
    const count = below(random, scores.length + 3);
    const pinned = [...scores.keys()].filter(() => random() < 0.1);
    const best = [...scores.keys()].sort((one, other) => scores[other] - scores[one] || 0).slice(0, count);
    const expected = [...new Set([...best, ...pinned])].sort((one, other) => one - other);
    expect(highestOf(Float64Array.from(scores), count, pinned)).toEqual(expected);
  }
});
