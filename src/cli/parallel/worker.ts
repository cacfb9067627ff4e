// "allot worker": solves the shards that Redis hands it.
import { realpathSync, statSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { serve } from '../../cluster/serve.js';
import { statsOf } from '../destinations.js';
import type { Job } from '../job/job.js';
import { fileError, InputError, UsageError } from '../terminal/failure.js';
import { Interrupt } from '../terminal/interrupt.js';
import { say } from '../terminal/terminal.js';
import { nameOfShard, requireRedisUrl, shardThreads } from './crews.js';
import { type Attempt, attempt, type Outcome, type Task } from './outcome.js';
import type { Range } from './ranges.js';

export interface WorkerFlags {
  redis: string;
  root: string;
  workers: number;
}

export async function work({ redis, root, workers }: WorkerFlags): Promise<void> {
  requireRedisUrl(redis);
  if (!statsOf(root)?.isDirectory()) throw new UsageError(`--root ${root} is no folder`);
  const { signal } = new Interrupt();
  const threads = await shardThreads(workers);

  async function perform(job: Job, task: Task, unwanted: AbortSignal): Promise<Attempt<Outcome>> {
    const allowed = await attempt(() => task.ranges.map((range) => belowRoot(range, root)));
    if ('failed' in allowed) return allowed;
    say(`${task.countOnly ? 'counting' : 'solving'} ${nameOfShard(task)}`);
    return threads.perform(job, { ...task, ranges: allowed.done }, unwanted);
  }

  try {
    await serve(redis, { perform, concurrency: workers, signal, onNote: say });
  } catch (error) {
    if (!signal.aborted) throw error;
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
