import type { ModelPart } from '../definition.js';

/** Where a part's numbers lie among an item's. */
export interface Slot {
  offset: number;
  width: number;
  /** Then the two numbers at `offset` say where the part's numbers start, and how many there are. */
  varies: boolean;
}

export type PlacedPart = ModelPart & Slot;

export function numbersIn({ offset, width, varies }: Slot, all: Float64Array): Float64Array {
  const start = varies ? all[offset] : offset;
  return all.subarray(start, start + (varies ? all[offset + 1] : width));
}
