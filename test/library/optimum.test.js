// The default reaches the optimum where it is known.

import { curves, design, features, fromValue, maximize, reach } from 'allot';
import { describe, expect, it } from 'vitest';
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

const NONE = Number.NEGATIVE_INFINITY;

/** `best` has the most value at each exact spend, in cents. This adds one of `choices`, each a [price, value]. */
function withOneOf(best, choices) {
  const after = best.map(() => NONE);
  for (const [price, value] of choices) {
    for (let spent = price; spent < best.length; spent++) {
      after[spent] = Math.max(after[spent], best[spent - price] + value);
    }
  }
  return after;
}

/** The optimum of independent curves, by dynamic programming over whole cents. `limits` has each group's range. */
function pricedOptimum(items, budget, limits) {
  const nothing = new Float64Array(budget + 1).fill(NONE, 1);
  const choicesOf = (item) =>
    times(item.cap - item.min + 1, (more) => item.min + more).map((count) => [
      count * item.cents,
      curvesValue([{ item, count }]),
    ]);
  const spentOn = (group) =>
    items.filter((item) => item.group === group).reduce((best, item) => withOneOf(best, choicesOf(item)), nothing);
  let best = spentOn(null);
  for (const [group, [least, most]] of Object.entries(limits)) {
    const fits = ([spent, value]) => spent >= least && spent <= most && value > NONE;
    best = withOneOf(best, [...spentOn(group).entries()].filter(fits));
  }
  return Math.max(...best);
}

function pricedCurve(random, dearest) {
  return {
    ...{ max: 50 + 900 * random(), half: 2 + 25 * random(), shape: 0.7 + 4 * random(), group: null },
    ...{ cents: 20 + below(random, dearest), min: random() < 0.2 ? below(random, 6) : 0, cap: 5 + below(random, 50) },
  };
}

function expectNearOptimum(items, budget, limits = {}) {
  const side = (end) => Object.fromEntries(Object.entries(limits).map(([group, range]) => [group, range[end] / 100]));
  const { value, upperBound } = maximize(items, {
    ...{ objective: curves(), budget: budget / 100 },
    ...{ cost: ({ cents }) => cents / 100, min: ({ min }) => min, cap: ({ cap }) => cap },
    groups: { of: ({ group }) => group, min: side(0), max: side(1) },
  });
  const optimum = pricedOptimum(items, budget, limits);
  expect(value).toBeGreaterThanOrEqual(0.999 * optimum);
  expect(value).toBeLessThanOrEqual(optimum * (1 + 1e-12));
  expect(upperBound).toBeGreaterThanOrEqual(optimum * (1 - 1e-12));
  expect(upperBound).toBeLessThanOrEqual(optimum * 1.003);
}

const floorsOf = (items) => sum(items, ({ min, cents }) => min * cents);

describe('curves come within 0.1% of dynamic programming', () => {
  it('with prices and floors', () => {
    forAll(16, { seed: seeds }, ({ seed }) => {
      const random = seeded(seed);
      const items = times(3 + below(random, 30), () => pricedCurve(random, 400));
      expectNearOptimum(items, floorsOf(items) + below(random, 20_000));
    });
  });

  it('with a minimum for a poor group, and a maximum for a rich one', () => {
    // With the first three seeds, the best plan meets a limit to the cent.
    for (const seed of [-1978566971, 191, 230, ...times(20, (at) => at)]) {
      const random = seeded(seed);
      const some = (group, scale) =>
        times(2 + below(random, 5), () => pricedCurve(random, 80)).map((item) => ({
          ...{ ...item, group },
          ...{ max: scale * item.max, cap: item.cap + 20 },
        }));
      const [poor, rich, others] = [some('poor', 0.2), some('rich', 3), some(null, 1)];
      const items = [...poor, ...rich, ...others];
      const least = 100 + below(random, 900);
      const budget = floorsOf(items) + least + 200 + below(random, 3000);
      const limits = { poor: [least, budget], rich: [0, floorsOf(rich) + below(random, 1500)] };
      expectNearOptimum(items, budget, limits);
    }
  });
});

