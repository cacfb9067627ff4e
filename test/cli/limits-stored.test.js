// Limits hold through shards, checkpoints and windows.
import { expect, test } from 'vitest';
import { joined, solved, write } from './command.js';

// With no limit the best three are `a`, `b` and `c`. `kind` allows one of `a` and `b`, and `hours` not both `b` and `c`.
const SPECIAL = { 3: 'a,100,0,0,p,1', 1200: 'b,0,121,0,p,6', 2500: 'c,0,0,100,q,6', 2900: 'd,0,49,0,,1' };
const rows = Array.from(
  { length: 3000 },
  (_, at) => SPECIAL[at] ?? `r${at},${(at % 97) / 1000},0,${(at % 89) / 1000},k${at % 7},1`,
);
const table = (part) => joined(['id,x,y,z,kind,hours', ...part]);
write('rows.csv', table(rows));
write('limits.csv', joined(['use,per,group,max', '1,kind,k3,0']));
const FLAGS = '--budget 3 --one-per kind --limit hours=10 --limits limits.csv --min-average-rate 2 --effort 0.01';

function expectBest({ allocation, value, upperBound, limits }) {
  expect(allocation.map(({ id }) => id).sort()).toEqual(['a', 'c', 'd']);
  expect(value).toBeCloseTo(10 + 10 + 7, 9);
  expect(upperBound).toBeGreaterThanOrEqual(value);
  expect(limits).toContainEqual(expect.objectContaining({ name: 'hours', used: 8, max: 10 }));
}

test.concurrent.each(['', '--workers 2 --shards 4', '--passes 2', '--window 2999'])(
  'limits hold with "%s"',
  async (flags) => {
    expectBest(await solved(`features rows.csv ${FLAGS} ${flags}`));
  },
);

test.concurrent('a window keeps the limits on the rows that are left', async () => {
  const { allocation, limits } = await solved(`features rows.csv ${FLAGS} --window 2000`);
  expect(allocation.map(({ id }) => id)).toEqual(expect.arrayContaining(['c', 'd']));
  expect(limits.every(({ used, max }) => used <= (max ?? used))).toBe(true);
});
