// Each algorithm's value on the sample data, as a share of offline greedy's. Then the default on long streams, and beside an exact solver.
import { curves, design, diversity, facility, features, maximize, reach } from 'allot';
import loadHighs from 'highs';
import { channels, digits, flights } from '../test/support/samples.js';
import { cover, medians, solveExactly } from './support/exact.js';
import { onLongStreams } from './support/proofs.js';
import { percent, rounded, secondsOf } from './support/timing.js';
import { seeded } from './support/work.js';

const JOBS = {
  'reach, flights': [flights, { objective: reach(), budget: 50, cap: 10 }],
  'features, digits': [digits, { objective: features(), budget: 100 }],
  'facility, digits': [digits, { objective: facility({ reference: digits }), budget: 50 }],
  'diversity, digits': [digits, { objective: diversity({ kernel: 'rbf', bandwidth: 40 }), budget: 30 }],
  'diversity (cosine), digits': [digits, { objective: diversity(), budget: 30 }],
  'design, digits': [digits, { objective: design({ noise: 25_600 }), budget: 100, cap: 10 }],
  curves: [channels, { objective: curves(), budget: 500, cap: 100 }],
};
const ALGORITHMS = ['auto', 'shortlist', 'twoPass', 'onePass', 'onePassLowMemory'];

const WITH_OPTIMA = {
  'cover 200 × 1,000, costs': () =>
    cover({ targets: 200, sets: 1000, density: 0.02, dearest: 100, budget: 400, seed: 11 }),
  'cover 400 × 4,000, costs': () =>
    cover({ targets: 400, sets: 4000, density: 0.02, dearest: 100, budget: 150, seed: 12 }),
  'cover 200 × 8,000, costs': () =>
    cover({ targets: 200, sets: 8000, density: 0.015, dearest: 1000, budget: 700, seed: 13 }),
  'cover 100 × 200': () => cover({ targets: 100, sets: 200, density: 0.04, dearest: 1, budget: 15, seed: 14 }),
  'cover 200 × 1,000': () => cover({ targets: 200, sets: 1000, density: 0.02, dearest: 1, budget: 25, seed: 15 }),
  '5 medians of 100': () => medians({ points: 100, budget: 5, seed: 16 }),
  '20 medians of 100': () => medians({ points: 100, budget: 20, seed: 17 }),
  '40 medians of 200': () => medians({ points: 200, budget: 40, seed: 18 }),
};

/** Shuffled, and by each item's own value, rising and falling. */
function otherOrders(items, options) {
  const sortedBy = (keys) =>
    Array.from(
      [...keys.keys()].sort((a, b) => keys[a] - keys[b]),
      (place) => items[place],
    );
  const rising = sortedBy(items.map((item) => maximize([item], { ...options, budget: 1, engine: 'ts' }).value));
  return [sortedBy(items.map(seeded(1))), rising, rising.toReversed()];
}

function besideGreedy() {
  const table = {};
  for (const [name, [items, options]] of Object.entries(JOBS)) {
    const greedy = maximize(items, { ...options, algorithm: 'greedy' }).value;
    const shareOf = (stream, algorithm) => percent(maximize(stream, { ...options, algorithm }).value, greedy);
    table[name] = {
      greedy: rounded(greedy, 6),
      ...Object.fromEntries(ALGORITHMS.map((algorithm) => [algorithm, shareOf(items, algorithm)])),
      'auto, % proven': percent(maximize(items, options).proven, 1),
      'auto, worst other order': Math.min(...otherOrders(items, options).map((stream) => shareOf(stream, 'auto'))),
    };
  }
  console.table(table);
}

async function besideHighs() {
  const highs = await loadHighs();
  const table = {};
  for (const [name, make] of Object.entries(WITH_OPTIMA)) {
    const { items, options, program, distanceOf } = make();
    const exact = solveExactly(highs, program);
    table[`${name}: HiGHS`] = { value: exact.value, bound: exact.bound, ms: Math.round(1000 * exact.seconds) };
    for (const effort of [0, 1, 10]) {
      let result;
      const [seconds] = secondsOf([() => (result = maximize(items, { ...options, effort }))], 3);
      const { value, upperBound } = result;
      if (upperBound < exact.value || value > exact.bound) throw new Error(`allot and HiGHS disagree on ${name}`);
      table[`${name}: effort ${effort}`] = {
        value,
        bound: rounded(upperBound, 1),
        ms: Math.round(1000 * seconds),
        '% of HiGHS': percent(value, exact.value),
        ...(distanceOf && {
          '% more distance': percent(distanceOf(value) - distanceOf(exact.value), distanceOf(exact.value)),
        }),
      };
    }
  }
  console.table(table);
}

export async function run() {
  besideGreedy();
  onLongStreams();
  await besideHighs();
}
