import type { ReadError } from '../../io/index.js';
import { counted } from '../../io/wording.js';
import { type Remark, wordsOf } from '../terminal/failure.js';
import { say } from '../terminal/terminal.js';

/** Bad rows: how many, and what was wrong with the first few. */
export interface Skipped {
  count: number;
  examples: Remark[];
}

const EXAMPLES = 5;

export function noneSkipped(): Skipped {
  return { count: 0, examples: [] };
}

export function countSkipped(skipped: Skipped, remark: () => Remark): void {
  if (skipped.count++ < EXAMPLES) skipped.examples.push(remark());
}

/** For a row that its reader refused. */
export function countUnread(skipped: Skipped, { code, place, reason }: ReadError): void {
  countSkipped(skipped, () => ({ code, place, problem: reason }));
}

export function saySkipped({ count, examples }: Skipped): void {
  for (const example of examples) say(`skipped ${wordsOf(example)}`);
  if (count > 0) say(`skipped ${counted(count, 'bad row')} in all`);
}

export function joinSkipped(first: Skipped, second: Skipped): Skipped {
  return { count: first.count + second.count, examples: [...first.examples, ...second.examples].slice(0, EXAMPLES) };
}
