// Where every rung would need a factorization of its own, it is quicker to hold the items and solve once.
import type { Model } from '../objectives/objective.js';
import type { Settings } from '../problem/settings.js';
import { capacityOf } from './capacity.js';

/** From this width or this many picks on, the ladder costs more than greedy on all items. */
const LEAST_SIZE = 256;
/** People keep 5% of their rows or more. A longer input is streamed after all. */
const ITEMS_PER_PICK = 20;
/** At `effort` 1: 270 MB. */
const MOST_NUMBERS = 2 ** 25;

/** How many items a run holds before it starts the ladder. `cost` is that of any item. */
export function holdingLimit<T>(settings: Settings<T>, model: Model, width: number, cost: number): number {
  const { objective, budget, effort } = settings;
  if (objective.needsAll) return Number.POSITIVE_INFINITY;
  const picks = budget / cost;
  if (!model.createOracle || effort === 0 || Math.max(width, picks) < LEAST_SIZE) return 0;
  const wanted = Math.max(capacityOf(settings, effort).items, effort * ITEMS_PER_PICK * picks);
  return Math.floor(Math.min(wanted, (effort * MOST_NUMBERS) / Math.max(width, 1)));
}
