// The end of every run: its notes, its exit status and its output.

import type { Note, Result } from '../../index.js';
import type { Input, Item } from '../../io/index.js';
import { counted } from '../../io/wording.js';
import type { OutputFlags } from '../flags/format.js';
import { capsOf, type Job } from '../job/job.js';
import { noteInFlags } from '../job/library-words.js';
import { unpackItem } from '../job/packed.js';
import { deliver, type Finished, reportOf, requireWholeItems } from '../output/deliver.js';
import { writeReport } from '../output/write.js';
import type { Interrupt } from '../terminal/interrupt.js';
import { say } from '../terminal/terminal.js';

interface EndFlags extends OutputFlags {
  checkpoint?: string;
  snapshot?: string;
}

/** What says that a limit may not hold. Other notes would judge the data by a result that is not the final one. */
const OF_A_PARTIAL_RESULT = new Set(['partial', 'group-short']);

export async function conclude(
  job: Job,
  finished: Finished,
  flags: EndFlags,
  interrupt: Interrupt,
  reopen?: () => Input[],
): Promise<void> {
  const { result, partial, isWhole } = finished;
  if (job.reading.grouped) requireWholeItems(result, 'sort by item, or drop --grouped');
  const notes = notesOn(job, finished, flags);
  for (const { message } of notes) say(message);
  if (partial) {
    const items = counted(result.stats.items, 'item');
    const extent = isWhole ? `the best found so far among all ${items}` : `from the first ${items}`;
    const onward = flags.checkpoint === undefined ? '' : `; the same command goes on from ${flags.checkpoint}`;
    say(`interrupted: the result is partial, ${extent}${onward}`);
  }
  process.exitCode = interrupt.status;
  await deliver(job, withNotes(finished, notes), flags, reopen);
}

/** A result of --every. Its notes may not outlast the next rows, so they are in its JSON and are not said. */
export function showInterim(job: Job, finished: Finished, flags: EndFlags): Promise<void> {
  const notes = notesOn(job, finished, flags);
  return writeReport({ ...reportOf(job, withNotes(finished, notes), flags), isInterim: true }, flags);
}

function withNotes(finished: Finished, notes: Note[]): Finished {
  const { result, remarks = [] } = finished;
  const leftOut = remarks.flatMap(({ code, problem }) => (code === 'unused-numbers' ? { code, message: problem } : []));
  return { ...finished, result: { ...result, notes: [...notes, ...leftOut] } };
}

function notesOn(job: Job, { result, partial }: Finished, { snapshot }: EndFlags): Note[] {
  const isShard = snapshot !== undefined && !partial;
  const notes = result.notes.flatMap((note) => {
    const message =
      partial && !OF_A_PARTIAL_RESULT.has(note.code) ? undefined : noteInFlags(note, job, result, isShard);
    return message === undefined ? [] : [{ ...note, message }];
  });
  return [...notes, ...chosenAgain(job, result), ...chosenTwice(result)];
}

function chosenTwice({ allocation }: Result<Item>): Note[] {
  const ids = new Set<string | undefined>();
  const twice = allocation.find(({ item: { id } }) => id !== undefined && ids.size === ids.add(id).size);
  if (!twice) return [];
  const message = `the id ${JSON.stringify(twice.item.id)} is in the result more than once, as several rows have it`;
  return [{ code: 'repeated-id', message, position: twice.index }];
}

/** Whoever extends a subset would not expect it, since there an item is chosen at most once. */
function chosenAgain({ problem }: Job, { allocation }: Result<Item>): Note[] {
  const inPlace = new Set(problem.start?.map(([item]) => unpackItem(item).id));
  const capOf = capsOf(problem);
  const again = allocation.filter(({ item }) => item.id !== undefined && inPlace.has(item.id) && capOf(item) === 1);
  if (again.length === 0) return [];
  const message =
    `${counted(again.length, 'item')} of --start, such as ${JSON.stringify(again[0].item.id)}, got a further unit, ` +
    'as caps count only new units; to prevent that, give those items a cap of 0 in --items';
  return [{ code: 'chosen-again', message, position: again[0].index }];
}
