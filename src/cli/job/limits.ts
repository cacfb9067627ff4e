// --limit, --one-per and --limits, as the library's limits.
import type { Options } from '../../index.js';
import type { Item, StatedLimit } from '../../io/index.js';
import { limitsOf } from '../../io/rows/limits.js';
import type { StatedProblem } from './problem.js';

type Stating = Pick<StatedProblem, 'limit' | 'onePer' | 'limits'>;

export function statedLimitsOf({ limit = [], onePer = [], limits = [] }: Stating): StatedLimit[] {
  const resources = limit.map((text) => {
    const sign = text.lastIndexOf('=');
    return { use: text.slice(0, sign), max: Number(text.slice(sign + 1)) };
  });
  return [...resources, ...onePer.map((per): StatedLimit => ({ use: 1, per, max: 1 })), ...limits];
}

export function libraryLimitsOf(problem: Stating): Options<Item>['limits'] {
  return limitsOf<Item>(statedLimitsOf(problem), {
    use(column) {
      const term = `use:${column}` as const;
      // The library refuses an item whose use is missing.
      return (item) => item[term] as number;
    },
    per(column) {
      const term = `per:${column}` as const;
      return (item) => item[term]?.normalize();
    },
  });
}
