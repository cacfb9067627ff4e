import { expect, test } from 'vitest';
import { some } from '../support/tiers.js';
import { allot, refusal, solved, write } from './command.js';

write('edges.csv', 'item,target,count\ntv,ann,0.5\ntv,bob,0.5\nweb,cy,0.4\n');
write('rows.csv', 'id,x,y\na,16,0\nb,0,1\n');

test.each(some(['--rows -o placed.csv', '--rows --index -o indexed.csv', '-o plan.csv', '-o plan.json']))(
  'takes the edges of a run with %s, and the value is what is added to them',
  async (flags) => {
    await allot(`reach edges.csv --budget 2 ${flags}`);
    const { value } = await solved(`reach edges.csv --budget 2 --cap 1 --start ${flags.split(' ').at(-1)}`);
    expect(value).toBeCloseTo(2 * (0.875 - 0.75) + 0.4, 12);
  },
);

test.each(
  some(['--rows --index -o subset.csv', '--rows -o subset.jsonl', '--rows -o subset.npy', '--rows -o subset.json']),
)('takes the vectors of a run with %s', async (flags) => {
  await allot(`features rows.csv --budget 1 ${flags}`);
  const { value } = await solved(`features rows.csv --budget 1 --start ${flags.split(' ').at(-1)}`);
  expect(value).toBeCloseTo(Math.sqrt(32) - Math.sqrt(16), 9);
});

test("takes a list of the input's items, or rows from elsewhere with their columns in any order", async () => {
  write('list.csv', 'item,count\ntv,3\n');
  expect((await solved('reach edges.csv --budget 1 --start list.csv')).allocation).toMatchObject([{ id: 'web' }]);
  write('other.csv', 'y,x\n0,84\n');
  expect((await solved('features rows.csv --budget 2 --start other.csv')).value).toBeCloseTo(10 - Math.sqrt(84) + 1, 9);
});

test('says first that many rows in place make rbf slow, and only then', async () => {
  write('many.csv', `x,y\n${Array.from({ length: 1000 }, (_, row) => `${row},1\n`).join('')}`);
  const line = 'diversity rows.csv --budget 1 --start many.csv';
  expect((await allot(`${line} --kernel rbf`)).stderr).toMatch(/this will be slow: .*square of the items in place/);
  expect((await allot(`${line} --kernel cosine`)).stderr).not.toMatch(/slow/);
});

test('a row that is chosen again gets a note, whose advice works', async () => {
  write('a.csv', 'id,cap\na,0\n');
  write('ids.csv', 'id,count\na,1\n');
  const line = 'features rows.csv --budget 1 --start ids.csv';
  expect((await allot(line)).stderr).toMatch(/1 item of --start, such as "a".*cap of 0 in --items/);
  expect((await solved(`${line} --items a.csv`)).allocation).toMatchObject([{ id: 'b' }]);
});

test.each([
  ['id,count\na,1\nz,1\n', /wrong.csv, line 3: the id "z" matches no item/],
  ['id,count,gain,budget,value\na,1,4,1,4\n', /a plan for each of --budgets/],
  ['id,x,z\nq,1,1\n', /wrong.csv, line 1, column "y"/],
])('%j is refused', async (text, message) => {
  write('wrong.csv', text);
  expect(await refusal('features rows.csv --budget 1 --start wrong.csv', 1)).toMatch(message);
});
