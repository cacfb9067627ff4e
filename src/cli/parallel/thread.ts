// The entry of a worker thread: what is done with a shard.
import { statSync } from 'node:fs';
import type { ThreadRequest } from '../../cluster/threads.js';
import { readRange } from '../input/inputs.js';
import type { Job } from '../job/job.js';
import { Run } from '../job/run.js';
import { fileError, InputError } from '../terminal/failure.js';
import { type Attempt, attempt, type Outcome, type Task } from './outcome.js';
import { inputOf, type Range } from './plan.js';

export default function solve({ shared: job, task, stop }: ThreadRequest<Job, Task>): Promise<Attempt<Outcome>> {
  return attempt(async () => {
    const notes: string[] = [];
    const controller = new AbortController();
    const { signal } = controller;
    const onPause = (): void => {
      if (Atomics.load(stop, 0)) controller.abort();
    };
    async function* read(range: Range): AsyncIterable<Uint8Array> {
      for await (const chunk of readRange(range)) {
        onPause();
        signal.throwIfAborted();
        yield chunk;
      }
    }

    task.ranges.forEach(requireSameSize);
    const run = new Run({ ...job, shard: `${task.index}` }, { signal, onPause, onNote: (note) => notes.push(note) });
    await run.consumeUntilStopped(() => task.ranges.map((range) => inputOf(range, read)));
    const { lines, skipped, endIds } = run;
    const { items, value } = run.progress();
    return { task, notes, lines, skipped, endIds, items, value, snapshot: run.state().snapshot };
  });
}

function requireSameSize({ path, name, size }: Range): void {
  let found: number;
  try {
    found = statSync(path).size;
  } catch (error) {
    throw fileError('read', name, error);
  }
  if (found !== size) throw new InputError(`${name} had ${size} bytes when the run began, and a worker finds ${found}`);
}
