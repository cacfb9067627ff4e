import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { some } from '../support/tiers.js';
import { allot, FLIGHTS, folder, joined, read, refusal, solved, write } from './command.js';

write('good.csv', 'id,x,y\na,1,2\nb,3,4\n');
write('negative.csv', 'id,x,y\na,1,2\nb,3,-4\nc,,1\nd,9,9\n');
write('falling.csv', 'id,1,2\na,5,4\n');
write('narrow.csv', '1\n2\n');
mkdirSync(join(folder, 'folder'));

test.each(
  some([
    ['features good.csv', /required option .*--budget/],
    ['features good.csv --budget -1', /--budget.*a whole number from 0 to 1,000,000,000,000/],
    ['features good.csv --budget 2.5', /--budget.*a whole number/],
    ['features good.csv --budget 1e13', /--budget.*a whole number/],
    ['features good.csv --budget $9,000', /--budget is in \$, and the items have no costs/],
    ['features good.csv --budgets $1,500,$2,500', /Commas go between the budgets/],
    ['curves good.csv --budget 1 --start good.csv', /--start has no effect on curves/],
    ['features good.csv --budget 1 --cap 0.5', /--cap.*a whole number from 0, or inf/],
    ['features good.csv --budget 1 --epsilon 1', /--epsilon.*between 0 and 1/],
    ['features good.csv --budget 100 --epsilon 1e-9', /--epsilon.*rungs/],
    ['features good.csv --budget 1 --gamma 0', /--gamma.*above 0/],
    ['features good.csv --budget 1 --algorithm best', /--algorithm.*one-pass-low-memory/],
    ['features good.csv --budget 1 --bugdet 1', /Did you mean --budget/],
    ['diversity good.csv --budget 1 --bandwidth 2', /only with --kernel rbf/],
    ['features good.csv --budget 1 --output good.csv', /--output would overwrite good.csv, which is an input/],
    ['features good.csv --budget 1 --algorithm two-pass --workers 2', /--workers needs an algorithm of one pass/],
    ['features good.csv --budget 1 --workers 2 --checkpoint run', /--workers.*cannot be used with.*--checkpoint/],
    ['features --budget 1 --workers 2', /need files/],
    ['facility good.csv --budget 1 --sample 9 --snapshot one', /--snapshot needs --reference/],
    ['features good.csv --target-value 3', /--budget.*the most that may be spent/],
    ['features good.csv --budget 1 --redis redis://', /--redis must be a URL with a host/],
    ['worker --root .', /required option .*--redis/],
    ['choose good.csv', /unknown command/],
  ]),
)('%s is bad usage', async (line, message) => {
  expect(await refusal(line, 2)).toMatch(message);
});

test.each(
  some([
    ['features absent.csv', /^allot: cannot read absent.csv: there is no such file/],
    ['features folder', /^allot: cannot read folder: it is a folder/],
    ['features good.csv --output absent/plan.csv', /^allot: cannot write absent\/plan.csv/],
    ['features good.csv --checkpoint good.csv/run', /^allot: cannot write good.csv\/run/],
    ['features negative.csv', /^allot: negative.csv, line 3, column "y": must be a number from 0.*-4.*--skip-bad-rows/],
    ['curves falling.csv', /^allot: falling.csv, line 2, column "2": .*values may not fall/],
    ['facility good.csv --reference narrow.csv', /^allot: good.csv, line 2.*length must be 1, got 2/],
    ['features good.csv --id sku', /^allot: good.csv, line 1, column "sku": --id asks for this column/],
  ]),
)('%s is bad input', async (line, message) => {
  expect(await refusal(`${line} --budget 1`, 1)).toMatch(message);
});

test('weights above 1 suggest --scale', async () => {
  expect(await refusal('reach --budget 5', 1, { paths: [FLIGHTS] })).toMatch(/line 2, column "count".*--scale/);
});

test.each(['auto', 'two-pass'])('--skip-bad-rows counts what the reader and the objective refuse: %s', async (name) => {
  const line = `features negative.csv --budget 5 --skip-bad-rows --algorithm ${name}`;
  expect(await solved(line)).toMatchObject({ skipped: 2, stats: { items: 2 } });
  expect((await allot(line)).stderr).toMatch(/line 4, column "x".*\n.*line 3, column "y".*\n.*skipped 2 bad rows/);
});

test('what would otherwise go unseen gets a note', async () => {
  write('edges.csv', 'item,target,weight\nradio,ann,0.5\n');
  write('worth.csv', 'target,worth\nAnn,5\n');
  const notesOf = async (line) => (await allot(`${line} --budget 1`)).stderr;
  expect(await notesOf('reach edges.csv')).toMatch(/^allot: 1 edge: .*\n$/);
  expect(await notesOf('reach edges.csv --weights worth.csv')).toMatch(
    /no item reaches 1 of the 1 target in --weights, such as "Ann"/,
  );
  expect(await notesOf('features good.csv --algorithm shortlist --passes 2')).toMatch(/--passes was ignored/);
  expect(await notesOf('diversity good.csv --kernel rbf')).toMatch(/--bandwidth is 1/);
});

test('a failed run leaves --output as it was', async () => {
  write('plan.csv', 'earlier');
  await refusal('features negative.csv --budget 1 --output plan.csv', 1);
  expect(read('plan.csv')).toBe('earlier');
});

describe('edges that do not fit in memory are refused with the way out', () => {
  const edges = joined(Array.from({ length: 300_000 }, (_, at) => `i${at},t${at},1`));
  write('many.csv', edges);
  write('many.gz', gzipSync(edges));

  test.each(some(['many.csv', 'many.gz', 'many.csv --workers 2']))('%s', async (words) => {
    const env = { NODE_OPTIONS: '--max-old-space-size=48' };
    expect(await refusal(`reach ${words} --budget 1`, 1, { env })).toMatch(/does not fit in memory.*--grouped/);
  });
});

test.each(['--redsi=redis://me:s3cret@HOST', 'redis://me:s3cret@HOST', '--redis me:s3cret@HOST'])(
  'a slip such as %s does not print the password',
  async (words) => {
    const { status, stderr } = await allot(`features good.csv --budget 1 ${words}`);
    expect(status).not.toBe(0);
    expect(stderr).not.toContain('s3cret');
  },
);

test.each(some(['reach', 'curves', 'features', 'facility', 'diversity', 'design', 'merge', 'worker']))(
  '%s --help has examples',
  async (name) => {
    const { status, stdout } = await allot(`${name} --help`);
    expect(status).toBe(0);
    expect(stdout.split('Examples:')[1]).toContain(`  allot ${name} `);
  },
);
