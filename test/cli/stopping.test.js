// A run that missed its signal would never end here, or only long after the test has timed out.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, joined, randomRows, start, until, write } from './command.js';

/** Progress is drawn only on a terminal, and shows which phase a run is in. */
write('terminal.mjs', 'process.stderr.isTTY = true;');
const ON_TERMINAL = { NODE_OPTIONS: '--import ./terminal.mjs', TERM: 'xterm' };

async function stoppedAt(phase, signal, line) {
  const run = start(line, [], ON_TERMINAL);
  await until(() => phase.test(run.stderr));
  run.child.kill(signal);
  return run.ended;
}

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s stops a run on a FIFO that has no writer', async (signal, status) => {
  execFileSync('mkfifo', [join(folder, signal)]);
  const ended = await stoppedAt(/reading/, signal, `features ${signal} --budget 1`);
  expect(ended).toMatchObject({ status, stderr: expect.stringMatching(/partial, from the first 0 items/) });
});

test('a signal ends the wait for a side file', async () => {
  execFileSync('mkfifo', [join(folder, 'side')]);
  write('one.csv', '1,2\n');
  const ended = await stoppedAt(/copying side/, 'SIGINT', 'features one.csv --budget 1 --items side');
  expect(ended.signal).toBe('SIGINT');
});

test('a signal while solving gives the best so far, marked as partial', async () => {
  write('pool.csv', joined(randomRows(1500, 40)));
  const line = 'design pool.csv --budget 100000 --algorithm greedy --engine ts --format json';
  const { status, stdout, stderr } = await stoppedAt(/solving/, 'SIGINT', line);
  expect(status).toBe(130);
  expect(stderr).toMatch(/interrupted.* among all 1,500 items/);
  expect(JSON.parse(stdout)).toMatchObject({ partial: true, stats: { items: 1500 } });
});
