// What the submitter and the workers agree on. A round of work is a BullMQ job for each task, and one board.

export const QUEUE = 'allot';

/** Of the jobs and the boards. A worker refuses any other. */
export const VERSION = 3;

export interface JobData<Task> {
  version: number;
  /** Names the board. */
  round: string;
  index: number;
  task: Task;
}

/** How long a round's keys outlive a submitter that has stopped renewing them. It outlasts a restart of Redis. */
export const LEASE_MS = 30_000;

/** A submitter renews its board ten times a second. Workers take one that is silent this long for dead. */
export const DEAD_AFTER_MS = 10_000;

/** A job fails when it has lost one worker more than this. */
export const MOST_STALLS = 3;

/** BullMQ logs every step of every job, and by default keeps the last 10,000. Nothing here reads them. */
export const FEW_EVENTS = { events: { maxLen: 10 } };
