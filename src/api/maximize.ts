import { optionError } from '../errors.js';
import { type FloatArray, isMatrix } from '../matrix.js';
import { readOptions, type Settings } from '../problem/settings.js';
import type { FrontierOptions, Items, Options, Result } from '../types.js';
import { complete } from '../work.js';
import { Passes } from './passes.js';

/**
 * Decides how many units of each item to take. The default algorithm reads the items once.
 *
 * @example
 * const rows = [[4, 0], [3, 0], [0, 1]];
 * const { allocation, value } = maximize(rows, { objective: features(), budget: 2 }); // rows 0 and 2, value 3
 */
export function maximize<T>(items: Items<T>, options: Options<T>): Result<T> {
  return runOnce(items, readOptions(options));
}

/**
 * One result for each budget, in their order, from one reading. A larger budget never gets less.
 *
 * @example
 * frontier([[4, 0], [3, 0], [0, 1]], { objective: features(), budgets: [1, 2] }).map(({ value }) => value); // 2, 3
 */
export function frontier<T>(items: Items<T>, options: FrontierOptions<T>): Result<T>[] {
  if (typeof options === 'object' && options?.budgets === undefined)
    throw optionError('budgets', 'a list of budgets', undefined);
  return maximize(items, options as Options<T>).frontier as Result<T>[];
}

/** The paper's Algorithm 2. A first pass finds the best single unit, so the second needs the fewest rungs. */
export function twoPass<T>(items: Items<T>, options: Omit<Options<T>, 'algorithm'>): Result<T> {
  return runOnce(items, readOptions(options, 'twoPass'));
}

/** The paper's Algorithm 3. The ladder moves up with the best single unit seen so far. */
export function onePass<T>(items: Items<T>, options: Omit<Options<T>, 'algorithm'>): Result<T> {
  return runOnce(items, readOptions(options, 'onePass'));
}

/** The paper's Algorithm 4. It also drops the rungs whose guess some rung has already beaten. */
export function onePassLowMemory<T>(items: Items<T>, options: Omit<Options<T>, 'algorithm'>): Result<T> {
  return runOnce(items, readOptions(options, 'onePassLowMemory'));
}

export function open<Source>(items: Source | (() => Source)): Source {
  return typeof items === 'function' ? (items as () => Source)() : items;
}

function runOnce<T>(items: Items<T>, settings: Settings<T>): Result<T> {
  const passes = new Passes(settings, items, true);
  try {
    for (;;) {
      const source = open(items);
      complete(passes.run.take(source));
      if (passes.mustReadAgain()) continue;
      const conclusion = complete(passes.conclude());
      if (passes.goOn(conclusion)) continue;
      const { result } = conclusion;
      if (!isMatrix(source) || 'itemAt' in source) return result;
      // A view would keep the whole matrix alive, and change with it.
      for (const { allocation } of [result, ...(result.frontier ?? [])]) {
        for (const entry of allocation) entry.item = (entry.item as FloatArray).slice() as T;
      }
      return result;
    }
  } finally {
    passes.run.dispose();
  }
}
