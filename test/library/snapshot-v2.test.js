// Users have snapshots and passes like these on disk. If a test here fails, mend the reader: never remake the fixture.

import { createMaximizer, maximize, merge } from 'allot';
import { describe, expect, it } from 'vitest';
import { ENGINES, expectClose, fed, NEARLY } from '../support/expectations.js';
import { sum } from '../support/formulas.js';
import { textOf } from '../support/samples.js';
import { caseOf } from '../support/stored-cases-v2.js';

const lines = textOf('test/fixtures/snapshot-v2.jsonl')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

describe.each(lines)('version 2: $name', (line) => {
  const { items, snapshot, taken, pass, forMerge } = line;
  const { f, options } = caseOf(line);
  const { budget, cap, groups, minRate = 0 } = options;
  const spentOn = (picks) => sum(picks, ({ item, count }) => count * (item.price ?? 1));
  const netOf = (picks) => f(picks) - minRate * spentOn(picks);

  /** `then` is what the release that wrote the line went on to choose, as [index, count]. */
  function expectNoWorse({ allocation, value, upperBound, stats }, then) {
    expect(stats.items).toBe(items.length);
    for (const { item, index, count } of allocation) {
      expect(item).toEqual(items[index]);
      expect(count).toBeLessThanOrEqual(cap);
    }
    for (const [index, { floor }] of items.entries()) {
      if (floor) expect(allocation.find((pick) => pick.index === index).count).toBeGreaterThanOrEqual(floor);
    }
    const spentIn = (team) => spentOn(allocation.filter(({ item }) => item.team === team));
    for (const [team, most] of Object.entries(groups?.max ?? {})) expect(spentIn(team)).toBeLessThanOrEqual(most);
    for (const [team, least] of Object.entries(groups?.min ?? {})) expect(spentIn(team)).toBeGreaterThanOrEqual(least);
    expect(spentOn(allocation)).toBeLessThanOrEqual(budget);
    expectClose(value, f(allocation), 1e3 * value);

    // A later release may search differently, but one that lost items or terms would fall further behind.
    expect(netOf(allocation)).toBeGreaterThan(
      0.99 * netOf(then.map(([index, count]) => ({ item: items[index], count }))),
    );
    const heldWhole = maximize(items, { ...options, algorithm: 'auto', effort: 1 });
    if (line.hasBound) expect(upperBound).toBeGreaterThanOrEqual(f(heldWhole.allocation) * NEARLY);
  }

  describe.each(ENGINES)('on %s', (engine) => {
    const settings = { ...options, engine, pass };

    it('opens whole', () => {
      const again = JSON.parse(createMaximizer({ ...settings, resume: snapshot }).snapshot({ forMerge })).state;
      const { version, state } = JSON.parse(snapshot);
      expect([version, state.run.counters.items]).toEqual([2, taken]);
      const stored = [...state.run.items, ...state.run.reserve.items.filter(Array.isArray)];
      expect(again.run.items).toEqual(stored.sort((one, other) => one[0] - other[0]));
      expect(again.run).toMatchObject({ census: state.run.census, holdsUpTo: state.run.holdsUpTo });
      expect(again.run.rungs).toEqual(state.run.rungs);
    });

    it('resumes', () => {
      expectNoWorse(fed(items.slice(taken), { ...settings, resume: snapshot }).result(), line.resumed);
    });

    it('merges with a shard of this release', () => {
      const rest = fed(items.slice(taken), { ...settings, shard: 'rest' }).snapshot();
      expectNoWorse(merge([snapshot, rest], settings), line.merged);
    });
  });
});

it('has a line for each state of the reserve, for a later pass and for a merge', () => {
  const states = lines.map(({ snapshot }) => JSON.parse(snapshot).state);
  const kinds = {
    whole: ({ run }) => run.reserve.isWhole,
    priced: ({ run }) => run.reserve.prices !== null,
    dropped: ({ run }) => run.reserve.dropped.length > 0,
    holding: ({ run }) => run.holdsUpTo === null,
    pass: ({ options }) => options.pass !== null,
    forMerge: ({ forMerge }) => forMerge,
  };
  expect(Object.keys(kinds).filter((kind) => !states.some(kinds[kind]))).toEqual([]);
});
