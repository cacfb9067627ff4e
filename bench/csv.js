// The command on a large CSV, beside uDSV, the fastest maintained CSV parser for JavaScript. Each is a whole process.
import { statSync } from 'node:fs';
import { fourDecimals, withCsv } from './support/files.js';
import { allot, node, rounded, secondsOf } from './support/timing.js';

const ROWS = 200_000;

const SPELLINGS = {
  'whole numbers': Math.round,
  '4 decimals': fourDecimals,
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

function speedOn(path) {
  const [command, parser] = secondsOf(
    [() => allot('features', path, '--budget', '100'), () => node('--input-type=module', '--eval', UDSV, path)],
    11,
  );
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

export function run() {
  const speeds = {};
  for (const [name, spell] of Object.entries(SPELLINGS)) speeds[name] = withCsv(ROWS, speedOn, spell);
  console.log('The command on a 200,000 × 64 CSV, budget 100');
  console.table(speeds);

  const [short, long] = [withCsv(ROWS, peakMegabytes), withCsv(10 * ROWS, peakMegabytes)];
  console.table({
    'peak memory (MiB)': { '200,000 rows': short, '2,000,000 rows': long, ratio: rounded(long / short) },
  });
}
