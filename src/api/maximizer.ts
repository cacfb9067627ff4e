import { AllotError, type ErrorCode, optionError } from '../errors.js';
import { isMatrix } from '../matrix.js';
import { hasSideLimits, readResumable, wantsMostValue } from '../problem/settings.js';
import { writeStored } from '../snapshot/format.js';
import { readPass } from '../snapshot/pass.js';
import { readSnapshot, restore } from '../snapshot/restore.js';
import { snapshotOf } from '../snapshot/save.js';
import { Run } from '../stream/run.js';
import type { Items, Maximizer, MaximizerOptions, Progress, Result } from '../types.js';
import { complete, type Work } from '../work.js';
import { open } from './maximize.js';
import { checkWatchers, Pacer, solveInSlices } from './pacer.js';
import { requireSameLength } from './passes.js';
import type { Control } from './result.js';
import { concludeRun, resultAtHand } from './run-result.js';

/** These say nothing about whether the objective still works. */
const HARMLESS: ErrorCode[] = ['item', 'option', 'snapshot', 'infeasible'];

/**
 * A run that you push items into. It needs no disposing.
 *
 * @example
 * const maximizer = createMaximizer({ objective: features(), budget: 2 });
 * maximizer.push([4, 0]);
 * maximizer.pushAll([[3, 0], [0, 1]]);
 * maximizer.result().value; // 3
 */
export function createMaximizer<T>(options: MaximizerOptions<T>): Maximizer<T> {
  const settings = readResumable(options);
  if (settings.traits.knowsPeak) {
    throw optionError('algorithm', 'a one-pass algorithm, as pushed items cannot be read twice', settings.algorithm);
  }
  if (settings.passes > 1) {
    const message = 'passes was ignored: pushed items are read once, and nextPass() prepares a further pass';
    settings.notes.push({ code: 'idle-option', message, option: 'passes' });
  }
  if (options.shard !== undefined && typeof options.shard !== 'string')
    throw optionError('shard', 'text', options.shard);
  const later = readPass(options.pass, settings);
  const stored = options.resume === undefined ? undefined : readSnapshot(options.resume, 'the snapshot');
  const run = stored ? restore(stored, settings, 'the snapshot', later) : new Run(settings, { pass: later?.pass });
  const shard = options.shard ?? stored?.shard ?? null;
  let busyWith: 'a callback' | 'a promise' | undefined;
  let hasFailed = false;

  function enter(task: typeof busyWith): void {
    if (busyWith === 'a callback')
      throw new AllotError('callback', 'a callback may not use the maximizer that is calling it');
    if (busyWith)
      throw new AllotError('option', 'the maximizer is busy: await its last promise before you use it again');
    busyWith = task;
  }

  function failed(error: unknown): unknown {
    hasFailed ||= !(error instanceof AllotError && HARMLESS.includes(error.code));
    return error;
  }

  function guarded<Input, Outcome>(action: (input: Input) => Outcome): (input?: Input) => Outcome {
    return (input) => {
      enter('a callback');
      try {
        return action(input as Input);
      } catch (error) {
        throw failed(error);
      } finally {
        busyWith = undefined;
      }
    };
  }

  async function awaited<Outcome>(action: () => Promise<Outcome>, signal?: AbortSignal): Promise<Outcome> {
    enter('a promise');
    try {
      return await action();
    } catch (error) {
      throw signal?.aborted && error === signal.reason ? error : failed(error);
    } finally {
      busyWith = undefined;
    }
  }

  function* result(control: Control): Work<Result<T>> {
    if (later && !control.partial) requireSameLength(settings, later.pass.stats.items, run.items);
    try {
      return (yield* concludeRun(run, control)).result;
    } catch (error) {
      // The caller has had the news already, and now wants what can be saved. The ladder knows only the budget.
      if (hasFailed && run.state.isOpen && !later && !hasSideLimits(settings) && wantsMostValue(settings))
        return resultAtHand(run);
      throw error;
    }
  }

  const pushList = guarded((items: Iterable<T>): void => {
    run.pace = Number.POSITIVE_INFINITY;
    complete(run.take(items));
  });
  const push = guarded((item: T): void => {
    const due = run.offer(item);
    if (due) complete(due);
  });
  return {
    push,
    pushAll(items): void {
      const source = open(items as Items<T>);
      // An iterator's own code runs between items, where it may ask for a result or a snapshot.
      if (typeof source?.[Symbol.iterator] !== 'function' || Array.isArray(source) || isMatrix(source))
        pushList(source);
      else for (const item of source) push(item);
    },
    pushAllAsync: (items, { signal } = {}) =>
      awaited(() => {
        checkWatchers({ signal }).signal?.throwIfAborted();
        if (!Number.isFinite(run.pace)) run.pace = 1;
        return new Pacer(signal, () => {}).drive(run.take(open(items as Items<T>)), run);
      }, signal),
    result: guarded((given) => complete(result({ partial: given?.partial }))),
    resultAsync: (given = {}) => awaited(() => solveInSlices(given, result)),
    progress: (): Progress => run.progress(),
    snapshot: guarded((given) =>
      writeStored('snapshot', snapshotOf(run, shard, later?.mark ?? null, given?.forMerge === true)),
    ),
  };
}
