// The side of the command that hands out tasks through Redis.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Board } from './board.js';
import type { Crew } from './crew.js';
import { DEAD_AFTER_MS, FEW_EVENTS, type JobData, LEASE_MS, MOST_STALLS, QUEUE, VERSION } from './protocol.js';
import { ClusterError, type Connection, connect, type Listener } from './redis.js';

/** Polling, unlike events, misses nothing when Redis restarts. */
const POLL_MS = 100;
const POLLS_BEFORE_HINT = 30;
/** Renewing takes a command for each job, so it is done far less often than for the board. */
const RENEW_JOBS_MS = LEASE_MS / 6;
/** In a row, with no task done between them. A restart costs one. */
const MOST_LOSSES = 3;
/** What is not cleared in this time expires, and Ctrl-C must not wait for a Redis that hangs. */
const WITHDRAW_MS = 500;
const PAUSE_TICK_MS = 500;

export interface Submitter<Task> extends Listener {
  /** What messages call a task. */
  nameOf(task: Task): string;
}

export async function remoteCrew<Shared extends object, Task, Outcome>(
  url: string,
  listener: Submitter<Task>,
): Promise<Crew<Shared, Task, Outcome>> {
  const connection = await connect(url, listener);
  const { bullmq, redis, queueOptions } = connection;
  // A lasting fault shows as a request that gets no answer.
  const queue = new bullmq.Queue(QUEUE, { ...queueOptions, streams: FEW_EVENTS }).on('error', () => undefined);

  async function round(shared: Shared, tasks: Task[], onOutcome: (outcome: Outcome) => void): Promise<void> {
    const undone = new Map(tasks.entries());
    const early = new Map<number, Outcome>();
    let next = 0;
    let losses = 0;
    function receive(index: number, outcome: Outcome): void {
      if (!undone.delete(index)) return;
      losses = 0;
      for (early.set(index, outcome); early.has(next); early.delete(next++)) onOutcome(early.get(next) as Outcome);
    }

    for (;;) {
      const pause = await longestPause(new Submission(connection, queue, undone, listener).see(shared, receive));
      if (undone.size === 0) return;
      if (pause > DEAD_AFTER_MS - PAUSE_TICK_MS) {
        listener.onNote(
          `the jobs lapsed while this command stood still for ${Math.round(pause / 1000)} seconds, so they are submitted again`,
        );
        continue;
      }
      if (++losses > MOST_LOSSES) {
        throw new ClusterError(
          `Redis at ${connection.address} lost the jobs ${losses} times in a row; it must not evict or flush keys`,
        );
      }
      listener.onNote('Redis has lost the jobs, so they are submitted again');
    }
  }

  return { round, close: async () => redis.disconnect() };
}

function failureOf(name: string, reason: string): ClusterError {
  // BullMQ's words.
  if (!reason.includes('stalled more than')) return new ClusterError(`a worker failed on ${name}: ${reason}`);
  const advice = 'see whether those workers were killed for want of memory, and give them more or use more --shards';
  return new ClusterError(`${name} has lost its worker ${MOST_STALLS + 1} times; ${advice}`);
}

/** The longest time in which this process did not run while it waited, in milliseconds. Its machine may have slept. */
async function longestPause(work: Promise<void>): Promise<number> {
  let [latest, longest] = [Date.now(), 0];
  function tick(): void {
    longest = Math.max(longest, Date.now() - latest);
    latest = Date.now();
  }
  const timer = setInterval(tick, PAUSE_TICK_MS);
  await work.finally(() => clearInterval(timer));
  tick();
  return longest;
}

/** The jobs and the board of the tasks that are not done yet. */
class Submission<Task> {
  private readonly id = randomUUID();
  private readonly board: Board;
  private jobsRenewedAt = Number.NEGATIVE_INFINITY;
  private idlePolls = 0;

  constructor(
    private readonly connection: Connection,
    private readonly queue: Queue,
    /** By index. Whoever receives an outcome removes its task. */
    private readonly undone: Map<number, Task>,
    private readonly listener: Submitter<Task>,
  ) {
    this.board = connection.boardOf(this.id);
  }

