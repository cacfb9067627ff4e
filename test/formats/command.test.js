// The formats through the command, against the same table as CSV.
import { beforeAll, describe, expect, test } from 'vitest';
import { allot, randomRows, solved, write } from '../cli/command.js';
import { npy } from '../io/reading.js';
import { some } from '../support/tiers.js';
import { arrowOf, parquetOf, pathOf } from './tables.js';

const lines = randomRows(40_000, 8);
const rows = lines.map((line) => line.split(',').map(Number));
const ids = rows.map((_, row) => `${row + 1}`);
const planOf = ({ value, allocation }) => ({ value, chosen: allocation.map(({ id, count }) => `${id} × ${count}`) });

describe.each(
  some([
    // More than two of the chunks in which files are read.
    ['rows.npy', () => npy(Float64Array.from(rows.flat()), [rows.length, 8])],
    ['rows.parquet', () => parquetOf(ids, rows, { rowGroupSize: 10_000 })],
    ['rows.arrow', () => arrowOf(ids, rows, { batchRows: 10_000 })],
  ]),
)('%s', (name, content) => {
  let expected;
  beforeAll(async () => {
    write(name, content());
    expected = planOf(await fromCsv());
  });

  test('gives the plan of the CSV', async () => {
    expect(planOf(await solved(`features ${name} --budget 5`))).toEqual(expected);
  });

  test('is cut for workers, and each row is read once', async () => {
    const { value, allocation, stats } = await solved(`features ${name} --budget 5 --workers 2`);
    const totalOf = (column) => allocation.reduce((sum, { id, count }) => sum + count * rows[id - 1][column], 0);
    expect(stats.items).toBe(rows.length);
    expect(value).toBeCloseTo(rows[0].reduce((sum, _, column) => sum + Math.sqrt(totalOf(column)), 0));
  });
});

let csvResult;
function fromCsv() {
  csvResult ??= solved('features --budget 5', { input: lines.join('\n') });
  return csvResult;
}

test('Parquet may come through a pipe', async () => {
  const input = parquetOf(
    ['a', 'b'],
    [
      [4, 0],
      [0, 9],
    ],
  );
  expect(planOf(await solved('features --budget 1', { input }))).toEqual({ value: 3, chosen: ['b × 1'] });
});

test.each(['xlsxwriter-plan.xlsx', 'polars-default.parquet'])(
  'the flags that inspect gives for %s work',
  async (name) => {
    const paths = [pathOf(name)];
    const { stdout } = await allot('inspect', { paths });
    const flags = stdout.split('\n')[0].match(/ --.*/)?.[0] ?? '';
    const objective = name.endsWith('.xlsx') ? 'curves' : 'features';
    const plain = await solved(`${objective} --budget 3`, { paths });
    expect(planOf(await solved(`${objective} --budget 3${flags}`, { paths }))).toEqual(planOf(plain));
  },
);
