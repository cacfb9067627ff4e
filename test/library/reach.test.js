import { maximize, reach } from 'allot';
import { describe, expect, it } from 'vitest';
import { ENGINES, expectClose, expectRefusal } from '../support/expectations.js';
import { seeded, times } from '../support/random.js';

describe.each(ENGINES)('on %s, atLeast', (engine) => {
  const bestValue = (item, atLeast, budget) =>
    maximize([item], { objective: reach({ atLeast }), budget, engine }).value;

  it('counts repeated units, and a target listed twice, as further hits', () => {
    expect(bestValue({ targets: [1, 2] }, 3, 3)).toBe(2);
    expect(bestValue({ targets: [1, 2] }, 3, 2)).toBe(0);
    expect(bestValue({ targets: [1, 2, 1] }, 2, 1)).toBe(1);
    // Of the 32 outcomes of five coins, 16 have three heads or more.
    expectClose(bestValue({ targets: ['a'], probabilities: [0.5] }, 3, 5), 0.5);
  });

  it('keeps the precision of tiny probabilities over a huge count', () => {
    // The hits are Poisson, with a mean of 1e-3.
    const mean = 1e-3;
    const twiceOrMore = Math.exp(-mean) * (mean ** 2 / 2 + mean ** 3 / 6 + mean ** 4 / 24 + mean ** 5 / 120);
    expectClose(bestValue({ targets: [0], probabilities: [1e-15] }, 2, 1e12), twiceOrMore);
  });
});

it('atLeast is a small whole number, and 1 is plain reach', () => {
  for (const atLeast of [0, 1.5, '2', 33, null]) {
    expectRefusal(() => reach({ atLeast }), { code: 'option', option: 'atLeast' }, /whole number from 1 to 32/);
  }
  expect(reach({ atLeast: 1 }).settings()).toEqual({ weights: null });
  expect([1, 2].map((atLeast) => reach({ atLeast }).gamma)).toEqual([1, null]);
});

it('proves the optimum of likely edges that do not overlap', () => {
  const random = seeded(8);
  const items = times(1000, (item) => {
    const targets = times(1 + (item % 8), (edge) => 8 * item + edge);
    return { targets, probabilities: targets.map(() => 0.7 + 0.29 * random()) };
  });
  const alone = items.map(({ probabilities }) => probabilities.reduce((total, one) => total + one));
  const optimum = alone
    .sort((one, other) => other - one)
    .slice(0, 300)
    .reduce((total, one) => total + one);
  const { value, upperBound } = maximize(items, { objective: reach(), budget: 300, cap: 1 });
  expect(value).toBeCloseTo(optimum, 9);
  expect(upperBound).toBeGreaterThanOrEqual(value);
  expect(upperBound).toBeLessThan(1.005 * optimum);
});
