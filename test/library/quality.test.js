import { createMaximizer, curves, features, fromValue, matrix, maximize, reach } from 'allot';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { separableOptimum } from '../support/brute-force.js';
import { JOBS, ORDERS } from '../support/datasets.js';
import { ALGORITHMS, ENGINES, expectProofsHold, expectSound, NEARLY } from '../support/expectations.js';
import { curvesValue, featuresValue, sum } from '../support/formulas.js';
import { bentFamily, smallInstance } from '../support/instances.js';
import { itemsFor, OBJECTIVES } from '../support/objectives.js';
import { forAll, seeded, seeds, times } from '../support/random.js';
import { some, THOROUGH } from '../support/tiers.js';

describe.each(JOBS)('$name', (job) => {
  const goal = job.greedy ?? job.optimum;

  it.runIf(THOROUGH).each(ENGINES)('greedy on %s gives the known value', (engine) => {
    const { value } = maximize(job.items, { ...job.options, algorithm: 'greedy', engine });
    if (job.greedy) expect(value).toBeCloseTo(job.greedy, 6);
    else expect(value / job.optimum).toBeGreaterThanOrEqual(0.99);
  });

  // The default engine will do: engines.test.js holds the two to the same results.
  it.each(some(Object.keys(ORDERS)))('the default reaches 99 percent in %s order, and spends the budget', (order) => {
    const { value, used, upperBound } = maximize(ORDERS[order](job), job.options);
    expect(value / goal).toBeGreaterThanOrEqual(0.99);
    expect(used).toBe(job.options.budget);
    if (upperBound !== null) expect(upperBound).toBeGreaterThanOrEqual(goal);
  });
});

it('reaches 99% of the exact optimum on other S-shaped curves, in every order', () => {
  forAll(6, { seed: seeds }, ({ seed }) => {
    const random = seeded(seed);
    const items = times(150, () => ({ max: 50 + 900 * random(), half: 3 + 30 * random(), shape: 0.7 + 4 * random() }));
    const limits = { budget: 400, cap: 60 };
    const optimum = separableOptimum({ items, ...limits, f: curvesValue });
    for (const arrange of Object.values(ORDERS)) {
      const stream = arrange({ items, worth: (item) => curvesValue([{ item, count: 1 }]) });
      expect(maximize(stream, { objective: curves(), ...limits }).value / optimum).toBeGreaterThanOrEqual(0.99);
    }
  });
});

it.each([
  [150, NEARLY],
  [1500, 0.999],
])('fits a few curves and tables to a budget of up to %d, where greedy does not', (largest, share) => {
  forAll(40, { seed: seeds, engine: fc.constantFrom(...ENGINES) }, ({ seed, engine }) => {
    const random = seeded(seed);
    const hill = () => ({
      max: 200 + 1800 * random(),
      half: largest * (0.02 + 0.4 * random()),
      shape: 1 + 3 * random(),
    });
    const table = () => ({ values: times(12, () => 100 * Math.floor(4 * random())).sort((low, high) => low - high) });
    const items = times(2 + Math.floor(5 * random()), () => (random() < 0.7 ? hill() : table()));
    const limits = { budget: Math.ceil(largest * random()), cap: Math.ceil(largest * random()) };
    const result = maximize(items, { objective: curves(), ...limits, engine });
    expectSound(result, { items, ...limits, f: curvesValue });
    expect(result.value).toBeGreaterThanOrEqual(share * separableOptimum({ items, ...limits, f: curvesValue }));
  });
});

it.each(some([10, 50]))(
  'reaches 99 percent of greedy on other vectors, in every order, with a budget of %d',
  (budget) => {
    const random = seeded(budget);
    const makers = {
      uniform: () => times(8, random),
      'heavy tails': () => times(12, () => (random() < 0.7 ? 0 : random() ** -0.5)),
    };
    const options = { objective: features(), budget };
    for (const [kind, make] of Object.entries(makers)) {
      const job = { items: times(4000, make), worth: (row) => sum(row, Math.sqrt) };
      const offline = maximize(job.items, { ...options, algorithm: 'greedy' }).value;
      for (const [order, arrange] of Object.entries(ORDERS)) {
        expect(maximize(arrange(job), options).value / offline, `${kind}, ${order}`).toBeGreaterThanOrEqual(0.99);
      }
    }
  },
);

it("lets the shortlist's leniency recover from a stream in which every item passed", () => {
  const random = seeded(2);
  const options = { objective: features(), budget: 10 };
  const usual = times(60_000, () => times(8, random));
  const maximizer = createMaximizer({ ...options, algorithm: 'shortlist' });
  const leniency = () => Number(/"leniency":([^,]+)/.exec(maximizer.snapshot())[1]);
  maximizer.pushAll(times(3000, (row) => times(8, () => 1e-12 * 1.003 ** row)));
  const least = leniency();
  maximizer.pushAll(usual);
  expect(least).toBeLessThan(0.01);
  expect(leniency()).toBeGreaterThan(least);
  const offline = maximize(usual, { ...options, algorithm: 'greedy' });
  expect(maximizer.result().value / offline.value).toBeGreaterThanOrEqual(0.99);
});

