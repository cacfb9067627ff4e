// How much the reserve may hold.
import type { Settings } from '../problem/settings.js';

/** At `effort` 1: 25 MB of numbers at most. A callback's gains are dear, so it has fewer items to ask about. */
const ITEMS = { builtIn: 4096, callbacks: 1024 };
const NUMBERS = 3 * 2 ** 20;
const LEAST_ITEMS = 4;
/** Long lists of targets are dear to hold and to price. Once they would fill so many budgets, this share is enough. */
export const AMPLE = { budgets: 12, share: 1 / 8 };

export interface Capacity {
  items: number;
  numbers: number;
}

export function capacityOf<T>({ objective }: Settings<T>, effort: number): Capacity {
  const items = Math.floor(effort * ITEMS[objective.callsBack ? 'callbacks' : 'builtIn']);
  return { items: effort > 0 ? Math.max(items, LEAST_ITEMS) : 0, numbers: Math.max(effort, 0.25) * NUMBERS };
}

/** Rows of one width need only be counted. */
export function inRowsOf(width: number, { items, numbers }: Capacity): Capacity {
  const rows = Math.max(LEAST_ITEMS, Math.floor(numbers / width));
  return { items: Math.min(items, rows), numbers: Number.POSITIVE_INFINITY };
}

/** `share` is of the numbers. A few items are held however long they are. */
export function isOver(capacity: Capacity, share: number, items: number, numbers: number): boolean {
  return items > capacity.items || (numbers > share * capacity.numbers && items > LEAST_ITEMS);
}
