import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { npy } from '../io/reading.js';
import { some, THOROUGH } from '../support/tiers.js';
import { CURVES, DIGITS, FLIGHTS, joined, linesOf, solved, write } from './command.js';

const REACH = 'reach --budget 50 --cap 10 --scale 0.00002';

// The values come from a plain implementation of greedy that shares no code with allot.
describe.each(
  some([
    [REACH, [FLIGHTS], 125.334634],
    ['features --budget 100', [DIGITS], 1337.807664],
    ['facility --budget 50 --reference=reference.csv', [DIGITS], 1680.311044],
    ['diversity --kernel rbf --bandwidth 40 --budget 30', [DIGITS], 15.933158],
    ['design --noise 25600 --budget 100 --cap 10', [DIGITS], 5.366179],
  ]),
)('%s', (line, paths, greedy) => {
  write('reference.csv', readFileSync(DIGITS));

  test("gives greedy's value with --algorithm greedy", async () => {
    expect((await solved(`${line} --algorithm greedy`, { paths })).value).toBeCloseTo(greedy, 5);
  });

  test('reaches 99% of it in one pass, even with little effort', async () => {
    expect((await solved(`${line} --effort 0.02`, { paths })).value).toBeGreaterThan(0.99 * greedy);
  });
});

test('curves reaches 99% of the optimum', async () => {
  const { value, used } = await solved('curves --budget 500 --cap 100', { paths: [CURVES] });
  expect(value / 13353.6146).toSatisfy((share) => share > 0.99 && share < 1 + 1e-8);
  expect(used).toBe(500);
});

test.each(['two-pass', 'one-pass', 'one-pass-low-memory'])('%s gives the known value, from a pipe', async (name) => {
  const { value } = await solved(`${REACH} --algorithm ${name}`, { input: readFileSync(FLIGHTS) });
  expect(value).toBeCloseTo(121.316904, 5);
});

test('--engine chooses the engine, and changes nothing else', async () => {
  const [wasm, ts] = await Promise.all(
    ['wasm', 'ts'].map((engine) => solved(`${REACH} --engine ${engine}`, { paths: [FLIGHTS] })),
  );
  expect([wasm.stats.engine, ts.stats.engine]).toEqual(['wasm', 'ts']);
  expect(wasm.allocation).toEqual(ts.allocation);
});

test.runIf(THOROUGH)('files, gzip, standard input, JSON Lines and .npy give one result', async () => {
  const [header, ...lines] = linesOf(DIGITS).slice(0, 301);
  const vectors = lines.map((line) => line.split(',').slice(1).map(Number));
  write('whole.csv', joined([header, ...lines]));
  write('top.gz', gzipSync(joined([header, ...lines.slice(0, 100)])));
  write('rows.jsonl', joined(vectors.map((pixels) => JSON.stringify({ pixels, other: [1] }))));
  write('rows.npy', npy(Float32Array.from(vectors.flat()), '300, 64', { type: '<f4' }));
  const picks = async (words, options) => {
    const { allocation } = await solved(`features --budget 10 ${words}`, options);
    return allocation.map(({ index, gain }) => [index, gain]);
  };
  const expected = await picks('whole.csv');
  expect(await picks('top.gz -', { input: joined([header, ...lines.slice(100)]) })).toEqual(expected);
  expect(await picks('rows.jsonl --vector pixels')).toEqual(expected);
  expect(await picks('rows.npy')).toEqual(expected);
});

const counts = ({ allocation }) => Object.fromEntries(allocation.map(({ id, count }) => [id, count]));

test("a cap column sets each item's cap, and --cap bounds it", async () => {
  const input = 'id,x,y,z,cap\na,1,0,0,2\nb,0,1,0,9\nc,0,0,1,\n';
  expect(counts(await solved('features --budget 50', { input }))).toEqual({ a: 2, b: 9, c: 1 });
  expect(counts(await solved('features --budget 50 --cap 4', { input }))).toEqual({ a: 2, b: 4, c: 4 });
});

test("with no id, an item goes by its row's number", async () => {
  const { allocation } = await solved('features --budget 1', { input: 'x,y\n1,0\n9,9\n' });
  expect(allocation).toEqual([{ id: '2', index: 1, count: 1, gain: 6 }]);
});

test.each([
  ['', 1 - 0.5 * 0.8 + 0.1],
  ['--probability 1', 2],
  ['--scale 0.5', 1 - 0.75 * 0.9 + 0.05],
  ['--weights worth.csv', 10 * (1 - 0.5 * 0.8) + 0.1],
])('a repeated edge is another chance, with %j', async (flags, value) => {
  write('worth.csv', 'target,worth\nann,10\n');
  const input = 'item,target,p\ntv,ann,0.5\ntv,bob,0.1\ntv,ann,0.2\n';
  expect((await solved(`reach --budget 1 ${flags}`, { input })).value).toBeCloseTo(value, 12);
});

test.runIf(THOROUGH)("facility's sample follows --seed", async () => {
  const valueWith = async (seed) =>
    (await solved(`facility --budget 3 --sample 40 --seed ${seed}`, { input: readFileSync(DIGITS) })).value;
  const [first, again, other] = await Promise.all([1, 1, 2].map(valueWith));
  expect(again).toBe(first);
  expect(other).not.toBe(first);
  expect(first).toSatisfy((value) => value > 30 && value < 40);
});

test.each(some(['reach', 'curves', 'features', 'facility', 'diversity', 'design']))(
  '%s takes no input',
  async (name) => {
    expect(await solved(`${name} --budget 5`)).toMatchObject({ allocation: [], value: 0, used: 0 });
  },
);
