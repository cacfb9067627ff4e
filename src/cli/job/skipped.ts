import type { Remark } from '../terminal/remark.js';

/** Bad rows: how many, and what was wrong with the first few. */
export interface Skipped {
  count: number;
  examples: Remark[];
}

export const EXAMPLES = 5;

export function noneSkipped(): Skipped {
  return { count: 0, examples: [] };
}

export function countSkipped(skipped: Skipped, remark: () => Remark): void {
  if (skipped.count++ < EXAMPLES) skipped.examples.push(remark());
}

export function joinSkipped(first: Skipped, second: Skipped): Skipped {
  return { count: first.count + second.count, examples: [...first.examples, ...second.examples].slice(0, EXAMPLES) };
}
