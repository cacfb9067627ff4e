import type { Crew } from '../../cluster/crew.js';
import { remoteCrew } from '../../cluster/submit.js';
import { localCrew, startThreads, type Threads } from '../../cluster/threads.js';
import { parseRedisUrl, RedisUrlError } from '../../cluster/url.js';
import { explain } from '../flags/explain.js';
import { outOfMemory } from '../input/memory.js';
import type { Job } from '../job/job.js';
import { UsageError } from '../terminal/failure.js';
import { say } from '../terminal/terminal.js';
import type { Attempt, Outcome, Task } from './outcome.js';

export type ShardCrew = Crew<Job, Task, Attempt<Outcome>>;

/** The bundle of thread.ts, which lies beside that of the command. */
const THREAD_MODULE = new URL('./thread.js', import.meta.url);

export function shardThreads(count: number): Promise<Threads<Job, Task, Attempt<Outcome>>> {
  return startThreads<Job, Task, Attempt<Outcome>>(THREAD_MODULE, count, () => ({ failed: explain(outOfMemory()) }));
}

export function nameOfShard({ index, ranges }: Task): string {
  return `shard ${index + 1} (${ranges.map(({ name }) => name).join(', ')})`;
}

export async function hireCrew(redis: string | undefined, threads: number, signal: AbortSignal): Promise<ShardCrew> {
  if (redis === undefined) return localCrew(await shardThreads(threads), signal);
  return remoteCrew(redis, { signal, onNote: say, nameOf: nameOfShard });
}

/** Not left to Commander, whose message would repeat the password. */
export function requireRedisUrl(text: string): void {
  try {
    parseRedisUrl(text);
  } catch (error) {
    throw error instanceof RedisUrlError ? new UsageError(`--redis ${error.message}`) : error;
  }
}
