import { createMaximizer, facility, features, matrix, maximize, maximizeAsync, merge, reach, score } from 'allot';
import { describe, expect, it } from 'vitest';
import { bruteForce } from '../support/brute-force.js';
import { ENGINES, expectProofsHold, expectRefusal, expectSound, fed, NEARLY } from '../support/expectations.js';
import { featuresValue, sum } from '../support/formulas.js';
import { CALLBACKS, DENSE, itemsFor, MIXES, MULTICOVERS, OBJECTIVES } from '../support/objectives.js';
import { below, seeded, times } from '../support/random.js';
import { digits } from '../support/samples.js';
import { half, some } from '../support/tiers.js';

const indicesOf = ({ allocation }) => allocation.map(({ index }) => index);
/** Pools of 128, so that a few thousand items fill every block several times. */
const SMALL = { effort: 0.125 };

/** The result has only items for which `isLive` holds, and is as good as solving those afresh. */
function expectAsAfresh(result, items, isLive, options, share = 0.99) {
  const live = [...items.keys()].filter(isLive);
  const afresh = maximize(
    live.map((index) => items[index]),
    { ...options, window: undefined, effort: 1.5 },
  );
  expect(indicesOf(result).filter((index) => !isLive(index))).toEqual([]);
  expect(result.value).toBeGreaterThanOrEqual(share * afresh.value);
  if (result.upperBound !== null) expect(result.upperBound).toBeGreaterThanOrEqual(afresh.value * NEARLY);
}

function noisyRows(length, scaleOf = () => 1) {
  const random = seeded(5);
  return times(length, (at) => Float32Array.from(digits[at % 1797], (entry) => scaleOf(at) * entry * (0.6 + random())));
}

describe.each(ENGINES)('a small window on %s', (engine) => {
  it.each(some([...OBJECTIVES, ...MIXES]))('agrees with brute force for $name', (one) => {
    const items = itemsFor(one, 140, 3);
    const maximizer = createMaximizer({ objective: one.objective, budget: 3, cap: 2, engine, window: { items: 4 } });
    for (const [index, item] of items.entries()) {
      maximizer.push(item);
      if (![0, 5, 64, 139].includes(index)) continue;
      const live = items.slice(Math.max(index - 3, 0), index + 1);
      const { optimum } = bruteForce({ items: live, caps: live.map(() => 2), budget: 3, f: one.f });
      const result = maximizer.result();
      expectSound(result, { items, budget: 3, cap: 2, f: one.f });
      expectProofsHold(result, optimum);
      expect(result.value).toBeGreaterThanOrEqual(optimum * NEARLY);
      expect(Math.min(...indicesOf(result))).toBeGreaterThan(index - 4);
    }
  });
});

it.each(some([...OBJECTIVES, ...MULTICOVERS, ...MIXES]))('a long window is as good as afresh for $name', (one) => {
  const items = itemsFor(one, 3300, 1);
  const options = { objective: one.objective, budget: 4, cap: 2, window: { items: 2000 }, ...SMALL };
  const maximizer = fed(items, options);
  const result = maximizer.result({ effort: 0.5 });
  expectProofsHold(maximizer.result({ effort: 0 }), Math.max(result.value, maximizer.result({ effort: 0 }).value));
  expectSound(result, { items, budget: 4, cap: 2, f: one.f });
  expectAsAfresh(result, items, (index) => index >= 1300, options, 0.97);
});

it.each(
  half([
    ['rising', (at) => 1 + at / 3000],
    ['steady', () => 1],
    ['stronger at first', (at) => (at < 9000 ? 50 : 1)],
    ['falling', (at) => 0.25 ** (at / 20_000)],
  ]),
)('features reach 99 percent and prove 95 on a %s stream', (_, scaleOf) => {
  const rows = noisyRows(30_000, scaleOf);
  const options = { objective: features(), budget: 20, window: { items: 20_000 } };
  const maximizer = createMaximizer(options);
  for (const end of [30_000]) {
    maximizer.pushAll(rows.slice(maximizer.progress().items, end));
    const result = maximizer.result();
    expectAsAfresh(result, rows, (index) => index >= end - 20_000 && index < end, options);
    expect(result.proven).toBeGreaterThan(0.95);
    const quick = maximizer.result({ effort: 0 });
    expect(quick.value).toBeGreaterThan(0.97 * result.value);
    expect(quick.upperBound).toBeGreaterThanOrEqual(result.value);
    expect(result.stats.items).toBe(end);
  }
});

