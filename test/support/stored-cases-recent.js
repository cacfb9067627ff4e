// What a line of test/fixtures/snapshot-v3-recent.jsonl stands for. Stored snapshots depend on it: change nothing.
import { features, score } from 'allot';
import { seeded, times } from './random.js';

const random = seeded(31);
const rows = times(1500, (at) => Float32Array.from(times(3, () => (at < 800 ? 9 : 1) * (0.1 + random()))));

/** An item's time is its index. */
const CASES = {
  rows: { items: rows, objective: features(), window: { span: 80_000, of: (_, index) => index } },
  records: {
    items: rows.map(([worth], at) => ({ worth, price: 1 + (at % 2) })),
    objective: score(({ worth }) => worth),
    cost: ({ price }) => price,
    window: { items: 1000 },
  },
};

export function caseOf(name) {
  const { items, ...own } = CASES[name];
  return { items, options: { ...own, budget: 4, effort: 0.125 } };
}
