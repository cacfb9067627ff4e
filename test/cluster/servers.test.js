// What a Redis URL may say, and servers that cannot do the work.
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createSecureContext, createServer } from 'node:tls';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { closedPort, folder, joined, launch, randomRows, read, refusal, solved, until, write } from '../cli/command.js';
import { kill, PASSWORD, startRedis, startWorker, urlOf, withClient } from './servers.js';

const JOB = 'features shared/few.csv --budget 10 --shards 3';
const WORKER = 'worker --root shared';
const running = [];
let local;

async function kept(starting) {
  running.push(await starting);
  return running.at(-1);
}

async function expectToWork(url, env) {
  await kept(startWorker(url, env));
  expect(await solved(`${JOB} --redis ${url}`, { env })).toEqual(local);
}

async function expectBothToRefuse(url, status, cause) {
  for (const line of [JOB, WORKER]) expect(await refusal(`${line} --redis ${url}`, status)).toMatch(cause);
}

beforeAll(async () => {
  mkdirSync(join(folder, 'shared'));
  write('shared/few.csv', joined(randomRows(3000, 8)));
  local = await solved(JOB);
});

afterEach(() => Promise.all(running.splice(0).map((run) => kill(run))));

test.each([
  ['100%sure', '100%sure'],
  ['a/b%', 'a%2Fb%25'],
])('the password %s may be written %s', async (password, written) => {
  const { port } = await kept(startRedis(['--requirepass', password]));
  await expectToWork(urlOf(port, written));
});

test('all keys go in the named database, under the prefix', async () => {
  const { url } = await kept(startRedis());
  await expectToWork(`${url}/3?keyPrefix=team:`);
  expect(await withClient(url, (client) => client.keys('*'))).toEqual([]);
  const keys = await withClient(`${url}/3`, (client) => client.keys('*'));
  expect([...new Set(keys.map((key) => key.split(':', 3).join(':')))]).toEqual(['team:bull:allot']);
});

test('a database that is not there is refused', async () => {
  const { url } = await kept(startRedis());
  await expectBothToRefuse(`${url}/99`, 1, /database 99: .*out of range/);
  await expectBothToRefuse(`${url}/abc`, 2, /must give the database as a whole number/);
});

test('rediss:// names the server, which a host of many needs to choose its certificate', async () => {
  const certify = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem';
  await launch('openssl', certify.split(' ')).ended;
  const context = createSecureContext({ key: read('key.pem'), cert: read('cert.pem') });
  const { port } = await kept(startRedis());
  const SNICallback = (name, choose) => choose(null, name === 'localhost' ? context : undefined);
  const front = createServer({ SNICallback }, (outer) => {
    const inner = connect(port, '127.0.0.1');
    for (const socket of [outer, inner]) socket.on('error', () => undefined);
    outer.pipe(inner).pipe(outer);
  }).listen(0, '127.0.0.1');
  await once(front, 'listening');
  const url = `rediss://:${PASSWORD}@localhost:${front.address().port}?family=4`;
  expect(await refusal(`${JOB} --redis ${url}`, 1)).toMatch(/self.signed certificate/);
  await expectToWork(url, { NODE_EXTRA_CA_CERTS: join(folder, 'cert.pem') });
  front.close();
});

test('cluster mode is refused', async () => {
  const { url } = await kept(startRedis(['--cluster-enabled', 'yes', '--cluster-port', `${await closedPort()}`]));
  await expectBothToRefuse(url, 1, /runs in cluster mode, and allot needs a single server/);
});

test('a replica is refused', async () => {
  const { url } = await kept(startRedis(['--replicaof', '127.0.0.1', `${await closedPort()}`]));
  await expectBothToRefuse(url, 1, /read-only replica/);
});

test('a Redis that is full, or fills while the jobs wait, says so', async () => {
  const { url } = await kept(startRedis());
  const full = /Redis at .*: it is full; raise its maxmemory/;
  const waiting = refusal(`${JOB} --redis ${url}`, 1);
  await withClient(url, async (client) => {
    await until(() => client.exists('bull:allot:wait'));
    await client.config('SET', 'maxmemory', '1');
  });
  expect(await waiting).toMatch(full);
  expect(await refusal(`${JOB} --redis ${url}`, 1)).toMatch(full);
});
