import { AllotError, optionError } from '../errors.js';
import type { Definition } from '../objectives/definition.js';
import { isWithin, requireFunction } from '../objectives/shared/checks.js';
import type { Algorithm, MaximizerOptions } from '../types.js';

/** An item counts while its time is above the latest time less `span`. Without `of`, its time is its index. */
export interface Extent<T> {
  span: number;
  of: ((item: T, index: number) => unknown) | undefined;
}

export function readWindow<T>(options: MaximizerOptions<T>, algorithm: Algorithm): Extent<T> | undefined {
  if (options.window === undefined) return undefined;
  const { items, span, of } = Object(options.window);
  if ((items === undefined) === (span === undefined && of === undefined))
    throw optionError('window', 'either { items } or { span, of }', options.window);
  if (items !== undefined && !(Number.isSafeInteger(items) && items > 0))
    throw optionError('window.items', 'a whole number from 1', items);
  if (items === undefined) {
    if (!isWithin(span, 1e-100, 1e100)) throw optionError('window.span', 'a number above 0', span);
    requireFunction('window.of', of);
  }
  const obstacle = obstacleIn(options, algorithm);
  if (obstacle) throw new AllotError('option', `window ${obstacle}`, { option: 'window', problem: obstacle });
  return { span: items ?? span, of };
}

function obstacleIn<T>(options: MaximizerOptions<T>, algorithm: Algorithm): string | undefined {
  const { name, needsAll } = options.objective as Definition<T>;
  if (algorithm !== 'auto') return `works only with the algorithm 'auto', as ${algorithm} cannot forget an item`;
  if (needsAll) return `cannot be used with ${name} over all the items, which must hold every one; give it a reference`;
  if ((options.passes ?? 1) > 1 || options.pass !== undefined)
    return 'reads its items once, so it cannot be used with a further pass';
  if (options.distinct && options.min)
    return 'cannot be used with both distinct and min, as a floor shuts out the copies that outlast it';
  return undefined;
}
