// What people do with embeddings, through the public functions.

import { diversity, facility, matrix, maximize, maximizeAsync, merge, mix, score } from 'allot';
import { describe, expect, it } from 'vitest';
import { compareMethods } from '../../bench/support/retrieval.js';
import { clusteredRows, coverage, greedyRepresentatives, unit } from '../support/embeddings.js';
import { ENGINES, expectClose, expectRefusal, expectSound, fed, PAPER } from '../support/expectations.js';
import { diversityValue, facilityValue, sum } from '../support/formulas.js';
import { seeded, times } from '../support/random.js';
import { THOROUGH } from '../support/tiers.js';

const placesOf = ({ allocation }) => allocation.map(({ index }) => index);
const plainRows = (seed, count, width) => clusteredRows(seeded(seed), count, width).map((row) => [...row]);
const noteOf = ({ notes }, option) => notes.find((note) => note.option === option);

describe.each(ENGINES)('facility with no reference, on %s', (engine) => {
  const items = plainRows(1, 40, 4);
  const weights = times(40, (row) => (row * 7) % 5);
  const settings = { budget: 5, engine };

  it.each([{}, { weights }, { similarity: 'rbf', bandwidth: 0.5 }])('represents the items: %#', (options) => {
    const result = maximize(items, { ...settings, objective: facility(options) });
    expectSound(result, { items, budget: 5, cap: 1, f: facilityValue({ ...options, reference: items }) });
    expectClose(
      result.value,
      maximize(items, { ...settings, objective: facility({ ...options, reference: items }) }).value,
    );
  });

  it('counts rows that cannot be picked, and their weights', () => {
    const objective = facility({ weights: (_, index) => weights[index] });
    const result = maximize(items, { ...settings, objective, cap: (_, index) => Number(index % 3 === 1) });
    expect(placesOf(result).map((index) => index % 3)).toEqual([1, 1, 1, 1, 1]);
    expectClose(result.value, facilityValue({ reference: items, weights })(result.allocation));
  });

  it('counts every copy of a row under distinct', () => {
    const copied = [...items, ...times(30, () => items[7])];
    const result = maximize(copied, { ...settings, objective: facility(), distinct: true });
    expectClose(result.value, facilityValue({ reference: copied })(result.allocation));
  });

  it('represents the rows of all shards', () => {
    const records = items.map((row, index) => ({ row, weight: weights[index] }));
    const options = { ...settings, objective: facility({ vector: ({ row }) => row, weights: ({ weight }) => weight }) };
    const snapshots = [records.slice(0, 15), records.slice(15)].map((some) => fed(some, options).snapshot());
    expect(merge(snapshots, options).allocation).toEqual(maximize(records, options).allocation);
  });
});

describe('a few wide rows', () => {
  const items = [...plainRows(6, 13, 257), times(257, () => 0)];
  const weights = times(14, (row) => 1 + (row % 4));
  const covering = (options) => [facility(options), facilityValue({ ...options, reference: items })];
  const differing = (options) => [diversity(options), diversityValue(options)];

  it.each([
    ['facility', ...covering({ weights })],
    ['rbf facility', ...covering({ similarity: 'rbf', bandwidth: 2 })],
    ['diversity', ...differing({})],
    ['rbf diversity', ...differing({ kernel: 'rbf', bandwidth: 2 })],
  ])("%s gets greedy's value, and a bound above the best pair", (_, objective, f) => {
    const bestOf = (lists) => lists.reduce((best, list) => (f(list) > f(best) ? list : best));
    const besides = (first) => items.filter((item) => item !== first.item).map((item) => [first, { item, count: 1 }]);
    const singles = items.map((item) => [{ item, count: 1 }]);
    const [result, plain] = ENGINES.map((engine) => maximize(items, { objective, budget: 2, engine }));
    expect(plain.allocation).toEqual(result.allocation);
    expectClose(result.value, f(result.allocation));
    expectClose(result.value, f(bestOf(besides(result.allocation[0]))));
    const optimum = f(bestOf(singles.flatMap(([first]) => besides(first))));
    expect(result.upperBound).toBeGreaterThanOrEqual(optimum);
    expectClose(maximize(items, { objective, budget: 2, effort: 2 }).value, optimum);
  });

  it('facility takes no copy of a pick', () => {
    const result = maximize([...items, ...items], { objective: facility(), budget: 20 });
    expect(placesOf(result).sort((one, other) => one - other)).toEqual(times(13, (at) => at));
    expect(result.notes.map(({ code }) => code)).toEqual(['budget-left']);
  });
});

