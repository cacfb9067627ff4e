// What an objective's subcommand does, from flags to output.

import { type Flags, isInShards, jobOf, sideFilesOf } from '../flags/settings.js';
import { Inputs } from '../input/inputs.js';
import { loadReference, loadWeights, sampleReference } from '../input/side-files.js';
import { keepYoungGenerationSmall } from '../job/heap.js';
import { type Job, type ObjectiveName, packRows } from '../job/job.js';
import { checkDestinations } from '../output/files.js';
import { finish, requireWholeItems } from '../output/finish.js';
import { checkOutputName } from '../output/write.js';
import { spread } from '../parallel/spread.js';
import { readCheckpoint } from '../stored/checkpoint.js';
import { UsageError } from '../terminal/failure.js';
import { Interrupt } from '../terminal/interrupt.js';
import { counted, say } from '../terminal/terminal.js';
import { runHere } from './single-run.js';

export async function runObjective(objective: ObjectiveName, paths: string[], flags: Flags): Promise<void> {
  const job = jobOf(objective, flags);
  // Edges live longer than rows do, and are read faster with the room.
  if (objective !== 'reach') keepYoungGenerationSmall();
  checkOutputName(flags);
  checkDestinations({ '--output': flags.output, '--checkpoint': flags.checkpoint, '--snapshot': flags.snapshot }, [
    ...(paths.length > 0 ? paths : ['-']),
    ...sideFilesOf(flags),
  ]);
  const inputs = new Inputs(paths);
  const inShards = isInShards(flags);
  if (inShards && inputs.totalBytes === undefined) {
    throw new UsageError('--workers, --shards and --redis need files, and cannot share out a pipe or standard input');
  }
  if ((job.problem.similarity ?? job.problem.kernel) === 'rbf' && job.problem.bandwidth === undefined) {
    say('--bandwidth is 1; set it near the distance at which two rows stop being alike');
  }
  if (inputs.isTyped) say('reading standard input; end it with Ctrl-D, or name a file');
  try {
    const saved = flags.checkpoint === undefined ? undefined : readCheckpoint(flags.checkpoint);
    await completeJob(job, inputs, flags);
    const interrupt = new Interrupt();
    const finished = inShards
      ? await spread(job, paths, flags, interrupt.signal)
      : await runHere(job, inputs, flags, interrupt, saved);
    interrupt.release();
    if (finished.partial) {
      const onward = flags.checkpoint === undefined ? '' : `; the same command goes on from ${flags.checkpoint}`;
      say(
        `interrupted: the result is partial, from the first ${counted(finished.result.stats.items, 'item')}${onward}`,
      );
      process.exitCode = interrupt.status;
    }
    if (job.reading.grouped) requireWholeItems(finished.result, 'sort by item, or drop --grouped');
    await finish(job, finished, flags);
  } finally {
    await inputs.close();
  }
}

/** Adds what has to be read before the run can start. */
async function completeJob(job: Job, inputs: Inputs, flags: Flags): Promise<void> {
  const { problem, reading } = job;
  if (problem.algorithm === 'twoPass') await inputs.makeRereadable();
  if (flags.weights !== undefined) problem.weights = await loadWeights(flags.weights, reading);
  if (problem.objective !== 'facility' || problem.similarity === 'precomputed') return;
  const reference =
    flags.reference === undefined
      ? await sampleReference(inputs, job, flags.sample ?? 2000, flags.seed ?? 0)
      : await loadReference(flags.reference, reading);
  // An input with no rows has no sample, and any reference gives it the same empty result.
  problem.reference = reference?.rows ?? packRows([Float64Array.of(1)]);
  reading.columns = reference?.columns;
}
