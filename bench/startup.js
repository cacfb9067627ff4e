// What it costs to load the library and get a first small result.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { node, rounded, secondsOf } from './support/timing.js';

const FIRST_RESULT = `
  import { features, maximize } from './dist/index.js';
  maximize([[4, 0], [3, 0], [0, 1]], { objective: features(), budget: 2, engine: 'wasm' });`;

export function run() {
  const script = (text) => () => node('--input-type=module', '--eval', text);
  const [bare, first] = secondsOf([script('0'), script(FIRST_RESULT)], 41);
  const bytes = gzipSync(readFileSync(new URL('../dist/index.js', import.meta.url))).length;
  console.table({
    'ms above bare Node': { measured: rounded(1000 * (first - bare), 1), under: 40 },
    'kB gzipped, WASM included': { measured: rounded(bytes / 1000, 1), under: 90 },
  });
}
