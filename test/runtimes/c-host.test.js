import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { custom, maximize } from '../../dist/index.js';
import { expectTheLibrarys, jobOf } from '../support/host-jobs.js';
import { plainLadder } from '../support/plain-algorithms.js';
import { digits } from '../support/samples.js';
import { resultIn } from './support/hosts.js';
import { samplePath } from './support/install.js';
import { attempt, run } from './support/programs.js';

const host = join(inject('scratch'), 'c-host');
const wasm = join(inject('consumer'), 'node_modules/allot/dist/allot.wasm');

beforeAll(() => {
  run('make', ['-C', 'examples/c-host', `HOST=${host}`, `DIST=${dirname(wasm)}`]);
});

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const objective = custom({
  init: () => new Float64Array(64),
  gain: (totals, row, count) => sum(row.map((x, at) => Math.cbrt(totals[at] + count * x) - Math.cbrt(totals[at]))),
  add: (totals, row, count) => totals.set(row.map((x, at) => totals[at] + count * x)),
  gamma: 1,
});

function fileOf(name, text) {
  const path = join(inject('scratch'), name);
  writeFileSync(path, text);
  return path;
}

function hosted(path, ...settings) {
  const { status, stdout, stderr } = attempt(host, [wasm, path, ...settings.map(String)]);
  expect(status, stderr).toBe(0);
  const lines = stdout.trim().split('\n');
  const picks = lines.map((line) => line.split(',')).map(([id, count, gain]) => ({ id, count: +count, gain: +gain }));
  return { total: picks.pop(), picks, mostHeld: Number(/\d+/.exec(stderr)) };
}

describe.each(['twoPass', 'onePass', 'onePassLowMemory'])('%s in C++', (algorithm) => {
  test.each([
    [20, 3],
    [100_000, 5000],
  ])("gets the library's result on the digits, with budget %i and cap %i", (budget, cap) => {
    const { allocation, value, used, stats } = maximize(digits, { objective, algorithm, budget, cap });
    expect(hosted(samplePath('digits'), algorithm, budget, cap)).toEqual({
      picks: allocation.map(({ index, count, gain }) => ({ id: `d${index}`, count, gain: expect.closeTo(gain, 9) })),
      total: { id: 'total', count: used, gain: expect.closeTo(value, 9) },
      mostHeld: stats.peakRetained,
    });
  });

  test('picks as the plain statement of the algorithm does, while the peak rises', () => {
    const items = Array.from({ length: 60 }, (_, at) => [1, 2, 3].map((turn) => 1.2 ** at * Math.sin(at * turn) ** 2));
    const f = (picks) => sum([0, 1, 2].map((at) => Math.cbrt(sum(picks.map(({ item, count }) => count * item[at])))));
    const caps = items.map(() => 4);
    const plain = plainLadder(algorithm, { items, caps, budget: 30, f, epsilon: 0.1, gamma: 1 });
    const path = fileOf('rising.csv', `id,a,b,c\n${items.map((row, index) => `${index},${row}\n`).join('')}`);
    expect(hosted(path, algorithm, 30, 4).picks.map(({ id, count }) => ({ index: +id, count }))).toEqual(plain);
  });
});

test('no rows give nothing', () => {
  const { picks, total } = hosted(fileOf('header.csv', 'id,a\n'), 'twoPass', 5, 1);
  expect([picks, total.gain]).toEqual([[], 0]);
});

test.each([
  ['a bad cell', wasm, 'id,a\nx,1\ny,-2\n', '5', 1, /line 3: a cell is not a number/],
  ['a gain that overflows', wasm, 'id,a\nx,1.7e308\n', '5', 1, /x has no finite gain/],
  ['a file that is no module', samplePath('curves'), 'id,a\n', '5', 1, /is not a WebAssembly module/],
  ['a fractional budget', wasm, 'id,a\n', '2.5', 2, /^usage/],
])('names %s', (_, module, text, budget, status, message) => {
  const outcome = attempt(host, [module, fileOf('bad.csv', text), 'onePass', budget, '3']);
  expect(outcome).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
});

function csvOf({ items, caps, costs }) {
  const entriesOf = ({ targets, indices = targets, probabilities, values = probabilities }) =>
    indices.map((key, at) => (values ? `${key}:${values[at]}` : key)).join(' ');
  const names = items[0].length ? Array.from(items[0], (_, at) => `x${at}`) : ['entries'];
  const lines = items.map((item, at) => [
    at,
    item.length ? [...item] : entriesOf(item),
    costs ? [caps[at], costs[at]] : [],
  ]);
  return [['id', names, costs ? ['cap', 'cost'] : []], ...lines].map((cells) => `${cells.flat()}\n`).join('');
}

function builtIn(job) {
  const { name, budget, effort, settings } = job;
  const reference = settings.reference
    ? [`reference=${fileOf('reference.csv', csvOf({ items: settings.reference }))}`]
    : [];
  return resultIn(
    run(host, [wasm, fileOf('job.csv', csvOf(job)), name, `${budget}`, `effort=${effort}`, ...reference]),
  );
}

// The interpreter is slow, so the effort is low. The pool then has 40 rows.
test.each([
  ['held whole', 35, 0],
  ['that overflow the pool', 400, 1],
])("the five calls give the library's picks, value and bound on rows %s", (_, rows, turn) => {
  const kinds = ['features', 'sparse features', 'coverage', 'facility', 'diversity'];
  const jobs = kinds.map((kind, at) => jobOf(kind, { rows, budget: 5, effort: 0.01, priced: (at + turn) % 2 > 0 }));
  expectTheLibrarys(jobs, builtIn);
});

test.each([
  ['id,a\nx,1\ny,-2\n', 'features 5', 'from line 2: row 1: column 0 must be a number from 0 to 1e100, got -2'],
  ['id,a,cost\nx,1,free\n', 'features 5', 'row 0: cost must be a number above 0, got NaN'],
  ['id,a\nx,1\n', 'facility 5', 'reference_rows must be at least 1'],
])('the five calls name what is wrong with %j, under %s', (text, words, message) => {
  const outcome = attempt(host, [wasm, fileOf('bad.csv', text), ...words.split(' ')]);
  expect(outcome).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
});