describe('a window by time', () => {
  const random = seeded(2);
  // One in five comes late, some by more than the window.
  const events = noisyRows(9000).map((row, at) => ({
    row,
    time: at - (random() < 0.2 ? below(random, 7000) : 0),
    price: 1 + below(random, 4),
    team: below(random, 3),
  }));
  const objective = features({ vector: ({ row }) => row });
  const options = { objective, budget: 12, window: { span: 5000, of: ({ time }) => time }, ...SMALL };
  const latest = Math.max(...events.map(({ time }) => time));
  const after = (cutoff) => (index) => events[index].time > cutoff;

  it.each([
    ['no limits', {}],
    ['costs', { cost: ({ price }) => price, budget: 30 }],
    ['groups', { groups: { of: ({ team }) => team, min: { 0: 7 }, max: { 1: 1 } } }],
    ['floors, of which most have expired', { min: ({ time }) => Number(time % 600 === 1), budget: 14 }],
    ['a start', { start: [{ item: events[0], count: 5 }] }],
  ])('counts late items, under %s', (_, limits) => {
    const result = fed(events, { ...options, ...limits }).result();
    expectAsAfresh(result, events, after(latest - 5000), { ...options, ...limits });
    const floors = [...events.keys()].filter((index) => after(latest - 5000)(index) && limits.min?.(events[index]));
    expect(indicesOf(result)).toEqual(expect.arrayContaining(floors));
  });

  it('answers for a later time, and is not changed by that', () => {
    const maximizer = fed(events, options);
    const before = maximizer.result();
    expectAsAfresh(maximizer.result({ now: latest + 2222 }), events, after(latest - 2778), options);
    expect(maximizer.result({ now: new Date(latest + 5000) })).toMatchObject({ allocation: [], upperBound: 0 });
    expect(maximizer.result({ now: 0 })).toEqual(before);
  });

  it('has an item until its time is the latest less the span', () => {
    const timed = {
      objective: score(([, worth]) => worth),
      budget: 1,
      window: { span: 10, of: ([at]) => new Date(at) },
    };
    const maximizer = createMaximizer(timed);
    const bestAfter = (...item) => {
      maximizer.push(item);
      return indicesOf(maximizer.result())[0];
    };
    const best = [bestAfter(0, 9), bestAfter(9, 1), bestAfter(10, 2), bestAfter(0, 99), bestAfter(1, 5)];
    expect(best).toEqual([0, 0, 2, 2, 4]);
  });

  it.each([undefined, '12', Number.NaN, Number.POSITIVE_INFINITY, new Date(Number.NaN)])(
    'refuses the time %s',
    (time) => {
      const maximizer = fed(events.slice(0, 5), options);
      const before = maximizer.snapshot();
      expectRefusal(() => maximizer.push({ ...events[5], time }), { code: 'item', position: 5 }, /its time must be/);
      expect(maximizer.snapshot()).toBe(before);
      expectRefusal(() => maximizer.pushAll([events[5], { time }, events[6]]), { position: 6 }, /its time/);
      expect(maximizer.progress().items).toBe(6);
    },
  );

  it('does not move its clock for a refused item', () => {
    const maximizer = fed(events.slice(0, 50), options);
    const before = maximizer.snapshot();
    for (const push of [maximizer.push, (item) => maximizer.pushAll([item])])
      expectRefusal(() => push({ row: [1], time: 1e9 }), { code: 'item', position: 50 }, /length/);
    expect(maximizer.snapshot()).toBe(before);
  });

  it.each(
    half([
      ['costs', { ...options, cost: (_, index) => 1 + (index % 3) }],
      ['features', options],
      ['a count', { ...options, window: { items: 5000 } }],
    ]),
  )('gives one result however the items come, for %s', async (_, given) => {
    const expected = fed(events, given).result();
    let maximizer = createMaximizer(given);
    for (const [index, event] of events.entries()) {
      maximizer.push(event);
      if (index % 2900 === 0) maximizer.result({ effort: 0 });
      if (index % 3100 === 0) maximizer = createMaximizer({ ...given, resume: maximizer.snapshot() });
    }
    const rows = matrix(Float32Array.from(events.flatMap(({ row }) => [...row])), 64);
    const block = Object.assign(rows, { itemAt: (row) => events[row] });
    const others = [maximizer.result(), fed(block, given).result(), await maximizeAsync(events.values(), given)];
    for (const result of others) expect(result).toEqual(expected);
  });
});

