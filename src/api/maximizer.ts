import { AllotError, type ErrorCode, optionError } from '../errors.js';
import { isMatrix } from '../matrix.js';
import { readResumable } from '../problem/settings.js';
import { readSnapshot, writeSnapshot } from '../snapshot/format.js';
import { restore } from '../snapshot/restore.js';
import { stateOf } from '../snapshot/state.js';
import { Run } from '../stream/run.js';
import type { Items, Maximizer, MaximizerOptions, Progress, Result } from '../types.js';
import { complete } from '../work.js';
import { open } from './maximize.js';
import { resultAtHand, resultOf } from './result.js';

/** These say nothing about whether the objective still works. */
const HARMLESS: ErrorCode[] = ['item', 'option', 'snapshot'];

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
  if (settings.algorithm === 'twoPass') {
    throw optionError('algorithm', 'a one-pass algorithm, as pushed items cannot be read twice', 'twoPass');
  }
  if (options.shard !== undefined && typeof options.shard !== 'string')
    throw optionError('shard', 'text', options.shard);
  const stored = options.resume === undefined ? undefined : readSnapshot(options.resume, 'the snapshot');
  const run = stored ? restore(stored, settings, 'the snapshot') : new Run(settings);
  const shard = options.shard ?? stored?.shard ?? null;
  let busy = false;
  let hasFailed = false;

  function guarded<Input, Outcome>(action: (input: Input) => Outcome): (input: Input) => Outcome {
    return (input) => {
      if (busy) throw new AllotError('callback', 'a callback may not use the maximizer that is calling it');
      busy = true;
      try {
        return action(input);
      } catch (error) {
        hasFailed ||= !(error instanceof AllotError && HARMLESS.includes(error.code));
        throw error;
      } finally {
        busy = false;
      }
    };
  }

  function result(): Result<T> {
    try {
      return complete(resultOf(run));
    } catch (error) {
      // The caller has had the news already, and now wants what can be saved.
      if (hasFailed) return resultAtHand(run);
      throw error;
    }
  }

  const pushList = guarded((items: Iterable<T>): void => complete(run.take(items)));
  const push = guarded((item: T): void => {
    const due = run.offer(item);
    if (due) complete(due);
  });
  return {
    push,
    pushAll(items: Items<T>): void {
      const source = open(items);
      // An iterator's own code runs between items, where it may ask for a result or a snapshot.
      if (typeof source?.[Symbol.iterator] !== 'function' || Array.isArray(source) || isMatrix(source))
        pushList(source);
      else for (const item of source) push(item);
    },
    result: guarded<void, Result<T>>(result),
    progress: (): Progress => run.progress(),
    snapshot: guarded<void, string>(() => writeSnapshot(stateOf(run, shard))),
  };
}
