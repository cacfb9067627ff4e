// Limits hold through shards, checkpoints and windows.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { allot, fixture, joined, refusal, solved, write } from './command.js';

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

// Version 3 of each format wrote the files in stored-v3. Later releases must open them, so never write them again.
const [FIRST, SECOND] = ['first', 'second'].map((name) => fixture(`stored-v3/${name}.snap`));

test.concurrent('stored shards of 1,000 and 2,000 rows merge within their limits', async () => {
  expectBest(await solved('merge', { paths: [FIRST, SECOND] }));
});

test.concurrent('a stored shard merges with one that is made today, if that has the same limits', async () => {
  const input = table(rows.slice(1000));
  await solved(`features ${FLAGS} --snapshot today.snap`, { input });
  expectBest(await solved('merge', { paths: [FIRST, 'today.snap'] }));
  await solved(`features ${FLAGS.replace('=10', '=11')} --snapshot other.snap`, { input });
  expect(await refusal('merge', 1, { paths: [FIRST, 'other.snap'] })).toContain(
    '--limit hours=11, not --limit hours=10',
  );
});

test.concurrent('a stored checkpoint resumes, with its own limits alone', async () => {
  write('run.ckpt', readFileSync(fixture('stored-v3/half.ckpt')));
  const line = `features rows.csv ${FLAGS} --checkpoint run.ckpt`;
  expect(await refusal(line.replace('rate 2', 'rate 3'), 1)).toContain('--min-average-rate 2, not');
  expect(await refusal(line.replace('--one-per kind', ''), 1)).toContain('--one-per kind, not');
  const { stdout, stderr } = await allot(`${line} --format json`);
  expect(stderr).toMatch(/resuming .* after [\d,]+ items/);
  expectBest(JSON.parse(stdout));
});
