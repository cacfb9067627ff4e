// What an objective's subcommand does, from flags to output.

import { checkDestinations } from '../destinations.js';
import { checkOutputName } from '../flags/format.js';
import { type Flags, isInShards, sideFilesOf } from '../flags/settings.js';
import type { ObjectiveName } from '../flags/subcommands.js';
import { filesAmong, Inputs, isStandardInput } from '../input/inputs.js';
import { keepYoungGenerationSmall } from '../input/memory.js';
import { goesByArrival, type Job } from '../job/job.js';
import { spread } from '../parallel/spread.js';
import { readCheckpoint } from '../stored/checkpoint.js';
import { UsageError } from '../terminal/failure.js';
import { Interrupt } from '../terminal/interrupt.js';
import { say } from '../terminal/terminal.js';
import { conclude } from './conclude.js';
import { jobOf } from './job-of.js';
import { prepare } from './prepare.js';
import { SingleRun } from './single-run.js';

export async function runObjective(objective: ObjectiveName, named: string[], flags: Flags): Promise<void> {
  const paths = filesAmong(named);
  const job = jobOf(objective, flags);
  // Edges live longer than rows do, and are read faster with the room.
  if (objective !== 'reach' && objective !== 'lines') keepYoungGenerationSmall();
  const { output, checkpoint, snapshot, members } = flags;
  checkOutputName(flags, objective);
  const sideFiles = sideFilesOf(flags);
  const written = { '--output': output, '--checkpoint': checkpoint, '--snapshot': snapshot, '--members': members };
  checkDestinations(written, [...(paths.length > 0 ? paths : ['-']), ...sideFiles]);
  const inputs = new Inputs(paths, (flags.every ?? flags.window) !== undefined);
  if (inputs.usesStandardInput && sideFiles.some(isStandardInput))
    throw new UsageError('standard input can be named only once, and it is the input');
  if (isInShards(flags) && inputs.totalBytes === undefined) {
    throw new UsageError('--workers, --shards and --redis need files, and cannot share out a pipe or standard input');
  }
  if (goesByArrival(job) && inputs.totalBytes !== undefined) {
    const column = objective === 'lines' ? '' : ', or name the times with --time-column';
    throw new UsageError(
      `--window ${flags.window} goes by arrival, and a file arrives all at once; give a number of items${column}`,
    );
  }
  noteGuesses(job, inputs);
  try {
    const saved = checkpoint === undefined ? undefined : readCheckpoint(checkpoint);
    // Up to here there is nothing to save, and a signal ends the process as it usually does.
    await prepare(job, inputs, flags, saved);
    const interrupt = new Interrupt();
    const finished = await (isInShards(flags)
      ? spread(job, paths, flags, interrupt.signal)
      : new SingleRun(job, inputs, flags, interrupt, saved).toTheEnd()
    ).finally(() => interrupt.release());
    await conclude(job, finished, flags, interrupt, () => inputs.open());
  } finally {
    inputs.close();
  }
}

function noteGuesses({ problem: { similarity, kernel, bandwidth } }: Job, inputs: Inputs): void {
  if ((similarity ?? kernel) === 'rbf' && bandwidth === undefined) {
    say('--bandwidth is 1; set it near the distance at which two rows stop being alike');
  }
  if (inputs.isTyped) say('reading standard input; end it with Ctrl-D, or name a file');
}
