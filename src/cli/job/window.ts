import type { Options } from '../../index.js';
import type { Item } from '../../io/index.js';
import { extentOf } from '../flags/extent.js';
import type { Reading, StatedProblem } from './problem.js';

interface Timed {
  problem: StatedProblem;
  reading?: Reading;
}

/** Milliseconds since 1970, by a clock that is never set back. */
export function clock(): number {
  return performance.timeOrigin + performance.now();
}

export function goesByArrival({ problem, reading }: Timed): boolean {
  return 'ms' in (extentOf(problem.window) ?? {}) && reading?.timeColumn === undefined;
}

export function windowOf(job: Timed): Options<Item>['window'] {
  const extent = extentOf(job.problem.window);
  if (!extent || 'items' in extent) return extent;
  // The library refuses an item whose time is missing.
  return { span: extent.ms, of: goesByArrival(job) ? clock : (item) => item.time as number };
}
