// Users have snapshots like these on disk. If a test here fails, mend the reader: never remake the fixture.

import { createMaximizer, maximize, merge } from 'allot';
import { describe, expect, it } from 'vitest';
import { ENGINES, expectClose, fed, NEARLY } from '../support/expectations.js';
import { sum } from '../support/formulas.js';
import { textOf } from '../support/samples.js';
import { caseOf } from '../support/stored-cases-v3.js';

const lines = textOf('test/fixtures/snapshot-v3.jsonl')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const runsOf = ({ run, window }) => window?.blocks.map((block) => block.run) ?? [run];

describe.each(lines)('version 3: $name', (line) => {
  const { items, snapshot, taken } = line;
  const { f, options, counts } = caseOf(line);
  const { budget, cap, groups } = options;
  const spentOn = (picks) => sum(picks, ({ item, count }) => count * (item.price ?? 1));

  /** `then` is what the release that wrote the line went on to choose, as [index, count], and the share that it proved. */
  function expectNoWorse({ allocation, value, upperBound, proven, stats }, then) {
    expect(stats.items).toBe(items.length);
    for (const { item, index, count } of allocation) {
      expect([item, counts(index)]).toEqual([items[index], true]);
      expect(count).toBeLessThanOrEqual(cap);
    }
    const spentIn = (team) => spentOn(allocation.filter(({ item }) => item.team === team));
    for (const [team, most] of Object.entries(groups?.max ?? {})) expect(spentIn(team)).toBeLessThanOrEqual(most);
    for (const [team, least] of Object.entries(groups?.min ?? {})) expect(spentIn(team)).toBeGreaterThanOrEqual(least);
    expect(spentOn(allocation)).toBeLessThanOrEqual(budget);
    expectClose(value, f(allocation), 1e3 * value);

    // A later release may search differently, but one that lost items or a certificate would fall further behind.
    expect(value).toBeGreaterThan(0.99 * f(then.picks.map(([index, count]) => ({ item: items[index], count }))));
    if (then.proven === null) return;
    expect(proven).toBeGreaterThan(0.93 * then.proven);
    const counting = items.filter((_, index) => counts(index));
    const heldWhole = maximize(counting, { ...options, window: undefined, effort: 1 });
    expect(upperBound).toBeGreaterThanOrEqual(f(heldWhole.allocation) * NEARLY);
  }

  describe.each(ENGINES)('on %s', (engine) => {
    const settings = { ...options, engine };

    it('opens whole', () => {
      const maximizer = createMaximizer({ ...settings, resume: snapshot });
      const again = JSON.parse(maximizer.snapshot()).state;
      const { version, state } = JSON.parse(snapshot);
      expect([version, maximizer.progress().items]).toEqual([3, taken]);
      const partsOf = ({ items, census, rungs, pool }) => [
        items,
        census,
        rungs,
        pool.members,
        pool.certificate?.dropped,
      ];
      expect(runsOf(again).map(partsOf)).toEqual(runsOf(state).map(partsOf));
      const timesOf = ({ window }) => window?.blocks.map(({ run, ...times }) => times);
      expect(timesOf(again)).toEqual(timesOf(state));
    });

    it('resumes', () => {
      expectNoWorse(fed(items.slice(taken), { ...settings, resume: snapshot }).result(), line.resumed);
    });

    if (line.merged) {
      it('merges with a shard of this release', () => {
        const rest = fed(items.slice(taken), { ...settings, shard: 'rest' }).snapshot();
        expectNoWorse(merge([snapshot, rest], settings), line.merged);
      });
    }
  });
});

it('has certificates with and without duals, and both kinds of window', () => {
  const states = lines.map(({ snapshot }) => JSON.parse(snapshot).state);
  const kinds = {
    duals: ({ run }) => run?.pool.certificate?.duals,
    fixed: ({ run }) => run?.pool.certificate?.duals === null,
    groups: ({ run }) => run?.pool.thresholds.length > 1,
    byCount: ({ window }) => window?.blocks.some(({ times, run }) => !times && run.pool.certificate),
    byTime: ({ window }) => window?.blocks.some(({ times, run }) => times && run.pool.certificate),
    incumbent: ({ window }) => window?.blocks.some(({ run }) => run.gate.length > 0),
  };
  expect(Object.keys(kinds).filter((kind) => !states.some(kinds[kind]))).toEqual([]);
});
