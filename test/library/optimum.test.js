// The default reaches the optimum where it is known.
import { describe, expect, it } from 'vitest';
import { curves, design, features, fromValue, maximize, reach } from '../../src/index.ts';
import { ENGINES } from '../support/expectations.js';
import { curvesValue, reachAtLeastValue, sum } from '../support/formulas.js';
import { limitedProblem, limitsOf } from '../support/limited.js';
import { MIXES, MULTICOVERS, OBJECTIVES } from '../support/objectives.js';
import { below, forAll, seeded, seeds, times } from '../support/random.js';
import { digits, flights } from '../support/samples.js';
import { assertOptimal, checkRun } from '../support/verdicts.js';

it.each([...OBJECTIVES, ...MULTICOVERS, ...MIXES])('solves tiny problems exactly: $name', (entry) => {
  const property = ({ seed }) => {
    const random = seeded(~seed);
    const problem = limitedProblem(entry, limitsOf(below(random, 256) & below(random, 256)), seed);
    const result = checkRun(problem, {});
    if (result) assertOptimal(problem, result);
  };
  forAll(10, { seed: seeds }, property, entry.name.length);
});

/** The optimum of independent curves, by dynamic programming over whole cents. */
function pricedOptimum(items, budget) {
  let best = new Float64Array(budget + 1);
  for (const item of items) {
    const before = best;
    best = new Float64Array(budget + 1).fill(Number.NEGATIVE_INFINITY);
    for (let count = item.min; count <= item.cap && count * item.cents <= budget; count++) {
      const [value, price] = [curvesValue([{ item, count }]), count * item.cents];
      for (let spent = price; spent <= budget; spent++)
        best[spent] = Math.max(best[spent], before[spent - price] + value);
    }
  }
  return best[budget];
}

it('fits curves with prices and floors to within 0.1% of dynamic programming', () => {
  forAll(16, { seed: seeds }, ({ seed }) => {
    const random = seeded(seed);
    const items = times(3 + below(random, 30), () => ({
      ...{ max: 50 + 900 * random(), half: 2 + 25 * random(), shape: 0.7 + 4 * random() },
      ...{ cents: 20 + below(random, 400), min: random() < 0.2 ? below(random, 6) : 0, cap: 5 + below(random, 50) },
    }));
    const budget = sum(items, ({ min, cents }) => min * cents) + below(random, 20_000);
    const terms = { cost: ({ cents }) => cents / 100, min: ({ min }) => min, cap: ({ cap }) => cap };
    const { value, upperBound } = maximize(items, { objective: curves(), budget: budget / 100, ...terms });
    const optimum = pricedOptimum(items, budget);
    expect(value).toBeGreaterThanOrEqual(0.999 * optimum);
    expect(value).toBeLessThanOrEqual(optimum * (1 + 1e-12));
    expect(upperBound).toBeGreaterThanOrEqual(optimum * (1 - 1e-12));
  });
});

describe.each(ENGINES)('where greedy falls short, on %s', (engine) => {
  it('covers 97 and 98 targets with 39 and 40 of a hundred sets', () => {
    const sets = times(100, (at) => ({
      targets: [at, Math.floor(at ** 2 / 7), Math.floor(at ** 3 / 11)].map((target) => target % 101),
    }));
    const covered = (budget) => maximize(sets, { objective: reach(), budget, cap: 1, engine }).value;
    expect([39, 40].map(covered)).toEqual([97, 98]);
  });

  it.each([
    ['a callback', fromValue(reachAtLeastValue(2))],
    ['atLeast', reach({ atLeast: 2 })],
  ])('finds units that gain only together, with %s', (_, objective) => {
    const sets = [{ targets: [1, 2] }, { targets: [1, 2] }, { targets: [3] }];
    expect(maximize(sets, { objective, budget: 3, cap: 1, engine }).value).toBe(2);
    // Too many to enumerate: 40 sets that share nothing, and two pairs among them.
    const many = times(40, (at) => ({ targets: [at, 100 + at] }));
    expect(maximize([...many, many[7], many[30]], { objective, budget: 4, cap: 1, engine }).value).toBe(4);
  });

  const factorial = (factors) =>
    times(2 ** factors, (row) => [1, ...times(factors, (bit) => ((row >> bit) & 1) * 2 - 1)]);
  const designed = (factors, budget) =>
    maximize(factorial(factors), { objective: design({ prior: 100 }), budget, engine });

  it('finds the best design for 4 factors in 5 runs', () => {
    // Its XᵀX is 4·I + J, with the eigenvalues 9, 4, 4, 4 and 4.
    expect(designed(4, 5).value).toBeCloseTo(500 - 1 / 9.01 - 4 / 4.01, 9);
  });

  it('finds an orthogonal design for 7 factors in 8 runs', () => {
    expect(designed(7, 8).facts.variance).toBeCloseTo(8 / 8.01, 9);
  });
});

it.each([
  ['reach', flights, { objective: reach(), budget: 30, cap: 1 }],
  ['features', digits, { objective: features(), budget: 40 }],
])('ranks the allocation of %s, best gain first', (_, items, options) => {
  const gains = maximize(items, options).allocation.map(({ gain }) => gain);
  expect(gains).toEqual(gains.toSorted((first, second) => second - first));
});
