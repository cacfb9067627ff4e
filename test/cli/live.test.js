// --window, --every and "allot lines". A run that waited for more rows would never end here.
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { allot, joined, randomRows, read, refusal, solved, start, until, write } from './command.js';

const resultsIn = ({ stdout }) =>
  stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
const idsOf = (result) => result?.allocation.map(({ id }) => id).join(' ');
const textsOf = (result) => result.allocation.map(({ text }) => text).sort();
const latestIs = (run, ids) => until(() => idsOf(resultsIn(run).at(-1)) === ids);

test.concurrent('each result of --every is the best of its window, and the last is not repeated', async () => {
  const rows = randomRows(120, 4);
  const results = resultsIn(await allot('features -b 2 --window 25 --every 40 --no-header', { input: joined(rows) }));
  expect(results.map(({ stats }) => stats.items)).toEqual([40, 80, 120]);
  for (const { value, allocation, stats } of results) {
    const kept = rows.slice(stats.items - 25, stats.items).map((row) => row.split(',').map(Number));
    const pairValue = (one, other) => one.reduce((sum, entry, at) => sum + Math.sqrt(entry + other[at]), 0);
    const best = Math.max(...kept.flatMap((one, at) => kept.slice(0, at).map((other) => pairValue(one, other))));
    expect(value).toBeCloseTo(best, 9);
    for (const { index } of allocation) expect(index).toBeGreaterThanOrEqual(stats.items - 25);
  }
});

test.concurrent('rows count as they come, and Ctrl-C prints the last result', async () => {
  const run = start('features -b 1 --every 2 --window 1m --time-column at --skip-bad-rows');
  run.child.stdin.write('id,at,x\nbig,2025-01-31 14:00:00,9\nsmall,2025-01-31 14:00:30,1\n');
  await latestIs(run, 'big');
  run.child.stdin.write('new,2025-01-31 14:01:00,2\nuntimed,,50\nlate,2025-01-31 14:00:10,4\n');
  await latestIs(run, 'late');
  run.child.stdin.write('expired,2025-01-31 13:00:00,99\nbad,soon,1\nlast,2025-01-31 14:01:20,1\n');
  await latestIs(run, 'new');
  expect(resultsIn(run).at(-1)).toMatchObject({ skipped: 2, stats: { items: 6 } });
  run.child.kill('SIGINT');
  expect(await run.ended).toMatchObject({ status: 130, stderr: expect.stringMatching(/line 5: .*has no time/) });
});

test.concurrent('by arrival, lines expire on a quiet pipe', async () => {
  const run = start('lines -b 2 --window 2s --every 50ms');
  run.child.stdin.write('disk full\n');
  await latestIs(run, '1');
  await latestIs(run, '');
  run.child.stdin.end('net down');
  expect((await run.ended).status).toBe(0);
  expect(textsOf(resultsIn(run).at(-1))).toEqual(['net down']);
});

test.concurrent('each result replaces --output, and so does the one after a signal', async () => {
  const run = start('lines -b 1 --every 2 --output digest.csv');
  write('digest.csv', '');
  run.child.stdin.write('one\ntwo words\nthree more words\n');
  await until(() => read('digest.csv').includes('two words'));
  run.child.kill('SIGTERM');
  expect(await run.ended).toMatchObject({ status: 143, stdout: '' });
  expect(read('digest.csv')).toBe('id,count,gain,text\n3,1,3,three more words\n');
});

test.concurrent('a bad row ends a run whose pipe stays open', async () => {
  const run = start('features -b 1 --every 1h');
  run.child.stdin.write('id,x\na,1\nb,-1\n');
  expect(await run.ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/line 3/) });
});

