import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { npy } from '../io/reading.js';
import { some, THOROUGH } from '../support/tiers.js';
import {
  allot,
  COMMAND,
  closedPort,
  DIGITS,
  FLIGHTS,
  folder,
  joined,
  launch,
  randomRows,
  refusal,
  solved,
  start,
  until,
  write,
} from './command.js';

const ROWS = randomRows(6000, 8);
const VECTORS = ROWS.map((row) => row.split(',').map(Number));
const HEADER = 'a,b,c,d,e,f,g,h';

/** Greedy keeps every row, so the shards must give exactly what one run gives. */
async function expectAsOneRun(line, counts = [7]) {
  const greedy = `${line} --budget 40 --algorithm greedy`;
  const lines = [greedy, ...counts.map((shards) => `${greedy} --workers 2 --shards ${shards}`)];
  const [whole, ...cuts] = await Promise.all(lines.map((one) => solved(one)));
  for (const cut of cuts) {
    expect(cut.allocation).toEqual(whole.allocation);
    expect([cut.stats.items, cut.skipped]).toEqual([whole.stats.items, whole.skipped]);
  }
  return cuts.map(({ stats }) => stats.queries);
}

test.each(
  some(
    Object.entries({
      CSV: joined(['A title', '', HEADER, ...ROWS]),
      'CSV with a mark, CR LF and no header': `\ufeff${ROWS.join('\r\n')}`,
      'decimal commas': joined(
        [HEADER, ...ROWS].map((row, at) => row.replaceAll(',', at === 1 ? ',5;' : at ? ',125;' : ';')),
      ),
      'JSON Lines': joined(VECTORS.map((vector) => JSON.stringify({ vector }))),
      'indented JSON records': joined(VECTORS.map((vector) => JSON.stringify({ vector }, null, 1))),
      '.npy': npy(Float64Array.from(VECTORS.flat()), '6000, 8'),
    }),
  ),
)('ranges of %s hold every row once', async (_, content) => {
  // Each shard is solved before the merge, so more queries show that the file was cut.
  const [one, seven] = await expectAsOneRun(`features ${write('ranges', content)}`, [1, 7]);
  expect(seven).toBeGreaterThan(one);
});

test.runIf(THOROUGH).each(
  Object.entries({
    gzip: [gzipSync(joined(ROWS)), /cannot be cut into shards/],
    'a JSON array': [JSON.stringify(VECTORS, null, 1), /cannot be cut into shards/],
    'line ends in quotes': [
      joined(ROWS.map((row, at) => `"r${at}${at > 200 ? `\nx,${row}\n`.repeat(3) : ''}",${row}`)),
      /read as one shard/,
    ],
  }),
)('%s stays one shard, and says so', async (_, [content, note]) => {
  await expectAsOneRun(`features ${write('whole', content)}`);
  expect((await allot('features whole --budget 1 --shards 7')).stderr).toMatch(note);
});

test('files are shards, and keep to the columns of the first', async () => {
  write('one.csv', joined([HEADER, ...ROWS.slice(0, 50)]));
  write('empty.csv', '');
  write('two.csv', joined([HEADER, ...ROWS.slice(50, 100)].map((row) => row.split(',').reverse().join())));
  await expectAsOneRun('features empty.csv one.csv two.csv');
});

test.runIf(THOROUGH)("an item's edges stay in one shard", async () => {
  cpSync(FLIGHTS, join(folder, 'flights.csv'));
  await expectAsOneRun('reach flights.csv --scale 0.00002 --grouped', [12]);
  write('mixed.csv', joined(ROWS.map((row, at) => `i${at % 50},t${row.split(',', 2).join('-')},0.1`)));
  await expectAsOneRun('reach mixed.csv');
  write('top.csv', 'x,1,1\ny,1,1\n');
  write('rest.csv', 'y,2,1\n');
  expect(await refusal('reach top.csv rest.csv --grouped --budget 1 --workers 2', 1)).toMatch(/"y" began in the file/);
});

test('the shards together say once how the input was read', async () => {
  write('said.csv', joined(['A title', HEADER, ...ROWS.slice(0, 2000)]));
  const line = 'features said.csv --budget 1 --effort 0';
  const [whole, cut] = await Promise.all([allot(line), allot(`${line} --shards 4`)]);
  expect(cut.stderr).toContain('2,000 vectors: ');
  expect(cut.stderr).toBe(whole.stderr);
});

test.runIf(THOROUGH)('the result is the same on any number of workers, and 99% of greedy', async () => {
  const run = (workers) => solved(`features --budget 100 --shards 16 --workers ${workers}`, { paths: [DIGITS] });
  const first = await run(1);
  expect(await run(3)).toEqual(first);
  expect(first.value).toBeGreaterThan(0.99 * 1337.807664);
});

test('Ctrl-C gives the best for the first items', async () => {
  // The first shard's note shows that it is done, while the second has far to go.
  write('titled.csv', joined(['A title', HEADER, ...ROWS.slice(0, 50)]));
  write('long.csv.gz', Buffer.concat(Array(500).fill(gzipSync(joined(ROWS)))));
  const run = start('features titled.csv long.csv.gz --budget 5 --workers 2 --format json');
  await until(() => run.stderr.includes('A title'));
  run.child.kill('SIGINT');
  const { status, stdout } = await run.ended;
  const { partial, used, stats } = JSON.parse(stdout);
  expect([status, partial, used]).toEqual([130, true, 5]);
  expect(stats.items).toSatisfy((items) => items >= 50 && items < 500 * ROWS.length);
});

describe('bad rows in later ranges', () => {
  write('bad.csv', joined([HEADER, ...ROWS.with(3000, '1,2,3,4,5,6,7,-8').with(5500, '1,2')]));

  test('fail the run at the first of them, by its line in the file', async () => {
    expect(await refusal('features bad.csv --budget 5 --workers 3 --shards 7', 1)).toMatch(
      /bad.csv, line 3002, column "h"/,
    );
  });

  test.runIf(THOROUGH)('are skipped and counted', async () => {
    await expectAsOneRun('features bad.csv --skip-bad-rows');
    const { stderr } = await allot('features bad.csv --budget 5 --shards 7 --skip-bad-rows');
    expect(stderr).toMatch(/line 3002.*\n.*line 5502.*\n.*2 bad rows/);
  });
});

test('without BullMQ, --redis says what to install', async () => {
  const repository = dirname(dirname(COMMAND));
  for (const part of ['dist', 'package.json'])
    cpSync(join(repository, part), join(folder, 'bare', part), { recursive: true });
  const { dependencies } = createRequire(import.meta.url)('../../package.json');
  mkdirSync(join(folder, 'bare/node_modules'));
  for (const name of Object.keys(dependencies)) {
    symlinkSync(join(repository, 'node_modules', name), join(folder, 'bare/node_modules', name), 'junction');
  }
  const words = ['bare/dist/cli.js', 'worker', '--root', '.', '--redis', `redis://127.0.0.1:${await closedPort()}`];
  const ended = await launch(process.execPath, words).ended;
  expect(ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/npm install bullmq ioredis\n$/) });
});

test('target weights count on threads too', async () => {
  write('one-edge.csv', 'item,target,weight\nradio,ann,0.5\n');
  write('worth.csv', 'target,worth\nann,6\n');
  const { value } = await solved('reach one-edge.csv --budget 1 --weights worth.csv --grouped --workers 2');
  expect(value).toBe(0.5 * 6);
});
