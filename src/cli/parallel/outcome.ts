// What goes to a worker and comes back. All of it is plain JSON.
import type { Result } from '../../index.js';
import type { Item } from '../../io/index.js';
import type { Job } from '../job/job.js';
import type { Run, Skipped } from '../job/run.js';
import { mergeShards } from '../job/shards.js';
import { type Explained, explain } from '../terminal/failure.js';
import type { Range } from './plan.js';

export interface Task {
  index: number;
  /** One range, or several whole files. */
  ranges: Range[];
}

/** Its lines count from the start of its range. */
export interface Outcome {
  task: Task;
  snapshot: string;
  items: number;
  value: number;
  lines: number;
  skipped: Skipped;
  notes: string[];
  endIds: Run['endIds'];
}

/** Bad input is an answer, not a fault of the worker: trying again would not mend it. */
export type Attempt<T> = { done: T } | { failed: Explained };

export async function attempt<T>(work: () => T | Promise<T>): Promise<Attempt<T>> {
  try {
    return { done: await work() };
  } catch (error) {
    return { failed: explain(error) };
  }
}

/** The lines of a task's file above its range. `outcomes` holds at least those of the tasks before it. */
export function linesAbove({ index, ranges: [{ start }] }: Task, outcomes: Outcome[]): number {
  if (start === 0) return 0;
  const previous = outcomes[index - 1];
  return previous.lines + linesAbove(previous.task, outcomes);
}

/** The chosen items keep only what the output needs. */
export function mergeOutcomes(job: Job, outcomes: Outcome[]): Result<Item> {
  const shards = outcomes.map(({ task, snapshot, items, skipped }) => {
    return {
      name: task.ranges[0].name,
      snapshot,
      items,
      skipped: skipped.count,
      linesAbove: linesAbove(task, outcomes),
    };
  });
  const result = mergeShards(job, shards);
  const allocation = result.allocation.map(({ item: { id, file, line, number, rows }, ...entry }) => {
    return { item: { id, file, line, number, rows }, ...entry };
  });
  return { ...result, allocation };
}
