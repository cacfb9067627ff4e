// Prices, floors, groups and further passes, in shards.
import { expect, test } from 'vitest';
import { some, THOROUGH } from '../support/tiers.js';
import { allot, joined, randomRows, refusal, solved, write } from './command.js';
import { expectWithinLimits, pricedJobs, START } from './priced.js';

const JOBS = pricedJobs();
const SHARDS = '--workers 2 --shards 5';
const whole = await solved(JOBS.columns);

test.each(some(Object.entries(JOBS)))('with terms from %s, shards keep the limits together', async (_, line) => {
  const result = await solved(`${line} ${SHARDS}`);
  expectWithinLimits(result);
  // Only a merge has none, so the file was cut.
  expect(result.guarantee).toBeNull();
  expect(result.value).toBeGreaterThan(0.99 * whole.value);
  expect(result.upperBound).toBeGreaterThanOrEqual(whole.value);
});

test('shards that keep no reserve still have what the floors and minimums need', async () => {
  expectWithinLimits(await solved(`${JOBS.columns} ${SHARDS} --effort 0`));
});

test.runIf(THOROUGH)('what is in place counts once, however many shards know of it', async () => {
  expectWithinLimits(await solved(`${JOBS['a table by row']} ${SHARDS} --start start.csv`), START);
});

test('floors that fit the budget in each shard, but not together, are refused', async () => {
  const rows = randomRows(3000, 4).map((row, at) => `${at % 1000 === 500 ? 1 : 0},${row}`);
  write('floors.csv', joined(['least,a,b,c,d', ...rows]));
  expect(await refusal(`features floors.csv --min-column least --budget 2 ${SHARDS}`, 1)).toMatch(/budget/);
});

test('an id of --items that no shard has is reported, and one that another shard has is not', async () => {
  write('some.csv', 'id,cap\nr1,0\nr1400,0\nnobody,0\n');
  const { stderr } = await allot(`features named.csv --items some.csv --budget 3 ${SHARDS}`);
  expect(stderr).toContain('nobody');
  expect(stderr).not.toMatch(/r1\b|r1400/);
});

test.runIf(THOROUGH)(
  'a second pass over the shards proves more, with the same bound on any number of workers',
  async () => {
    write('long.csv', joined(randomRows(30_000, 16)));
    const run = (flags) => solved(`features long.csv --budget 20 --effort 0 --shards 4 ${flags}`);
    const [once, twice] = await Promise.all([run('--workers 1'), run('--workers 2 --passes 2')]);
    expect([once.passes, once.anotherPassHelps, twice.passes, twice.stats.items]).toEqual([1, true, 2, 30_000]);
    expect(twice.value).toBeGreaterThanOrEqual(once.value);
    expect(twice.proven).toBeGreaterThan(Math.max(0.95, once.proven));
    expect(await run('--workers 1 --passes 2')).toEqual(twice);
  },
);

test.runIf(THOROUGH)('every budget of a frontier numbers its rows through all shards', async () => {
  const { frontier } = await solved(`features bare.csv --budgets 3,12 --index ${SHARDS}`);
  expect(frontier.map(({ used }) => used)).toEqual([3, 12]);
  const entries = frontier.flatMap(({ allocation }) => allocation);
  const single = await solved('features bare.csv --budgets 3,12');
  expect(entries.map(({ id }) => id)).toEqual(entries.map(({ index }) => `${index + 1}`));
  expect(frontier[0].allocation.map(({ id }) => id).sort()).toEqual(
    single.frontier[0].allocation.map(({ id }) => id).sort(),
  );
});
