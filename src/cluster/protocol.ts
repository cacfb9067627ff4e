// What the submitter and the workers agree on. A run is a BullMQ flow: a job for each shard, under a job that merges.

export const QUEUE = 'allot';

/** Of the jobs' data and results. A worker refuses any other. */
export const VERSION = 1;

export interface MergeData<Shared> {
  version: number;
  /** What all shards have in common, stored once. Null when the submitter has given up. */
  shared: Shared | null;
  shards: number;
}

export interface ShardData<Task> {
  version: number;
  task: Task;
}

export function shardId(run: string, index: number): string {
  return `${run}-${index}`;
}
