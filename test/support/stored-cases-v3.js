// What a line of test/fixtures/snapshot-v3.jsonl stands for. Stored snapshots depend on it: add to it, and change nothing.
import { caseOf as plainCaseOf } from './stored-cases-v2.js';

/** An item's time is its field `time`. `counts(index)` says whether an item is in the window at the end. */
export function caseOf(line) {
  const { items } = line;
  const { options, f } = plainCaseOf(line);
  const { items: last = items.length, span } = options.window ?? {};
  if (span === undefined) return { options, f, counts: (index) => index >= items.length - last };
  const latest = Math.max(...items.map(({ time }) => time));
  const window = { span, of: ({ time }) => time };
  return { options: { ...options, window }, f, counts: (index) => items[index].time > latest - span };
}
