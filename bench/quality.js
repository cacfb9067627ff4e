// Each algorithm's value on the sample data, as a share of offline greedy's.
import { curves, design, diversity, facility, features, maximize, reach } from 'allot';
import { channels, digits, flights } from '../test/support/samples.js';
import { percent, rounded } from './support/timing.js';
import { seeded } from './support/work.js';

const JOBS = {
  'reach, flights': [flights, { objective: reach(), budget: 50, cap: 10 }],
  'features, digits': [digits, { objective: features(), budget: 100 }],
  'facility, digits': [digits, { objective: facility({ reference: digits }), budget: 50 }],
  'diversity, digits': [digits, { objective: diversity({ kernel: 'rbf', bandwidth: 40 }), budget: 30 }],
  'design, digits': [digits, { objective: design({ noise: 25_600 }), budget: 100, cap: 10 }],
  curves: [channels, { objective: curves(), budget: 500, cap: 100 }],
};
const ALGORITHMS = ['auto', 'shortlist', 'twoPass', 'onePass', 'onePassLowMemory'];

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

export function run() {
  const table = {};
  for (const [name, [items, options]] of Object.entries(JOBS)) {
    const greedy = maximize(items, { ...options, algorithm: 'greedy' }).value;
    const shareOf = (stream, algorithm) => percent(maximize(stream, { ...options, algorithm }).value, greedy);
    table[name] = {
      greedy: rounded(greedy, 6),
      ...Object.fromEntries(ALGORITHMS.map((algorithm) => [algorithm, shareOf(items, algorithm)])),
      'auto, worst other order': Math.min(...otherOrders(items, options).map((stream) => shareOf(stream, 'auto'))),
    };
  }
  console.table(table);
}
