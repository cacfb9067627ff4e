// What a line of test/fixtures/snapshot-v3-limits.jsonl stands for. Stored snapshots depend on it: change nothing.
import { features, score } from 'allot';

export const items = Array.from({ length: 96 }, (_, at) => ({
  ...{ cost: 2 + ((at * 7) % 5), weight: (at * at) % 7, slot: at >> 3, team: at % 3 },
  row: [(at * 37) % 41, (at * at * 5) % 43],
}));

export function optionsOf({ objective, options }) {
  return {
    objective: objective === 'score' ? score(({ row }) => row[0] + row[1]) : features({ vector: ({ row }) => row }),
    ...{ budget: 14, cap: 1, cost: ({ cost }) => cost, ...options },
    groups: { of: ({ team }) => team, min: { 0: 4 } },
    limits: [
      { use: ({ weight }) => weight, max: 6 },
      { of: ({ slot }) => slot, use: 1, max: 1 },
    ],
  };
}
