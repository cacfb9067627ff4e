// An upper bound is never below the optimum, and is close to it.

import { curves, design, diversity, facility, features, maximize, reach } from 'allot';
import { describe, expect, it } from 'vitest';
import { limitedProblem, limitsOf, SIZES } from '../support/limited.js';
import { below, forAll, seeded, seeds, times } from '../support/random.js';
import { channels, digits, flights } from '../support/samples.js';
import { scaledObjectives } from '../support/scaled.js';
import { cases, some } from '../support/tiers.js';
import { checkMerge, checkRun } from '../support/verdicts.js';

/** `effort: 0.001` leaves a reserve of 4 items, and hardly any search. */
const WAYS = {
  'held whole': (problem) => checkRun(problem, {}),
  'with a reserve that is too small': (problem) => checkRun(problem, { effort: 0.001 }),
  'after a second pass': (problem) => checkRun(problem, { effort: 0.001, passes: 2 }),
  'after a merge of cut reserves': (problem) => checkMerge(problem, { effort: 0.001 }, [4], true),
};

describe.each(Object.entries(WAYS))('%s', (_, check) => {
  it.each([1e-9, 1e-3, 1e3, 1e9])('the bound holds at values near %d', (scale) => {
    let bounded = 0;
    for (const [place, entry] of scaledObjectives(scale).entries()) {
      const property = ({ seed }) => {
        const random = seeded(~seed);
        // Each limit is there a quarter of the time.
        const limits = limitsOf(below(random, 256) & below(random, 256));
        if (check(limitedProblem(entry, limits, seed, random() < 0.5 ? SIZES.long : SIZES.short))?.upperBound > 0)
          bounded++;
      };
      forAll(3, { seed: seeds }, property, place + Math.round(100 * Math.log10(scale)));
    }
    expect(bounded).toBeGreaterThan(7 * cases(3));
  });
});

it.each(
  some([
    ['reach', flights, { objective: reach(), budget: 50, cap: 10 }, 0.99],
    ['features', digits, { objective: features(), budget: 100 }, 0.99],
    ['facility', digits.slice(0, 400), { objective: facility({ reference: digits.slice(0, 400) }), budget: 20 }, 0.99],
    ['design', digits, { objective: design({ noise: 25_600 }), budget: 100, cap: 10 }, 0.99],
    ['diversity', digits, { objective: diversity(), budget: 30 }, 0.96],
    ['curves', channels, { objective: curves(), budget: 500, cap: 100 }, 0.99],
  ]),
)('proves nearly all of the optimum for %s on the sample data', (_, items, options, share) => {
  const { value, upperBound, proven } = maximize(items, options);
  expect(proven).toBeCloseTo(value / upperBound, 9);
  expect(proven).toBeGreaterThanOrEqual(share);
});

it('never claims more than all the targets', () => {
  const random = seeded(3);
  const sets = times(1000, () => ({ targets: times(6, () => below(random, 200)) }));
  expect(maximize(sets, { objective: reach(), budget: 45 }).upperBound).toBeLessThanOrEqual(200);
});

it('proves in a second pass what a run with no pool could not in one', () => {
  const options = { objective: features(), budget: 20, effort: 0 };
  const [once, twice] = [1, 2].map((passes) => maximize(digits, { ...options, passes }));
  expect([once.anotherPassHelps, twice.passes]).toEqual([true, 2]);
  expect(twice.value).toBeGreaterThanOrEqual(once.value);
  expect(twice.proven).toBeGreaterThan(Math.max(once.proven, 0.98));
  expect(twice.upperBound).toBeGreaterThanOrEqual(maximize(digits, { ...options, effort: 1 }).value);
});
