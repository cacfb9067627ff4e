// The side of "allot worker" that takes tasks from Redis.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from 'bullmq';
import type { Board } from './board.js';
import { DEAD_AFTER_MS, type JobData, LEASE_MS, MOST_STALLS, QUEUE, VERSION } from './protocol.js';
import { connect, type Listener } from './redis.js';
import { causeOf } from './server.js';

/** What a worker does. Jobs bring only its arguments. It must leave the event loop free to renew the locks. */
export interface Service<Shared, Task, Outcome> extends Listener {
  /** `unwanted` says that nobody waits for the outcome any more. */
  perform(shared: Shared, task: Task, unwanted: AbortSignal): Promise<Outcome>;
  concurrency: number;
}

/** A dead worker's job goes to another within about 15 seconds. */
const RECOVERY = {
  lockDuration: 10_000,
  lockRenewTime: 2500,
  stalledInterval: 2500,
  maxStalledCount: MOST_STALLS,
  runRetryDelay: 1000,
};

/** The submitter needs a failed job for its reason, and no other. */
const CLEARING = { removeOnComplete: { count: 0 }, removeOnFail: { age: LEASE_MS / 1000 } };

const LOOK_MS = 50;
const WATCH_MS = 1000;
/** Closing waits for Redis, which may hang. */
const CLOSE_MS = 500;

/** Takes jobs until the signal comes. */
export async function serve<Shared, Task, Outcome>(
  url: string,
  service: Service<Shared, Task, Outcome>,
): Promise<void> {
  const { bullmq, redis, address, queueOptions, boardOf } = await connect(url, service);
  const { concurrency, signal, onNote } = service;

  async function take({ data }: Job<Partial<JobData<Task>>>): Promise<void> {
    const { version, round, index, task } = data;
    if (version !== undefined && version !== VERSION) {
      throw new Error(`it takes jobs of version ${VERSION}, got ${version}; install the same allot everywhere`);
    }
    // A job that has expired has no data.
    if (round === undefined || index === undefined || task === undefined) return;
    const board = boardOf(round);
    const shared = (await isAttended(board)) ? await board.shared<Shared>() : null;
    if (shared === null) return;

    const unwanted = new AbortController();
    const look = async (): Promise<unknown> => (await board.silence()) ?? unwanted.abort();
    const watch = setInterval(() => look().catch(() => undefined), WATCH_MS).unref();
    try {
      const outcome = await service.perform(shared, task, unwanted.signal);
      if (unwanted.signal.aborted) return;
      await board.post(index, outcome).catch((error) => Promise.reject(new Error(faultOf(error))));
    } finally {
      clearInterval(watch);
    }
  }

  const faultOf = (error: Error): string => `Redis at ${address}: ${causeOf(error)}`;
  const worker = new bullmq.Worker(QUEUE, take, { ...queueOptions, concurrency, ...RECOVERY, ...CLEARING });
  let latestFault = '';
  worker.on('error', (error) => {
    if (faultOf(error) !== latestFault && !signal.aborted) onNote(faultOf(error));
    latestFault = faultOf(error);
  });
  worker.on('failed', (_, { message }) => onNote(`a job failed: ${message}`));
  onNote(`taking jobs from Redis at ${address}`);

  if (!signal.aborted) await once(signal, 'abort');
  // A job in hand is left as if the worker had died, and goes to another.
  await Promise.race([worker.close(true), sleep(CLOSE_MS, undefined, { ref: false })]);
  redis.disconnect();
}

/** Waits for a sign of life from the submitter. If none comes, it closes the board for the round's other jobs. */
async function isAttended(board: Board): Promise<boolean> {
  const began = performance.now();
  for (;;) {
    const waited = performance.now() - began;
    const silence = await board.silence();
    if (silence === undefined) return false;
    if (silence < waited) return true;
    // After a restart of Redis the silence is long, and the submitter needs a moment to come back.
    if (silence > DEAD_AFTER_MS && waited > WATCH_MS) break;
    await sleep(LOOK_MS, undefined, { ref: false });
  }
  await board.close();
  return false;
}
