import type { Crew } from './crew.js';

/** What the default export of a thread's module is called with. */
export interface ThreadRequest<Shared, Task> {
  shared: Shared;
  task: Task;
  /** Entry 0 is set when the thread should return what it has. A busy thread would see no message. */
  stop: Int32Array;
}

export interface Threads<Shared, Task, Outcome> {
  perform(shared: Shared, task: Task, signal: AbortSignal): Promise<Outcome>;
  /** Ends the threads at once, whatever they are doing. */
  close(): Promise<void>;
}

/** V8 would reserve far more for each thread's code, and abort under a scheduler's limit on address space. */
const CODE_MEGABYTES = 32;
/** How long a thread has to return what it has. With the merge after it, the command ends within two seconds. */
const GRACE_MS = 600;

/** `onFullHeap` gives the outcome of a task whose thread has run out of memory. */
export async function startThreads<Shared, Task, Outcome>(
  module: URL,
  count: number,
  onFullHeap: () => Outcome,
): Promise<Threads<Shared, Task, Outcome>> {
  // Loaded here, so that a run on one thread does not wait for it.
  const { Tinypool } = await import('tinypool');
  const pool = new Tinypool({
    filename: module.href,
    minThreads: count,
    maxThreads: count,
    resourceLimits: { codeRangeSizeMb: CODE_MEGABYTES },
  });
  // A thread that dies between tasks is replaced, and has lost nothing.
  pool.on('error', () => undefined);
  const stops = new WeakMap<AbortSignal, Int32Array>();

  function stopFor(signal: AbortSignal): Int32Array {
    const known = stops.get(signal);
    if (known) return known;
    const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    signal.addEventListener('abort', () => Atomics.store(stop, 0, 1));
    stops.set(signal, stop);
    return stop;
  }

  async function perform(shared: Shared, task: Task, signal: AbortSignal): Promise<Outcome> {
    const request: ThreadRequest<Shared, Task> = { shared, task, stop: stopFor(signal) };
    try {
      return await pool.run(request);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY') return onFullHeap();
      throw error;
    }
  }

  return { perform, close: () => pool.destroy() };
}

/** After the signal, the first task that is not done may still give what it has, if it is quick about it. */
export function localCrew<Shared, Task, Outcome>(
  threads: Threads<Shared, Task, Outcome>,
  signal: AbortSignal,
): Crew<Shared, Task, Outcome> {
  async function round(shared: Shared, tasks: Task[], onOutcome: (outcome: Outcome) => void): Promise<void> {
    signal.throwIfAborted();
    const over = new AbortController();
    const end = (): void => over.abort();
    let giveUp = (): void => undefined;
    over.signal.addEventListener('abort', () => setTimeout(() => giveUp(), GRACE_MS).unref());
    signal.addEventListener('abort', end);
    const outcomes = tasks.map((task) => threads.perform(shared, task, over.signal));
    // Those after a failure are rejected when the threads end, with nobody waiting.
    for (const outcome of outcomes) outcome.catch(() => undefined);
    try {
      // An outcome may be large, so neither the list nor a race that is still open may hold on to it.
      for (let outcome = outcomes.shift(); outcome; outcome = outcomes.shift()) {
        const inTime = await new Promise<Outcome | undefined>((resolve, reject) => {
          giveUp = () => resolve(undefined);
          outcome.then(resolve, reject);
        });
        if (inTime !== undefined) onOutcome(inTime);
        signal.throwIfAborted();
      }
    } finally {
      signal.removeEventListener('abort', end);
      end();
    }
  }

  return { round, close: threads.close };
}
