// The entry of a worker thread: what is done with a shard.
import type { ThreadRequest } from '../../cluster/threads.js';
import type { Input } from '../../io/index.js';
import { readRange, statsToRead } from '../input/inputs.js';
import { Feeder } from '../job/feeder.js';
import { type Job, quietItemsOf } from '../job/job.js';
import { InputError, type Remark } from '../terminal/failure.js';
import { type Attempt, attempt, type Counted, type Outcome, type Solved, type Task } from './outcome.js';
import { inputOf, type Range } from './ranges.js';

const LOOK_FOR_STOP_MS = 20;

export default async function perform(request: ThreadRequest<Job, Task>): Promise<Attempt<Outcome>> {
  const { shared: job, task, stop } = request;
  const controller = new AbortController();
  const { signal } = controller;
  const lookForStop = (): unknown => Atomics.load(stop, 0) && controller.abort();
  const watch = setInterval(lookForStop, LOOK_FOR_STOP_MS);
  lookForStop();

  async function* read(range: Range): AsyncIterable<Uint8Array> {
    for await (const chunk of readRange(range)) {
      signal.throwIfAborted();
      yield chunk;
    }
  }

  const open = (): Input[] => task.ranges.map((range) => inputOf(range, read));
  return attempt(() => {
    task.ranges.forEach(requireSameSize);
    return task.countOnly ? count(job, open(), signal) : solve(job, task, open, signal);
  }).finally(() => clearInterval(watch));
}

async function count(job: Job, inputs: Input[], signal: AbortSignal): Promise<Counted> {
  const stream = quietItemsOf(job, inputs);
  try {
    for await (const _ of stream.batches());
  } catch (error) {
    if (!signal.aborted) throw error;
  }
  return { rows: stream.bookmark.rows, lines: stream.extent.lines };
}

async function solve(job: Job, { index, rowsBefore }: Task, open: () => Input[], signal: AbortSignal): Promise<Solved> {
  const notes: Remark[] = [];
  const feeder = new Feeder({ ...job, shard: `${index}`, rowsBefore }, { signal, onNote: (note) => notes.push(note) });
  await feeder.consumeUntilStopped(open);
  const { lines, skipped, endIds } = feeder;
  const { items, value } = feeder.progress();
  const seen = feeder.seen();
  const snapshot = feeder.snapshot({ forMerge: true });
  const { understood: own } = feeder;
  const understood = own && { rows: own.rows, noun: own.noun, roles: own.roles };
  return { rows: seen.rows, lines, notes, skipped, endIds, understood, items, value, seen, snapshot };
}

function requireSameSize({ path, name, size }: Range): void {
  const found = statsToRead(path, name).size;
  if (found !== size) throw new InputError(`${name} had ${size} bytes when the run began, and a worker finds ${found}`);
}
