import { features, fromValue, maximize, merge, reach } from 'allot';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { JOBS, ORDERS } from '../support/datasets.js';
import {
  ENGINES,
  expectProofsHold,
  expectRefusal,
  expectSound,
  fed,
  NEARLY,
  PUSHED,
  withoutEngine,
} from '../support/expectations.js';
import { bentFamily, smallInstance } from '../support/instances.js';
import { CURVES, DENSE, itemsFor, KEYED, OBJECTIVES } from '../support/objectives.js';
import { forAll, seeds, times } from '../support/random.js';
import { some, THOROUGH } from '../support/tiers.js';

/** Runs over consecutive parts of the items. */
function shardsOf(items, count, options) {
  const edge = (part) => Math.floor((part * items.length) / count);
  return times(count, (part) => fed(items.slice(edge(part), edge(part + 1)), { ...options, shard: `part ${part}` }));
}

const snapshotsOf = (shards) => shards.map((shard) => shard.snapshot());

describe.each(JOBS)('merged shards of $name', (job) => {
  it.runIf(THOROUGH).each([
    [2, 'file'],
    [2, 'rising'],
    [16, 'shuffled'],
    [16, 'falling'],
    [128, 'rising'],
  ])('reach 99 percent at %d shards in %s order', (count, order) => {
    const { value, stats } = merge(snapshotsOf(shardsOf(ORDERS[order](job), count, job.options)), job.options);
    expect(value / (job.greedy ?? job.optimum)).toBeGreaterThanOrEqual(0.99);
    expect(stats.items).toBe(job.items.length);
  });
});

it('bounds a merge by the largest item of any shard, once items have been let go', () => {
  const setAt = (place, size) => ({ targets: times(size, (target) => (7 * place + 131 * target) % 5003) });
  const sets = times(3000, (place) => setAt(place, place === 2999 ? 12 : 1 + (place % 10)));
  const options = { objective: reach(), budget: 20, effort: 0.02 };
  const { value, upperBound } = merge(snapshotsOf(shardsOf(sets, 10, options)), options);
  expect(value).toBe(12 + 19 * 10);
  expect(upperBound).toBeGreaterThanOrEqual(value);
  expect(upperBound).toBeLessThanOrEqual(20 * 12);
});

it.each(some(OBJECTIVES))(
  'a merge for $name is sound, no worse than its best shard, and the same on ts and wasm',
  (one) => {
    for (const [turn, algorithm] of PUSHED.entries()) {
      const items = itemsFor(one, 30, turn);
      const options = { objective: one.objective, budget: 5, cap: 2, epsilon: 0.5, algorithm };
      const shards = shardsOf(items, 2 + turn, { ...options, engine: ENGINES[turn % 2] });
      const [ts, wasm] = ENGINES.map((engine) => merge(snapshotsOf(shards), { ...options, engine }));
      expectSound(ts, { items, budget: 5, cap: 2, f: one.f });
      expect(ts.value).toBeGreaterThanOrEqual(Math.max(...shards.map((shard) => shard.result().value)));
      expect(withoutEngine(wasm)).toEqual(withoutEngine(ts));
    }
  },
);

describe.each([DENSE[0], KEYED[0], CURVES[0]])('a merge of more shards of $name than its pool holds', (one) => {
  const items = itemsFor(one, 2400, 2);
  const options = { objective: one.objective, budget: 4, cap: 1, effort: 0.05 };
  const shards = shardsOf(items, 12, options);
  const snapshots = snapshotsOf(shards);

  it('is sound, no worse than its best shard, and bounds one run over all items', () => {
    const merged = merge(snapshots, options);
    const whole = maximize(items, { ...options, effort: 0.6 });
    expectSound(merged, { items, budget: 4, cap: 1, f: one.f });
    expect(merged.value).toBeGreaterThanOrEqual(Math.max(...shards.map((shard) => shard.result().value)));
    expect(merged.value).toBeGreaterThanOrEqual(0.98 * whole.value);
    expect(merged.upperBound).toBeGreaterThanOrEqual(whole.value * NEARLY);
    expect(merged.stats.items).toBe(items.length);
  });
});

