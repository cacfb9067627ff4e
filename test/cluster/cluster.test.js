// Runs with --redis, and what may happen in the middle of one.
import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { allot, closedPort, folder, joined, randomRows, refusal, solved, start, until, write } from '../cli/command.js';
import { kill, PASSWORD, roundKeys, startRedis, startWorker, urlOf, withClient } from './servers.js';

// Slow enough on the TypeScript engine for a shard to be caught in the middle.
const SLOW = 'diversity shared/rows.csv --budget 40 --kernel rbf --bandwidth 60 --engine ts --shards 4';
const QUICK = 'features shared/few.csv --budget 10 --shards 3';

let local;
let port;
let redis;
let workers;

const storage = (persistent) => ['--appendonly', persistent ? 'yes' : 'no', '--appendfsync', 'always'];

const shardsBegun = () => workers.flatMap(({ stderr }) => stderr.match(/solving shard \d+/g) ?? []);

async function startSlowRun() {
  const run = start(`${SLOW} --format json --redis ${urlOf(port)}`);
  await until(() => shardsBegun().length >= 2);
  return run;
}

async function expectLocalResult(run) {
  const { status, stdout, stderr } = await run.ended;
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toEqual(local);
}

const jobKeys = () => roundKeys(redis.url);

beforeAll(async () => {
  mkdirSync(join(folder, 'shared'));
  write('shared/rows.csv', joined(randomRows(150_000, 16)));
  write('shared/few.csv', joined(randomRows(3000, 8)));
  write('shared/bad.csv', joined(randomRows(3000, 8).with(2499, '1,2')));
  write('outside.csv', '1,2\n');
  symlinkSync(join(folder, 'outside.csv'), join(folder, 'shared/link.csv'));
  local = await solved(`${SLOW} --workers 2`);
});

