// Streams that overflow the pool, with answers that are known by their make.
import { createMaximizer, custom, design, diversity, features, matrix, maximize, mix, reach } from 'allot';
import { describe, expect, it } from 'vitest';
import { ENGINES, expectRefusal, withoutEngine } from '../support/expectations.js';
import { sum } from '../support/formulas.js';
import { below, seeded, times } from '../support/random.js';
import { digits } from '../support/samples.js';

it.each([1, 2, 3])('a budget that just buys the cheapest item of each key gets every key, seed %i', (seed) => {
  const random = seeded(seed);
  const items = times(5000, () => ({ targets: [Math.floor(500 ** random())], bytes: 500 + below(random, 8000) }));
  const cheapest = new Map();
  for (const { targets, bytes } of items) cheapest.set(targets[0], Math.min(bytes, cheapest.get(targets[0]) ?? bytes));
  const options = { objective: reach(), cost: ({ bytes }) => bytes, budget: sum([...cheapest.values()]), effort: 0.1 };
  const { value, upperBound, stats } = maximize(items, options);
  expect([value, upperBound]).toEqual([cheapest.size, cheapest.size]);
  expect(stats.peakRetained).toBeLessThan(items.length / 2);
});

it('the money of picks that later ones outdo is spent again', () => {
  const random = seeded(4);
  const upgrades = times(300, (slot) => {
    const [size, worth] = [1 + below(random, 9), Math.exp(4 * random())];
    return times(4, (step) => ({ slot, cost: size * (step + 1), saves: worth * (1 - 0.3 ** (step + 1)) }));
  }).flat();
  const gain = (saved, { slot, saves }) => Math.max(0, saves - saved[slot]);
  const add = (saved, item) => {
    saved[item.slot] += gain(saved, item);
  };
  const objective = custom({ init: () => new Float64Array(300), gain, add, gamma: 1 });
  const { allocation, spent, value } = maximize(upgrades, {
    objective,
    budget: 3000,
    cap: 1,
    cost: ({ cost }) => cost,
  });
  const saved = new Float64Array(300);
  for (const { item } of allocation) add(saved, item);
  expect(value).toBeCloseTo(sum([...saved]), 6);
  expect(spent).toBeGreaterThan(0.99 * 3000);
});

it('a design whose first column is all zeros is proven like any other', () => {
  const { proven } = maximize(digits, { objective: design({ noise: 25_600 }), budget: 30, effort: 0.1 });
  expect(digits.every((row) => row[0] === 0)).toBe(true);
  expect(proven).toBeGreaterThan(0.95);
});

describe.each(ENGINES)('typed rows on %s', (engine) => {
  const options = { objective: features(), budget: 8, effort: 0.02, engine };
  const plain = digits.slice(0, 900);
  const summary = (result) => ({ ...withoutEngine(result), allocation: result.allocation.map(({ index }) => index) });
  const expected = summary(maximize(plain, options));

  it('give what plain rows give, in an array of mixed types', () => {
    const mixed = plain.map((row, at) => (at % 300 === 7 ? row : (at < 500 ? Float32Array : Float64Array).from(row)));
    expect(summary(maximize(mixed, options))).toEqual(expected);
  });

  it('may be pushed in one buffer, between batches and rows that are refused', () => {
    const maximizer = createMaximizer(options);
    const buffer = new Float32Array(64);
    for (let at = 0; at < plain.length; at++) {
      if (at === 400) maximizer.pushAll(matrix(Float32Array.from(plain[at++]), 64));
      if (at % 100 === 50) {
        expectRefusal(() => maximizer.push(buffer.fill(-1)), { code: 'item', position: at }, /column 0/);
        expectRefusal(() => maximizer.push(new Float32Array(3)), { code: 'item', position: at }, /length/);
      }
      buffer.set(plain[at]);
      maximizer.push(buffer);
    }
    const result = maximizer.result();
    expect(summary(result)).toEqual(expected);
    for (const { item, index } of result.allocation) expect([...item]).toEqual(plain[index]);
  });

  it('are refused by their place in an array', () => {
    const rows = plain.map((row) => Float32Array.from(row));
    rows[333][5] = Number.NaN;
    expectRefusal(() => maximize(rows, options), { code: 'item', position: 333, column: 5 }, /column 5/);
  });
});

const rbf = diversity({ kernel: 'rbf', bandwidth: 30 });
it.each([
  ['alone', { objective: rbf }],
  ['with costs and several units', { objective: rbf, cap: 3, cost: (row) => 1 + (row[21] % 3) / 2 }],
  ['in a mix', { objective: mix([{ objective: rbf }, { objective: features(), weight: 0.01 }]) }],
])('the nearest of a large start screen out no row that plain gains would take: %s', (_, given) => {
  const start = digits.slice(0, 150).map((item) => ({ item, count: 1 + (item[20] & 1) }));
  const options = { ...given, budget: 5, start, effort: 0.02 };
  const [fast, plain] = ['wasm', 'ts'].map((engine) => maximize(digits.slice(100, 700), { ...options, engine }));
  expect(withoutEngine(fast)).toEqual(withoutEngine(plain));
});
