// The one step of a sharded run that does not spread: the merge, at the largest default number of shards.
import { createMaximizer, features, maximize, merge, reach } from 'allot';
import { inNewProcess, percent, rounded, secondsOf } from './support/timing.js';
import { noisyDigits, skewedEdges } from './support/work.js';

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

/** Shards so small that each snapshot has all its events, beside one run over the same events. */
export function mergeEvents() {
  const given = { objective: reach(), budget: 20 };
  const events = [...skewedEdges(60 * 3000)];
  const snapshots = Array.from({ length: 60 }, (_, shard) => {
    const maximizer = createMaximizer(given);
    maximizer.pushAll(events.slice(3000 * shard, 3000 * (shard + 1)));
    return maximizer.snapshot();
  });
  const tasks = [
    () => merge(snapshots, given),
    () => maximize(events, given),
    () => snapshots.map((text) => JSON.parse(text)),
  ];
  const [merging, fresh, parsing] = secondsOf(tasks, 3);
  return {
    seconds: rounded(merging),
    'fresh runs (at most 1)': rounded(merging / fresh),
    'of which JSON.parse': rounded(parsing / fresh),
  };
}

export function run() {
  console.table({
    [`${SHARDS} shards, forMerge`]: inNewProcess(import.meta.url, 'mergeShards', true),
    [`${SHARDS} shards, whole`]: inNewProcess(import.meta.url, 'mergeShards', false),
  });
  console.table({ '60 shards of 3,000 events': inNewProcess(import.meta.url, 'mergeEvents') });
}
