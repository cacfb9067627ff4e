// The option `limits`: second resources, counts, and groups that overlap.

import { createMaximizer, curves, features, maximize, score } from 'allot';
import { describe, expect, it } from 'vitest';
import { checkDrifting, driftingProblem } from '../support/drifting.js';
import { PAPER } from '../support/expectations.js';
import { checkOverflowing, checkWhole, GENERAL_ROUTES } from '../support/general.js';
import { below, seeded, sortedBy, times } from '../support/random.js';
import { cases } from '../support/tiers.js';

const worth = score((item) => item.worth);
const countsOf = ({ allocation }) => Object.fromEntries(allocation.map(({ item, count }) => [item.id, count]));

function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
}

it('small problems get the optimum, or an error that names a true conflict', () => {
  const answered = times(cases(500), checkWhole).filter(Boolean);
  expect(answered.length).toBeGreaterThan(cases(500) / 2);
  expect(answered.length).toBeLessThan(cases(500));
});

it.each(Object.keys(GENERAL_ROUTES).map((route, place) => [route, place]))(
  'with a tiny pool, limits and bounds hold after %s',
  async (route, place) => {
    const shares = [];
    for (let turn = 0; turn < cases(50); turn++)
      shares.push(...((await checkOverflowing(100 * place + turn, route)) ?? []));
    // A bound that is far above the optimum would pass with a false certificate too.
    if (!/snapshot|shortlist/.test(route)) expect(shares.some(([, bound]) => bound > 0 && bound < 1.01)).toBe(true);
  },
);

it('a certificate covers what was let go while limits bind in turn, and is mostly close', () => {
  const proven = times(cases(60), checkDrifting).flat().sort();
  expect(proven[proven.length >> 1]).toBeGreaterThan(0.9);
});

it('a further pass finds what a sorted stream has hidden from the first', () => {
  const { items, options } = driftingProblem(8, 3000);
  const limits = [{ use: ({ weight }) => weight + 1, max: 120 }];
  const sorted = sortedBy(items, ({ worth, cost }) => worth / cost);
  const [whole, first, second] = [{}, { effort: 0.05 }, { effort: 0.05, passes: 2 }].map((settings) =>
    maximize(sorted, { ...options, budget: 200, limits, ...settings }),
  );
  expect(first).toMatchObject({
    anotherPassHelps: true,
    upperBound: expect.toSatisfy((bound) => bound >= whole.value),
  });
  expect(second.value).toBe(whole.value);
  expect(second.proven).toBeGreaterThan(first.proven);
});

it('chooses one of each as dynamic programming does, though the budget binds only late in the stream', () => {
  const random = seeded(3);
  const slots = times(120, (slot) =>
    times(4, (at) => ({ slot, cost: 1 + at * (1 + below(random, 4)), worth: Math.sqrt(at + random()) })),
  );
  let best = new Float64Array(401);
  for (const choices of slots) {
    best = best.map((_, left) => Math.max(...choices.map(({ cost, worth }) => (best[left - cost] ?? -1e9) + worth)));
  }
  const limits = [{ of: ({ slot }) => slot, use: 1, min: 1, max: 1 }];
  const result = maximize(slots.flat(), {
    objective: worth,
    budget: 400,
    cost: ({ cost }) => cost,
    limits,
    effort: 0.03,
  });
  expect(result.value).toBeGreaterThan(0.9999 * best[400]);
  expect(result.upperBound).toBeGreaterThanOrEqual(best[400]);
});

it('meets four exact sums at once', () => {
  const random = seeded(1);
  const channels = times(32, (at) => ({
    region: at % 4,
    price: 20 + below(random, 80),
    max: 900 * random(),
    half: 20,
  }));
  const limits = [
    { of: ({ region }) => region, min: 4501, max: 4501 },
    { use: 1, max: 400 },
  ];
  const result = maximize(channels, {
    objective: curves(),
    budget: 20_000,
    cost: ({ price }) => price,
    limits,
    effort: 0.1,
  });
  const spent = times(4, () => 0);
  for (const { item, count } of result.allocation) spent[item.region] += count * item.price;
  expect(spent).toEqual([4501, 4501, 4501, 4501]);
  expect(result.proven).toBeGreaterThan(0.97);
});

it('proves as much where the budget is far too large to bind', () => {
  const random = seeded(2);
  const rows = times(40, () => times(8, () => random() ** 3));
  const limits = [{ use: (_, at) => 1 + (at % 7), max: 3000 }];
  expect(maximize(rows, { objective: features(), budget: 1e12, cap: 1e12, limits }).proven).toBeGreaterThan(0.999);
});

it('plans channels within money and CO2 as enumeration does', () => {
  const channels = [
    { id: 'tv', max: 900, half: 40, co2: 9 },
    { id: 'search', max: 500, half: 25, co2: 1 },
    { id: 'video', max: 700, half: 30, co2: 6 },
    { id: 'radio', max: 250, half: 35, co2: 2 },
  ];
  let best = 0;
  for (let code = 0; code < 39 * 59 * 101; code++) {
    const [tv, video, search] = [code % 39, Math.floor(code / 39) % 59, Math.floor(code / 39 / 59)];
    const radio = Math.min(100 - tv - video - search, Math.floor((350 - 9 * tv - 6 * video - search) / 2));
    const values = [tv, search, video, radio].map(
      (count, at) => (channels[at].max * count) / (count + channels[at].half),
    );
    if (radio >= 0) best = Math.max(best, values[0] + values[1] + values[2] + values[3]);
  }
  const limits = [{ name: 'CO2', use: ({ co2 }) => co2, max: 350 }];
  const result = maximize(channels, { objective: curves(), budget: 100_000, cost: 1000, limits });
  expect(result.value).toBeCloseTo(best, 9);
  expect(result).toMatchObject({ proven: 1, limits: [{ name: 'CO2', group: null, used: 350, min: 0, max: 350 }] });
});

