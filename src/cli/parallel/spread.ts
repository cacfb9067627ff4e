// A run in shards, on threads (--workers) or on other machines (--redis).
import { submit } from '../../cluster/submit.js';
import { startThreads } from '../../cluster/threads.js';
import type { Result } from '../../index.js';
import type { Item } from '../../io/index.js';
import type { Flags } from '../flags/settings.js';
import type { Job } from '../job/job.js';
import { Run } from '../job/run.js';
import type { Finished } from '../output/finish.js';
import { ExplainedError } from '../terminal/failure.js';
import { showProgress } from '../terminal/progress.js';
import { say } from '../terminal/terminal.js';
import { type Attempt, mergeOutcomes, type Outcome, type Task } from './outcome.js';
import { cutFile, defaultShardCount, firstColumns, type Range, sizeOf, wholeFile } from './plan.js';
import { CutInQuote, Tally } from './tally.js';

/** The bundle of thread.ts, which lies beside that of the command. */
export const THREAD_MODULE = new URL('./thread.js', import.meta.url);

export async function spread(job: Job, paths: string[], flags: Flags, signal: AbortSignal): Promise<Finished> {
  // Options that the library refuses are refused here, before any worker starts.
  const empty = new Run(job, {}).result();
  const files = paths.map(wholeFile);
  let tasks = await planTasks(job, files, flags.shards ?? defaultShardCount(files));
  const sayOnce = onceEach();
  for (;;) {
    const tally = new Tally(tasks, job.reading.grouped === true, sayOnce);
    const { outcomes, skipped } = tally;
    const hideProgress = showTally(outcomes, sizeOf(files));
    try {
      const result =
        flags.redis === undefined
          ? await onThreads(job, tasks, flags.workers ?? 1, tally, signal)
          : await onCluster(job, tasks, flags.redis, tally, signal);
      return { result, skipped, partial: false };
    } catch (error) {
      if (signal.aborted)
        return { result: outcomes.length > 0 ? mergeOutcomes(job, outcomes) : empty, skipped, partial: true };
      if (!(error instanceof CutInQuote)) throw error;
      say(error.message);
      tasks = withWholeFile(tasks, error.file);
    } finally {
      hideProgress();
    }
  }
}

async function planTasks(job: Job, files: Range[], shards: number): Promise<Task[]> {
  if (job.problem.objective === 'reach' && !job.reading.grouped) {
    say("edges in any order make one shard, since an item's must stay together; sort by item and use --grouped");
    return [{ index: 0, ranges: files }];
  }
  job.reading.columns ??= await firstColumns(job, files);
  const total = sizeOf(files);
  const ranges: Range[] = [];
  for (const file of files) ranges.push(...(await cutFile(job, file, Math.round((shards * file.size) / total) || 1)));
  if (ranges.length === 1 && shards > 1) say(`${files[0].name} cannot be cut into shards; split it into files`);
  return taskForEach(ranges);
}

function taskForEach(ranges: Range[]): Task[] {
  return ranges.map((range, index) => ({ index, ranges: [range] }));
}

function withWholeFile(tasks: Task[], { path }: Range): Task[] {
  const ranges = tasks.flatMap((task) => task.ranges).filter((range) => range.path !== path || range.start === 0);
  return taskForEach(ranges.map((range) => (range.path === path ? { ...range, end: range.size } : range)));
}

async function onThreads(
  job: Job,
  tasks: Task[],
  count: number,
  tally: Tally,
  signal: AbortSignal,
): Promise<Result<Item>> {
  const threads = await startThreads(THREAD_MODULE, Math.min(count, tasks.length));
  const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  signal.addEventListener('abort', () => Atomics.store(stop, 0, 1));
  try {
    const attempts = tasks.map((task) => threads.call<Attempt<Outcome>>('solve', { job, task, stop }));
    // Those after a failure are rejected when the threads end, with nobody waiting.
    for (const attempt of attempts) attempt.catch(() => undefined);
    for (const attempt of attempts) {
      tally.add(await attempt);
      // A partial result is for the first items, with no gaps.
      signal.throwIfAborted();
    }
    // A thread has the library's code compiled by now, and this one has not.
    return doneOf(await threads.call<Attempt<Result<Item>>>('merge', { job, outcomes: tally.outcomes }));
  } finally {
    await threads.close();
  }
}

async function onCluster(
  job: Job,
  tasks: Task[],
  url: string,
  tally: Tally,
  signal: AbortSignal,
): Promise<Result<Item>> {
  const onOutcome = (attempt: Attempt<Outcome>): void => tally.add(attempt);
  return doneOf(await submit(url, job, tasks, { signal, onNote: say, onOutcome }));
}

function doneOf(merged: Attempt<Result<Item>>): Result<Item> {
  if ('failed' in merged) throw new ExplainedError(merged.failed);
  return merged.done;
}

/** Each range of a file has the same to say of its layout. */
function onceEach(): (note: string) => void {
  const said = new Set<string>();
  return (note) => {
    const gist = note.replace(/, line \d+:/, ':');
    if (!said.has(gist)) say(note);
    said.add(gist);
  };
}

function showTally(outcomes: Outcome[], totalBytes: number): () => void {
  return showProgress(() => ({
    totalBytes,
    bytesRead: sizeOf(outcomes.flatMap(({ task }) => task.ranges)),
    items: outcomes.reduce((total, { items }) => total + items, 0),
    value: outcomes.reduce((best, { value }) => Math.max(best, value), 0),
  }));
}