it('bounds a few S-curves closely, though their costs share no divisor', () => {
  forAll(60, { seed: seeds }, ({ seed }) => {
    const random = seeded(seed);
    const scale = 10 ** (12 * random() - 6);
    const items = times(4, (at) => ({
      ...{ max: 50 + 900 * random(), half: 3 + 8 * random(), shape: 2 + 4 * random() },
      ...{ cost: scale * (1 + 2 * random()), group: at < 2 ? 'tv' : null },
    }));
    const [budget, least, most] = [40 + 15 * random(), 10 * random(), 14 + 30 * random()].map((one) => scale * one);
    const spentOn = (picks) => sum(picks, ({ item, count }) => item.cost * count);
    let optimum = 0;
    for (let code = 0; code < 14 ** 4; code++) {
      const picks = items.map((item, at) => ({ item, count: Math.floor(code / 14 ** at) % 14 }));
      const onTv = spentOn(picks.slice(0, 2));
      if (spentOn(picks) <= budget && onTv >= least && onTv <= most) optimum = Math.max(optimum, curvesValue(picks));
    }
    const groups = { of: ({ group }) => group, min: least, max: most };
    const { upperBound } = maximize(items, { objective: curves(), budget, cap: 13, cost: ({ cost }) => cost, groups });
    expect(upperBound).toBeGreaterThanOrEqual(optimum);
    expect(upperBound).toBeLessThanOrEqual(1.01 * optimum);
  });
});

const factorial = (factors) =>
  times(2 ** factors, (row) => [1, ...times(factors, (bit) => ((row >> bit) & 1) * 2 - 1)]);

it.each([100_000, 3000])('bounds lumps closely where each group has room for one, at a budget of %d', (budget) => {
  const items = times(240, (at) => ({
    group: at % 12,
    cents: 10_100 + 101 * ((7 * at) % 13),
    top: 50 + ((37 * at) % 41),
  }));
  // The least spend for each value, with at most one lump of four units from each group.
  let least = new Map([[0, 0]]);
  for (let group = 0; group < 12; group++) {
    const next = new Map(least);
    for (const { cents, top } of items.filter((item) => item.group === group))
      for (const [value, spend] of least)
        next.set(value + top, Math.min(next.get(value + top) ?? 1e9, spend + 4 * cents));
    least = next;
  }
  const optimum = Math.max(...[...least].filter(([, spend]) => spend <= 100 * budget).map(([value]) => value));
  const { value, upperBound } = maximize(
    items.map((item) => ({ ...item, values: [0, 0, 0, item.top] })),
    { objective: curves(), budget, cost: ({ cents }) => cents / 100, groups: { of: ({ group }) => group, max: 700 } },
  );
  expect(value).toBeGreaterThan(0.99 * optimum);
  expect(upperBound).toBeGreaterThanOrEqual(optimum);
  expect(upperBound).toBeLessThan(1.01 * optimum);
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

it.each(['A', 'D'])('finds an orthogonal design for 11 factors in 12 runs, by criterion %s', (criterion) => {
  const { allocation } = maximize(factorial(11), { objective: design({ criterion }), budget: 12 });
  const product = (one, other) => sum(allocation, ({ item, count }) => count * item[one] * item[other]);
  const identityTimes12 = times(12, (one) => times(12, (other) => (one === other ? 12 : 0)));
  expect(times(12, (one) => times(12, (other) => product(one, other)))).toEqual(identityTimes12);
});

it.each([
  ['reach', flights, { objective: reach(), budget: 30, cap: 1 }],
  ['features', digits, { objective: features(), budget: 40 }],
])('ranks the allocation of %s, best gain first', (_, items, options) => {
  const gains = maximize(items, options).allocation.map(({ gain }) => gain);
  expect(gains).toEqual(gains.toSorted((first, second) => second - first));
});
