// What the flags for prices, budgets, indices and members add to the output, and rows that are read back.
import { describe, expect, test } from 'vitest';
import { some } from '../support/tiers.js';
import { allot, joined, randomRows, read, refusal, solved, write } from './command.js';

const cellsOf = (text) => text.split('\n').map((line) => line.trim().split(/ {2,}/));
const recordsOf = (text) => text.trim().split('\n').map(JSON.parse);

// Each item is worth the root of its units times 6, 2 or 1, so all below can be worked out by hand.
write('plan.csv', 'id,price,kind,cap,x,y,z\ntv,2.5,air,9,36,0,0\nweb,1,net,1,0,4,0\nmail,50,net,9,0,0,1\n');
const PLAN = 'features plan.csv --cost-column price --ignore kind';

test('with prices, the table has the spend, and what one more unit returns for its cost', async () => {
  const { stdout } = await allot(`${PLAN} --budget 11`);
  const [heading, tv, web] = cellsOf(stdout);
  expect(heading).toEqual(['id', 'count', 'spend', 'next/cost', 'gain', 'share']);
  expect(tv.slice(0, 3)).toEqual(['tv', '4', '10']);
  expect(Number(tv[3])).toBeCloseTo((6 * (Math.sqrt(5) - 2)) / 2.5, 5);
  expect(web.slice(0, 4)).toEqual(['web', '1', '1', 'at cap']);
  expect(stdout).toMatch(/^Spent +11 of 11, for 5 units on 2 of 3 items$/m);
  expect(stdout).toMatch(/\nProven: this is the best possible on this input\n$/);
});

test('CSV has the columns of the flags that were given', async () => {
  const line = 'features plan.csv --cost-column price --group-column kind --group-max 5 --budget 11 --index -f csv';
  const [header, tv, web] = (await allot(line)).stdout.split('\n');
  expect(header).toBe('id,count,gain,index,group,cost,spent,nextRate');
  expect(tv).toMatch(/^tv,2,8\.485\d+,0,air,2.5,5,0\.762\d+$/);
  expect(web).toBe('web,1,2,1,net,1,1,');
});

test('--budgets gives value against budget, and the return on each step', async () => {
  const steps = cellsOf((await allot(`${PLAN} --budgets 11,1,3.5`)).stdout.split('\n\n')[1]);
  expect(steps[0]).toEqual(['budget', 'spent', 'value', 'added', 'added/budget', 'proven']);
  expect(steps.slice(1).map((cells) => cells.slice(0, 5).map(Number))).toEqual([
    [1, 1, 2, 2, 2],
    [3.5, 3.5, 8, 6, 2.4],
    [11, 11, 14, 6, 0.8],
  ]);
  const records = recordsOf((await allot(`${PLAN} --budgets 1,3.5 -f jsonl`)).stdout);
  expect(records.map(({ id, budget, value }) => `${id} ${budget} ${value}`)).toEqual([
    'web 1 2',
    'tv 3.5 8',
    'web 3.5 8',
  ]);
});

test('design says what variance remains', async () => {
  // Two runs on each axis leave 1 / (1/prior + 2) for each coefficient.
  const { stdout } = await allot('design --budget 4 --prior 2 --noise 1', { input: '1,0\n0,1\n' });
  expect(stdout).toMatch(/^Variance +0\.8 remains/m);
});

test('--index counts the rows of the input from 0, skipped ones too', async () => {
  const input = 'x,y\n1,0\n-1,2\n1,?\n0,9\n';
  expect((await allot('features -b 1 --skip-bad-rows --index --rows', { input })).stdout).toBe(
    'x,y,index,count\n0,9,3,1\n',
  );
});

