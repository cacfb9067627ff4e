import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FlowJob, FlowProducer, Job, Queue } from 'bullmq';
import { type MergeData, QUEUE, shardId, VERSION } from './protocol.js';
import { ClusterError, type Connection, connect } from './redis.js';

export interface Watcher<Outcome> {
  signal: AbortSignal;
  onNote(note: string): void;
  /** Gets each shard's outcome once, in the order of the tasks. It may throw to end the run. */
  onOutcome(outcome: Outcome): void;
}

/** Polling, unlike events, misses nothing when Redis restarts. */
const POLL_MS = 100;
const POLLS_BEFORE_HINT = 30;
/** Clears the jobs of a submitter that was killed. */
const KEEP = { age: 7 * 24 * 3600 };

/** Has the workers solve the tasks and merge the outcomes, and returns what the merge gave. */
export async function submit<Outcome, Merged>(
  url: string,
  shared: object,
  tasks: object[],
  watcher: Watcher<Outcome>,
): Promise<Merged> {
  const connection = await connect(url);
  const run = new SubmittedRun(connection, shared, tasks, watcher);
  try {
    await run.add();
    for (const index of tasks.keys()) watcher.onOutcome(await run.resultOf<Outcome>(index));
    return await run.resultOf<Merged>('merge');
  } finally {
    // What cannot be cleared now expires, and must not hide the run's own result or error.
    if (connection.redis.status === 'ready') await connection.answer(run.withdraw()).catch(() => undefined);
    connection.redis.disconnect();
  }
}

class SubmittedRun {
  private id = '';
  private polls = 0;
  private readonly queue: Queue;
  private readonly flows: FlowProducer;

  constructor(
    private readonly connection: Connection,
    private readonly shared: object,
    private readonly tasks: object[],
    private readonly watcher: Pick<Watcher<unknown>, 'signal' | 'onNote'>,
  ) {
    const { bullmq, redis } = connection;
    // A lasting fault shows as a request that gets no answer.
    this.queue = new bullmq.Queue(QUEUE, { connection: redis }).on('error', () => undefined);
    this.flows = new bullmq.FlowProducer({ connection: redis }).on('error', () => undefined);
  }

  async add(): Promise<void> {
    this.id = randomUUID();
    const keep = { removeOnComplete: KEEP, removeOnFail: KEEP };
    const flow: FlowJob = {
      name: 'merge',
      queueName: QUEUE,
      data: this.mergeData(this.shared),
      opts: { ...keep, jobId: this.id },
      children: this.tasks.map((task, index) => ({
        name: 'shard',
        queueName: QUEUE,
        data: { version: VERSION, task },
        opts: { ...keep, jobId: shardId(this.id, index), ignoreDependencyOnFailure: true },
      })),
    };
    await this.connection.answer(this.flows.add(flow));
  }

  async resultOf<T>(which: number | 'merge'): Promise<T> {
    const { queue, connection, watcher } = this;
    for (; ; await sleep(POLL_MS, undefined, { signal: watcher.signal })) {
      const id = which === 'merge' ? this.id : shardId(this.id, which);
      const state = await connection.answer(queue.getJobState(id));
      const job: Job | undefined =
        state === 'completed' || state === 'failed' ? await connection.answer(queue.getJob(id)) : undefined;
      if (job && state === 'completed') return job.returnvalue;
      if (job) throw new ClusterError(`a worker failed: ${job.failedReason}`);
      if (state === 'unknown') {
        watcher.onNote('Redis has lost the jobs, so they are submitted again');
        await this.add();
      }
      if (state === 'waiting' && ++this.polls === POLLS_BEFORE_HINT) {
        watcher.onNote(`waiting for a free worker at ${connection.address}; "allot worker" starts one`);
      }
    }
  }

  /** Jobs cannot be removed while one is active; the workers then pass over the rest, and remove them. */
  async withdraw(): Promise<void> {
    if (await this.queue.remove(this.id, { removeChildren: true })) return;
    const merge = await this.queue.getJob(this.id);
    await merge?.updateData(this.mergeData(null));
  }

  private mergeData(shared: object | null): MergeData<object> {
    return { version: VERSION, shared, shards: this.tasks.length };
  }
}
