// Files that version 1 of each format wrote. Later releases must open them, so never write them again.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { allot, fixture, joined, randomRows, solved, write } from './command.js';

const SPECIAL = { 3: 'wide,16,0', 250: 'tall,0,25' };
const input = joined(['id,x,y', ...Array.from({ length: 300 }, (_, at) => SPECIAL[at] ?? `r${at},1,1`)]);
const best = {
  allocation: [
    { id: 'tall', index: 250, count: 1 },
    { id: 'wide', index: 3, count: 1 },
  ],
  value: Math.sqrt(25) + Math.sqrt(16),
  stats: { items: 300 },
};

test('a checkpoint from after 200 rows resumes', async () => {
  write('run.ckpt', readFileSync(fixture('stored-v1/half.ckpt')));
  const { stdout, stderr } = await allot('features --budget 2 --checkpoint run.ckpt --format json', { input });
  expect(stderr).toMatch(/resuming .* after 200 items/);
  expect(JSON.parse(stdout)).toMatchObject(best);
});

test('shard files of 200 and 100 rows merge', async () => {
  const paths = ['first', 'second'].map((name) => fixture(`stored-v1/${name}.snap`));
  expect(await solved('merge', { paths })).toMatchObject(best);
});

test('a checkpoint of facility goes on with the sample that was the default then', async () => {
  write('rows.csv', joined(randomRows(3000, 6)));
  write('sampled.ckpt', readFileSync(fixture('stored-v1/sampled.ckpt')));
  const { stdout, stderr } = await allot('facility rows.csv --budget 4 --checkpoint sampled.ckpt --format json');
  expect(stderr).toMatch(/sample of 2000 of the 3000 rows.*\n.*resuming .* after 320 items/);
  // What version 0.1.0 made of it.
  expect(JSON.parse(stdout).value).toBeGreaterThanOrEqual(1527.0632);
  expect(JSON.parse(stdout).value).toBeLessThan(2000);
});