describe('what --rows writes is read back', () => {
  const rows = randomRows(40, 5);
  write('vectors.csv', joined(['id,a,b,c,d,e', ...rows.map((row, at) => `00${at},${row}.5`)]));
  write('vectors.jsonl', joined(rows.map((row, at) => `{"id":"=v${at}","text":"a, b","vector":[${row}]}`)));
  write('edges.csv', joined(['from;to;p', ...rows.map((_, at) => `i${at % 9};0${at % 13};0,${at + 10}`)]));

  test.each(
    some([
      ['features vectors.csv', ['csv', 'jsonl', 'xlsx', 'npy']],
      ['features vectors.jsonl', ['csv', 'jsonl', 'xlsx']],
      ['reach edges.csv', ['csv', 'jsonl', 'xlsx']],
    ]),
  )('%s', async (line, endings) => {
    const [objective] = line.split(' ');
    const { value } = await solved(`${line} --budget 4 --cap 2`);
    for (const ending of endings) {
      await allot(`${line} --budget 4 --cap 2 --rows --output chosen.${ending}`);
      // A .npy file has a row for each unit.
      const flags = ending === 'npy' ? '--cap 1' : `--cap 2 ${objective === 'features' ? '--ignore count' : ''}`;
      const again = await solved(`${objective} chosen.${ending} --budget 4 ${flags}`);
      expect(again.value, ending).toBeCloseTo(value, 9);
    }
  });
});

test('a format that cannot hold the result is refused before the work', async () => {
  expect(await refusal('features plan.csv -b 1 -o plan.npy', 2)).toMatch(/needs --rows/);
  expect(await refusal('features plan.csv -b 1 -o plan.parquet', 2)).toMatch(/cannot write .parquet/);
});

test('a result that a workbook cannot hold is printed, not lost', async () => {
  const input = JSON.stringify({ id: 'x'.repeat(40_000), vector: [4] });
  const { status, stdout, stderr } = await allot('features -b 1 -o long.xlsx', { input });
  expect([status, stdout.slice(-7)]).toEqual([1, 'xx,1,2\n']);
  expect(stderr).toMatch(/at most 32,767 characters/);
});

describe('--members', () => {
  const rows = randomRows(5000, 3).map((row) => row.split(',').map((entry) => Number(entry) + 1));
  const distance = (one, other) => Math.hypot(...one.map((entry, at) => entry - other[at]));

  test('names the nearest pick of every row, and counts them', async () => {
    // The bad row shifts the index of all after it.
    write('points.csv', joined(['x,y,z', ...rows.toSpliced(70, 0, '1,?,1')]));
    const flags = '--kernel rbf --bandwidth 40 --budget 6 --effort 0 --skip-bad-rows --index --members who.jsonl';
    const { allocation } = await solved(`diversity points.csv ${flags}`);
    const rowAt = (index) => rows[index > 70 ? index - 1 : index];
    const records = recordsOf(read('who.jsonl'));
    expect(records.map(({ index }) => rowAt(index))).toEqual(rows);
    const wrong = records.filter(({ index, pickIndex }) => {
      const from = (pick) => distance(rowAt(index), rowAt(pick));
      return allocation.some((other) => from(other.index) < from(pickIndex) - 1e-9);
    });
    expect(wrong).toEqual([]);
    for (const { id, members } of allocation) expect(members).toBe(records.filter(({ pick }) => pick === id).length);
  });

  test('sums the weights, and marks picks that were in place', async () => {
    write('few.csv', 'id,x,y\na,1,0\nb,2,0\nc,0,1\n');
    write('placed.csv', 'id,x,y\nold,0,5\n');
    write('worth.csv', 'id,weight\na,2\nb,0.5\n');
    const line = 'facility few.csv -b 1 --start placed.csv --weights worth.csv --members who.csv';
    expect((await solved(line)).allocation).toMatchObject([{ id: 'a', members: 2, weight: 2.5 }]);
    expect(read('who.csv')).toBe('id,pick,pickInStart,similarity\na,a,false,1\nb,a,false,1\nc,old,true,1\n');
  });
});
