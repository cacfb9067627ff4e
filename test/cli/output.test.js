import { readdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { some } from '../support/tiers.js';
import { allot, COMMAND, folder, joined, launch, read, solved, start, until, write } from './command.js';

write('small.csv', 'id,x,y,note\n007,9,0,"a, b"\n7,0,1,c\nweak,1,0,d\n');
const SMALL = 'features small.csv --ignore note --budget 2';

test('the table has a bar for each share, then the value, the budget and the guarantee', async () => {
  const { stdout, stderr } = await allot(SMALL);
  expect(stdout.split('\n').slice(0, 7)).toEqual([
    'id   count     gain  share',
    '007      1  3.00000  75.0%  ████████████████████',
    '7        1  1.00000  25.0%  ██████▋',
    '',
    'Value      4',
    'Used       2 of 2 units, on 2 of 3 items',
    'Guarantee  at least 45.4% of the best possible value, on any input',
  ]);
  expect(stderr).toBe('allot: 3 vectors: id = id, vector = x + y; not used: note\n');
});

test('CSV and JSON hold the allocation', async () => {
  expect((await allot(`${SMALL} --format csv`)).stdout).toBe('id,count,gain\n007,1,3\n7,1,1\n');
  const result = await solved(SMALL);
  expect(result).toMatchObject({ value: 4, used: 2, stats: { items: 3 } });
  expect(result.allocation[0]).toEqual({ id: '007', index: 0, count: 1, gain: 3 });
});

test('--rows writes the chosen rows whole, with their counts', async () => {
  expect((await allot(`${SMALL} --rows`)).stdout).toBe('id,x,y,note,count\n007,9,0,"a, b",1\n7,0,1,c,1\n');
  const input = 'from;to;count\ntv;ann;0,5\nweb;bob;0,01\ntv;bob;0,5\n';
  expect((await allot('reach --budget 2 --rows', { input })).stdout).toBe(
    'from;to;count;allot_count\ntv;ann;0,5;2\ntv;bob;0,5;2\n',
  );
  const record = { id: 'a', text: 'hello', vector: [1, 2] };
  const { allocation } = await solved('features --budget 1 --rows', { input: JSON.stringify(record) });
  expect(allocation[0].rows).toEqual([record]);
});

test('--output takes its format from the name, and leaves no other file', async () => {
  const before = readdirSync(folder);
  expect(await allot(`${SMALL} --output plan.json`)).toMatchObject({ status: 0, stdout: '' });
  expect(JSON.parse(read('plan.json')).value).toBe(4);
  expect(readdirSync(folder).sort()).toEqual([...before, 'plan.json'].sort());
});

test.each(['/dev/stdout', '/dev/fd/1'])('--output %s adds to the file that the shell opened', async (path) => {
  write('log', 'earlier\n');
  const words = [process.execPath, COMMAND, ...SMALL.split(' '), '--format', 'csv', '--output', path];
  await launch('sh', ['-c', '"$@" >> log', 'sh', ...words]).ended;
  expect(read('log')).toBe('earlier\nid,count,gain\n007,1,3\n7,1,1\n');
});

describe('ids stay text', () => {
  const ids = ['=SUM(A1)', '+1+1', '-2+3', '@cmd', 'a;=1', '\x1b[2Jwiped', 'bell\x07\x9b', 'x\r=1', '\u202etxt.exe'];
  const input = joined(ids.map((id, at) => JSON.stringify({ id, indices: [at], values: [1] })));
  const run = (flags) => allot(`features --budget 20 ${flags}`, { input });

  test.each(some(['table', 'csv', 'json', 'table --rows', 'csv --rows']))(
    '%s has no control characters',
    async (format) => {
      const { stdout } = await run(`--format ${format}`);
      expect(stdout).toContain('wiped');
      expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    },
  );

  test.each(['--format csv', '--rows'])('%s has no formula', async (flags) => {
    const cells = Papa.parse((await run(flags)).stdout).data.flat();
    expect(cells).toContain("'=SUM(A1)");
    expect(cells.filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
  });

  test('JSON gives them back unchanged', async () => {
    expect((await solved('features --budget 20', { input })).allocation.map(({ id }) => id)).toEqual(ids);
  });

  test('a message has no control characters', async () => {
    const { stderr } = await allot('features --budget 1', { input: 'id,x\na,1\nb,2\nc,\x9b2J\x1b\n' });
    expect(stderr).toContain('"\\u009b2J\\u001b" is not a number');
  });
});

test('a closed pipe ends the command quietly', async () => {
  const run = start('features --budget 2');
  run.child.stdout.destroy();
  run.child.stdin.end('1,2\n3,4\n');
  expect(await run.ended).toMatchObject({ status: 0, stderr: expect.stringMatching(/^allot: 2 vectors.*\n$/) });
});

describe('on a terminal', () => {
  write('terminal.mjs', 'process.stdout.isTTY = process.stderr.isTTY = true;');
  const terminal = { NODE_OPTIONS: `--import=${pathToFileURL(`${folder}/terminal.mjs`)}`, TERM: 'xterm', NO_COLOR: '' };

  test('the table has colour, unless NO_COLOR is set', async () => {
    expect((await allot(SMALL, { env: terminal })).stdout).toContain('\x1b[');
    expect((await allot(SMALL, { env: { ...terminal, NO_COLOR: '1' } })).stdout).toBe((await allot(SMALL)).stdout);
  });

  test('progress shows the rate and the best value, and is erased', async () => {
    const run = start('features --budget 1', [], terminal);
    run.child.stdin.write('4,9\n'.repeat(5000));
    await until(() => /5,000 items {2}[\d,]+\/s {2}best 5/.test(run.stderr));
    run.child.stdin.end();
    expect((await run.ended).stderr.split('\r\x1b[K').at(-1)).toMatch(/^(allot: 5,000 vectors.*\n)?$/);
  });
});
