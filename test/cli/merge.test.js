import { beforeAll, expect, test } from 'vitest';
import { some } from '../support/tiers.js';
import { allot, DIGITS, joined, linesOf, read, refusal, solved, write } from './command.js';

const [HEADER, ...LINES] = linesOf(DIGITS);
const snapshot = (name, line, input) => solved(`${line} --snapshot ${name}`, { input });
let alone;

beforeAll(async () => {
  alone = await Promise.all(
    [0, 1, 2].map((at) =>
      snapshot(
        `${at}.snap`,
        'features --budget 100 --effort 0',
        joined([HEADER, ...LINES.slice(600 * at, 600 * (at + 1))]),
      ),
    ),
  );
});

test('merged shards beat each alone, reach 99% of greedy, and index the whole input', async () => {
  const { value, allocation, stats } = await solved('merge 0.snap 1.snap 2.snap');
  expect(value).toBeGreaterThan(Math.max(0.99 * 1337.807664, ...alone.map((result) => result.value)));
  expect(stats.items).toBe(LINES.length);
  for (const { id, index } of allocation) expect(id).toBe(`d${index}`);
});

test('a shard given twice counts once', async () => {
  write('copy.snap', read('0.snap'));
  const twice = await allot('merge 0.snap 1.snap copy.snap');
  expect(twice.stdout).toBe((await allot('merge 0.snap 1.snap')).stdout);
  expect(twice.stderr).toMatch(/copy.snap was made from the same input as 0.snap/);
});

test('rows with no id are numbered through all shards, and --rows gives them', async () => {
  await snapshot('a.snap', 'features --budget 2 --rows --skip-bad-rows', 'x,y\n4,0\n1,\n');
  await snapshot('b.snap', 'features --budget 2 --rows', 'x,y\n0,0\n0,1\n');
  expect((await allot('merge a.snap b.snap --format csv')).stdout).toBe('id,count,gain\n1,1,2\n4,1,1\n');
  expect((await allot('merge a.snap b.snap --rows')).stdout).toBe('x,y,count\n4,0,1\n0,1,1\n');
});

test.each(
  some([
    ['features --budget 2', 'x\n1', 'features --budget 3', 'x\n2', /made with --budget 3, not --budget 2/],
    ['features --budget 2', 'x\n1', 'design --budget 2', 'x\n2', /the objective design, not features/],
    ['features --budget 2', 'x,y\n1,2', 'features --budget 2', 'y,x\n1,2', /columns in another order/],
    ['features --budget 2', '1,2', 'features --budget 2', '1,2,3', /second.snap has vectors of 3, but first.snap of 2/],
    ['facility -b 2 --reference r1', '1,2', 'facility -b 2 --reference r2', '2,1', /other reference rows/],
    ['reach --budget 2', 'tv,1,1', 'reach --budget 2', 'tv,2,1', /"tv" was read twice.*one shard/],
  ]),
)('%s on %j does not merge with %s on %j', async (first, firstInput, second, secondInput, message) => {
  write('r1', '1,0\n');
  write('r2', '0,1\n');
  await Promise.all([snapshot('first.snap', first, firstInput), snapshot('second.snap', second, secondInput)]);
  expect(await refusal('merge first.snap second.snap', 1)).toMatch(message);
});

test.each(some(['--epsilon 0.1', '--gamma 1', '--concave sqrt --effort 1', '--cap 1']))(
  'a shard with %s merges with one that has the default',
  async (flags) => {
    await Promise.all([
      snapshot('c.snap', `features -b 2 ${flags}`, '4,0'),
      snapshot('d.snap', 'features -b 2', '0,1'),
    ]);
    expect((await solved('merge c.snap d.snap')).value).toBe(3);
  },
);

test('a damaged shard, or a file that is none, is named', async () => {
  write('cut.snap', read('1.snap').slice(0, 500));
  expect(await refusal('merge 0.snap cut.snap', 1)).toMatch(/cut.snap is damaged/);
  expect(await refusal('merge', 1, { paths: [DIGITS] })).toMatch(/digits.csv is not a file that --snapshot wrote/);
});
