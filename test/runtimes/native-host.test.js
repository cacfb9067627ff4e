// The host that wasm2c compiles, built from the installed package by the commands of docs/hosts.md.
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, inject, test } from 'vitest';
import { expectTheLibrarys, jobOf } from '../support/host-jobs.js';
import { digits } from '../support/samples.js';
import { resultIn } from './support/hosts.js';
import { attempt, root, run } from './support/programs.js';

const consumer = inject('consumer');
const page = readFileSync(join(consumer, 'node_modules/allot/docs/hosts.md'), 'utf8');
const [, commands, shown] = /```sh\nmicromamba .*?\n(.*?)```\n+```text\n(.*?)```/s.exec(page);
let printed;

beforeAll(() => {
  const wabt = join(root, 'build/wabt');
  if (!existsSync(wabt)) throw new Error('build/wabt is missing: docs/runtimes.md says how to install it');
  symlinkSync(wabt, join(consumer, 'wabt'));
  printed = run('bash', ['-ec', commands], consumer);
});

test("the page's example prints what the page shows", () => {
  expect(printed).toBe(shown);
});

function withInput(input, words) {
  writeFileSync(join(consumer, 'input'), input);
  return attempt('bash', ['-c', `host/native-host ${words} < input`], consumer);
}

function hosted({ name, items, budget }) {
  const floats = Float32Array.from(items.flatMap((row) => [...row]));
  const { status, stdout, stderr } = withInput(floats, `${name} ${items[0].length} ${budget} f32`);
  expect(status, stderr).toBe(0);
  return resultIn(stdout);
}

test.each([
  ['held whole', 1500],
  ['that overflow the pool', 30_000],
])("it gives the library's picks, value and bound on rows %s", (_, rows) => {
  const signed = jobOf('diversity', { rows }).items;
  const jobs = [
    { name: 'features', items: rows < digits.length ? digits : jobOf('features', { rows, rising: true }).items },
    { name: 'facility', items: signed, settings: { reference: signed.slice(0, 256) } },
    { name: 'diversity', items: signed },
    { name: 'diversity', items: jobOf('diversity of embeddings', { rows: rows / 5 }).items },
    { name: 'design', items: signed },
  ];
  expectTheLibrarys(
    jobs.map((job) => ({ ...job, kind: job.name, budget: 30 })),
    hosted,
  );
});

test.each([
  ['1 2\n3 -4\n', 'features 2 5', 1, 'row 1: column 1 must be a number from 0 to 1e100, got -4'],
  ['1 2\n3\n', 'features 2 5', 1, 'too few numbers'],
  ['1 2\n', 'features 2 many', 1, 'budget must be a number from 0 to 1e15, got NaN'],
  ['123456', 'features 2 5 f32', 1, 'ends within a row'],
  ['', 'sums 2 5', 2, 'usage'],
])('it names what is wrong with %j, under %s', (input, words, status, message) => {
  expect(withInput(input, words)).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
});
