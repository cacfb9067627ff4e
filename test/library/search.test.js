// The final solve beyond tiny problems: branch and bound, the least spend for a target, tight groups, and its work.

import { curves, features, maximize, reach, score } from 'allot';
import { describe, expect, it } from 'vitest';
import { sum } from '../support/formulas.js';
import { brokenLimit, limitedProblem, limitsOf } from '../support/limited.js';
import { MIXES, MULTICOVERS, OBJECTIVES } from '../support/objectives.js';
import { below, forAll, seeded, seeds, times } from '../support/random.js';
import { assertOptimal, checkEngines, checkRun, countsOf } from '../support/verdicts.js';

const ENTRIES = [...OBJECTIVES, ...MULTICOVERS, ...MIXES];
const SMALL = { items: [10, 3], units: 6, cheapest: 7, cap: 2 };
/** At this effort only 200 allocations count as tiny, so problems that can be enumerated quickly go the longer way. */
const LOW = { effort: 0.05 };

const subsetsOf = (list) => times(2 ** list.length, (mask) => list.filter((_, at) => (mask >> at) & 1));
const costOf = (items) => sum(items, ({ cost }) => cost);
const covered = (items) => new Set(items.flatMap(({ targets }) => targets)).size;
const priced = { cap: 1, cost: ({ cost }) => cost };

describe('small problems', () => {
  it.each(ENTRIES)('get a true bound, and the optimum where it is proven: $name', (entry) => {
    const property = ({ seed }) => {
      const random = seeded(~seed);
      const problem = limitedProblem(entry, limitsOf(below(random, 256) & below(random, 256)), seed, SMALL);
      const result = checkEngines(problem, LOW);
      if (result?.proven === 1) assertOptimal(problem, result);
    };
    forAll(2, { seed: seeds }, property, entry.name.length);
  });

  it.each([1, 2, 3])('get the optimum of 16 sets with atLeast 3, and prove it: seed %d', (seed) => {
    const random = seeded(seed);
    const sets = times(16, () => ({
      cost: 1 + below(random, 9),
      targets: [...new Set(times(2 + below(random, 6), () => below(random, 24)))],
    }));
    const thrice = (chosen) => {
      const hits = new Uint8Array(24);
      return sum(chosen, ({ targets }) => targets.filter((target) => ++hits[target] === 3).length);
    };
    const optimum = subsetsOf(sets).reduce(
      (most, some) => (costOf(some) > 40 ? most : Math.max(most, thrice(some))),
      0,
    );
    const result = maximize(sets, { objective: reach({ atLeast: 3 }), budget: 40, ...priced });
    expect(result).toMatchObject({ value: optimum, upperBound: optimum });
  });

  it('get the optimum where three groups must each spend an exact sum', () => {
    const random = seeded(4);
    const sets = times(33, (at) => ({
      ...{ group: `g${at % 3}`, cost: 3 + below(random, 58) },
      targets: times(1 + below(random, 12), () => below(random, 150)),
    }));
    const [first, second, third] = times(3, (own) =>
      subsetsOf(sets.filter(({ group }) => group === `g${own}`)).filter((some) => costOf(some) === 100),
    );
    const values = first.flatMap((a) => second.flatMap((b) => third.map((c) => covered([...a, ...b, ...c]))));
    const groups = { of: ({ group }) => group, min: 100, max: 100 };
    const result = maximize(sets, { objective: reach(), budget: 300, groups, ...priced });
    expect(result).toMatchObject({ value: Math.max(...values), proven: 1 });
  });
});

