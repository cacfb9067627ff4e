// The one step of a sharded run that does not spread: the merge, at the largest default number of shards.
import { createMaximizer, features, matrix, maximize, merge } from 'allot';
import { percent, rounded, secondsOf } from './support/timing.js';
import { noisyDigits } from './support/work.js';

const SHARDS = 256;
const ROWS_IN_SHARD = 4000;
const options = { objective: features(), budget: 100 };

export function run() {
  const rows = noisyDigits(SHARDS * ROWS_IN_SHARD);
  const size = ROWS_IN_SHARD * rows.columns;
  const snapshots = Array.from({ length: SHARDS }, (_, shard) => {
    const maximizer = createMaximizer(options);
    maximizer.pushAll(matrix(rows.data.subarray(shard * size, (shard + 1) * size), rows.columns));
    return maximizer.snapshot();
  });
  let value;
  const [seconds] = secondsOf([() => (value = merge(snapshots, options).value)], 3);
  console.table({
    [`${SHARDS} shards`]: {
      seconds: rounded(seconds),
      'kB a snapshot': Math.round(snapshots.join('').length / SHARDS / 1000),
      '% of one run': percent(value, maximize(rows, options).value),
    },
  });
}
