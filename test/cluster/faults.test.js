// Faults that must not end in silence, or be blamed on the wrong party. Each test has a Redis of its own, and mostly waits.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { closedPort, folder, joined, randomRows, refusal, solved, start, until, write } from '../cli/command.js';
import { kill, startRedis, startWorker, withClient } from './servers.js';

// Slow enough on the TypeScript engine for a shard to be caught in the middle.
const SLOW = 'diversity shared/rows.csv --budget 40 --kernel rbf --bandwidth 60 --engine ts --shards 2';
const QUICK = 'features shared/few.csv --budget 10 --shards 3';
const LARGE = 'features shared/wide.csv --budget 1500 --shards 1 --effort 0';
let quick;

/** Ends the process with the test. */
async function kept(starting, { onTestFinished }) {
  const run = await starting;
  onTestFinished(() => kill(run));
  return run;
}

async function resultOf(run) {
  const { status, stdout, stderr } = await run.ended;
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

async function killInShard(worker) {
  await until(() => worker.stderr.includes('solving shard 1'));
  await kill(worker);
}

beforeAll(async () => {
  mkdirSync(join(folder, 'shared'));
  write('shared/rows.csv', joined(randomRows(60_000, 16)));
  write('shared/few.csv', joined(randomRows(3000, 8)));
  write('shared/wide.csv', joined(randomRows(3000, 200)));
  quick = await solved(QUICK);
});

describe.concurrent('with Redis', () => {
  test('the loss of the only worker is told, and a new one ends the run', async (context) => {
    const { url } = await kept(startRedis(), context);
    const run = start(`${SLOW} --format json --redis ${url}`);
    await until(() => run.stderr.includes('waiting for a free worker'));
    await killInShard(await startWorker(url));
    await until(() => run.stderr.includes('shard 1 (shared/rows.csv) has lost its worker; waiting for a free worker'));
    await kept(startWorker(url), context);
    expect(await resultOf(run)).toEqual(await solved(SLOW));
  });

  test('a shard that loses four workers is named', async (context) => {
    const { url } = await kept(startRedis(), context);
    const failing = refusal(`${SLOW} --shards 1 --redis ${url}`, 1);
    for (let loss = 0; loss < 4; loss++) {
      await killInShard(await startWorker(url));
      // As if ten seconds had passed.
      await withClient(url, async (client) => client.del(await client.keys('*:lock')));
    }
    await kept(startWorker(url), context);
    expect(await failing).toMatch(/^allot: shard 1 \(shared\/rows.csv\) has lost its worker 4 times; .*memory/);
  });

  test.for(['client-query-buffer-limit', 'proto-max-bulk-len'])(
    'an outcome above %s fails the run, frees the worker, and passes once the limit is raised',
    async (limit, context) => {
      const { url } = await kept(startRedis([`--${limit}`, '1mb']), context);
      await kept(startWorker(url), context);
      const message = await refusal(`${LARGE} --redis ${url}`, 1);
      expect(message).toMatch(/failed on shard 1 \(shared\/wide.csv\): .* the outcome, of \d+\.\d MB; raise/);
      expect(message).toContain(limit);
      expect(await solved(`${QUICK} --redis ${url}`)).toEqual(quick);
      const megabytes = Math.ceil(/([\d.]+) MB/.exec(message)[1]);
      await withClient(url, (client) => client.config('SET', limit, `${megabytes}mb`));
      expect((await solved(`${LARGE} --redis ${url}`)).stats.items).toBe(3000);
    },
  );

  test('so does too much that the shards share', async (context) => {
    const { url } = await kept(startRedis(['--client-query-buffer-limit', '1mb']), context);
    const line = `facility shared/wide.csv --reference shared/wide.csv --budget 2 --redis ${url}`;
    expect(await refusal(line, 1)).toMatch(/all shards share, of \d+\.\d MB; raise its client-query-buffer-limit/);
  });

  test.for([
    ['no', 13],
    ['a hanging', 22],
  ])('a command that is suspended during %s request does not blame Redis', async ([request, seconds], context) => {
    const redis = await kept(startRedis(), context);
    const run = start(`${QUICK} --format json --redis ${redis.url}`);
    await until(() => run.stderr.includes('waiting for a free worker'));
    if (request !== 'no') await withClient(redis.url, (client) => client.client('PAUSE', 1000)).then(() => sleep(500));
    run.child.kill('SIGSTOP');
    await kept(startWorker(redis.url), context);
    await sleep(seconds * 1000);
    run.child.kill('SIGCONT');
    expect(await resultOf(run)).toEqual(quick);
    expect(run.stderr).toMatch(/the jobs lapsed while this command stood still for \d\d seconds/);
    expect(run.stderr).not.toContain('Redis');
  });

  const USER = ['--user', 'team', 'on', '>secret', '~*', '&*', '+@all', '-@dangerous'];
  const asUser = ({ port }) => `redis://team:secret@127.0.0.1:${port}`;

  test('a user without INFO is served with no warning, also while Redis loads its data', async (context) => {
    const settings = [...USER, '--dbfilename', 'slow.rdb', '--loading-process-events-interval-bytes', '1024'];
    const first = await kept(startRedis(settings), context);
    const run = start(`${QUICK} --format json --redis ${asUser(first)}`);
    await until(() => run.stderr.includes('waiting for a free worker'));
    await withClient(first.url, async (client) => {
      await client.config('SET', 'rdbcompression', 'no');
      for (let key = 0; key < 100; key++) await client.set(`filler${key}`, 'x'.repeat(2000));
      await client.save();
    });
    await kill(first);
    await kept(startRedis([...settings, '--key-load-delay', '20000'], first.port), context);
    const worker = await kept(startWorker(asUser(first)), context);
    expect(await resultOf(run)).toEqual(quick);
    expect(run.stderr + worker.stderr).not.toMatch(/INFO|NOPERM|LOADING|again/);
  });

  test.for([
    [(port) => ['--cluster-enabled', 'yes', '--cluster-port', `${port}`], /runs in cluster mode/],
    [(port) => ['--replicaof', '127.0.0.1', `${port}`], /read-only replica/],
  ])('such a user is told of a server that cannot do the work: %#', async ([settingsFor, cause], context) => {
    const redis = await kept(startRedis([...USER, ...settingsFor(await closedPort())]), context);
    expect(await refusal(`${QUICK} --redis ${asUser(redis)}`, 1)).toMatch(cause);
  });
});
