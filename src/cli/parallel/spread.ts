// A run in shards, on threads (--workers) or on other machines (--redis).
import type { Flags } from '../flags/settings.js';
import type { Job } from '../job/job.js';
import { Run } from '../job/run.js';
import type { Finished } from '../output/finish.js';
import { showProgress } from '../terminal/progress.js';
import { say } from '../terminal/terminal.js';
import { hireCrew, type ShardCrew } from './crews.js';
import { mergeOutcomes, type Outcome, type Task } from './outcome.js';
import { cutFile, defaultShardCount, firstColumns, type Range, sizeOf, wholeFile } from './plan.js';
import { CutInQuote, Tally } from './tally.js';

export async function spread(job: Job, paths: string[], flags: Flags, signal: AbortSignal): Promise<Finished> {
  // Options that the library refuses are refused here, before any worker starts.
  const empty = new Run(job, {}).result();
  const files = paths.map(wholeFile);
  let tasks = await planTasks(job, files, flags.shards ?? defaultShardCount(files));
  const sayOnce = onceEach();
  let tally = new Tally(tasks, job.reading.grouped === true, sayOnce);
  let crew: ShardCrew | undefined;
  try {
    crew = await hireCrew(flags.redis, Math.min(flags.workers ?? 1, tasks.length), signal);
    for (;;) {
      const hideProgress = showTally(tally.outcomes, sizeOf(files));
      try {
        await crew.round(job, tasks, (attempt) => tally.add(attempt));
        break;
      } catch (error) {
        if (!(error instanceof CutInQuote)) throw error;
        say(error.message);
        tasks = withWholeFile(tasks, error.file);
        tally = new Tally(tasks, job.reading.grouped === true, sayOnce);
      } finally {
        hideProgress();
      }
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await crew?.close();
  }
  const { outcomes, skipped } = tally;
  return { result: outcomes.length > 0 ? mergeOutcomes(job, outcomes) : empty, skipped, partial: signal.aborted };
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
