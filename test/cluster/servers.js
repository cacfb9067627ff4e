// Real redis-servers on loopback, and real worker processes.
import { Redis } from 'ioredis';
import { closedPort, launch, start, until } from '../cli/command.js';

export const PASSWORD = 'pa55word';
export const urlOf = (port, password = PASSWORD) => `redis://:${password}@127.0.0.1:${port}`;

/** Later settings replace earlier ones. */
export async function startRedis(settings = [], chosenPort = undefined) {
  const port = chosenPort ?? (await closedPort());
  const usual = ['--bind', '127.0.0.1', '--port', `${port}`, '--requirepass', PASSWORD, '--save', ''];
  const server = launch('redis-server', [...usual, ...settings]);
  const failed = server.ended.then(({ stdout }) => Promise.reject(new Error(`redis-server ended: ${stdout}`)));
  await Promise.race([until(() => server.stdout.includes('Ready to accept')), failed]);
  return Object.assign(server, { port, url: urlOf(port) });
}

export async function startWorker(url, env = {}) {
  const worker = start(`worker --redis ${url} --root shared`, [], env);
  await until(() => worker.stderr.includes('taking jobs'));
  return worker;
}

export function kill(run, signal = 'SIGKILL') {
  run.child.kill(signal);
  return run.ended;
}

export async function withClient(url, use) {
  const client = new Redis(url);
  try {
    return await use(client);
  } finally {
    client.disconnect();
  }
}

/** Of jobs and boards, which have a round's id in their names. */
export const roundKeys = (url) => withClient(url, (client) => client.keys('*-*-*-*-*'));
