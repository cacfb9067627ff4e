import { REACH_AT_LEAST, ReachAtLeastKernel } from '../../assembly/objectives/reach/at-least.ts';
import { REACH, ReachKernel } from '../../assembly/objectives/reach/reach.ts';
import { checksum } from '../checksum.js';
import { describe, optionError } from '../errors.js';
import { unreadOptions } from '../notes.js';
import type { Definition, Model } from './definition.js';
import type { Objective } from './objective.js';
import { EdgeEncoder, type WeightOf } from './reach/encoder.js';
import type { ReachItem, Target } from './reach/item.js';
import { isWithin, LARGEST, NOT_NEGATIVE } from './shared/checks.js';

export type { ReachItem, Target };

export interface ReachOptions {
  /** What each target is worth. A target that is not listed is worth 1. */
  weights?: ReadonlyMap<Target, number> | Record<string, number> | ArrayLike<number> | ((target: Target) => number);
  /** How often a target must be reached to count. 1 by default; above 1, γ is unknown. */
  atLeast?: number;
}

/** Memory for each target grows with `atLeast`, and the time of a gain with its square. */
const MOST_HITS = 32;

/**
 * The expected weight of the targets reached at least once, or `atLeast` times, where each unit of an item is one more
 * independent chance at each of its targets. Without probabilities this is maximum coverage.
 *
 * @example
 * const radio = { targets: ['ann', 'bob'], probabilities: [0.2, 0.1] };
 * const posters = { targets: ['bob', 'cy'], probabilities: [0.3, 0.3] };
 * maximize([radio, posters], { objective: reach(), budget: 10 });
 */
export function reach(options: ReachOptions = {}): Objective<ReachItem> {
  const { weights, atLeast = 1 } = options;
  if (!Number.isInteger(atLeast) || !isWithin(atLeast, 1, MOST_HITS)) {
    throw optionError('atLeast', `a whole number from 1 to ${MOST_HITS}`, atLeast);
  }
  const table = typeof weights === 'function' || weights === undefined ? undefined : weightTable(weights);
  const keyOf = weights instanceof Map ? (target: Target): Target => target : String;
  const weightOf = table ? (target: Target): number => table.get(keyOf(target)) ?? 1 : (weights as WeightOf);
  const model = (): Model =>
    atLeast === 1
      ? { kind: REACH, parameters: [], createKernel: () => new ReachKernel() }
      : { kind: REACH_AT_LEAST, parameters: [atLeast], createKernel: () => new ReachAtLeastKernel(atLeast) };
  const definition: Definition<ReachItem> = {
    name: 'reach',
    cap: Number.POSITIVE_INFINITY,
    gamma: atLeast === 1 ? 1 : null,
    notes: unreadOptions('reach', options, ['weights', 'atLeast']),
    settings: () => ({
      weights: table ? fingerprint(table) : weightOf ? 'a function' : null,
      ...(atLeast > 1 && { atLeast }),
    }),
    createEncoder: () => new EdgeEncoder(weightOf, model),
  };
  return definition;
}

function weightTable(weights: object): Map<Target, number> {
  if (typeof weights !== 'object' || weights === null) {
    throw optionError('weights', 'a Map, an object, an array or a function', weights);
  }
  const table = new Map<Target, number>(weights instanceof Map ? weights : Object.entries(weights));
  for (const [target, weight] of table) {
    if (isWithin(weight, 0, LARGEST)) continue;
    throw optionError('weights', `${NOT_NEGATIVE} for target ${describe(target)}`, weight);
  }
  return table;
}

function fingerprint(table: Map<Target, number>): string {
  const entries = Array.from(table, (entry) => JSON.stringify(entry));
  return checksum(entries.sort().join());
}
