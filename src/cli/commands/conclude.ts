// The end of every run: its notes, its exit status and its output.
import type { Input } from '../../io/index.js';
import type { Job } from '../job/job.js';
import { deliver, type Finished, requireWholeItems } from '../output/deliver.js';
import type { OutputFlags } from '../output/format.js';
import type { Interrupt } from '../terminal/interrupt.js';
import { noteInFlags } from '../terminal/library-words.js';
import { counted, say } from '../terminal/terminal.js';

export async function conclude(
  job: Job,
  finished: Finished,
  flags: OutputFlags & { checkpoint?: string },
  interrupt: Interrupt,
  reopen?: () => Input[],
): Promise<void> {
  const { result, partial } = finished;
  if (job.reading.grouped) requireWholeItems(result, 'sort by item, or drop --grouped');
  const notes = result.notes.flatMap((note) => {
    const message = noteInFlags(note, job, result);
    return message === undefined ? [] : [{ ...note, message }];
  });
  for (const { message } of notes) say(message);
  if (partial) {
    const onward = flags.checkpoint === undefined ? '' : `; the same command goes on from ${flags.checkpoint}`;
    say(`interrupted: the result is partial, from the first ${counted(result.stats.items, 'item')}${onward}`);
    process.exitCode = interrupt.status;
  }
  await deliver(job, { ...finished, result: { ...result, notes } }, flags, reopen);
}
