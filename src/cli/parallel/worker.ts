// "allot worker": solves the shards that Redis hands it.
import { realpathSync, statSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { serve } from '../../cluster/serve.js';
import { startThreads } from '../../cluster/threads.js';
import { requireRedisUrl } from '../flags/settings.js';
import type { Job } from '../job/job.js';
import { statsOf } from '../output/files.js';
import { fileError, InputError, UsageError } from '../terminal/failure.js';
import { Interrupt } from '../terminal/interrupt.js';
import { say } from '../terminal/terminal.js';
import { type Attempt, attempt, type Outcome, type Task } from './outcome.js';
import type { Range } from './plan.js';
import { THREAD_MODULE } from './spread.js';

export interface WorkerFlags {
  redis: string;
  root: string;
  workers: number;
}

export async function work({ redis, root, workers }: WorkerFlags): Promise<void> {
  requireRedisUrl(redis);
  if (!statsOf(root)?.isDirectory()) throw new UsageError(`--root ${root} is no folder`);
  const { signal } = new Interrupt();
  const threads = await startThreads(THREAD_MODULE, workers);

  async function solve(job: Job, { index, ranges }: Task): Promise<Attempt<Outcome>> {
    const allowed = await attempt(() => ranges.map((range) => belowRoot(range, root)));
    if ('failed' in allowed) return allowed;
    say(`solving shard ${index + 1}, in ${ranges.map(({ name }) => name).join(', ')}`);
    return threads.call('solve', { job, task: { index, ranges: allowed.done } });
  }

  async function merge(job: Job, attempts: Attempt<Outcome>[]): Promise<unknown> {
    const outcomes = attempts.flatMap((one) => ('done' in one ? [one.done] : []));
    return attempts.find((one) => 'failed' in one) ?? threads.call('merge', { job, outcomes });
  }

  try {
    await serve(redis, { solve, merge, concurrency: workers, signal, onNote: say });
  } finally {
    await threads.close();
  }
}

/** The range with its links resolved. Whether a file outside the root exists is not given away. */
function belowRoot(range: Range, root: string): Range {
  const outside = new InputError(`${range.name} is outside the worker's --root`);
  const realRoot = realpathSync(root);
  let path: string;
  try {
    path = realpathSync(range.path);
  } catch (error) {
    const mayTell = [realRoot, resolve(root)].some((folder) => contains(folder, range.path));
    throw mayTell ? fileError('read', `${range.name} on a worker`, error) : outside;
  }
  if (!contains(realRoot, path)) throw outside;
  if (!statSync(path).isFile()) throw new InputError(`${range.name} is no regular file on a worker`);
  return { ...range, path };
}

function contains(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}