it('notices a late shard of another objective, which it would not solve', () => {
  const items = itemsFor(DENSE[0], 1200, 2);
  const options = { objective: features(), budget: 4, effort: 0.05 };
  const halved = features({ vector: (row) => row.map((entry) => entry / 2) });
  const snapshots = [
    ...snapshotsOf(shardsOf(items, 6, options)),
    fed(items, { ...options, objective: halved }).snapshot(),
  ];
  expectRefusal(() => merge(snapshots, options), { code: 'snapshot', shard: 6 }, /another objective/);
});

describe.each(ENGINES)('merge on %s', (engine) => {
  const rows = itemsFor(DENSE[0], 60, 1);
  const options = { objective: features(), budget: 6, engine };
  const snapshotOf = (items, extra) => fed(items, { ...options, ...extra }).snapshot();
  const [head, tail] = [rows.slice(0, 30), rows.slice(30)].map((part) => snapshotOf(part));

  it('claims only what holds against brute force', () => {
    const arbitraries = { seed: seeds, count: fc.integer({ min: 1, max: 4 }), algorithm: fc.constantFrom(...PUSHED) };
    forAll(150, arbitraries, ({ seed, count, algorithm }) => {
      const instance = smallInstance(bentFamily(seed), seed);
      const { items, f, budget, cap, epsilon, gamma, optimum } = instance;
      const settings = { objective: fromValue(f), budget, cap, epsilon, gamma, algorithm, engine };
      const result = merge(snapshotsOf(shardsOf(items, count, settings)), settings);
      expectSound(result, instance);
      expectProofsHold(result, optimum);
      expect(result.upperBound === null).toBe(algorithm === 'shortlist');
    });
  });

  it('keeps the guarantee of a lone shard, and reports none for two', () => {
    const alone = maximize(rows.slice(0, 30), options);
    const merged = merge([head, snapshotOf([])], options);
    expect(merged.guarantee).toBe(alone.guarantee);
    expect(merged.value).toBeGreaterThanOrEqual(alone.value * NEARLY);
    expect(merge([head, tail], options).guarantee).toBeNull();
  });

  it('takes the same shard twice as once', () => {
    const pretty = JSON.stringify(JSON.parse(head), null, 1);
    expect(merge([head, tail, head, tail, pretty], options)).toEqual(merge([head, tail], options));
  });

  it('takes functions that fetch the snapshots', () => {
    expect(merge([() => head, tail, () => head], options)).toEqual(merge([head, tail], options));
    expectRefusal(() => merge([head, () => 7], options), { code: 'snapshot' }, /^snapshot 1 must be text/);
  });

  it('takes the later of two snapshots with one name', () => {
    const early = snapshotOf(rows.slice(0, 10), { shard: 'head' });
    const late = snapshotOf(rows.slice(10, 30), { resume: early });
    const expected = merge([head, tail], options);
    expect(merge([early, tail, late], options)).toEqual(expected);
    expect(merge([late, tail, early], options)).toEqual(expected);
  });

  it('counts both of two named shards that hold the same items', () => {
    const twins = ['a', 'b'].map((shard) => snapshotOf([[2]], { shard }));
    expect(merge(twins, options)).toMatchObject({ value: expect.closeTo(2, 12), used: 2, stats: { items: 2 } });
  });

  it('gives an empty result for no shards, or empty ones', () => {
    for (const snapshots of [[], new Set([snapshotOf([])])]) {
      expect(merge(snapshots, options)).toMatchObject({ allocation: [], value: 0, used: 0, stats: { items: 0 } });
    }
  });

  it('names the shard that was made with other options, or with vectors of another length', () => {
    const other = snapshotOf(rows, { budget: 7 });
    expectRefusal(() => merge([head, other], options), { code: 'snapshot', option: 'budget' }, /^snapshot 1 .* 7.* 6/);
    expectRefusal(() => merge([head, snapshotOf([[1, 2]])], options), { code: 'snapshot' }, /^snapshot 1 .* 2.* 5/);
  });
});
