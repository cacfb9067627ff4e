import { expect, test } from 'vitest';
import { THOROUGH } from '../support/tiers.js';
import { allot, joined, randomRows, refusal, solved, write } from './command.js';

const ROWS = randomRows(2100, 6).map((row) => row.split(',').map((entry, at) => Number(entry) + (at === 0 ? 1 : 0)));
const dot = (a, b) => a.reduce((sum, entry, at) => sum + entry * b[at], 0);
const cosine = (a, b) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
const represented = (rows, { allocation }, weightOf = () => 1) =>
  rows.reduce(
    (sum, row, at) => sum + weightOf(at) * Math.max(...allocation.map(({ index }) => cosine(row, rows[index]))),
    0,
  );

function npy(rows) {
  const header = `{'descr': '<f4', 'fortran_order': False, 'shape': (${rows.length}, ${rows[0].length}), }`;
  const start = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1');
  return Buffer.concat([start, Buffer.from(Float32Array.from(rows.flat()).buffer)]);
}

write('rows.csv', joined(ROWS));
write('rows.npy', npy(ROWS));

test.runIf(THOROUGH)('facility represents all rows, not a sample', async () => {
  const result = await solved('facility rows.csv --budget 8');
  expect(result.value / represented(ROWS, result)).toBeCloseTo(1, 5);
});

test('facility --weights counts each row so often', async () => {
  const rows = ROWS.slice(0, 40);
  write('weights.csv', joined(['weight', ...rows.map((_, at) => at % 5)]));
  const result = await solved('facility --budget 3 --weights weights.csv', { input: joined(rows) });
  expect(result.value / represented(rows, result, (at) => at % 5)).toBeCloseTo(1, 5);
});

test.each(['', '--sample 3'])('facility %s skips a row with 1e200, or names it', async (flags) => {
  const input = 'x,y\n1,0\n1e200,1\n0,1\n';
  expect(await solved(`facility --budget 2 --skip-bad-rows ${flags}`, { input })).toMatchObject({
    value: 2,
    skipped: 1,
  });
  expect(await refusal(`facility --budget 2 ${flags}`, 1, { input })).toMatch(/line 3, column "x".*--skip-bad-rows/);
});

test('--query and --score-column add their score to the value', async () => {
  const input = 'id,x,y,quality\na,9,0,0\nb,3,4,0.5\nc,0,1,1\n';
  write('query.json', '[[0, 2]]');
  const byQuery = await solved('features --budget 1 --ignore quality --query query.json --score-weight 10', { input });
  expect(byQuery.value).toBeCloseTo(Math.sqrt(3) + 2 + 10 * 0.8, 9);
  const byColumn = await solved('features --budget 1 --score-column quality --score-weight 10', { input });
  expect(byColumn).toMatchObject({ value: 1 + 10, allocation: [{ id: 'c' }] });
});

test.each([
  ['0,2', 'a row'],
  ['0\n2\n', 'a column'],
  ['[0, 2]', 'a list'],
  ['{"text": "why?", "embedding": [0, 2]}', 'a record'],
])('--query takes %j, %s', async (query) => {
  write('query', query);
  const input = joined(['{"embedding": [1, 0]}', '{"embedding": [3, 4]}']);
  const { value } = await solved('diversity --budget 1 --vector embedding --query query', { input });
  expect(value).toBeCloseTo(Math.log(2) + 0.8, 9);
});

test('--distinct takes one of equal rows, and a note offers it', async () => {
  const input = '9,9\n9,9\n1,0\n';
  expect((await allot('features --budget 2', { input })).stderr).toMatch(/--distinct/);
  expect((await solved('features --budget 2 --distinct', { input })).value).toBeCloseTo(Math.sqrt(10) + 3, 9);
});

test.runIf(THOROUGH)('blocks of a .npy give what the same rows give as text, with costs by row too', async () => {
  write('costs.csv', joined(['cost', ...ROWS.map((_, at) => 1 + (at % 3))]));
  for (const flags of ['', '--items costs.csv']) {
    const [blocks, text] = await Promise.all(['npy', 'csv'].map((end) => solved(`features rows.${end} -b 9 ${flags}`)));
    expect(blocks.allocation).toEqual(text.allocation);
  }
});

test('a bad row inside a block is named, or skipped', async () => {
  write(
    'flawed.npy',
    npy([
      [1, 0],
      [0, -2],
      [0, 9],
    ]),
  );
  expect(await refusal('features flawed.npy --budget 1', 1)).toMatch(/flawed.npy, row 2, column 2: .*-2/);
  const result = await solved('features flawed.npy --budget 1 --skip-bad-rows');
  expect(result).toMatchObject({ value: 3, skipped: 1, allocation: [{ id: '3' }] });
});
