// "allot merge": one result from the files that --snapshot wrote.

import { checkDestinations } from '../destinations.js';
import { checkOutputName } from '../flags/format.js';
import type { MergeFlags } from '../flags/settings.js';
import type { Job } from '../job/job.js';
import { mergeParts } from '../job/shards.js';
import { Shelf } from '../job/shelf.js';
import { noteUnmatched } from '../job/unmatched.js';
import { requireWholeItems } from '../output/deliver.js';
import { readShardFiles, refusalOfShard } from '../stored/shard-file.js';
import { InputError } from '../terminal/failure.js';
import { Interrupt } from '../terminal/interrupt.js';
import { showActivity, showSolving } from '../terminal/progress.js';
import { conclude } from './conclude.js';

export async function mergeFiles(paths: string[], flags: MergeFlags): Promise<void> {
  checkDestinations({ '--output': flags.output }, paths);
  const shelf = new Shelf();
  const { problem, shards, seen } = await showActivity('reading the shards', () => readShardFiles(paths, shelf));
  checkOutputName(flags, problem.objective);
  const bare = shards.find((shard) => !shard.hasRows);
  if (flags.rows && bare) throw new InputError(`${bare.name} holds no input rows; make it again with --rows`);

  const count = shards.reduce((total, shard) => total + shard.skipped, 0);
  const job: Job = { problem, reading: { skipBadRows: count > 0 }, engine: flags.engine };
  const interrupt = new Interrupt();
  const { signal } = interrupt;
  const { result, hasAll } = await showSolving('merging', (onProgress) =>
    mergeParts(job, shards, { signal, onProgress }),
  )
    .catch((error) => Promise.reject(refusalOfShard(error, shards)))
    .finally(() => interrupt.release());
  shelf.close();
  if (seen) noteUnmatched(job, seen);
  if (problem.objective === 'reach') requireWholeItems(result, "keep all of an item's edges in one shard");
  const skipped = { count, examples: [] };
  await conclude(job, { result, skipped, partial: signal.aborted, isWhole: hasAll }, flags, interrupt);
}
