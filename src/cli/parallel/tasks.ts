// Which ranges of the input make up each shard.
import type { Job } from '../job/job.js';
import { say } from '../terminal/terminal.js';
import type { Task } from './outcome.js';
import { cutFile, type Range, sizeOf } from './ranges.js';

export function isOneShard({ problem, reading }: Job): boolean {
  return problem.objective === 'reach' && !reading.grouped;
}

export async function tasksFor(job: Job, files: Range[], shards: number): Promise<Task[]> {
  if (isOneShard(job)) {
    say("edges in any order make one shard, since an item's must stay together; sort by item and use --grouped");
    return [{ index: 0, ranges: files }];
  }
  const total = sizeOf(files);
  const ranges: Range[] = [];
  for (const file of files) ranges.push(...(await cutFile(job, file, Math.round((shards * file.size) / total) || 1)));
  if (ranges.length === 1 && shards > 1) say(`${files[0].name} cannot be cut into shards; split it into files`);
  return taskForEach(ranges);
}

export function withWholeFile(tasks: Task[], { path }: Range): Task[] {
  const ranges = tasks.flatMap((task) => task.ranges).filter((range) => range.path !== path || range.start === 0);
  return taskForEach(ranges.map((range) => (range.path === path ? { ...range, end: range.size } : range)));
}

function taskForEach(ranges: Range[]): Task[] {
  return ranges.map((range, index) => ({ index, ranges: [range] }));
}
