import { AllotError } from '../errors.js';
import type { Items, Maximizer, MaximizerOptions } from '../types.js';
import { isList } from '../window/lists.js';
import { complete } from '../work.js';
import { LiveRun } from './live-run.js';
import { open } from './maximize.js';
import { checkWatchers, Pacer, solveInSlices } from './pacer.js';
import { read } from './source.js';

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
  const live = new LiveRun(options);
  let isReading = false;

  /** The order of the items decides the result, so they come from one place at a time. */
  function requireIdle(): void {
    live.requireOutside();
    if (isReading) throw new AllotError('option', 'the maximizer is busy: await pushAllAsync before you push more');
  }

  function push(item: T): void {
    if (isReading) requireIdle();
    const due = live.offer(item);
    if (due) complete(due);
  }

  return {
    push,
    pushAll(items): void {
      requireIdle();
      const source = open(items as Items<T>);
      live.pace = Number.POSITIVE_INFINITY;
      // An iterator's own code runs between items, where it may ask for a result or a snapshot.
      if (typeof source?.[Symbol.iterator] !== 'function' || isList(source)) complete(live.take(source as Iterable<T>));
      else for (const item of source) push(item);
    },
    async pushAllAsync(items, { signal } = {}): Promise<void> {
      requireIdle();
      checkWatchers({ signal }).signal?.throwIfAborted();
      isReading = true;
      try {
        await read(open(items), live, new Pacer(signal), signal);
      } finally {
        isReading = false;
      }
    },
    result: (given) => complete(live.result(given ?? {}, { partial: given?.partial })),
    resultAsync: async (given = {}) => solveInSlices(given, (control) => live.result(given, control)),
    progress: () => live.run.progress(),
    snapshot: (given) => live.snapshot(given?.forMerge === true),
  };
}
