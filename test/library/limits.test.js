// Costs, floors, groups, a start, targets and rates, in every combination, against enumeration.

import { createMaximizer, curves, features, frontier, maximize, merge, reach, score } from 'allot';
import { describe, expect, it } from 'vitest';
import { ENGINES, expectRefusal, fed, PAPER } from '../support/expectations.js';
import { LIMITS, limitedProblem, limitsOf, SIZES } from '../support/limited.js';
import { MIXES, MULTICOVERS, OBJECTIVES } from '../support/objectives.js';
import { below, seeded, times } from '../support/random.js';
import { some } from '../support/tiers.js';
import { checkEngines, checkFrontier, checkMerge, checkResume } from '../support/verdicts.js';

const ENTRIES = [...OBJECTIVES, ...MULTICOVERS, ...MIXES];
/** `effort: 0.001` leaves a pool of 4 items. */
const SETTINGS = [{}, { effort: 0.001 }, { effort: 0 }, { algorithm: 'shortlist' }, { algorithm: 'greedy' }];

/** Every combination of limits once, with the objectives and settings in turn. Returns how many had an answer. */
function forEachCombination(round, check) {
  let answered = 0;
  for (let code = 0; code < 2 ** LIMITS.length; code++) {
    const seed = 1000 * round + code;
    const random = seeded(~seed);
    const [entry, settings] = [ENTRIES[seed % ENTRIES.length], SETTINGS[below(random, SETTINGS.length)]];
    const problem = limitedProblem(
      entry,
      limitsOf(code),
      seed,
      [SIZES.tiny, SIZES.short, SIZES.short, SIZES.long][below(random, 4)],
    );
    try {
      check(problem, settings, random);
    } catch (cause) {
      throw new Error(`seed ${seed}: ${entry.name}, ${problem.limits}, ${JSON.stringify(settings)}`, { cause });
    }
    if (problem.points.length > 0) answered++;
  }
  return answered;
}

describe('under every combination of limits', () => {
  const cutOf = ({ items }, random) => below(random, items.length + 1);
  it.each(
    some([
      ['both engines give one true answer', 1, (problem, settings) => checkEngines(problem, settings)],
      [
        'a run resumes exactly',
        2,
        (problem, settings, random) => checkResume(problem, settings, cutOf(problem, random)),
      ],
      [
        'three shards merge to a true answer',
        3,
        (problem, settings, random) => {
          const cuts = times(2, () => cutOf(problem, random)).sort((first, second) => first - second);
          checkMerge(problem, settings, cuts, random() < 0.5);
        },
      ],
      [
        'a frontier is true at each budget, and never falls',
        4,
        (problem, settings, random) =>
          checkFrontier(problem, settings, [...times(2, () => 1 + below(random, problem.budget)), problem.budget]),
      ],
    ]),
  )('%s', (_, round, check) => {
    // Random limits often clash, and then the refusal is checked. Most problems should still have an answer.
    expect(forEachCombination(round, check)).toBeGreaterThan(128);
  });
});

const worth = score((item) => item.worth);
const countsOf = ({ allocation }) => Object.fromEntries(allocation.map(({ index, count }) => [index, count]));

it('a target keeps a floor, where the least spend is no multiple of the costs', () => {
  const items = [
    { worth: 9, group: 'a' },
    { worth: 8, floor: 1 },
  ];
  const groups = { of: (item) => item.group, min: { a: 0.8 }, max: 2.5 };
  const options = { objective: worth, budget: 4.7, cap: 2, cost: () => 1, min: (item) => item.floor ?? 0, groups };
  for (const effort of [0, 1])
    expect(countsOf(maximize(items, { ...options, target: 1, effort }))).toEqual({ 0: 1, 1: 1 });
});

describe.each(ENGINES)('money, on %s', (engine) => {
  const unitsFor = (budget, cost) =>
    maximize([{ worth: 1 }], { objective: worth, budget, cost, cap: Number.POSITIVE_INFINITY, engine }).used;

  it('fits three units at 0.1 in 0.3', () => {
    expect(unitsFor(0.3, 0.1)).toBe(3);
  });

  it('buys what whole cents would, up to a thousand million', () => {
    const random = seeded(5);
    for (let round = 0; round < 60; round++) {
      const [cents, units] = [1 + below(random, 10_000), 1 + below(random, 10 ** (1 + (round % 7)))];
      expect(unitsFor((cents * units) / 100, cents / 100)).toBe(units);
      expect(unitsFor((cents * units - 1) / 100, cents / 100)).toBe(units - 1);
    }
  });
});

