import type { Loose } from '../stream/holdings.js';
import { packItem, unpackItem } from './items.js';
import type { StoredItem } from './versions.js';

/** Terms that have their defaults are left out. */
export function storeItem<T>({ index, terms: { cap, cost, min, group, uses }, item, stored }: Loose<T>): StoredItem {
  const more = {
    ...(cost !== 1 && { cost }),
    ...(min > 0 && { min }),
    ...(group !== null && { group }),
    ...(uses && { uses }),
    ...(stored && { stored }),
  };
  const head = [index, Number.isFinite(cap) ? cap : null, packItem(item, index)] as const;
  return Object.keys(more).length > 0 ? [...head, more] : [...head];
}

export function readItem<T>([
  index,
  cap,
  packed,
  { cost = 1, min = 0, group, uses, stored } = {},
]: StoredItem): Loose<T> {
  return {
    index,
    terms: { cap: cap ?? Number.POSITIVE_INFINITY, cost, min, group: group ?? null, ...(uses && { uses }) },
    item: unpackItem(packed) as T,
    stored,
  };
}
