// What goes to a worker and comes back. All of it is plain JSON.
import type { Understood } from '../../io/index.js';
import { explain } from '../flags/explain.js';
import type { Feeder } from '../job/feeder.js';
import type { Skipped } from '../job/skipped.js';
import type { Seen } from '../job/unmatched.js';
import type { Explained, Remark } from '../terminal/failure.js';
import type { Range } from './ranges.js';

export interface Task {
  index: number;
  /** One range, or several whole files. */
  ranges: Range[];
  /** Count the rows, and solve nothing. */
  countOnly?: boolean;
  /** Rows in the shards before this one, once they have been counted. */
  rowsBefore?: number;
}

/** Its lines count from the start of its range. */
export interface Counted {
  rows: number;
  lines: number;
}

export interface Solved extends Counted {
  snapshot: string;
  items: number;
  value: number;
  skipped: Skipped;
  notes: Remark[];
  seen: Seen;
  endIds: Feeder['endIds'];
  understood?: Roles;
}

/** What the line on how the input was read is made of. */
export type Roles = Pick<Understood, 'rows' | 'noun' | 'roles'>;

export type Outcome = Counted | Solved;

/** Bad input is an answer, not a fault of the worker: trying again would not mend it. */
export type Attempt<T> = { done: T } | { failed: Explained };

export async function attempt<T>(work: () => T | Promise<T>): Promise<Attempt<T>> {
  try {
    return { done: await work() };
  } catch (error) {
    return { failed: explain(error) };
  }
}
