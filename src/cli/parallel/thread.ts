// The entry of a worker thread: what is done with a shard, and with the outcomes of all of them.
import { statSync } from 'node:fs';
import type { Result } from '../../index.js';
import type { Item } from '../../io/index.js';
import { readRange } from '../input/inputs.js';
import type { Job } from '../job/job.js';
import { Run } from '../job/run.js';
import { fileError, InputError } from '../terminal/failure.js';
import { type Attempt, attempt, mergeOutcomes, type Outcome, type Task } from './outcome.js';
import { inputOf, type Range } from './plan.js';

export interface SolveRequest {
  job: Job;
  task: Task;
  /** Shared with the main thread, which sets entry 0 to ask for the best so far. */
  stop?: Int32Array;
}

export function solve({ job, task, stop }: SolveRequest): Promise<Attempt<Outcome>> {
  return attempt(async () => {
    const notes: string[] = [];
    const controller = new AbortController();
    const { signal } = controller;
    const onPause = (): void => {
      if (stop && Atomics.load(stop, 0)) controller.abort();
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

export function merge({ job, outcomes }: { job: Job; outcomes: Outcome[] }): Promise<Attempt<Result<Item>>> {
  return attempt(() => mergeOutcomes(job, outcomes));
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
