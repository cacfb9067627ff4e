// Writes that fail, and paths that are no plain file.
import { chmodSync, lstatSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { some } from '../support/tiers.js';
import { allot, COMMAND, folder, joined, launch, randomRows, read, refusal, solved, write } from './command.js';

write('rows.csv', joined(randomRows(400, 16)));
const LINE = 'features rows.csv --budget 300 --rows';
const inShell = (script, line) =>
  launch('sh', ['-c', script, 'sh', process.execPath, COMMAND, ...line.split(' ')]).ended;

test.each([
  ['--output', 'earlier\n'],
  ['--snapshot', 'earlier\n'],
  ['--checkpoint', ''],
])('a short write for %s fails, and leaves the earlier file whole', async (flag, earlier) => {
  write('kept', earlier);
  const before = readdirSync(folder);
  const { status, stderr } = await inShell('ulimit -f 4; "$@"', `${LINE} ${flag} kept`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/cannot write kept: .*large/)]);
  expect([read('kept'), readdirSync(folder)]).toEqual([earlier, before]);
});

test.each(
  some([
    ['ulimit -f 4; "$@" > cut', '', /cannot write to standard output: .*large/],
    ['ulimit -f 4; "$@" 3> cut', ' --output /dev/fd/3', /cannot write \/dev\/fd\/3: .*large/],
    ['"$@" > /dev/full', '', /cannot write .*(full|space)/],
  ]),
)('%s fails with its cause', async (script, flags, cause) => {
  expect(await inShell(script, LINE + flags)).toMatchObject({ status: 1, stderr: expect.stringMatching(cause) });
});

test('messages do not overwrite what went to the same open file', async () => {
  write('two.csv', '4,0\n0,1\n');
  await inShell('{ "$@"; echo end >&2; } 2> log', 'features two.csv --budget 1 --format csv --output /dev/stderr');
  expect(read('log')).toMatch(/^allot: .*\nid,count,gain\n1,1,2\nend\n$/);
});

test('--output writes through a dangling link, and keeps the mode of a file that it replaces', async () => {
  mkdirSync(join(folder, 'plans/2030'), { recursive: true });
  symlinkSync('plans/2030', join(folder, 'current'));
  symlinkSync('../plan.csv', join(folder, 'plans/2030/link.csv'));
  const run = (budget) => allot(`features --budget ${budget} --output current/link.csv`, { input: '4,0\n0,1\n' });
  await run(1);
  expect(read('plans/plan.csv')).toBe('id,count,gain\n1,1,2\n');
  chmodSync(join(folder, 'plans/plan.csv'), 0o600);
  await run(2);
  expect(read('plans/plan.csv')).toBe('id,count,gain\n1,1,2\n2,1,1\n');
  expect(statSync(join(folder, 'plans/plan.csv')).mode & 0o777).toBe(0o600);
  expect(lstatSync(join(folder, 'current/link.csv')).isSymbolicLink()).toBe(true);
});

test('a link that leads nowhere is refused before any work', async () => {
  symlinkSync('loop', join(folder, 'loop'));
  symlinkSync('missing/plan.csv', join(folder, 'astray'));
  expect(await refusal(`${LINE} --output loop`, 1)).toMatch(/cannot write loop: its links go round/);
  expect(await refusal(`${LINE} --output astray`, 1)).toMatch(/cannot write astray: there is no such/);
});

test('a snapshot on standard output has it to itself', async () => {
  const { stdout, stderr } = await allot('features --budget 2 --snapshot /dev/stdout', { input: '4,0\n0,1\n' });
  expect(stderr).toMatch(/^Value +3$/m);
  expect((await solved(`merge ${write('piped.snap', stdout)}`)).value).toBe(3);
  expect(await refusal(`${LINE} --snapshot /dev/stdout --output -`, 2)).toMatch(/cannot share standard output/);
});
