// Files that version 2 of each format wrote. Later releases must open them, so never write them again.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { allot, fixture, joined, read, refusal, solved, write } from './command.js';

// The budget buys two special rows beside the floor of `last`. The group `big` has room for one.
const SPECIAL = { 3: 'wide,16,0,2,0,big', 40: 'bad,,1,1,0,', 2500: 'tall,0,25,2,0,', 2600: 'taller,0,36,2,0,big' };
const rowAt = (at) => SPECIAL[at] ?? `r${at},${(at % 97) / 1000},${(at % 89) / 1000},1.5,0,`;
const rows = [...Array.from({ length: 2999 }, (_, at) => rowAt(at)), 'last,0,0,0.5,1,'];
const table = (part) => joined(['id,x,y,price,least,kind', ...part]);
write('rows.csv', table(rows));
write('caps.csv', 'id,cap\nr7,0\nr2900,0\nnobody,0\n');
write('start.csv', 'x,y\n9,0\n');

const FLAGS = `--budget 4.5 --cost-column price --min-column least --group-column kind --group-max 2 --items caps.csv
  --start start.csv --skip-bad-rows --effort 0.01`.replace('\n', '');
/** Of the pairs of special rows that the group allows, with 9 of x in place. */
const BEST = Math.max(Math.sqrt(9 + 16) - 3 + Math.sqrt(25), Math.sqrt(25 + 36));

function expectBest({ allocation, upperBound, value, ...rest }) {
  expect(allocation.map(({ id }) => id).sort()).toEqual(['last', 'tall', 'taller']);
  expect(value).toBeCloseTo(BEST, 9);
  expect(upperBound).toBeGreaterThanOrEqual(value);
  expect(rest).toMatchObject({ spent: 4.5, skipped: 1, stats: { items: 2999 } });
}

test.each([
  ['first-pass.ckpt', '', /resuming .* after 693 items\n/, 1],
  ['second-pass.ckpt', '--passes 2', /resuming .* of pass 2\n/, 2],
])('the checkpoint %s resumes', async (name, flags, resumed, passes) => {
  write(name, readFileSync(fixture(`stored-v2/${name}`)));
  const { stdout, stderr } = await allot(`features rows.csv ${FLAGS} ${flags} --checkpoint ${name} --format json`);
  expect(stderr).toMatch(resumed);
  expectBest(JSON.parse(stdout));
  expect(JSON.parse(stdout).passes).toBe(passes);
  expect(stderr).toMatch(/"nobody" matches no item of the input;/);
});

test('a checkpoint remembers its side files', async () => {
  write('run.ckpt', readFileSync(fixture('stored-v2/first-pass.ckpt')));
  const line = `features rows.csv ${FLAGS} --checkpoint run.ckpt`;
  write('other.csv', `${read('caps.csv')}r8,0\n`);
  expect(await refusal(line.replace('caps.csv', 'other.csv'), 1)).toMatch(/made with other --items/);
});

const [FIRST, SECOND] = ['first', 'second'].map((name) => fixture(`stored-v2/${name}.snap`));

test('shard files of 1,000 and 2,000 rows merge, and together know which id is missing', async () => {
  const { stdout, stderr } = await allot('merge --format json', { paths: [FIRST, SECOND] });
  expectBest(JSON.parse(stdout));
  expect(stderr).toMatch(/"nobody" matches no item of the input;/);
});

test('a stored shard merges with one that is made today', async () => {
  await solved(`features ${FLAGS} --snapshot today.snap`, { input: table(rows.slice(1000)) });
  expectBest(await solved('merge', { paths: [FIRST, 'today.snap'] }));
});
