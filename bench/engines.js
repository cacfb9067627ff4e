// The same job on both engines. Each job has its own process, as it would in a user's program.
import { custom, design, diversity, facility, features, matrix, maximize, reach } from 'allot';
import { inNewProcess, percent, rounded, secondsOf } from './support/timing.js';
import { noisyDigits, skewedEdges } from './support/work.js';

const squareRoots = custom({
  init: () => new Float64Array(64),
  gain(totals, row, count) {
    let gain = 0;
    for (let at = 0; at < 64; at++) gain += Math.sqrt(totals[at] + count * row[at]) - Math.sqrt(totals[at]);
    return gain;
  },
  add(totals, row, count) {
    for (let at = 0; at < 64; at++) totals[at] += count * row[at];
  },
  gamma: 1,
});

/** As cheap as a callback gets, so that crossing the boundary is most of the time. */
const oneRoot = custom({
  init: () => ({ total: 0 }),
  gain: ({ total }, size, count) => Math.sqrt(total + count * size) - Math.sqrt(total),
  add(state, size, count) {
    state.total += count * size;
  },
  gamma: 1,
});

const rows = () => noisyDigits(200_000);
const sizes = () => Array.from(noisyDigits(20_000).data.subarray(0, 1e6));
const reference = () => matrix(noisyDigits(256, { seed: 2 }).data, 64);

const JOBS = {
  features: () => [5, rows(), { objective: features(), budget: 100 }],
  'facility, 256 references': () => [5, rows(), { objective: facility({ reference: reference() }), budget: 50 }],
  'diversity, rbf': () => [5, rows(), { objective: diversity({ kernel: 'rbf', bandwidth: 1500 ** 0.5 }), budget: 50 }],
  'diversity, cosine': () => [5, rows(), { objective: diversity(), budget: 50 }],
  design: () => [5, rows(), { objective: design({ noise: 25_600 }), budget: 100, cap: 10 }],
  'reach, 1,000,000 items': () => [2, [...skewedEdges(1e6)], { objective: reach(), budget: 100, cap: 10 }],
  'custom, 64 roots a gain': () => [0.9, rows(), { objective: squareRoots, budget: 100, cap: 1 }],
  'custom, 64 roots, shortlist': () => [
    0.9,
    rows(),
    { objective: squareRoots, budget: 100, cap: 1, algorithm: 'shortlist' },
  ],
  'custom, 1 root a gain': () => [0.9, sizes(), { objective: oneRoot, budget: 100, cap: 1 }],
};

export function compare(name) {
  const [target, items, options] = JOBS[name]();
  const values = {};
  const on = (engine) => () => (values[engine] = maximize(items, { ...options, engine }).value);
  const [wasm, ts] = secondsOf([on('wasm'), on('ts')], 3);
  if (values.wasm !== values.ts) throw new Error(`${name}: the engines give ${values.wasm} and ${values.ts}`);
  return {
    'WASM (ms)': Math.round(1000 * wasm),
    'TypeScript (ms)': Math.round(1000 * ts),
    ratio: rounded(ts / wasm),
    'at least': target,
    '% of greedy': percent(values.wasm, maximize(items, { ...options, algorithm: 'greedy' }).value),
  };
}

export function run() {
  const names = Object.keys(JOBS);
  console.table(Object.fromEntries(names.map((name) => [name, inNewProcess(import.meta.url, 'compare', name)])));
}
