import type { Result } from '../../index.js';
import type { Input, Item } from '../../io/index.js';
import { UnfitError } from '../../io/writers/grid.js';
import { writeWhole } from '../destinations.js';
import { isSeries, type OutputFlags, redraws } from '../flags/format.js';
import type { Job } from '../job/job.js';
import { type Skipped, saySkipped } from '../job/skipped.js';
import { InputError, type Remark } from '../terminal/failure.js';
import { say } from '../terminal/terminal.js';
import { Membership } from './members.js';
import type { Report } from './report.js';
import { contentsOfParts, writeReport } from './write.js';

export interface Finished {
  result: Result<Item>;
  skipped: Skipped;
  /** The run was interrupted. */
  partial: boolean;
  /** Every item was read, though the result may be partial. */
  isWhole?: boolean;
  /** --every has just given the result for these very items. */
  isShown?: boolean;
  /** What the readers have said of the input. */
  remarks?: Remark[];
}

export function reportOf(job: Job, { result, skipped, partial }: Finished, flags: OutputFlags): Report {
  const count = job.reading.skipBadRows ? skipped.count : undefined;
  return { result, problem: job.problem, partial, skipped: count, indexed: flags.index === true };
}

/** Reports the skipped rows, and writes the result. `reopen` gives the input again, for --members. */
export async function deliver(job: Job, finished: Finished, flags: OutputFlags, reopen?: () => Input[]): Promise<void> {
  const { result, skipped, partial } = finished;
  saySkipped(skipped);
  if (finished.isShown && isSeries(flags) && !redraws(flags)) return;
  const report = reportOf(job, finished, flags);
  if (flags.members === undefined || !reopen) return writeReport(report, flags);
  if (partial) {
    say(`${flags.members} is not written, as the result is partial`);
    return writeReport(report, flags);
  }
  const membership = new Membership(job, report);
  try {
    writeWhole(flags.members, await contentsOfParts(flags.members, membership.parts(reopen())));
    report.members = membership.represented.slice(0, result.allocation.length);
  } catch (error) {
    if (!(error instanceof UnfitError)) throw error;
    throw new InputError(`cannot write ${flags.members}: ${error.message}; end its name in .csv`);
  } finally {
    // Whatever became of the members, the result is not lost.
    await writeReport(report, flags);
  }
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