describe.each(SETTINGS)('a long stream with %j', (settings) => {
  const items = times(3000, (at) => ({ worth: 1 + ((at * 7919) % 1000), group: 'rich' }));
  const options = { objective: worth, budget: 10, ...settings };

  it('pays a floor that comes last', () => {
    const min = (item) => (item.worth === 0 ? 3 : 0);
    const result = maximize([...items, { worth: 0 }], { ...options, min, cap: 3 });
    expect([countsOf(result)[3000], result.used]).toEqual([3, 10]);
  });

  it('fills the minimum of a group that first appears at the end', () => {
    const late = times(4, (at) => ({ worth: at / 10, group: 'poor' }));
    const result = maximize([...items, ...late], { ...options, groups: { of: (item) => item.group, min: 2 } });
    const poor = result.allocation.filter(({ item }) => item.group === 'poor').map(({ index }) => index);
    expect([poor.sort(), result.used]).toEqual([[3002, 3003], 10]);
  });

  it("keeps the cheap way to a group's minimum, which is all that a late floor leaves", () => {
    const plain = { worth: 0.01, group: 'rich', price: 1 };
    const stream = [...items.with(1500, plain), { worth: 0, group: null, price: 9, least: 1 }];
    const terms = { cost: (item) => item.price ?? 4, min: (item) => item.least ?? 0 };
    const groups = { of: (item) => item.group, min: 1 };
    const result = maximize(stream, {
      ...options,
      objective: features({ vector: (item) => [item.worth] }),
      ...terms,
      groups,
    });
    expect(countsOf(result)).toEqual({ 1500: 1, 3000: 1 });
  });

  it('spends on the poor group what the rich one may not take', () => {
    const mixed = items.map((item, at) => (at % 10 === 5 ? { worth: item.worth / 1e4, group: 'poor' } : item));
    const result = maximize(mixed, { ...options, groups: { of: (item) => item.group, max: { rich: 4 } } });
    expect([result.allocation.filter(({ item }) => item.group === 'rich').length, result.used]).toEqual([4, 10]);
  });

  it('shares one group limit among shards', () => {
    const limited = { ...options, groups: { of: (item) => item.group, max: 4 } };
    const shards = times(3, (shard) => fed(items.slice(1000 * shard, 1000 * (shard + 1)), limited).snapshot());
    expect(merge(shards, limited).used).toBe(4);
  });
});

describe('a larger budget never gets less', () => {
  const sets = times(100, (at) => ({
    targets: [at, Math.floor(at ** 2 / 7), Math.floor(at ** 3 / 11)].map((target) => target % 101),
  }));

  it.each([0, 1])('along a frontier, at effort %d', (effort) => {
    const budgets = times(8, (step) => 36 + step);
    const values = frontier(sets, { objective: reach(), cap: 1, budgets, effort }).map(({ value }) => value);
    expect(values).toEqual(values.toSorted((first, second) => first - second));
  });

  it.each([0, 1])('and a higher target never costs less, at effort %d', (effort) => {
    const results = times(7, (step) => maximize(sets, { objective: reach(), budget: 60, target: 93 + step, effort }));
    const spent = results.map((result) => result.spent);
    expect(spent).toEqual(spent.toSorted((first, second) => first - second));
    for (const [step, { value }] of results.entries()) expect(value).toBeGreaterThanOrEqual(93 + step);
  });
});

describe('limits that are wrong, or cannot be met', () => {
  const items = [{ values: [5, 8] }, { values: [3, 4] }];
  const run = (options) => () => maximize(items, { objective: curves(), budget: 4, cap: 2, ...options });
  const second = (bad, good) => (_, index) => (index === 1 ? bad : good);
  const of = second('tv', 'radio');

  it.each([0, -1, Number.NaN, undefined, '2'])('refuses a cost of %j, and names the item', (cost) => {
    expectRefusal(run({ cost: second(cost, 1) }), { code: 'item', position: 1 }, /cost must be a number above 0/);
  });

  it.each([
    ['a floor above the cap', { min: second(5, 0) }, { position: 1, shortfall: 3 }],
    ['floors beyond the budget', { min: 2, cost: 1.1 }, { shortfall: 0.4 }],
    ["floors beyond a group's limit", { min: 2, groups: { of, max: { tv: 1.5 } } }, { group: 'tv', shortfall: 0.5 }],
    ['a minimum that the items cannot fill', { groups: { of, min: { tv: 3 } } }, { group: 'tv', shortfall: 1 }],
    ['a minimum for a group with no items', { groups: { of, min: { web: 1 } } }, { group: 'web', shortfall: 1 }],
    ['minimums beyond the budget', { budget: 3, groups: { of, min: 2 } }, { shortfall: 1 }],
  ])('refuses %s, with the shortfall', (_, options, fields) => {
    expectRefusal(run(options), { code: 'infeasible', ...fields }, String(fields.shortfall));
  });

  it('gives the best it can for a target out of reach, and says so', () => {
    const { value, notes } = run({ target: 15 })();
    expect(value).toBe(12);
    expect(notes).toContainEqual(expect.objectContaining({ shortfall: 3 }));
  });

  it('lets a partial result lack a minimum that later items fill', () => {
    const maximizer = createMaximizer({ objective: curves(), budget: 2, groups: { of, min: { tv: 1 } } });
    maximizer.push(items[0]);
    expect(maximizer.result({ partial: true }).notes).toContainEqual(expect.objectContaining({ group: 'tv' }));
    maximizer.push(items[1]);
    expect(countsOf(maximizer.result())).toEqual({ 0: 1, 1: 1 });
  });

  it.each(PAPER)('%s refuses what it cannot honour, and names auto', (algorithm) => {
    for (const limit of [
      { cost: second(2, 1) },
      { min: 1 },
      { groups: { of, max: 1 } },
      { target: 1 },
      { minRate: 1 },
    ]) {
      expectRefusal(run({ algorithm, ...limit }), { code: 'option' }, /auto/);
    }
  });
});