/** What a terminal of any height is left with, by the few controls that the command uses. */
function screenAfter(output) {
  const lines = [];
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what a terminal is sent
  for (const [, up, line] of output.replace(/\x1b\[(\?7[hl]|[JK])/g, '').matchAll(/\r\x1b\[(\d+)A|(.*)\n/g)) {
    if (up) lines.length -= up;
    else lines.push(line);
  }
  return lines;
}

test.concurrent('a terminal has one table, which fits its height until the end', async () => {
  write('terminal.mjs', 'Object.assign(process.stdout, { isTTY: true, rows: 12 });');
  const env = { NODE_OPTIONS: '--import ./terminal.mjs', TERM: 'xterm', NO_COLOR: '1' };
  const run = start('lines -b 20 --every 1', [], env);
  run.child.stdin.write(joined([...'abcdefgh']));
  await until(() => run.stdout.includes('8 different words'));
  expect(screenAfter(run.stdout)).toHaveLength(11);
  expect(screenAfter(run.stdout).slice(0, 5)).toEqual([
    'line  text',
    '   1  a',
    '   2  b',
    '   3  c',
    '… 5 more lines',
  ]);
  run.child.stdin.end();
  const screen = screenAfter((await run.ended).stdout);
  expect([screen.length, screen[0], screen[8]]).toEqual([15, 'line  text', '   8  h']);
});

const LOG = ['12:00 GET /a 200', '12:01 GET /a 200 id=f3a9', '', 'диск полон', '12:02 café closed early', '12:03 GET'];

test.concurrent.each([
  ['CR LF', LOG.join('\r\n')],
  ['CR', LOG.join('\r')],
  ['UTF-16', Buffer.from(`\ufeff${joined(LOG)}`, 'utf16le')],
  ['gzip', gzipSync(joined(LOG))],
  ['colours', joined(LOG.map((line) => `\x1b[1;31m${line}\x1b[0m`))],
  [
    'a line in Windows-1252',
    Buffer.concat(LOG.map((line, at) => Buffer.from(`${line}\n`, at === 4 ? 'latin1' : 'utf8'))),
  ],
])('lines picks one of each kind from a log with %s', async (_, input) => {
  const result = await solved('lines -b 5', { input });
  expect(result.allocation.map(({ id, text }) => [id, text])).toEqual([
    ['2', LOG[1]],
    ['5', LOG[4]],
    ['4', LOG[3]],
  ]);
  expect(result.value).toBe(8);
});

test.concurrent('lines takes any text as text, and prints it safely in its order', async () => {
  const { stdout } = await allot('lines -b 3', { input: '{"a":\0}\n# b\tc \x1b[2J\n<html> d e \u202e\n' });
  expect(stdout.split('\n').slice(1, 4)).toEqual([
    '   1  {"a":\\u0000}',
    '   2  # b c \\u001b[2J',
    '   3  <html> d e \\u202e',
  ]);
});

test.concurrent('lines refuses what is no text', async () => {
  expect(await refusal('lines -b 1', 1, { input: 'PK\x03\x04' })).toBe(
    'allot: standard input: this is a zip file, and not text',
  );
});

test.concurrent.each([
  ['features --window 1.5', /whole number of items, or a time/],
  ['features --every 0s', /whole number of items, or a time/],
  ['features --window 9 --time-column at', /--time-column needs --window with a time/],
  ['features rows.csv --window 1h', /a file arrives all at once/],
  ['features rows.csv --window 9 --budget 10%', /budget as a number/],
  ['features --every 9 --budget 10%', /would read it twice/],
  ['features --every 9 --format csv', /one result after another as csv/],
  ['features rows.csv --window 9 --workers 2', /cannot be used with/],
  ['facility --window 9', /--reference/],
])('%s is refused', async (line, message) => {
  write('rows.csv', '1,2\n');
  expect(await refusal(line.replace(' ', ' -b 1 '), 2)).toMatch(message);
});

test.concurrent('"allot lines" says why it has no --time-column', async () => {
  expect(await refusal('lines -b 1 --window 1h --time-column time', 2)).toContain('has no columns');
});
