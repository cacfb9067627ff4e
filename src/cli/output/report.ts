import type { Result } from '../../index.js';
import type { Item } from '../../io/index.js';

export interface Report {
  result: Result<Item>;
  budget: number;
  /** The run was interrupted, and the result is for the items before that. */
  partial: boolean;
  /** Bad rows, if they were to be skipped. */
  skipped?: number;
}

/** Rows of text under a header. */
export interface Grid {
  header: string[];
  rows: string[][];
}

export function idOf(item: Item): string {
  return item.id ?? `${item.number}`;
}
