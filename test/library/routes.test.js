// Every objective by every route, on an input that overflows the pool.
import { createMaximizer, design, diversity, frontier, maximize, maximizeAsync, merge, nextPass } from 'allot';
import { describe, expect, it } from 'vitest';
import { checksum } from '../../src/checksum.ts';
import { ENGINES, expectSound, fed, NEARLY, withoutEngine } from '../support/expectations.js';
import { itemsFor, MIXES, MULTICOVERS, OBJECTIVES } from '../support/objectives.js';
import { seeded, times } from '../support/random.js';
import { digits } from '../support/samples.js';
import { THOROUGH } from '../support/tiers.js';

const LENGTH = 60;
const CUTS = [0, 20, 40, LENGTH];
const LIMITS = { budget: 4, cap: 2 };

async function* streamOf(items) {
  yield* items;
}

function pushed(items, options) {
  const maximizer = createMaximizer(options);
  for (const item of items) maximizer.push(item);
  return maximizer;
}

const shardsOf = (items, options, forMerge) =>
  CUTS.slice(1).map((end, place) =>
    fed(items.slice(CUTS[place], end), { ...options, shard: `${place}` }).snapshot({ forMerge }),
  );

async function byEveryRoute(items, options) {
  const shards = shardsOf(items, options);
  const pass = (await nextPass(shards, options)) ?? undefined;
  const resume = pushed(items.slice(0, 33), options).snapshot();
  const { budget, ...others } = options;
  const [smaller, largest] = frontier(items, { ...others, budgets: [2, budget] });
  return {
    once: maximize(items, options),
    pushed: pushed(items, options).result(),
    streamed: await maximizeAsync(streamOf(items), options),
    resumed: fed(items.slice(33), { ...options, resume }).result(),
    merged: merge(shards, options),
    mergedCut: merge(shardsOf(items, options, true), options),
    twice: maximize(items, { ...options, passes: 2 }),
    mergedTwice: merge(shardsOf(items, { ...options, pass }), { ...options, pass }),
    ...{ smaller, largest },
  };
}

const ENTRIES = [...OBJECTIVES, ...MULTICOVERS, ...MIXES];
/** A quick run takes the first entry of each of these kinds. */
const KINDS = [
  ...['features', 'sparse features', 'facility', 'diversity {}', 'diversity {kernel:rbf', 'design', 'curves', 'score'],
  ...['reach, names', 'reach, at least', 'custom, sub', 'fromValue, no gamma', 'mix of names', 'mix of two callbacks'],
];

describe.each(THOROUGH ? ENTRIES : KINDS.map((kind) => ENTRIES.find(({ name }) => name.startsWith(kind))))(
  '$name',
  (entry) => {
    it('gets a true answer by every route, and the same from both engines', async () => {
      const { objective, f } = entry;
      const items = itemsFor(entry, LENGTH, 19);
      const options = { objective, ...LIMITS, effort: 0.001 };
      for (const shard of shardsOf(items, options)) expect(JSON.parse(shard).state.run.pool.isWhole).toBe(false);

      const [plain, fast] = await Promise.all(ENGINES.map((engine) => byEveryRoute(items, { ...options, engine })));
      const greedyAt = (budget) => f(maximize(items, { ...options, budget, algorithm: 'greedy' }).allocation);
      const reached = { 2: greedyAt(2), 4: greedyAt(4) };
      for (const [route, result] of Object.entries(fast)) {
        const { budget, value, upperBound, stats } = result;
        expectSound(result, { items, ...LIMITS, budget, f });
        expect(withoutEngine(result), route).toEqual(withoutEngine(plain[route]));
        expect(stats.items, route).toBe(LENGTH);
        expect(upperBound ?? Number.POSITIVE_INFINITY, route).toBeGreaterThanOrEqual(reached[budget] * NEARLY);
        expect(value, route).toBeGreaterThan(reached[budget] / 2);
      }
      for (const route of ['pushed', 'streamed', 'resumed']) expect(fast[route], route).toEqual(fast.once);
      expect(fast.twice.value).toBeGreaterThanOrEqual(fast.once.value * NEARLY);
      expect(fast.mergedTwice.value).toBeGreaterThanOrEqual(fast.merged.value * NEARLY);
    });
  },
);

// Where the first pass ends with no duals, the next judges items by their gains. A screen must not read those as duals.
it.each(ENTRIES.filter(({ name }) => /^(features|facility|diversity|design) {}|mix of features/.test(name)))(
  'a further pass with no duals gets the same from both engines: $name',
  async (entry) => {
    const items = itemsFor(entry, 600, 5);
    const options = { objective: entry.objective, ...LIMITS, effort: 0.001 };
    const stored = JSON.parse(await nextPass([fed(items, options).snapshot()], options));
    stored.state.tariff = null;
    const pass = JSON.stringify({ ...stored, checksum: checksum(JSON.stringify(stored.state)) });
    const [plain, fast] = ENGINES.map((engine) => fed(items, { ...options, pass, engine }).snapshot());
    expect(JSON.parse(plain).state.run.pool.isWhole).toBe(false);
    expect(JSON.parse(fast).state.run.pool).toEqual(JSON.parse(plain).state.run.pool);
  },
);

describe.each(['onePass', 'onePassLowMemory'])('a merge of two halves of the digits by %s', (algorithm) => {
  it.each([
    ['rbf diversity', { objective: diversity({ kernel: 'rbf', bandwidth: 40 }), budget: 20 }, 11.107],
    ['design', { objective: design({ noise: 25_600 }), budget: 30, cap: 5 }, 2.377],
  ])('gives no less than 0.1.0 did for %s', (_, problem, released) => {
    const options = { ...problem, algorithm };
    const halves = [digits.slice(0, 898), digits.slice(898)].map((half) => fed(half, options).snapshot());
    expect(merge(halves, options).value).toBeGreaterThanOrEqual(released - 5e-4);
  });
});

// The values are those of 0.1.0.
it.each([
  ['the best shard starts above greedy', 77, 6, (draw) => draw, { budget: 6 }, 3.2105103333210003],
  ['rounding decides ties', 4, 2, (draw) => Math.round(6 * draw - 3), { budget: 9, cap: 10 }, 3.406312482328926],
])("a merge by the paper's algorithms loses nothing where %s", (_, seed, width, entryOf, problem, released) => {
  const random = seeded(seed);
  const items = times(40, () => times(width, () => entryOf(random())));
  for (const engine of ENGINES) {
    const options = { ...problem, objective: diversity(), algorithm: 'onePassLowMemory', engine };
    const halves = [items.slice(0, 20), items.slice(20)].map((half) => fed(half, options).snapshot());
    expect(merge(halves, options).value).toBeGreaterThanOrEqual(released - 1e-12);
  }
});
