// The command on a large CSV, beside uDSV, the fastest maintained CSV parser for JavaScript. Each is a whole process.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Bench } from 'tinybench';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const ROWS = 200_000;

const SPELLINGS = {
  'whole numbers': Math.round,
  '4 decimals': (number) => Number(number.toFixed(4)),
  '17 digits': (number) => number,
};

/** Streams the file into rows of numbers and drops them, which is faster than parsing it whole. */
const UDSV = `
  import { createReadStream } from 'node:fs';
  import { inferSchema, initParser } from 'udsv';
  let parser;
  let rows = 0;
  for await (const text of createReadStream(process.argv[1], 'utf8')) {
    if (!parser) {
      const schema = inferSchema(text);
      for (const column of schema.cols.slice(1)) column.type = 'n';
      parser = initParser(schema);
    }
    parser.chunk(text, parser.typedArrs, () => { rows++; });
  }
  parser.end();
  if (rows !== ${ROWS}) throw new Error(rows + ' rows');`;

const REPORT_MEMORY = `data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))`;

const node = (...words) => execFileSync(process.execPath, words, { cwd: ROOT, encoding: 'utf8' });

export const allot = (...words) => node('dist/cli.js', ...words);

/** Calls `use` with a CSV of the digits, over and over, each entry times seeded noise. */
export async function withCsv(rows, use, spell = SPELLINGS['4 decimals']) {
  const [header, ...lines] = readFileSync(join(ROOT, 'examples/data/digits.csv'), 'utf8').trim().split('\n');
  const digits = lines.map((line) => line.split(',').slice(1).map(Number));
  let state = 1;
  const noisy = (entry) => {
    state = (state * 48271) % 2147483647;
    return spell(entry * Math.exp(state / 2147483647 - 0.5));
  };
  const folder = mkdtempSync(join(tmpdir(), 'allot-bench-'));
  const path = join(folder, 'rows.csv');
  try {
    writeFileSync(path, `${header}\n`);
    for (let first = 0; first < rows; first += digits.length) {
      const block = digits.slice(0, rows - first).map((digit, at) => `r${first + at},${digit.map(noisy)}\n`);
      appendFileSync(path, block.join(''));
    }
    return await use(path);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The median time of each task. */
export async function secondsOf(tasks, iterations = 5) {
  const bench = new Bench({ iterations, time: 0, warmup: false, throws: true });
  for (const [index, task] of tasks.entries()) bench.add(`${index}`, task, { async: false });
  return (await bench.run()).map(({ result }) => result.latency.p50 / 1000);
}

export const rounded = (number) => Number(number.toFixed(2));

async function speedOn(path) {
  const [command, parser] = await secondsOf([
    () => allot('features', path, '--budget', '100'),
    () => node('--input-type=module', '--eval', UDSV, path),
  ]);
  return {
    MB: Math.round(statSync(path).size / 1e6),
    'allot features (s)': rounded(command),
    'uDSV alone (s)': rounded(parser),
    'ratio (target ≤ 1.5)': rounded(command / parser),
  };
}

function peakMegabytes(path) {
  const output = node('--import', REPORT_MEMORY, 'dist/cli.js', 'features', path, '--budget', '100');
  return Math.round(output.trim().split('\n').at(-1) / 1024);
}

export async function run() {
  const speeds = {};
  for (const [name, spell] of Object.entries(SPELLINGS)) speeds[name] = await withCsv(ROWS, speedOn, spell);
  console.log('The command on a 200,000 × 64 CSV, budget 100');
  console.table(speeds);

  const [short, long] = [await withCsv(ROWS, peakMegabytes), await withCsv(10 * ROWS, peakMegabytes)];
  console.table({
    'peak memory (MiB)': { '200,000 rows': short, '2,000,000 rows': long, ratio: rounded(long / short) },
  });
}