const items = [
  { id: 'a', worth: 9, price: 4, slot: 'x', weight: 5 },
  { id: 'b', worth: 7, price: 2, slot: 'x', weight: 1 },
  { id: 'c', worth: 5, price: 3, slot: 'y', weight: 4 },
  { id: 'd', worth: 1, price: 2, slot: 'y', weight: 0 },
];
const priced = { objective: worth, budget: 7, cap: 1, cost: ({ price }) => price };
const of = ({ slot }) => slot;
const use = ({ weight }) => weight;

it('groups with a max of 1 and costs point to a limit on the count', () => {
  const { allocation, notes, limits } = maximize(items, { ...priced, groups: { of, max: 1 } });
  expect([allocation, limits]).toEqual([[], undefined]);
  expect(notes.find(({ code }) => code === 'limit-in-money').message).toContain('limits: [{ of, use: 1, max: 1 }]');
  const counted = maximize(items, { ...priced, limits: [{ of, use: 1, max: 1 }] });
  expect([countsOf(counted), counted.notes]).toEqual([{ a: 1, c: 1 }, []]);
});

it('groups are one such limit, and results list them with the others', () => {
  const groups = { of, min: { y: 2 }, max: 4 };
  expect(maximize(items, { ...priced, limits: [groups] })).toMatchObject(maximize(items, { ...priced, groups }));
  expect(maximize(items, { ...priced, groups, limits: [{ use }] }).limits).toEqual([
    { name: 'limits[0]', group: null, used: 9, min: 0, max: Number.POSITIVE_INFINITY },
    { name: 'groups', group: 'x', used: 4, min: 0, max: 4 },
    { name: 'groups', group: 'y', used: 3, min: 2, max: 4 },
  ]);
});

describe('limits that cannot be met', () => {
  const limits = [
    { name: 'weight', use, min: 10 },
    { name: 'all', use: 1, max: 3 },
    { name: 'slot', of, use: 1, max: 1 },
  ];

  it('are named without those that play no part', () => {
    expect(errorOf(() => maximize(items, { ...priced, budget: 20, limits }))).toMatchObject({
      ...{ code: 'infeasible', option: 'limits', proven: true },
      limits: [
        { name: 'weight', group: null },
        { name: 'slot', group: 'x' },
      ],
      message: expect.stringMatching(/^no allocation meets .*"weight" \(at least 10\) and group "x" .*\(at most 1\)/),
    });
  });

  it('are not proven so once items have been let go', () => {
    const many = times(200, (at) => ({ ...items[at % 4], worth: at % 7, weight: at % 5 }));
    const error = errorOf(() => maximize(many, { ...priced, budget: 20, limits, effort: 0.001 }));
    expect(error).toMatchObject({ code: 'infeasible', proven: false, message: expect.stringContaining('ruled out') });
  });

  it('are a note while the stream goes on', () => {
    const maximizer = createMaximizer({ ...priced, limits });
    maximizer.push(items[0]);
    const { notes } = maximizer.result({ partial: true });
    expect(notes.find(({ code }) => code === 'group-short')).toMatchObject({ limit: 'weight', shortfall: 5 });
  });
});

it.each([
  [{}, 'limits'],
  [[null], 'limits[0]'],
  [[{ max: 1 }, { use: -1 }], 'limits[1].use'],
  [[{ of: 'slot' }], 'limits[0].of'],
  [[{ name: 7 }], 'limits[0].name'],
  [[{ max: { x: 1 } }], 'limits[0].max'],
  [[{ of, min: Number.NaN }], 'limits[0].min'],
])('refuses the limits %j', (limits, option) => {
  expect(errorOf(() => maximize(items, { ...priced, limits }))).toMatchObject({ code: 'option', option });
});

it('refuses an item whose use is no number from 0', () => {
  const error = errorOf(() =>
    maximize([items[0], { ...items[1], weight: -1 }], { ...priced, limits: [{ use, max: 5 }] }),
  );
  expect(error).toMatchObject({ code: 'item', position: 1, option: 'limits[0].use' });
});

it('refuses a snapshot that was made under other limits', () => {
  const resume = createMaximizer({ ...priced, limits: [{ use, max: 5 }] }).snapshot();
  for (const limits of [undefined, [{ use, max: 6 }], [{ use: 1, max: 5 }]])
    expect(errorOf(() => createMaximizer({ ...priced, limits, resume }))).toMatchObject({
      code: 'snapshot',
      option: 'limits',
    });
});

it.each(PAPER)('%s has no limits', (algorithm) => {
  const options = { objective: worth, budget: 2, algorithm, limits: [{ use, max: 5 }] };
  expect(errorOf(() => maximize(items, options))).toMatchObject({ code: 'option', option: 'limits' });
});

it('says so when the groups of a limit are read from a field that no item has', () => {
  const items = [
    { max: 10, half: 2, region: 'a' },
    { max: 20, half: 5 },
  ];
  const codesWith = (of) =>
    maximize(items, { objective: curves(), budget: 20, limits: [{ max: 30 }, { of, max: 3 }] }).notes.map(
      ({ code }) => code,
    );
  expect(codesWith((item) => item.Region)).toEqual(['no-groups']);
  expect(codesWith((item) => item.region)).toEqual([]);
});