  /** Returns when all tasks are done, or when Redis has lost some. Either way, it leaves nothing there. */
  async see<Outcome>(shared: object, receive: (index: number, outcome: Outcome) => void): Promise<void> {
    const { answer, redis } = this.connection;
    try {
      await answer(this.board.open(shared));
      await answer(this.addJobs());
      while (this.undone.size > 0 && (await this.poll(receive))) {
        await sleep(POLL_MS, undefined, { signal: this.listener.signal });
      }
    } finally {
      if (redis.status === 'ready') {
        // A failure here must not hide the round's own result or error.
        await Promise.race([this.withdraw().catch(() => undefined), sleep(WITHDRAW_MS, undefined, { ref: false })]);
      }
    }
  }

  private jobId(index: number): string {
    return `${this.id}-${index}`;
  }

  private async addJobs(): Promise<void> {
    const jobs = [...this.undone].map(([index, task]) => {
      const data: JobData<Task> = { version: VERSION, round: this.id, index, task };
      return { name: 'task', data, opts: { jobId: this.jobId(index) } };
    });
    await this.queue.addBulk(jobs);
    await this.renewJobs();
  }

  /** Returns whether there is more to wait for. */
  private async poll<Outcome>(receive: (index: number, outcome: Outcome) => void): Promise<boolean> {
    const { board, queue, undone } = this;
    const { answer, redis } = this.connection;
    const [[first, task]] = undone;
    // Asked first: a worker posts the outcome before its job goes.
    const state = await answer(queue.getJobState(this.jobId(first)));
    for (const index of await answer(board.posted())) {
      const outcome = await answer(board.take<Outcome>(index));
      if (outcome !== null) receive(index, outcome);
      await answer(board.renew());
    }
    if (!(await answer(board.renew()))) return false;
    await answer(this.renewJobs());
    if (!undone.has(first)) return undone.size > 0;

    if (state === 'failed') {
      const job = await answer(queue.getJob(this.jobId(first)));
      if (job) throw failureOf(this.listener.nameOf(task), job.failedReason);
    }
    // Only workers look for jobs whose worker is gone, so with none left such a job stays active. Its lock runs out.
    const isOrphan = state === 'active' && !(await answer(redis.exists(`${queue.toKey(this.jobId(first))}:lock`)));
    this.noteWaiting(state === 'waiting' || isOrphan, isOrphan ? task : undefined);
    return state !== 'unknown' && state !== 'failed';
  }

  /** Once for each wait. */
  private noteWaiting(isWaiting: boolean, orphan: Task | undefined): void {
    this.idlePolls = isWaiting ? this.idlePolls + 1 : 0;
    if (this.idlePolls !== POLLS_BEFORE_HINT) return;
    const loss = orphan === undefined ? '' : `${this.listener.nameOf(orphan)} has lost its worker; `;
    this.listener.onNote(`${loss}waiting for a free worker at ${this.connection.address}; "allot worker" starts one`);
  }

  /** BullMQ has no expiry for a job that waits. Every submitter renews the list of them, which goes with the last. */
  private async renewJobs(): Promise<void> {
    if (performance.now() - this.jobsRenewedAt < RENEW_JOBS_MS) return;
    this.jobsRenewedAt = performance.now();
    const names = ['wait', ...[...this.undone.keys()].map((index) => this.jobId(index))];
    await Promise.all(names.map((name) => this.connection.redis.pexpire(this.queue.toKey(name), LEASE_MS)));
  }

  /** An active job cannot be removed. Its worker finds the board closed, and ends it. */
  private async withdraw(): Promise<void> {
    await Promise.all([this.board.close(), ...[...this.undone.keys()].map((at) => this.queue.remove(this.jobId(at)))]);
    await this.connection.redis.xtrim(this.queue.toKey('events'), 'MAXLEN', 0);
  }
}
