// Ten times the items should take ten times as long, and no more memory. Each run is a process of its own.
import { createMaximizer, features, reach } from 'allot';
import { inNewProcess, rounded } from './support/timing.js';
import { noisyDigits, skewedEdges } from './support/work.js';

const BLOCK = 1797;
const COUNTS = [500_000, 5_000_000];

function* blocksOfDigits(count, scaleOf) {
  for (let first = 0; first < count; first += BLOCK) {
    yield noisyDigits(BLOCK, { seed: first + 1, scaleOf: (row) => scaleOf(first + row) });
  }
}

/** Degrees stop at 100. With no bound, a longer stream has larger best items, which take more room to retain. */
function* blocksOfEdges(count, nameOf) {
  let block = [];
  for (const item of skewedEdges(count, { drift: 50, longest: 100 })) {
    if (block.push({ ...item, targets: item.targets.map(nameOf) }) < 100) continue;
    yield block;
    block = [];
  }
}

const roots = { objective: features(), budget: 100 };
const edges = { objective: reach(), budget: 100, cap: 10 };
const STREAMS = {
  features: (count) => [roots, blocksOfDigits(count, () => 1)],
  'features, ever rising': (count) => [roots, blocksOfDigits(count, (row) => 1.02 ** (row / 10_000))],
  'reach, ever new numbers': (count) => [edges, blocksOfEdges(count, Number)],
  'reach, ever new names': (count) => [edges, blocksOfEdges(count, (target) => `user ${target}`)],
};

/** The clock stops while the items are made. */
export function measure(name, count) {
  const [options, blocks] = STREAMS[name](count);
  const maximizer = createMaximizer(options);
  let seconds = 0;
  const timed = (task) => {
    const start = performance.now();
    const outcome = task();
    seconds += (performance.now() - start) / 1000;
    return outcome;
  };
  for (const block of blocks) timed(() => maximizer.pushAll(block));
  const { value, stats } = timed(maximizer.result);
  return { seconds, value, retained: stats.peakRetained, megabytes: process.resourceUsage().maxRSS / 1024 };
}

export function run() {
  const table = {};
  for (const name of Object.keys(STREAMS)) {
    const [short, long] = COUNTS.map((count) => inNewProcess(import.meta.url, 'measure', name, count));
    table[name] = {
      'seconds, 5,000,000': rounded(long.seconds),
      'time × (at most 12)': rounded(long.seconds / short.seconds),
      'MiB, 5,000,000': Math.round(long.megabytes),
      'memory × (at most 1.25)': rounded(long.megabytes / short.megabytes),
      values: `${Math.round(short.value)}, ${Math.round(long.value)}`,
      retained: `${short.retained}, ${long.retained}`,
    };
  }
  console.log('From 500,000 items to 5,000,000');
  console.table(table);
}
