import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { some, THOROUGH } from '../support/tiers.js';
import { allot, folder, joined, randomRows, read, refusal, solved, start, until, write } from './command.js';

const ROWS = randomRows(24_000, 16);
const EDGES = randomRows(60_000, 2).map((row, at) => `i${at >> 2},t${row.replace(',', '-')},0.${1 + (at % 7)}`);
write('rows.csv', joined(ROWS));
write('edges.csv.gz', gzipSync(joined(EDGES)));

write('top.csv', joined(ROWS.slice(0, 9000).map((row, at) => (at % 500 === 499 ? '1,2' : row))));
write('rest.json', `[${ROWS.slice(9000).map((row, at) => (at % 700 === 9 ? '[null]' : `[${row}]`))}]`);

const saved = (name) => (existsSync(join(folder, name)) ? read(name) : undefined);
const lastRow = (name) => JSON.parse(saved(name)?.split('\n')[1] ?? '{}').state?.lastRow ?? 0;

test.each(
  some([
    ['features rows.csv --budget 20 --effort 0.05', ROWS.length],
    ['design rows.csv --budget 8 --cap 3 --algorithm one-pass-low-memory --engine ts', ROWS.length],
    ['diversity top.csv rest.json --budget 5 --skip-bad-rows --effort 0.05', ROWS.length],
    ['reach edges.csv.gz --grouped --budget 30 --effort 0.05', EDGES.length - 3],
  ]),
)('%s gives the unbroken result after SIGKILL at random moments', async (line, lastOfAll) => {
  const name = `${line.split(' ')[0]}.ckpt`;
  const resumable = `${line} --checkpoint ${name} --checkpoint-every 0`;
  const killedAt = [];
  for (const delay of fc.sample(fc.nat(25), { seed: 5, numRuns: 3 })) {
    const before = lastRow(name);
    if (before === lastOfAll) break;
    const run = start(resumable);
    await until(() => lastRow(name) > before);
    await sleep(delay);
    run.child.kill('SIGKILL');
    await run.ended;
    killedAt.push(lastRow(name));
  }
  expect(killedAt[0]).toBeLessThan(lastOfAll);
  expect(await solved(resumable)).toEqual(await solved(line));
});

test.runIf(THOROUGH)('a run that is killed in its second pass goes on to the unbroken result', async () => {
  const line = 'features rows.csv --budget 20 --effort 0.05 --passes 2';
  const resumable = `${line} --checkpoint passes.ckpt --checkpoint-every 0`;
  const run = start(resumable);
  await until(() => saved('passes.ckpt')?.includes('"pass":{"number":2'));
  run.child.kill('SIGKILL');
  await run.ended;
  const { stdout, stderr } = await allot(`${resumable} --format json`);
  expect(stderr).toMatch(/resuming .* of pass 2/);
  const unbroken = await solved(line);
  expect(JSON.parse(stdout)).toEqual(unbroken);
  expect(unbroken.passes).toBe(2);
});

test.each(
  some([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ]),
)('%s saves, prints the best so far as partial, and exits with %d', async (signal, status) => {
  const plain = 'features --budget 20 --effort 0';
  const line = `${plain} --checkpoint ${signal} --checkpoint-every 0`;
  const run = start(`${line} --format json --output ${signal}.json`);
  run.child.stdin.write(joined(ROWS.slice(0, 1000)));
  await until(() => lastRow(signal) === 1000);
  run.child.kill(signal);
  // As `timeout` does, which also signals the whole group.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3);
  run.child.kill(signal);
  const ended = await run.ended;

  expect(ended).toMatchObject({ status, stderr: expect.stringMatching(/partial, from the first 1,000 items/) });
  const soFar = await solved(plain, { input: joined(ROWS.slice(0, 1000)) });
  expect(JSON.parse(ended.stdout)).toEqual({ ...soFar, partial: true });
  expect(saved(`${signal}.json`)).toBeUndefined();
  const input = joined(ROWS.slice(0, 3000));
  expect(await solved(line, { input })).toEqual(await solved(plain, { input }));
});

test.runIf(THOROUGH)('a run that a bad row ended goes on with --skip-bad-rows', async () => {
  write('flawed.csv', joined([...ROWS.slice(0, 20_000), '1,2', ...ROWS.slice(20_000, 21_000)]));
  const line = 'features flawed.csv --budget 5 --effort 0 --checkpoint flawed.ckpt --checkpoint-every 0';
  await refusal(line, 1);
  const { stdout, stderr } = await allot(`${line} --skip-bad-rows --format json`);
  expect(stderr).toMatch(/resuming from flawed.ckpt/);
  expect(JSON.parse(stdout)).toEqual(await solved('features flawed.csv --budget 5 --effort 0 --skip-bad-rows'));
});

describe('a checkpoint is refused, and kept,', async () => {
  const text = 'id,x\na,1\nb,2\n';
  await allot('features --budget 1 --checkpoint good.ckpt', { input: text });
  const good = read('good.ckpt');

  test.each([
    ['for other bytes', good, '--budget 1', text.replace('2', '3'), /another input/],
    ['for a longer input', good, '--budget 1', `${text}c,3\n`, /another input/],
    ['for a shorter input', good, '--budget 1', 'id,x\n', /another input/],
    ['for other options', good, '--budget 2', text, /made with --budget 1, not --budget 2/],
    ['if damaged', good.replace('"lastRow":2', '"lastRow":1'), '--budget 1', text, /damaged/],
    ['if cut off', good.slice(0, -20), '--budget 1', text, /damaged/],
    ['if newer', good.replace('checkpoint 3', 'checkpoint 4'), '--budget 1', text, /version 4.*update allot/],
    ['if it is another file', 'my notes', '--budget 1', text, /not a file that --checkpoint wrote/],
  ])('%s', async (_, stored, flags, input, message) => {
    write('try.ckpt', stored);
    expect(await refusal(`features ${flags} --checkpoint try.ckpt`, 1, { input })).toMatch(message);
    expect(read('try.ckpt')).toBe(stored);
  });
});