it('gives callbacks the place in the whole stream', () => {
  const options = { objective: score((_, index) => 1e4 - index), budget: 2, cap: (_, index) => index % 2 };
  expect(indicesOf(maximize(times(3000, Number), { ...options, window: { items: 100 } }))).toEqual([2901, 2903]);
});

it('resumes with callbacks and with names', () => {
  for (const one of [CALLBACKS[0], OBJECTIVES.find(({ name }) => name === 'reach, coverage')]) {
    const items = itemsFor(one, 2500, 4);
    const options = { objective: one.objective, budget: 3, window: { items: 1500 }, ...SMALL };
    const resume = fed(items.slice(0, 1800), options).snapshot();
    expect(fed(items.slice(1800), { ...options, resume }).result()).toEqual(fed(items, options).result());
  }
});

it('keeps the copy that expires last under distinct', () => {
  const items = times(2300, (at) => (at === 100 || at === 400 ? [50, 50] : [1 + (at % 97) / 97, 1]));
  const options = { objective: features(), budget: 2, distinct: true, window: { items: 2000 }, ...SMALL };
  expect(indicesOf(maximize(items, options))).toContain(400);
});

it('bounds a cover whose targets were held only by items that have expired', () => {
  const items = times(4300, (at) => ({ targets: at < 500 ? [at % 128] : [1000] }));
  const options = { objective: reach(), budget: 30, window: { items: 4000 }, ...SMALL };
  expect(maximize(items, options).upperBound).toBeGreaterThanOrEqual(30);
});

it('holds no more for a longer window or stream', () => {
  const rows = itemsFor(DENSE[0], 120_000, 1);
  const peakFor = (items) => maximize(rows, { objective: features(), budget: 5, window: { items } }).stats.peakRetained;
  expect(Math.max(peakFor(10_000), peakFor(80_000))).toBeLessThan(12 * 1024);
});

it('gets the right items back from a caller that reuses its buffer', () => {
  const rows = noisyRows(3000);
  const maximizer = createMaximizer({ objective: features(), budget: 5, window: { items: 1000 } });
  const buffer = new Float32Array(64);
  for (const row of rows) maximizer.push(Object.assign(buffer, row));
  expectSound(maximizer.result(), { items: rows, budget: 5, cap: 1, f: featuresValue() });
  expect(sum(maximizer.result().allocation, ({ count }) => count)).toBe(5);
});

it.each([
  ['window', { window: 100 }],
  ['window', { window: { items: 5, span: 5 } }],
  ['window.items', { window: { items: 0.5 } }],
  ['window.span', { window: { span: 0, of: Number } }],
  ['window.of', { window: { span: 5 } }],
  ['window', { algorithm: 'onePass' }],
  ['window', { passes: 2 }],
  ['window', { objective: facility() }],
  ['window', { distinct: true, min: () => 0 }],
])('refuses a bad %s: %j', (option, extra) => {
  const options = { objective: features(), budget: 2, window: { items: 5 }, ...extra };
  expectRefusal(() => createMaximizer(options), { code: 'option', option }, /^window/);
});

it('refuses a time without a window by time, a merge, and the snapshot of another window', () => {
  const plain = { objective: features(), budget: 2 };
  const options = { ...plain, window: { items: 5 } };
  const resume = fed([[1]], options).snapshot();
  expectRefusal(() => fed([], options).result({ now: 5 }), { option: 'now' }, /window by time/);
  expectRefusal(() => merge([resume], options), { option: 'window' }, /cannot be merged/);
  expectRefusal(() => merge([resume], plain), { code: 'snapshot', option: 'window' }, /items 5/);
  for (const window of [undefined, { items: 6 }, { span: 5, of: Number }])
    expectRefusal(
      () => createMaximizer({ ...plain, window, resume }),
      { code: 'snapshot', option: 'window' },
      /items 5/,
    );
  expectRefusal(() => createMaximizer({ ...options, resume: fed([], plain).snapshot() }), { option: 'window' }, /null/);
});