describe('with Redis', () => {
  beforeEach(async ({ task }) => {
    redis = await startRedis(storage(task.name.includes('that keeps its data')));
    port = redis.port;
    workers = await Promise.all([1, 2].map(() => startWorker(redis.url)));
  });

  afterEach(async () => {
    for (const { stdout, stderr } of await Promise.all([...workers, redis].map((run) => kill(run)))) {
      expect(stdout + stderr).not.toContain(PASSWORD);
    }
  });

  test('two workers share the shards, give the local result, and leave no job behind', async () => {
    await expectLocalResult(await startSlowRun());
    expect(workers.map(({ stderr }) => stderr.includes('solving shard'))).toEqual([true, true]);
    expect(shardsBegun()).toHaveLength(4);
    await until(async () => (await jobKeys()).length === 0);
  });

  test('runs leave under 50 kB over all keys, and no row', async () => {
    write('shared/named.csv', joined(randomRows(3000, 8).map((row, at) => `secret${at},${row}`)));
    for (const _ of [1, 2])
      await solved(`features shared/named.csv --id 1 -b 99 --shards 40 --rows --redis ${redis.url}`);
    await withClient(redis.url, async (client) => {
      await client.config('SET', 'rdbcompression', 'no');
      const keys = await client.keys('*');
      const sizes = await Promise.all(keys.map((key) => client.memory('USAGE', key)));
      expect(sizes.reduce((total, size) => total + size, 0)).toBeLessThan(50_000);
      expect(`${await Promise.all(keys.map((key) => client.dump(key)))}`).not.toContain('secret');
    });
  });

  test("a dead submitter's jobs expire, and no worker solves them meanwhile", async () => {
    await Promise.all(workers.map((worker) => kill(worker)));
    const run = start(`${QUICK} --redis ${redis.url}`);
    await until(() => run.stderr.includes('waiting for a free worker'));
    await kill(run);
    await withClient(redis.url, async (client) => {
      const keys = [...(await jobKeys()), 'bull:allot:wait'];
      expect(keys).toHaveLength(5);
      for (const key of keys) expect(await client.ttl(key), key).toSatisfy((seconds) => seconds > 0 && seconds <= 30);
      // As if one job had expired while another submitter kept the list alive.
      await client.del(keys.find((key) => /-1$/.test(key)));
    });
    workers = [await startWorker(redis.url)];
    await until(async () => (await jobKeys()).length === 0);
    expect(workers[0].stderr).toMatch(/^allot: taking jobs.*\n$/);
  });

  test('a Redis that loses the jobs again and again fails the run', async () => {
    await Promise.all(workers.map((worker) => kill(worker)));
    const run = start(`${QUICK} --redis ${redis.url}`);
    await withClient(redis.url, (client) => until(() => client.flushall().then(() => run.child.exitCode !== null)));
    expect(await run.ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/lost the jobs 4 times/) });
  });

  test('a signal ends the command and the workers while Redis hangs', async () => {
    const run = await startSlowRun();
    redis.child.kill('SIGSTOP');
    const ended = await Promise.all([run, ...workers].map((one) => kill(one, 'SIGTERM')));
    expect(ended.map(({ status }) => status)).toEqual([143, 0, 0]);
  });

  test('runs at the same time do not mix', async () => {
    const lines = [`${QUICK} --rows`, 'facility shared/few.csv --budget 5 --sample 50 --shards 3'];
    const results = (flags) => Promise.all(lines.map((line) => solved(`${line} ${flags}`)));
    expect(await results(`--redis ${urlOf(port)}`)).toEqual(await results('--workers 1'));
  });

  test.each(['SIGKILL', 'SIGTERM'])('a worker ended by %s in mid-shard changes nothing', async (signal) => {
    const run = await startSlowRun();
    await kill(workers[0], signal);
    await expectLocalResult(run);
    expect(shardsBegun()).toHaveLength(5);
  });

  test.each([
    ['that keeps its data', true],
    ['that loses its data', false],
  ])('a restart of a Redis %s changes nothing', async (_, persistent) => {
    const run = await startSlowRun();
    await kill(redis);
    redis = await startRedis(storage(persistent), port);
    await expectLocalResult(run);
    expect(run.stderr.includes('submitted again')).toBe(!persistent);
  });

  test('a Redis that stays away fails the run', async () => {
    const run = await startSlowRun();
    await kill(redis);
    expect(await run.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('cannot use Redis') });
    expect((await kill(workers[0], 'SIGTERM')).status).toBe(0);
  });

  test('Ctrl-C gives a partial result, and withdraws the jobs', async () => {
    const { status, stdout } = await kill(await startSlowRun(), 'SIGINT');
    expect([status, JSON.parse(stdout).partial]).toEqual([130, true]);
    await until(async () => (await jobKeys()).length === 0);
    expect(shardsBegun().length).toBeLessThan(4);
  });

  test('a bad shard fails the run with its file and line, and the workers go on', async () => {
    const message = await refusal(`features shared/bad.csv --budget 5 --shards 3 --redis ${urlOf(port)}`, 1);
    expect(message).toMatch(/^allot: shared\/bad.csv, line 2500, column 3: the row has 2 cells/);
    expect(await solved(`${QUICK} --redis ${urlOf(port)}`)).toEqual(await solved(QUICK));
  });

  test('a worker reads nothing outside its root', async () => {
    for (const path of ['outside.csv', 'shared/../outside.csv', 'shared/link.csv']) {
      const message = await refusal(`features ${path} --budget 1 --redis ${urlOf(port)}`, 1);
      expect(message).toBe(`allot: ${path} is outside the worker's --root`);
    }
  });

  test('a wrong password is reported, and not printed', async () => {
    const message = await refusal(`${QUICK} --redis ${urlOf(port, 'guess1')}`, 1);
    expect(message).toMatch(/cannot use Redis at 127.0.0.1:\d+: WRONGPASS/);
    expect(message).not.toContain('guess1');
  });
});

test.each([QUICK, 'worker --root shared'])('%s fails when nothing listens', async (line) => {
  const { status, stderr } = await allot(`${line} --redis ${urlOf(await closedPort())}`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^allot: cannot use Redis at .*ECONNREFUSED.*\n$/)]);
  expect(stderr).not.toContain(PASSWORD);
});

test('a server that never answers fails the run too', async () => {
  const silent = createServer((socket) => socket.resume().on('error', () => undefined)).listen(0, '127.0.0.1');
  await once(silent, 'listening');
  expect(await refusal(`${QUICK} --redis ${urlOf(silent.address().port)}`, 1)).toMatch(/no answer for 5 seconds/);
  silent.close();
});
