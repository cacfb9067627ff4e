import type { Options } from '../../index.js';
import type { InspectOptions, Item, ReadOptions, StatedLimit } from '../../io/index.js';
import { limitsOf } from '../../io/rows/limits.js';
import type { ObjectiveName } from '../flags/subcommands.js';
import type { Term } from './item-table.js';
import type { ProblemV3 } from './stored-forms.js';

/** What is maximized, and how: what a shard file holds of it, and what no such file can have. Shards must agree on it. */
export interface StatedProblem extends Omit<ProblemV3, 'objective'> {
  objective: ObjectiveName;
  /** As it was typed, such as 1000 or 15m. */
  window?: string;
}

/** Whether the user has stated this term of the items, by a column or by --items. */
export const states = ({ terms }: StatedProblem, term: Term): boolean => terms?.includes(term) === true;

/** What differs between passes over one input. */
export type PassOptions = Pick<ReadOptions, 'onBadRow' | 'onNote' | 'from' | 'spell' | 'live'>;

/** How bytes become items. */
export type Reading = Omit<InspectOptions, keyof PassOptions | 'limit' | 'scale' | 'probability'> & {
  skipBadRows?: boolean;
};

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
