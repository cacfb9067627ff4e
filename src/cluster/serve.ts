import { once } from 'node:events';
import type { Job } from 'bullmq';
import { type MergeData, QUEUE, type ShardData, shardId, VERSION } from './protocol.js';
import { connect } from './redis.js';

/** What a worker does. Jobs bring only its arguments. It must leave the event loop free to renew the locks. */
export interface Service<Shared, Task, Outcome> {
  solve(shared: Shared, task: Task): Promise<Outcome>;
  merge(shared: Shared, outcomes: Outcome[]): Promise<unknown>;
  concurrency: number;
  signal: AbortSignal;
  onNote(note: string): void;
}

/** A dead worker's job goes to another within about 15 seconds, and fails after it has outlived three. */
const RECOVERY = {
  lockDuration: 10_000,
  lockRenewTime: 2500,
  stalledInterval: 2500,
  maxStalledCount: 3,
  runRetryDelay: 1000,
};

/** Takes jobs until the signal comes. */
export async function serve<Shared, Task, Outcome>(
  url: string,
  service: Service<Shared, Task, Outcome>,
): Promise<void> {
  const { bullmq, redis, address } = await connect(url);
  const { concurrency, signal, onNote } = service;
  const queue = new bullmq.Queue<MergeData<Shared>>(QUEUE, { connection: redis }).on('error', () => undefined);

  async function solve({ data, parent }: Job<ShardData<Task>>): Promise<Outcome | null> {
    const merge = parent?.id === undefined ? undefined : await queue.getJob(parent.id);
    return merge?.data.shared ? service.solve(merge.data.shared, data.task) : null;
  }

  async function merge(job: Job<MergeData<Shared>>): Promise<unknown> {
    const { shared, shards } = job.data;
    if (!shared) return null;
    const byKey = await job.getChildrenValues<Outcome>();
    const outcomes = Array.from({ length: shards }, (_, index) => byKey[queue.toKey(shardId(`${job.id}`, index))]);
    if (!outcomes.every(Boolean)) throw new Error('a shard has no outcome');
    return service.merge(shared, outcomes);
  }

  async function take(job: Job): Promise<unknown> {
    if (job.data?.version === VERSION) return job.name === 'merge' ? merge(job) : solve(job);
    throw new Error(`it takes jobs of version ${VERSION}, got ${job.data?.version}; install the same allot everywhere`);
  }

  const worker = new bullmq.Worker(QUEUE, take, { connection: redis, concurrency, ...RECOVERY });
  let latestFault = '';
  worker.on('error', ({ message }) => {
    if (message !== latestFault && !signal.aborted) onNote(`Redis at ${address}: ${message}`);
    latestFault = message;
  });
  worker.on('failed', (_, { message }) => onNote(`a job failed: ${message}`));
  worker.on('completed', (job) => {
    // Withdrawn jobs expire in any case.
    if (job.data.shared === null) queue.remove(`${job.id}`, { removeChildren: true }).catch(() => undefined);
  });
  onNote(`taking jobs from Redis at ${address}`);

  if (!signal.aborted) await once(signal, 'abort');
  // A job in hand is left as if the worker had died, and goes to another.
  await worker.close(true);
  redis.disconnect();
}
