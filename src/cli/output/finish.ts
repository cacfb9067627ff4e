import type { Result } from '../../index.js';
import type { Item } from '../../io/index.js';
import type { Job } from '../job/job.js';
import type { Skipped } from '../job/run.js';
import { InputError } from '../terminal/failure.js';
import { counted, say } from '../terminal/terminal.js';
import { type OutputFlags, writeReport } from './write.js';

export interface Finished {
  result: Result<Item>;
  skipped: Skipped;
  /** The run was interrupted. */
  partial: boolean;
}

/** Reports the skipped rows, and writes the result. */
export function finish({ problem, reading }: Job, { result, skipped, partial }: Finished, flags: OutputFlags): void {
  for (const example of skipped.examples) say(`skipped ${example}`);
  if (skipped.count > 0) say(`skipped ${counted(skipped.count, 'bad row')} in all`);
  const count = reading.skipBadRows ? skipped.count : undefined;
  writeReport({ result, budget: problem.budget, partial, skipped: count }, flags);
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
