import { optionError } from '../errors.js';
import { isMatrix } from '../matrix.js';
import { requireFunction } from '../objectives/shared/checks.js';
import { readOptions } from '../problem/settings.js';
import { Run } from '../stream/run.js';
import type { AsyncItems, AsyncOptions, Result } from '../types.js';
import { open } from './maximize.js';
import { Pacer } from './pacer.js';
import { firstPass, requireRereadable, requireSameLength, secondPass } from './passes.js';
import { resultOf } from './result.js';
import { readerOf } from './source.js';

/**
 * `maximize` over a stream. It asks for the next item only when it has dealt with the last, and lets the event
 * loop turn every few milliseconds. If `signal` aborts, it cancels the source and rejects with the signal's reason.
 *
 * @example
 * async function* rows() { yield [4, 0]; yield [0, 1]; }
 * const { value } = await maximizeAsync(rows(), { objective: features(), budget: 2 });
 */
export async function maximizeAsync<T>(
  source: AsyncItems<T> | (() => AsyncItems<T>),
  options: AsyncOptions<T>,
): Promise<Result<T>> {
  const settings = readOptions(options);
  const { signal, onProgress } = options;
  if (onProgress !== undefined) requireFunction('onProgress', onProgress);
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw optionError('signal', 'an AbortSignal', signal);
  }
  signal?.throwIfAborted();
  const twice = settings.algorithm === 'twoPass';
  if (twice) requireRereadable(source);

  const first = twice ? firstPass(settings) : undefined;
  let run = first ?? new Run(settings);
  const report = (): void => onProgress?.(run.progress());
  const pacer = new Pacer(signal, report);
  try {
    await read(open(source), run, pacer, signal);
    if (first) {
      run = secondPass(first, false);
      await read(open(source), run, pacer, signal);
      requireSameLength(first.items, run.items);
    }
    report();
    signal?.throwIfAborted();
    return await pacer.drive(resultOf(run), run);
  } finally {
    if (first !== run) first?.dispose();
    run.dispose();
  }
}

async function read<T>(source: AsyncItems<T>, run: Run<T>, pacer: Pacer, signal?: AbortSignal): Promise<void> {
  run.pace = 1;
  if (Symbol.iterator in Object(source)) return pacer.drive(run.take(source as Iterable<T>), run);
  const reader = readerOf<T>(source, signal);
  try {
    for (let next = await reader.next(); !next.done; next = await reader.next()) {
      const rest = isMatrix(next.value) ? run.take(next.value as Iterable<T>) : run.offer(next.value);
      if (rest) await pacer.drive(rest, run);
      else if (pacer.isDue) await pacer.pause();
    }
  } catch (error) {
    reader.cancel(error);
    throw error;
  }
  reader.close();
}
