// The entry of dist/allot.wasm: the core, and the five calls that run the default algorithm with no JavaScript.
// allot.h and docs/hosts.md describe them.
import { tidy } from '../index.ts';
import { checkBlock, expected, message, say } from './checks.ts';
import { Goal } from './goal.ts';
import { Job } from './job.ts';
import { Options, Rows } from './layout.ts';

export * from '../index.ts';

/** By handle. Handles are not used again, so one that was closed is noticed. */
const jobs = new Map<u32, Job>();
let lastHandle: u32 = 0;

function jobOf(run: u32): Job | null {
  say('');
  if (jobs.has(run)) return jobs.get(run);
  expected('run', 'a handle from allotOpen that has not been closed', run);
  return null;
}

export function allotOpen(options: usize): u32 {
  say('');
  tidy();
  const goal = new Goal();
  if (!checkBlock('options', options, offsetof<Options>()) || !goal.read(changetype<Options>(options))) return 0;
  do lastHandle++;
  while (lastHandle === 0 || jobs.has(lastHandle));
  jobs.set(lastHandle, new Job(goal));
  return lastHandle;
}

export function allotFeed(run: u32, rows: usize): i32 {
  tidy();
  const job = jobOf(run);
  if (!job || !checkBlock('rows', rows, offsetof<Rows>()) || !job.intake.checkLists(changetype<Rows>(rows))) return -1;
  return job.feed(changetype<Rows>(rows));
}

export function allotSolve(run: u32): usize {
  tidy();
  const job = jobOf(run);
  return job ? changetype<usize>(job.solve()) : 0;
}

export function allotClose(run: u32): i32 {
  if (!jobOf(run)) return -1;
  jobs.delete(run);
  tidy();
  return 0;
}

export function allotError(): usize {
  return message;
}
