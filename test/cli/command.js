// Runs the built command as a user would.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const COMMAND = inRepository('dist/cli.js');
export const [FLIGHTS, DIGITS, CURVES] = ['flights', 'digits', 'curves'].map((name) =>
  inRepository(`examples/data/${name}.csv`),
);
export const fixture = (name) => inRepository(`test/fixtures/${name}`);

/** Where the command runs. Each test file has its own. */
export const folder = mkdtempSync(join(tmpdir(), 'allot-test-'));
const running = new Set();

afterAll(() => {
  for (const child of running) child.kill('SIGKILL');
  rmSync(folder, { recursive: true, force: true });
});

export function write(name, content) {
  writeFileSync(join(folder, name), content);
  return name;
}

export const read = (name) => readFileSync(join(folder, name), 'utf8');

/** Starts a program. `stdout` and `stderr` grow as it writes, and `ended` adds its status. */
export function launch(program, words, env = {}) {
  const child = spawn(program, words, { cwd: folder, env: { ...process.env, ...env } });
  running.add(child);
  const run = { child, stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      run[name] += text;
    });
  }
  // The program may end before it has read its input.
  child.stdin.on('error', () => undefined);
  run.ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => {
      running.delete(child);
      resolve({ status, signal, stdout: run.stdout, stderr: run.stderr });
    });
  });
  return run;
}

/** `line` is split at spaces, and `paths` follow it as they are. */
export function start(line, paths = [], env = {}) {
  return launch(process.execPath, [COMMAND, ...line.split(' ').filter(Boolean), ...paths], env);
}

export function allot(line, { paths, input = '', env } = {}) {
  const run = start(line, paths, env);
  run.child.stdin.end(input);
  return run.ended;
}

/** The JSON result of a run that must succeed. */
export async function solved(line, options) {
  const { status, stdout, stderr } = await allot(`${line} --format json`, options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** The one line of a run that must fail with this status. */
export async function refusal(line, status, options) {
  const run = await allot(line, options);
  expect(run, run.stderr).toMatchObject({ status, stdout: '' });
  expect(run.stderr).not.toMatch(/^\s+at /m);
  return run.stderr.trim().split('\n').at(-1);
}

export async function until(condition) {
  const deadline = Date.now() + 60_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`never came true: ${condition}`);
    await sleep(5);
  }
}

/** Lines of `width` seeded whole numbers below 100, most of them small. */
export function randomRows(count, width, seed = 1) {
  let state = seed;
  const next = () => {
    state = (state * 48271) % 2147483647;
    return Math.floor(100 * (state / 2147483647) ** 6);
  };
  return Array.from({ length: count }, () => Array.from({ length: width }, next).join(','));
}

export const linesOf = (path) => readFileSync(path, 'utf8').trim().split('\n');
export const joined = (lines) => `${lines.join('\n')}\n`;

/** A loopback port that was ours a moment ago, and on which nothing listens. */
export async function closedPort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
