import { expect, test } from 'vitest';
import { allot, FLIGHTS, joined, solved, write } from './command.js';

test.each(['', '--shards 3 --grouped'])('a run %s says in one line what it understood', async (flags) => {
  const { stderr } = await allot(`reach --budget 2 --scale 0.00002 --effort 0 ${flags}`, { paths: [FLIGHTS] });
  expect(stderr).toBe('allot: 5,366 edges: item = origin, target = destination, weight = count\n');
});

write('plan.csv', joined(['Spring plan', 'Kanal;max;half', 'tv;90,5;3', '\x1b[2Jweb;50;1']));

test('inspect shows the layout, the roles and the first rows, and its flags give that reading', async () => {
  const { status, stdout } = await allot('inspect plan.csv --as curves');
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /2 curves: id = Kanal.*\n(.*\n)+ +Kanal +max +half\n +\(id\) +\(max\) +\(half\)\n +tv +90,5 +3\n/,
  );
  expect(stdout).not.toContain('\x1b');
  const [, flags] = /is read as with (.*)/.exec(stdout);
  expect(flags).toMatch(/--delimiter semicolon --decimal comma --skip-lines 1 --header/);
  expect((await solved(`curves plan.csv --budget 1 --cap 1 ${flags}`)).value).toBe(50 / 2);
});

test('inspect reads a pipe in all three ways, and fails only if none works', async () => {
  const { status, stdout } = await allot('inspect --json', { input: 'tv,ann,0.5\nweb,bob,0.1\n' });
  expect(status).toBe(0);
  expect(JSON.parse(stdout).map(({ kind, error }) => [kind, error !== undefined])).toEqual([
    ['reach', false],
    ['curves', true],
    ['vectors', true],
  ]);
  expect((await allot('inspect', { input: '[[1, 2' })).status).toBe(1);
});

test('--wide, as the message advises, reads a matrix', async () => {
  write('grid.csv', 'channel,young,old,rural\nradio,0.2,0,0.1\nweb,0.1,0.3,0\n');
  const { status, stderr } = await allot('reach grid.csv --budget 1');
  expect(status).toBe(1);
  const [rows, columns] = await Promise.all(
    stderr.match(/--wide [\w-]+/g).map((advice) => solved(`reach grid.csv --budget 1 ${advice}`)),
  );
  expect(rows.allocation).toMatchObject([{ id: 'web', gain: expect.closeTo(0.4) }]);
  expect(columns.value).toBeCloseTo(0.3, 12);
});
