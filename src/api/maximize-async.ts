import { readOptions } from '../problem/settings.js';
import type { AsyncItems, AsyncOptions, Result } from '../types.js';
import { open } from './maximize.js';
import { checkWatchers, Pacer } from './pacer.js';
import { Passes } from './passes.js';
import { read } from './source.js';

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
  const { signal, onProgress } = checkWatchers(options);
  signal?.throwIfAborted();
  const passes = new Passes(settings, source, false);
  const report = (): void => onProgress?.(passes.run.progress());
  const pacer = new Pacer(signal, report);
  try {
    for (;;) {
      await read(open(source), passes.run, pacer, signal);
      if (passes.mustReadAgain()) continue;
      report();
      signal?.throwIfAborted();
      const conclusion = await pacer.drive(passes.conclude());
      if (!passes.goOn(conclusion)) return conclusion.result;
    }
  } finally {
    passes.run.dispose();
  }
}
