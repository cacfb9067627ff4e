// Prices, floors, groups and further passes, through Redis.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { folder, joined, randomRows, solved, until, write } from '../cli/command.js';
import { expectWithinLimits, pricedJobs, START } from '../cli/priced.js';
import { roundKeys, startRedis, startWorker } from './servers.js';

mkdirSync(join(folder, 'shared'));
const JOBS = pricedJobs('shared');
let url;

beforeAll(async () => {
  ({ url } = await startRedis());
  await Promise.all([1, 2].map(() => startWorker(url)));
});

/** The result through Redis, which must be that on threads. */
async function solvedRemotely(line) {
  const [remote, local] = await Promise.all([`--redis ${url}`, ''].map((crew) => solved(`${line} --shards 5 ${crew}`)));
  expect(remote).toEqual(local);
  await until(async () => (await roundKeys(url)).length === 0);
  return remote;
}

test.each(Object.entries(JOBS))('with terms from %s, shards keep the limits together', async (_, line) => {
  expectWithinLimits(await solvedRemotely(line));
});

test('side files are read by the command, and need not lie below the root', async () => {
  write('in-place.csv', joined(['a,b,c,d,e,f,g,h', ...START]));
  expectWithinLimits(await solvedRemotely(`${JOBS['a table by row']} --start in-place.csv`), START);
});

test('a second pass keeps the limits and what is in place', async () => {
  const result = await solvedRemotely(`${JOBS.Parquet} --start shared/start.csv --effort 0.01 --passes 2`);
  expectWithinLimits(result, START);
  expect(result.passes).toBe(2);
});

test('a second pass proves more', async () => {
  write('shared/long.csv', joined(randomRows(30_000, 16)));
  const line = 'features shared/long.csv --budget 20 --effort 0';
  const [once, twice] = [await solvedRemotely(line), await solvedRemotely(`${line} --passes 2`)];
  expect(twice.proven).toBeGreaterThan(Math.max(0.95, once.proven));
});
