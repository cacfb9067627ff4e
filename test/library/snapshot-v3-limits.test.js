// Users have snapshots like these on disk. If a test here fails, mend the reader: never remake the fixture.

import { createMaximizer, maximize } from 'allot';
import { expect, it } from 'vitest';
import { fed, NEARLY } from '../support/expectations.js';
import { sum } from '../support/formulas.js';
import { textOf } from '../support/samples.js';
import { items, optionsOf } from '../support/stored-cases-limits.js';

const lines = textOf('test/fixtures/snapshot-v3-limits.jsonl')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

it.each(lines)('version 3 with limits opens whole, and resumes: $objective, $options', (line) => {
  const options = { ...optionsOf(line), resume: line.snapshot };
  const partsOf = (snapshot) => {
    const { items, census, bars, pool } = JSON.parse(snapshot).state.run;
    return [items, census, bars, pool.members, pool.thresholds, pool.certificate?.dropped];
  };
  expect(partsOf(createMaximizer(options).snapshot())).toEqual(partsOf(line.snapshot));

  const { allocation, value, upperBound, proven } = fed(items.slice(line.taken), options).result();
  const chosen = allocation.map(({ item }) => item);
  expect(sum(chosen, ({ weight }) => weight)).toBeLessThanOrEqual(6);
  expect(sum(chosen, ({ team, cost }) => (team === 0 ? cost : 0))).toBeGreaterThanOrEqual(4);
  expect(new Set(chosen.map(({ slot }) => slot)).size).toBe(chosen.length);
  expect(value).toBeGreaterThan(0.99 * line.resumed.value);
  if (line.resumed.proven === null) return;
  expect(proven).toBeGreaterThan(0.93 * line.resumed.proven);
  expect(upperBound).toBeGreaterThanOrEqual(maximize(items, { ...optionsOf(line), effort: 1 }).value * NEARLY);
});
