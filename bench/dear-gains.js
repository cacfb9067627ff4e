// Jobs in which each gain is dear: long sparse rows, a large start, and a caller's own callback.
import { custom, diversity, features, maximize } from 'allot';
import { percent, rounded, secondsOf } from './support/timing.js';
import { noisyDigits, seeded } from './support/work.js';

const COLUMNS = 25_638;

function documents() {
  const random = seeded(4);
  const word = () => Math.floor(COLUMNS ** random());
  return Array.from({ length: 1187 }, () => {
    const indices = [...new Set(Array.from({ length: 100 + Math.floor(500 * random() ** 2) }, word))];
    return { indices, values: indices.map(() => 1 + Math.floor(4 * random() ** 3)) };
  });
}

/** What a user would write instead. It returns the value. */
function lazyGreedy(rows, budget) {
  const totals = new Float64Array(COLUMNS);
  const gainOf = ({ indices, values }) => {
    let gain = 0;
    for (let at = 0; at < indices.length; at++) {
      gain += Math.sqrt(totals[indices[at]] + values[at]) - Math.sqrt(totals[indices[at]]);
    }
    return gain;
  };
  const queue = rows.map((row) => ({ row, gain: gainOf(row) })).sort((one, other) => one.gain - other.gain);
  let value = 0;
  for (let picks = 0; picks < budget; ) {
    const top = queue.pop();
    top.gain = gainOf(top.row);
    const place = queue.findLastIndex(({ gain }) => gain <= top.gain) + 1;
    if (place < queue.length) {
      queue.splice(place, 0, top);
      continue;
    }
    for (const [at, column] of top.row.indices.entries()) totals[column] += top.row.values[at];
    value += top.gain;
    picks++;
  }
  return value;
}

function sparse() {
  const rows = documents();
  const tasks = [() => maximize(rows, { objective: features(), budget: 1000 }).value, () => lazyGreedy(rows, 1000)];
  const [own, plain] = secondsOf(tasks);
  const values = tasks.map((task) => task());
  return {
    seconds: rounded(own),
    'lazy greedies (at most 3)': rounded(own / plain),
    '% of its value': percent(...values),
  };
}

function largeStart() {
  const start = Array.from(noisyDigits(2000, { seed: 9 }), (item) => ({ item, count: 1 }));
  const options = { objective: diversity({ kernel: 'rbf', bandwidth: Math.sqrt(1500) }), budget: 100, start };
  const rows = noisyDigits(30_000);
  return { seconds: rounded(secondsOf([() => maximize(rows, options)], 1)[0]) };
}

function callbackGains(given) {
  let gains = 0;
  const objective = custom({
    init: () => new Float64Array(64),
    gain(totals, row, count) {
      gains++;
      return totals.reduce((sum, total, at) => sum + Math.sqrt(total + count * row[at]) - Math.sqrt(total), 0);
    },
    add(totals, row, count) {
      for (let at = 0; at < 64; at++) totals[at] += count * row[at];
    },
    gamma: given.gamma,
  });
  const rows = noisyDigits(100_000);
  maximize(rows, { objective, budget: 100, cap: 1, algorithm: given.algorithm });
  return { 'gains an item': rounded(gains / rows.rows) };
}

export function run() {
  console.table({ 'sparse features, 1,000 of 1,187': sparse() });
  console.table({ 'rbf diversity, 100 of 30,000 beside 2,000 in place': largeStart() });
  console.table({
    'a callback with γ = 1': callbackGains({ gamma: 1 }),
    'the same with no γ': callbackGains({}),
    'the same with shortlist': callbackGains({ gamma: 1, algorithm: 'shortlist' }),
  });
}
