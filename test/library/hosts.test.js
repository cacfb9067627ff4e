// The five calls of allot.wasm give what the library gives. test/runtimes runs them from C and C++.
import { describe, expect, test } from 'vitest';
import { expectTheLibrarys, expectTrue, formulaOf, jobOf, KINDS } from '../support/host-jobs.js';
import { Host, hostResult, libraryResult, optionsOf, rowsOf } from '../support/hosted.js';
import { times } from '../support/random.js';
import { digits } from '../support/samples.js';
import { cases, half, some, THOROUGH } from '../support/tiers.js';

const kinds = Object.keys(KINDS);
/** With costs and without. A quick run takes one of the two, by `turn`. */
const everyKind = (shape, turn) =>
  kinds.flatMap((kind, at) =>
    (THOROUGH ? [false, true] : [(at + turn) % 2 > 0]).map((priced) => jobOf(kind, { ...shape, priced })),
  );

describe("a host gets the library's picks, value and bound", () => {
  test.each([
    ['a few rows', { rows: 9, budget: 3 }, 0],
    ['rows for branch and bound', { rows: 30, budget: 6, effort: 0.05 }, 1],
    ['rows that are held whole', { rows: 300, budget: 15, effort: 0.1 }, 0],
    ['a stream that overflows the pool', { rows: 3000, budget: 10, effort: 0.05 }, 1],
    ['a rising stream', { rows: 2000, budget: 10, effort: 0.05, rising: true }, 0],
  ])('on %s', (_, shape, turn) => {
    expectTheLibrarys(everyKind(shape, turn), hostResult);
  });

  test('on long streams, at the default effort', () => {
    const jobs = some(kinds.flatMap((kind) => [false, true].map((priced) => [kind, priced])));
    expectTheLibrarys(
      jobs.map(([kind, priced]) => jobOf(kind, { rows: 15_000, budget: 40, priced })),
      hostResult,
    );
  });

  test('where there are no duals to guide the search', () => {
    const jobs = times(6, (seed) => jobOf('rbf diversity', { seed, rows: 200, budget: 12, priced: seed % 2 > 0 }));
    expectTheLibrarys(jobs, hostResult);
  });

  test('on the digits, a factorial design and the matches of a search', () => {
    const points = times(64, (code) => [1, ...times(6, (factor) => ((code >> factor) & 1 ? 1 : -1))]);
    const jobs = [
      { kind: 'digits', name: 'features', items: digits, budget: 100, cap: 3 },
      { kind: 'digits', name: 'diversity', items: digits, budget: 100 },
      { kind: 'factorial', name: 'design', settings: { criterion: 'D' }, items: points, budget: 12 },
      jobOf('diversity of embeddings', { rows: 100, budget: 10 }),
    ];
    expectTheLibrarys(jobs, hostResult);
  });
});

// The first rows beat the second, which are let go. Once the third have filled one column, the second would be best.
test.each([
  ['features', {}, [() => [1, 1], () => [1.8, 0], () => [0, 4]]],
  ['diversity', { kernel: 'linear' }, [(at) => [1, (-1) ** at], () => [1.3, 0], () => [0, 5]]],
  ['design', {}, [(at) => [1, (-1) ** at], () => [1.3, 0], () => [0, 5]]],
])('%s: the bound answers for the rows that an early renewal has let go', (name, settings, phases) => {
  const items = phases.flatMap((rowAt) => times(200, (at) => rowAt(at).map((entry) => entry * (1 + at / 1e4))));
  const job = { name, settings, items, budget: 12, cap: 1 };
  const [whole, streamed] = [0.2, 0.01].map((effort) => hostResult({ ...job, effort }));
  expect(streamed.value).toBeLessThan(whole.value);
  expect(streamed.bound).toBeGreaterThanOrEqual(whole.value);
});

function optimumOf(job) {
  const f = formulaOf(job);
  const best = (from, left, picks) => {
    let most = f(picks);
    for (let at = from; at < job.items.length; at++) {
      const cost = job.costs?.[at] ?? 1;
      for (let count = 1; count <= (job.caps?.[at] ?? job.cap) && count * cost <= left + 1e-9; count++)
        most = Math.max(most, best(at + 1, left - count * cost, [...picks, { item: job.items[at], count }]));
    }
    return most;
  };
  return best(0, job.budget, []);
}

