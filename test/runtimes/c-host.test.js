import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { custom, maximize } from '../../dist/index.js';
import { plainLadder } from '../support/plain-algorithms.js';
import { digits } from '../support/samples.js';
import { samplePath } from './support/install.js';
import { attempt, run } from './support/programs.js';

const host = join(inject('scratch'), 'c-host');
const wasm = join(inject('consumer'), 'node_modules/allot/dist/allot.wasm');

beforeAll(() => {
  run('make', ['-C', 'examples/c-host', `HOST=${host}`]);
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
