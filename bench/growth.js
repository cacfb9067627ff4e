// Ten times the items should take ten times as long, and no more memory. Each run is a process of its own.
import { createMaximizer, features, reach } from 'allot';
import { inNewProcess, rounded, secondsOf } from './support/timing.js';
import { noisyDigits, skewedEdges } from './support/work.js';

const BLOCK = 10_000;
const edges = { objective: reach(), budget: 100, cap: 10 };

function* blocksOfDigits(count, growth) {
  const rows = noisyDigits(BLOCK);
  for (let first = 0; first < count; first += BLOCK) {
    yield rows;
    // A new stretch of rows, with each column scaled a little differently.
    for (let at = 0; at < rows.data.length; at++) rows.data[at] *= growth * (1 + 0.01 * Math.sin(first + at));
  }
}

function* withNames(items) {
  for (const item of items) yield { ...item, targets: item.targets.map((target) => `user ${target}`) };
}

const STREAMS = {
  features: (count) => [{ objective: features(), budget: 100 }, blocksOfDigits(count, 1)],
  'features, ever rising': (count) => [{ objective: features(), budget: 100 }, blocksOfDigits(count, 1.02)],
  'reach, ever new numbers': (count) => [edges, [skewedEdges(count, { drift: 50 })]],
  'reach, ever new names': (count) => [edges, [withNames(skewedEdges(count, { drift: 50 }))]],
};

export function measure(name, count) {
  const [options, parts] = STREAMS[name](count);
  let value;
  const task = () => {
    const maximizer = createMaximizer(options);
    for (const part of parts) maximizer.pushAll(part);
    value = maximizer.result().value;
  };
  const [seconds] = secondsOf([task], 1);
  return { seconds, value, megabytes: process.resourceUsage().maxRSS / 1024 };
}

export function run() {
  const table = {};
  for (const name of Object.keys(STREAMS)) {
    const [short, long] = [500_000, 5_000_000].map((count) => inNewProcess(import.meta.url, 'measure', name, count));
    table[name] = {
      'seconds, 500,000': rounded(short.seconds),
      'time × (at most 12)': rounded(long.seconds / short.seconds),
      'MiB, 500,000': Math.round(short.megabytes),
      'memory × (at most 1.25)': rounded(long.megabytes / short.megabytes),
      values: `${Math.round(short.value)}, ${Math.round(long.value)}`,
    };
  }
  console.log('From 500,000 items to 5,000,000. Making the items is in the time.');
  console.table(table);
}
