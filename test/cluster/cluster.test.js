// A real redis-server on loopback, and real worker processes.
import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import {
  allot,
  closedPort,
  folder,
  joined,
  launch,
  randomRows,
  refusal,
  solved,
  start,
  until,
  write,
} from '../cli/command.js';

const PASSWORD = 'pa55word';
// Slow enough on the TypeScript engine for a shard to be caught in the middle.
const SLOW = 'diversity shared/rows.csv --budget 40 --kernel rbf --bandwidth 60 --engine ts --shards 4';
const QUICK = 'features shared/few.csv --budget 10 --shards 3';
const urlOf = (port, password = PASSWORD) => `redis://:${password}@127.0.0.1:${port}`;

let local;
let port;
let redis;
let workers;

async function startRedis(persistent = false) {
  const storage = ['--save', '', '--appendonly', persistent ? 'yes' : 'no', '--appendfsync', 'always'];
  redis = launch('redis-server', ['--bind', '127.0.0.1', '--port', `${port}`, '--requirepass', PASSWORD, ...storage]);
  const failed = redis.ended.then(({ stdout }) => Promise.reject(new Error(`redis-server ended: ${stdout}`)));
  await Promise.race([until(() => redis.stdout.includes('Ready to accept')), failed]);
}

async function startWorkers() {
  workers = [1, 2].map(() => start(`worker --redis ${urlOf(port)} --root shared`));
  await until(() => workers.every(({ stderr }) => stderr.includes('taking jobs')));
}

function kill(run, signal = 'SIGKILL') {
  run.child.kill(signal);
  return run.ended;
}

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

async function withClient(use) {
  const client = new Redis(urlOf(port));
  try {
    return await use(client);
  } finally {
    client.disconnect();
  }
}

const jobKeys = () => withClient((client) => client.keys('bull:allot:*-*-*-*-*'));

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
    port = await closedPort();
    await startRedis(task.name.includes('that keeps its data'));
    await startWorkers();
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
    expect(await jobKeys()).toEqual([]);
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
    await startRedis(persistent);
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