it.each(PAPER)('%s refuses facility with no reference', (algorithm) => {
  const run = () => maximize([[1]], { objective: facility(), budget: 1, algorithm });
  expectRefusal(run, { code: 'option' }, /auto|reference/);
});

it('a list of weights must fit the items', () => {
  const run = (weights) => maximize([[1], [2]], { objective: facility({ weights }), budget: 1 });
  expectRefusal(() => run([1]), { code: 'item', position: 1 }, /only 1/);
  expect(noteOf(run([1, 1, 1]), 'weights').message).toMatch(/3 entries.*2 items/);
});

describe('more rows than a matrix of similarities should hold', () => {
  const rows = clusteredRows(seeded(2), 4200, 8);

  it.runIf(THOROUGH)('spends the budget, and reports the value on all rows', () => {
    const result = maximize(rows, { objective: facility(), budget: 420 });
    const [chance, greedy] = [times(420, (at) => at), greedyRepresentatives(rows, 420)].map((some) =>
      coverage(rows, some),
    );
    expect(result.used).toBe(420);
    expectClose(result.value, coverage(rows, placesOf(result)));
    expect((result.value - chance) / (greedy - chance)).toBeGreaterThan(0.95);
    expect(result.upperBound).toBeGreaterThanOrEqual(greedy);
  });

  it.runIf(THOROUGH)('adds to a start, beside a score and under costs', () => {
    const bonusOf = (index) => (index % 10) / 10;
    const costOf = (index) => 1 + (index % 3);
    const objective = mix([{ objective: facility(), weight: 2 }, { objective: score((_, index) => bonusOf(index)) }]);
    const start = [{ item: rows[0], count: 1 }];
    const result = maximize(rows, { objective, budget: 60, start, cost: (_, index) => costOf(index) });
    const places = placesOf(result);
    expect(sum(places, costOf)).toBe(60);
    expectClose(result.value, 2 * (coverage(rows, [0, ...places]) - coverage(rows, [0])) + sum(places, bonusOf));
  });
});

it("diversity on wide rows reaches greedy's value, which is the determinant's", async () => {
  const rows = clusteredRows(seeded(3), 800, 256);
  const options = { objective: diversity(), budget: 60 };
  const result = await maximizeAsync(matrix(Float32Array.from(rows.flatMap((row) => [...row])), 256), options);
  expectClose(result.value, diversityValue()(result.allocation));
  expect(result.value).toBeGreaterThan(0.998 * maximize(rows, { ...options, algorithm: 'greedy' }).value);
});

describe.each([
  ['facility', (bandwidth) => facility({ similarity: 'rbf', bandwidth })],
  ['diversity', (bandwidth) => diversity({ kernel: 'rbf', bandwidth })],
])('the bandwidth of %s', (_, make) => {
  const rows = plainRows(4, 200, 20).map((row) => row.map((entry) => 100 * entry));
  const noteAt = (bandwidth, items = rows) =>
    noteOf(maximize(items, { objective: make(bandwidth), budget: 3 }), 'bandwidth');

  it.each([
    [1, 'bandwidth-too-narrow'],
    [1e5, 'bandwidth-too-wide'],
  ])('%d gets a note, with a value that gets none', (bandwidth, code) => {
    const note = noteAt(bandwidth);
    expect(note.code).toBe(code);
    expect(note.message).toContain(`try ${note.suggested}`);
    expect(noteAt(note.suggested)).toBeUndefined();
  });

  it('may suit tight clusters that lie far apart', () => {
    const points = times(60, (at) => [1000 * (at % 20) + at / 60]);
    expect(noteAt(1, points)).toBeUndefined();
  });
});

it.runIf(THOROUGH)('the recipe for passages keeps the best match and leaves out copies', () => {
  const random = seeded(5);
  const corpus = clusteredRows(random, 300, 48).flatMap((row, source) => {
    const tokens = 100 + Math.floor(400 * random());
    return times(2, () => ({ source, tokens, vector: unit(row.map((entry) => entry + 0.02 * random())) }));
  });
  const table = compareMethods(
    corpus,
    times(20, (at) => corpus[30 * at]),
    2000,
  );
  const [plain, mixed] = [table['most relevant first'], table['score and diversity']];
  expect(mixed['best match kept, %']).toBe(100);
  expect(mixed['repeated, % of budget']).toBeLessThan(plain['repeated, % of budget'] / 3);
  expect(mixed['relevance of a token']).toBeGreaterThan(table['MMR, λ = 0.5']['relevance of a token']);
});
