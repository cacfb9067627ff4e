// From the values of the flags to a job.

import { extentOf } from '../flags/flag-values.js';
import { FLAGS } from '../flags/flags.js';
import { budgetsOf, type Flags, valuesFor } from '../flags/settings.js';
import { spellFlag } from '../flags/spelling.js';
import type { ObjectiveName } from '../flags/subcommands.js';
import type { Job } from '../job/job.js';
import type { Reading, StatedProblem } from '../job/problem.js';
import { requireRedisUrl } from '../parallel/crews.js';
import { UsageError } from '../terminal/failure.js';

/** The job as far as the flags alone give it. `prepare` adds the rest, and settles the budget. */
export function jobOf(objective: ObjectiveName, flags: Flags): Job {
  const job = { ...jobFrom(objective, flags), engine: flags.engine };
  checkCombination(job, flags);
  checkLive(job, flags);
  return job;
}

export function jobFrom(objective: ObjectiveName, flags: object): Job {
  const problem = { objective, ...valuesFor('problem', flags) } as StatedProblem;
  return { problem, reading: valuesFor('reading', flags) as Reading };
}

function checkCombination({ problem }: Job, flags: Flags): void {
  const { objective, algorithm, similarity, kernel, bandwidth } = problem;
  if (budgetsOf(flags).length === 0) {
    const hasAim = (problem.target ?? problem.minRate ?? problem.minAverageRate) !== undefined;
    const why = hasAim ? '; it is the most that may be spent' : '';
    throw new UsageError(`required option '${FLAGS.budget.usage}' not specified${why}`);
  }
  const savesState = (['checkpoint', 'snapshot', 'workers', 'shards', 'redis'] as const).find(
    (name) => flags[name] !== undefined,
  );
  if (algorithm === 'twoPass' && savesState) {
    throw new UsageError(`${spellFlag(savesState)} needs an algorithm of one pass, not two-pass`);
  }
  if (flags.redis !== undefined) requireRedisUrl(flags.redis);
  if (bandwidth !== undefined && (similarity ?? kernel) !== 'rbf') {
    const chooser = spellFlag(objective === 'facility' ? 'similarity' : 'kernel', 'rbf');
    throw new UsageError(`--bandwidth has an effect only with ${chooser}`);
  }
  if (similarity === 'precomputed' && flags.reference !== undefined) {
    throw new UsageError('--similarity precomputed takes no --reference: each row holds its similarities');
  }
  if (objective === 'curves' && flags.start !== undefined) {
    throw new UsageError('--start has no effect on curves, as each stands alone; give the units in place as its min');
  }
  if (flags.snapshot !== undefined) checkForShardFile(problem, flags);
}

function checkLive({ problem, reading }: Job, flags: Flags): void {
  const { window, every, reference, sample, seed } = flags;
  if (reading.timeColumn !== undefined && !('ms' in (extentOf(window) ?? {}))) {
    throw new UsageError('--time-column needs --window with a time, such as --window 15m');
  }
  if (window !== undefined && budgetsOf(flags).some(({ isPercent }) => isPercent)) {
    throw new UsageError('--window needs the budget as a number, since a share would be one of the whole input');
  }
  if (window !== undefined && problem.algorithm !== 'auto') throw new UsageError('--window needs --algorithm auto');
  const holdsAll =
    problem.objective === 'facility' &&
    problem.similarity !== 'precomputed' &&
    (reference ?? sample ?? seed) === undefined;
  if (window !== undefined && holdsAll) throw new UsageError('--window needs the rows to represent, in --reference');
  if (every !== undefined && problem.algorithm === 'twoPass') {
    throw new UsageError('--every needs an algorithm of one pass, not two-pass');
  }
  if ((every ?? window) !== undefined && reading.wide === 'items-in-columns') {
    throw new UsageError('--window and --every need items that come one after another, and not in columns');
  }
}

/** Each shard sees only its own part of the input. */
function checkForShardFile({ passes = 1, similarity }: StatedProblem, flags: Flags): void {
  if (budgetsOf(flags).some(({ isPercent }) => isPercent)) {
    throw new UsageError('--snapshot needs the budget as a number, since a share would differ from shard to shard');
  }
  if ((flags.sample ?? flags.seed) !== undefined && similarity !== 'precomputed') {
    throw new UsageError('--snapshot needs --reference in place of a sample, so that all shards share the same rows');
  }
  if (passes > 1)
    throw new UsageError('--passes needs all shards at hand, so use --workers or --redis, not --snapshot');
}