test.each(kinds)('%s: the bound holds against brute force, with a pool of four rows', (kind) => {
  for (let seed = 0; seed < cases(20); seed++) {
    const shape = { seed, rows: 16, priced: seed % 2 > 0, rising: seed % 4 > 1, cap: 2, budget: 2 + (seed % 3) / 4 };
    const job = jobOf(kind, shape);
    const [optimum, streamed] = [optimumOf(job), hostResult({ ...job, effort: 0.001 })];
    expectTrue(job, streamed);
    expect(streamed.bound * (1 + 1e-12)).toBeGreaterThanOrEqual(optimum);
    expect(hostResult({ ...job, effort: 2 }).value).toBeCloseTo(optimum, 8);
  }
});

test.each(half(['coverage', 'features', 'diversity of embeddings', 'rbf diversity']))(
  '%s: neither the size of a batch, nor a result on the way, nor another run changes the result',
  (kind) => {
    const job = jobOf(kind, { rows: 1500, budget: 12, priced: true, effort: 0.05 });
    const host = new Host();
    const [run, other] = times(2, () => host.open(optionsOf(job)));
    for (let from = 0, size = 1; from < 1500; from += size++) {
      host.feed(run, rowsOf(job, from, from + size));
      host.feed(other, rowsOf(job, 0, size));
      if (size % 10 === 0) host.solve(run);
    }
    expect(host.solve(run)).toEqual(hostResult(job, 1500));
  },
);

test.each(['coverage', 'diversity of embeddings'])('%s: picks have the ids that their rows were given', (kind) => {
  const job = jobOf(kind, { rows: 1000, budget: 5, effort: 0.05 });
  const idOf = (index) => 2n ** 64n - 1n - 3n * BigInt(index);
  const host = new Host();
  const run = host.open(optionsOf(job));
  host.feed(run, { ...rowsOf(job), ids: BigUint64Array.from(job.items, (_, index) => idOf(index)) });
  expect(host.solve(run).picks).toEqual(hostResult(job).picks.map((pick) => ({ ...pick, id: idOf(pick.id) })));
});

test.each(half(['features', 'coverage', 'facility', 'diversity', 'rbf diversity']))(
  '%s: memory stops growing, though ever better rows come and results are read',
  (kind) => {
    const job = jobOf(kind, { rows: 1000, budget: 10, effort: 0.2 });
    const [host, rows] = [new Host(), rowsOf(job)];
    const run = host.open(optionsOf(job));
    const bytes = times(120, (round) => {
      host.feed(run, { ...rows, costs: new Float64Array(1000).fill(4 * 0.98 ** round) });
      if (round % 10 === 0) host.solve(run);
      return host.bytes;
    });
    // The memory grows by doubling.
    expect(bytes.at(-1)).toBeLessThanOrEqual(2 * bytes[15]);
  },
);

test('a closed run gives its memory back', () => {
  const [host, job] = [new Host(), jobOf('features', { rows: 3000, budget: 3, effort: 0.8 })];
  for (let round = 0; round < 60; round++) hostResult(job, 3000, host);
  expect(host.bytes).toBeLessThanOrEqual(2 ** 24);
});

test.each([
  ['no rows', { budget: 3 }, 0],
  ['no budget', { budget: 0 }, 5],
  ['rows that nobody can pay for', { budget: 0.4, priced: true }, 5],
])('%s: nothing is picked, and that is proven best', (_, shape, count) => {
  for (const kind of kinds) {
    const [host, job] = [new Host(), jobOf(kind, { ...shape, rows: 5 })];
    const run = host.open(optionsOf(job));
    expect(host.feed(run, rowsOf(job, 0, count))).toBe(count);
    expect(host.solve(run)).toEqual({ picks: [], value: 0, bound: 0, spent: 0, note: 0 });
  }
});

test('money adds up as on paper, and a large budget is spent', () => {
  const items = [[1], [2], [3]];
  expect(hostResult({ name: 'features', items, costs: [0.1, 0.1, 0.1], budget: 0.3 }).spent).toBe(0.3);
  const job = { name: 'features', items, budget: 1e12, cap: Infinity };
  expect(hostResult(job)).toMatchObject({ spent: 1e12, value: expect.closeTo(libraryResult(job).value, 3) });
});

test('a note says when rounding may have spoilt the result', () => {
  const job = { name: 'design', items: times(3, (at) => [1e8, at * 1e8]), budget: 4 };
  expect(hostResult(job).note).toMatch(/rounding may have spoilt/);
});
