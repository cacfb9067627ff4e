// A run on this thread, with its checkpoint and its shard file.
import type { Flags } from '../flags/settings.js';
import { Fingerprint } from '../input/fingerprint.js';
import type { Inputs } from '../input/inputs.js';
import { Feeder } from '../job/feeder.js';
import type { Job } from '../job/job.js';
import { noteUnmatched, requireRowsToMatch } from '../job/unmatched.js';
import type { Finished } from '../output/finish.js';
import { Checkpoint, type SavedRun } from '../stored/checkpoint.js';
import { writeShardFile } from '../stored/shard-file.js';
import type { Interrupt } from '../terminal/interrupt.js';
import { showProgress } from '../terminal/progress.js';
import { wordsOf } from '../terminal/remark.js';
import { counted, say } from '../terminal/terminal.js';

export async function runHere(
  job: Job,
  inputs: Inputs,
  flags: Flags,
  interrupt: Interrupt,
  saved?: SavedRun,
): Promise<Finished> {
  const { signal } = interrupt;
  const fingerprint = new Fingerprint();
  const checkpoint =
    flags.checkpoint === undefined
      ? undefined
      : new Checkpoint(flags.checkpoint, flags.checkpointEvery, job, inputs.sizes, fingerprint);
  const save = (): void => checkpoint?.save(() => ({ state: feeder.state() }));
  const start = (): Feeder =>
    new Feeder(
      job,
      { signal, onNote: (note) => say(wordsOf(note)), onPause: () => checkpoint?.isDue && save() },
      saved?.state,
    );
  const feeder: Feeder = checkpoint && saved ? checkpoint.resume(saved, start) : start();
  if (saved) say(`resuming from ${flags.checkpoint}, after ${counted(feeder.progress().items, 'item')}`);

  const { totalBytes, isTyped } = inputs;
  const hideProgress = isTyped
    ? () => undefined
    : showProgress(() => ({ ...feeder.progress(), totalBytes, bytesRead: inputs.bytesRead }));
  const tap = checkpoint || flags.snapshot !== undefined ? fingerprint : undefined;
  const partial = await feeder.consumeUntilStopped(() => inputs.open(signal, tap)).finally(hideProgress);
  save();
  // What follows does not look at the signal, so Ctrl-C must end it by force.
  interrupt.release();
  if (!partial && flags.snapshot === undefined) noteUnmatched(job, [feeder.seen()]);
  if (!partial && flags.snapshot !== undefined) {
    requireRowsToMatch(job, [feeder.seen()]);
    writeShardFile(flags.snapshot, job, feeder, fingerprint.mark().sha256);
  }
  const { count, examples } = feeder.skipped;
  return { result: await feeder.result(), skipped: { count, examples: examples.map(wordsOf) }, partial } as Finished;
}
