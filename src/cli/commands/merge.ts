// "allot merge": one result from the files that --snapshot wrote.

import type { MergeFlags } from '../flags/settings.js';
import type { Job } from '../job/job.js';
import { distinctShards, mergeShards, type Shard } from '../job/shards.js';
import { checkDestinations } from '../output/files.js';
import { finish, requireWholeItems } from '../output/finish.js';
import { checkOutputName } from '../output/write.js';
import { readStored } from '../stored/stored.js';
import { InputError } from '../terminal/failure.js';
import { say } from '../terminal/terminal.js';

export function mergeFiles(paths: string[], flags: MergeFlags): void {
  checkOutputName(flags);
  checkDestinations({ '--output': flags.output }, paths);
  const named = paths.map((name) => ({ ...readStored<Shard>(name, 'snapshot'), name }));
  const shards = distinctShards(named, say);
  const bare = shards.find((shard) => !shard.hasRows);
  if (flags.rows && bare) throw new InputError(`${bare.name} holds no input rows; make it again with --rows`);

  const count = shards.reduce((total, shard) => total + shard.skipped, 0);
  const job: Job = { problem: shards[0].problem, reading: { skipBadRows: count > 0 }, engine: flags.engine };
  const result = mergeShards(job, shards);
  if (job.problem.objective === 'reach') requireWholeItems(result, "keep all of an item's edges in one shard");
  finish(job, { result, skipped: { count, examples: [] }, partial: false }, flags);
}