describe.each(ENGINES)('on %s', (engine) => {
  it('auto keeps the guarantee of the true gamma without being told it', () => {
    forAll(300, { seed: seeds }, ({ seed }) => {
      const instance = smallInstance(bentFamily(seed), seed);
      const { items, f, budget, cap, epsilon, gamma, optimum } = instance;
      const result = maximize(items, { objective: fromValue(f), budget, cap, epsilon, engine });
      expectSound(result, instance);
      expect(result).toMatchObject({ guarantee: null });
      expect(result.value).toBeGreaterThanOrEqual((gamma / ((1 + gamma) * (1 + epsilon))) * optimum * NEARLY);
    });
  });

  it.each(OBJECTIVES)('what each algorithm claims holds against brute force for $name', (one) => {
    forAll(6, { seed: seeds }, ({ seed }) => {
      const { items, budget, cap, epsilon, gamma: exact, optimum } = smallInstance(one, seed);
      // A table that is flat and then rises has no positive gamma.
      const gamma = exact > 0.01 ? exact : undefined;
      for (const algorithm of ALGORITHMS) {
        const result = maximize(items, { objective: one.objective, budget, cap, epsilon, gamma, algorithm, engine });
        expectProofsHold(result, optimum);
        if (algorithm !== 'auto')
          expect(result.upperBound === null).toBe(gamma === undefined || algorithm === 'shortlist');
      }
    });
  });

  it('auto finds the optimum of a rising stream of disjoint items', () => {
    const items = times(2000, (at) => ({ targets: [at] }));
    const objective = reach({ weights: (target) => 1.01 ** target });
    const optimum = sum(times(20, (back) => 1.01 ** (1999 - back)));
    const result = maximize(items, { objective, budget: 20, engine });
    expectProofsHold(result, optimum);
    expect(result.value).toBeGreaterThanOrEqual(optimum * NEARLY);
  });

  it.each(some(OBJECTIVES))('auto leaves budget unspent only when no chosen item gains, for $name', (one) => {
    forAll(4, { seed: seeds, budget: fc.integer({ min: 1, max: 20 }) }, ({ seed, budget }) => {
      const { allocation, used, value } = maximize(itemsFor(one, 25, seed), {
        objective: one.objective,
        budget,
        cap: 4,
        engine,
      });
      const topped = allocation.map(({ item, count }) => ({ item, count: Math.min(4, count + budget - used) }));
      for (const [place, pick] of topped.entries()) {
        expect(one.f(allocation.with(place, pick)) * NEARLY).toBeLessThanOrEqual(value);
      }
    });
  });

  it('greedy breaks ties toward the earlier item, and adds no unit that gains nothing', () => {
    const items = [{ targets: ['a'] }, { targets: ['b', 'c'] }, { targets: ['c', 'b'] }, { targets: ['d'] }];
    const { allocation } = maximize(items, { objective: reach(), budget: 9, algorithm: 'greedy', engine });
    expect(allocation.map(({ index, count }) => [index, count])).toEqual([
      [1, 1],
      [0, 1],
      [3, 1],
    ]);
  });

  it('steps over a first unit that gains nothing', () => {
    const items = [{ values: [1, 2, 3, 4] }, { values: [0, 0, 0, 100] }];
    for (const algorithm of ['auto', 'shortlist', 'greedy']) {
      expect(maximize(items, { objective: curves(), budget: 4, algorithm, engine }).value).toBe(100);
    }
  });

  it.each([1e6, 1e9, 1e12])('splits a budget of %d as calculus does', (budget) => {
    // Σ √(n·x) is largest with n in proportion to x, where it is √(budget · Σ x).
    const sizes = times(30, (at) => 1 + at);
    const items = sizes.map((size, at) => ({ indices: [at], values: [size] }));
    const result = maximize(items, { objective: features(), budget, cap: Infinity, engine });
    expectSound(result, { items, budget, cap: budget, f: featuresValue() });
    expect(result.used).toBe(budget);
    expect(result.value / Math.sqrt(budget * sum(sizes))).toBeGreaterThanOrEqual(0.999);
  });

  it.runIf(THOROUGH)('asks at most 10 times as much for a budget of 1e9 as for 1e4', () => {
    const queriesAt = (budget) => {
      const random = seeded(2);
      const items = times(1000, () => ({
        max: 1000 * random(),
        half: (budget / 200) * (0.1 + random()),
        shape: 0.7 + 3 * random(),
      }));
      const result = maximize(items, { objective: curves(), budget, engine });
      expectSound(result, { items, budget, cap: budget, f: curvesValue });
      expect(result.used).toBe(budget);
      return result.stats.queries;
    };
    expect(queriesAt(1e9)).toBeLessThanOrEqual(10 * queriesAt(1e4));
  });

  it.runIf(THOROUGH)('retains O(budget / epsilon) of a million items whose values keep rising', () => {
    const [budget, epsilon, rows] = [10, 0.25, 10_000];
    const maximizer = createMaximizer({ objective: features(), budget, epsilon, engine, effort: 0.01 });
    const data = new Float64Array(2 * rows);
    for (let start = 0; start < 1e6; start += rows) {
      for (let row = 0; row < rows; row++) data[2 * row + (row % 2)] = Math.exp((start + row) / 1e4);
      maximizer.pushAll(matrix(data, 2));
    }
    const { stats, allocation } = maximizer.result();
    expect(stats.items).toBe(1e6);
    // Rungs hold at most budget · Σ (1 + ε)^−q, and the best allocation, the gate and the buffer a budget or two each.
    // At this effort the reserve holds 40.
    expect(stats.peakRetained).toBeLessThanOrEqual(budget * (1 / epsilon + 6) + 40);
    expect(Math.min(...allocation.map(({ index }) => index))).toBeGreaterThan(990_000);
  });
});