describe('under a target', () => {
  it.each(ENTRIES)('no unit is needless, even with no search: $name', (entry) => {
    const property = ({ seed }) => {
      const limits = [...limitsOf(seed & 31), 'cost', 'target'];
      const problem = limitedProblem(entry, limits, seed, { ...SMALL, items: [6, 3] });
      const result = checkRun(problem, { effort: seed & 32 ? 0.001 : 0 });
      const counts = result ? countsOf(problem, result) : [];
      for (const { index } of result?.allocation ?? []) {
        const fewer = counts.with(index, counts[index] - 1);
        if (brokenLimit(problem, fewer) !== undefined || problem.target === undefined) continue;
        const picks = problem.items.map((item, at) => ({ item, count: fewer[at] })).filter(({ count }) => count > 0);
        expect(problem.f(picks)).toBeLessThan(problem.target + problem.tolerance);
      }
    };
    forAll(4, { seed: seeds }, property, entry.name.length);
  });

  it('a cover of 100 separate modules is within 0.5% of the least', () => {
    const random = seeded(5);
    const modules = times(100, (module) =>
      times(9, () => ({
        cost: 1 + below(random, 200),
        targets: times(2 + below(random, 5), () => 10 * module + below(random, 10)),
      })),
    );
    const least = sum(modules, (tests) => {
      const covers = subsetsOf(tests).filter((some) => covered(some) === covered(tests));
      return Math.min(...covers.map(costOf));
    });
    const tests = modules.flat();
    const { allocation, spent } = maximize(tests, {
      objective: reach(),
      budget: 1e6,
      target: covered(tests),
      ...priced,
    });
    expect(covered(allocation.map(({ item }) => item))).toBe(covered(tests));
    expect(spent).toBeLessThanOrEqual(1.005 * least);
  });
});

it.each([
  ['rising', 73, 3, 8, 9],
  ['unsorted', 180, 15, 15, 40],
])('fills tight groups from a long %s stream', (order, budget, min, max, dearest) => {
  const random = seeded(6);
  const items = times(12_000, (at) => {
    const cost = 2 + below(random, dearest - 1);
    return { cost, group: `g${at % 12}`, worth: cost ** 1.3 * (1 + 0.3 * (at % 12)) * random() };
  });
  if (order === 'rising') items.sort((one, other) => one.worth / one.cost - other.worth / other.cost);
  // The most worth at each exact spend, by dynamic programming.
  const nothing = (most) => times(most + 1, (spent) => (spent ? Number.NEGATIVE_INFINITY : 0));
  let best = nothing(budget);
  for (let own = 0; own < 12; own++) {
    const ofGroup = nothing(max);
    for (const { cost, worth } of items.filter(({ group }) => group === `g${own}`))
      for (let spent = max; spent >= cost; spent--)
        ofGroup[spent] = Math.max(ofGroup[spent], ofGroup[spent - cost] + worth);
    const ways = (spent) =>
      ofGroup.map((worth, part) => (part < min || part > spent ? -Infinity : best[spent - part] + worth));
    best = best.map((_, spent) => Math.max(...ways(spent)));
  }
  const groups = { of: ({ group }) => group, min, max };
  const { value, upperBound } = maximize(items, { objective: score(({ worth }) => worth), budget, groups, ...priced });
  expect(value).toBeGreaterThan(0.99 * Math.max(...best));
  expect(upperBound).toBeGreaterThanOrEqual(Math.max(...best));
});

describe('a small input asks for a bounded number of gains', () => {
  const edges = (random) => ({
    targets: times(6, () => below(random, 20)),
    probabilities: times(6, () => 0.01 * random()),
  });
  const KINDS = [
    ['atLeast', reach({ atLeast: 3 }), edges],
    ['S-curves', curves(), (random) => ({ max: 900 * random(), half: 5 + 200 * random(), shape: 1 + 3 * random() })],
    ['features', features(), (random) => times(4, random)],
  ];

  const CASES = KINDS.flatMap(([name, ...rest]) => [false, true].map((hasLimits) => [name, hasLimits, ...rest]));

  it.each(CASES)('%s, with limits: %s', (name, hasLimits, objective, itemOf) => {
    const property = ({ seed }) => {
      const random = seeded(seed);
      const items = times(random() < 0.5 ? 8 : 20, () => itemOf(random));
      const prices = items.map(() => (50 + below(random, 8950)) / 100);
      const budget = 10 ** (3 + below(random, 4));
      const options = { objective, budget, cost: (_, at) => prices[at] };
      if (random() < 0.4) options.groups = { of: (_, at) => `g${at % 2}`, min: 20, max: 0.6 * budget };
      const uses = items.map(() => below(random, 100));
      const limits = [
        { use: (_, at) => uses[at], max: budget * (0.5 + random()) },
        { of: (_, at) => at % 3, use: 1, min: 1 },
      ];
      if (hasLimits) options.limits = limits;
      const most = maximize(items, options);
      const least = maximize(items, { ...options, target: most.value * (0.1 + 0.89 * random()) });
      expect(most.stats.queries).toBeLessThan(5e5);
      expect(least.stats.queries).toBeLessThan(1e6);
    };
    forAll(2, { seed: seeds }, property, name.length);
  });
});
