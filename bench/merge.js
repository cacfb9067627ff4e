// The one step of a sharded run that does not spread: the merge, at the largest default number of shards.
import { createMaximizer, features, merge } from 'allot';
import { inNewProcess, percent, rounded } from './support/timing.js';
import { noisyDigits } from './support/work.js';

const SHARDS = 256;
/** So few that each shard is held whole, which makes its snapshot as large as it gets. */
const ROWS_IN_SHARD = 4000;
const options = { objective: features(), budget: 100 };

export function mergeShards(forMerge) {
  const whole = createMaximizer(options);
  const snapshots = Array.from({ length: SHARDS }, (_, shard) => {
    const rows = noisyDigits(ROWS_IN_SHARD, { seed: 1 + shard });
    const maximizer = createMaximizer(options);
    for (const one of [maximizer, whole]) one.pushAll(rows);
    return maximizer.snapshot({ forMerge });
  });
  const before = performance.now();
  const { value } = merge(snapshots, options);
  return {
    seconds: rounded((performance.now() - before) / 1000),
    'kB a snapshot': Math.round(snapshots[0].length / 1000),
    'peak MiB (at most 1,000)': process.resourceUsage().maxRSS >> 10,
    '% of one run': percent(value, whole.result().value),
  };
}

export function run() {
  console.table({
    [`${SHARDS} shards, forMerge`]: inNewProcess(import.meta.url, 'mergeShards', true),
    [`${SHARDS} shards, whole`]: inNewProcess(import.meta.url, 'mergeShards', false),
  });
}
