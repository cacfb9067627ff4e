// What an objective's subcommand does, from flags to output.

import { type Flags, jobOf } from '../flags/settings.js';
import { Fingerprint } from '../input/fingerprint.js';
import { Inputs } from '../input/inputs.js';
import { loadReference, loadWeights, noteIdleWeights, sampleReference } from '../input/side-files.js';
import { keepYoungGenerationSmall } from '../job/heap.js';
import { type Job, type ObjectiveName, packRows } from '../job/job.js';
import { Run } from '../job/run.js';
import { shardOf } from '../job/shards.js';
import { checkDestinations } from '../output/files.js';
import { type Finished, finish, requireWholeItems } from '../output/finish.js';
import { checkOutputName } from '../output/write.js';
import { spread } from '../parallel/spread.js';
import { Checkpoint } from '../stored/checkpoint.js';
import { writeStored } from '../stored/stored.js';
import { UsageError } from '../terminal/failure.js';
import { Interrupt } from '../terminal/interrupt.js';
import { showProgress } from '../terminal/progress.js';
import { counted, say } from '../terminal/terminal.js';

export async function solve(objective: ObjectiveName, paths: string[], flags: Flags): Promise<void> {
  const job = jobOf(objective, flags);
  // Edges live longer than rows do, and are read faster with the room.
  if (objective !== 'reach') keepYoungGenerationSmall();
  const sideFiles = [flags.reference, flags.weights].filter((path) => path !== undefined);
  checkOutputName(flags);
  checkDestinations({ '--output': flags.output, '--checkpoint': flags.checkpoint, '--snapshot': flags.snapshot }, [
    ...(paths.length > 0 ? paths : ['-']),
    ...sideFiles,
  ]);
  const inputs = new Inputs(paths);
  const inShards = (flags.workers ?? flags.redis ?? flags.shards) !== undefined;
  if (inShards && inputs.totalBytes === undefined) {
    throw new UsageError('--workers, --shards and --redis need files, and cannot share out a pipe or standard input');
  }
  if ((flags.similarity ?? flags.kernel) === 'rbf' && flags.bandwidth === undefined) {
    say('--bandwidth is 1; set it near the distance at which two rows stop being alike');
  }
  if (inputs.isTyped) say('reading standard input; end it with Ctrl-D, or name a file');
  try {
    await completeJob(job, inputs, flags);
    const interrupt = new Interrupt();
    const finished = inShards
      ? await spread(job, paths, flags, interrupt.signal)
      : await runJob(job, inputs, flags, interrupt);
    interrupt.release();
    if (finished.partial) {
      const saved = flags.checkpoint === undefined ? '' : `; the same command goes on from ${flags.checkpoint}`;
      say(`interrupted: the result is partial, from the first ${counted(finished.result.stats.items, 'item')}${saved}`);
      process.exitCode = interrupt.status;
    }
    if (job.reading.grouped) requireWholeItems(finished.result, 'sort by item, or drop --grouped');
    finish(job, finished, flags);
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
      ? await sampleReference(inputs, job, flags.sample, flags.seed)
      : await loadReference(flags.reference, reading);
  // An input with no rows has no sample, and any reference gives it the same empty result.
  problem.reference = reference?.rows ?? packRows([Float64Array.of(1)]);
  reading.columns = reference?.columns;
}

async function runJob(job: Job, inputs: Inputs, flags: Flags, interrupt: Interrupt): Promise<Finished> {
  const { signal } = interrupt;
  const fingerprint = new Fingerprint();
  const checkpoint =
    flags.checkpoint === undefined
      ? undefined
      : new Checkpoint(flags.checkpoint, flags.checkpointEvery, job, inputs.sizes, fingerprint);
  const save = (): void => checkpoint?.save(() => run.state());
  const run: Run = new Run(
    job,
    { signal, onNote: say, onPause: () => checkpoint?.isDue && save() },
    checkpoint?.resumed,
  );
  if (checkpoint?.resumed) say(`resuming from ${checkpoint.path}, after ${counted(run.progress().items, 'item')}`);

  const { totalBytes, isTyped } = inputs;
  const hideProgress = isTyped
    ? () => undefined
    : showProgress(() => ({ ...run.progress(), totalBytes, bytesRead: inputs.bytesRead }));
  const tap = checkpoint || flags.snapshot !== undefined ? fingerprint : undefined;
  const partial = await run.consumeUntilStopped(() => inputs.open(signal, tap)).finally(hideProgress);
  save();
  // What follows does not look at the signal, so Ctrl-C must end it by force.
  interrupt.release();
  if (!partial && flags.snapshot !== undefined) {
    writeStored(flags.snapshot, 'snapshot', shardOf(job, run, fingerprint.mark().sha256));
  }
  const result = run.result();
  noteIdleWeights(job, result, flags.weights);
  return { result, skipped: run.skipped, partial };
}
