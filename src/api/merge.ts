import { optionError } from '../errors.js';
import { readOptions } from '../problem/settings.js';
import { readPass, writePass } from '../snapshot/pass.js';
import type { AsyncResultOptions, PassOptions, Result, ResultOptions, Snapshots } from '../types.js';
import { complete, type Work } from '../work.js';
import { concludeAll } from './gather.js';
import { solveInSlices } from './pacer.js';
import type { Conclusion, Control } from './result.js';

function merged<T>(snapshots: Snapshots, options: PassOptions<T>, control: Control): Work<Conclusion<T>> {
  const settings = readOptions(options);
  if (settings.window) throw optionError('window', 'left out of a merge, as windows cannot be merged', options.window);
  return concludeAll(snapshots, settings, readPass(options.pass, settings), control);
}

/**
 * One result from the snapshots of runs over parts of the input. It is never worse than the best part's own.
 * Indices count through the shards in the order given. A shard that is given twice counts once.
 *
 * @example
 * const options = { objective: features(), budget: 2 };
 * const snapshots = [[[4, 0], [3, 0]], [[0, 1]]].map((rows) => {
 *   const maximizer = createMaximizer(options);
 *   maximizer.pushAll(rows);
 *   return maximizer.snapshot();
 * });
 * merge(snapshots, options).value; // 3
 */
export function merge<T>(snapshots: Snapshots, options: PassOptions<T> & ResultOptions): Result<T> {
  return complete(merged(snapshots, options, { partial: options?.partial })).result;
}

/** `merge`, with turns for the event loop. On abort, the best allocation so far is the result. */
export async function mergeAsync<T>(
  snapshots: Snapshots,
  options: PassOptions<T> & AsyncResultOptions,
): Promise<Result<T>> {
  readOptions(options);
  return (await solveInSlices(options, (control) => merged(snapshots, options, control))).result;
}

/**
 * From the snapshots of one pass, the `pass` option for the next. Null if no further pass can help, or on abort.
 *
 * @example
 * const options = { objective: features(), budget: 2 };
 * const first = createMaximizer(options);
 * first.pushAll([[4, 0], [3, 0], [0, 1]]);
 * await nextPass([first.snapshot()], options); // null: so short an input is held whole
 */
export async function nextPass<T>(
  snapshots: Snapshots,
  options: PassOptions<T> & AsyncResultOptions,
): Promise<string | null> {
  const settings = readOptions(options);
  const { pass } = await solveInSlices(options, (control) =>
    merged(snapshots, options, Object.assign(control, { wantsPass: true })),
  );
  return pass ? writePass(pass, settings) : null;
}
