import type { Result } from '../../index.js';
import type { Input, Item } from '../../io/index.js';
import { type Job, termsOf } from '../job/job.js';
import type { Skipped } from '../job/skipped.js';
import { InputError } from '../terminal/failure.js';
import { wordsOf } from '../terminal/remark.js';
import { counted, say } from '../terminal/terminal.js';
import type { OutputFlags } from './format.js';
import { writeReport } from './write.js';

export interface Finished {
  result: Result<Item>;
  skipped: Skipped | { count: number; examples: string[] }; // TEMPORARY
  /** The run was interrupted. */
  partial: boolean;
}

/** Reports the skipped rows, and writes the result. `reopen` gives the input again, for --members. */
export async function deliver(
  job: Job,
  finished: Finished,
  flags: OutputFlags,
  _reopen?: () => Input[],
): Promise<void> {
  const { result, skipped, partial } = finished;
  for (const example of skipped.examples) say(`skipped ${typeof example === 'string' ? example : wordsOf(example)}`);
  if (skipped.count > 0) say(`skipped ${counted(skipped.count, 'bad row')} in all`);
  const report = {
    result,
    problem: job.problem,
    terms: termsOf(job),
    partial,
    skipped: job.reading.skipBadRows ? skipped.count : undefined,
    indexed: flags.index === true,
  };
  await writeReport(report, flags);
}

/** The last chance to see that an item's edges were read as two items. */
export function requireWholeItems({ allocation }: Result<Item>, advice: string): void {
  const chosen = new Map<string, Item>();
  for (const { item } of allocation) {
    if (item.id === undefined) continue;
    const other = chosen.get(item.id);
    if (other) {
      const places = [other, item].map(({ file, line }) => `${file}, line ${line}`).join(' and ');
      throw new InputError(`the item ${JSON.stringify(item.id)} was read twice, at ${places}; ${advice}`);
    }
    chosen.set(item.id, item);
  }
}
