// The bound of a run that has let items go is never below the optimum. A tiny pool makes short inputs overflow.
import { createMaximizer, facility, maximize } from 'allot';
import { describe, expect, it } from 'vitest';
import { checksum } from '../../src/checksum.ts';
import { ENGINES, fed } from '../support/expectations.js';
import { facilityValue, sum } from '../support/formulas.js';
import { LIMITS, limitsOf, optionsOf, SIZES } from '../support/limited.js';
import { CALLBACKS, itemsFor, MIXES, MULTICOVERS, OBJECTIVES } from '../support/objectives.js';
import { AIMED, ORDERS, overflowingProblem, ROUTES, TINY, WIDE_SIZES } from '../support/overflowing.js';
import { below, seeded, times } from '../support/random.js';
import { scaledObjectives } from '../support/scaled.js';
import { cases } from '../support/tiers.js';
import { assertTrue } from '../support/verdicts.js';

const hasRelaxation = (entry) => !CALLBACKS.includes(entry) && !/diversity.*rbf|custom|callbacks/.test(entry.name);
const RELAXED = [...OBJECTIVES, ...MULTICOVERS, ...MIXES, ...AIMED].filter(hasRelaxation);
const inTurn = (list, turn) => list[turn % list.length];

/** Holds the results of one route against the problem's optimum. Returns how many bounds were within 1% of it. */
async function check(entry, limits, seed, size, route) {
  const order = inTurn(Object.keys(ORDERS), seed);
  const random = seeded(~seed);
  const engine = ENGINES[Number(random() < 0.8)];
  const problem = overflowingProblem(entry, limits, seed, size, order);
  if (problem.points.length === 0) return 0;
  try {
    const results = await ROUTES[route](problem, { ...TINY, engine }, random);
    for (const result of results) assertTrue(problem, result, Math.round(result.budget * problem.cents));
    return Number(results.at(-1).upperBound <= 1.01 * problem.optimum);
  } catch (cause) {
    throw new Error(`seed ${seed}: ${entry.name}; ${limits}; ${order}; ${size.units} units; ${engine}`, { cause });
  }
}

/** Each limit is there a quarter of the time. */
const someLimits = (random) => limitsOf(below(random, 256) & below(random, 256));

describe.each(Object.keys(ROUTES).map((route, place) => [route, place]))('after %s', (route, place) => {
  it.each([
    ['brute force', [SIZES.short, SIZES.short, SIZES.long]],
    ['the best allocation of a run that holds all', WIDE_SIZES],
  ])('no bound is below %s', async (_, sizes) => {
    const random = seeded(place);
    const rounds = cases(2 * RELAXED.length);
    let close = 0;
    // In a quick run each route goes on with the objectives where the last one stopped.
    for (let turn = rounds * place; turn < rounds * (place + 1); turn++) {
      const size = sizes[below(random, sizes.length)];
      close += await check(inTurn(RELAXED, turn), someLimits(random), turn, size, route);
    }
    // A bound that is far above the optimum would pass with a false certificate too.
    expect(close).toBeGreaterThan(rounds / 8);
  });
});

it.each([1e-15, 1e-4, 1e4, 1e15])('no bound is false at values near %d', async (scale) => {
  const random = seeded(Math.log10(scale));
  const entries = scaledObjectives(scale).filter(hasRelaxation);
  for (let turn = 0; turn < cases(4 * entries.length); turn++) {
    const route = inTurn(Object.keys(ROUTES), below(random, 100));
    await check(inTurn(entries, turn), someLimits(random), turn, inTurn(WIDE_SIZES, below(random, 3)), route);
  }
});

/** The bound from a run's snapshot, once `change` has had its way with the pool. */
function boundAfter(snapshot, options, change) {
  const stored = JSON.parse(snapshot);
  change(stored.state.run.pool);
  const resume = JSON.stringify({ ...stored, checksum: checksum(JSON.stringify(stored.state)) });
  return createMaximizer({ ...options, resume }).result().upperBound ?? Number.POSITIVE_INFINITY;
}

describe('it is the certificate that gives the bound', () => {
  function isCertified(entry, limits, seed) {
    const problem = overflowingProblem(entry, limits, seed, WIDE_SIZES[0], inTurn(Object.keys(ORDERS), seed));
    if (problem.points.length === 0) return false;
    const options = { ...optionsOf(problem), ...TINY };
    const snapshot = fed(problem.items, options).snapshot();
    if (JSON.parse(snapshot).state.run.pool.isWhole) return false;
    const bound = boundAfter(snapshot, options, () => {});
    expect(bound).toBeGreaterThanOrEqual(problem.optimum - problem.tolerance);
    return bound < boundAfter(snapshot, options, (pool) => Object.assign(pool, { certificate: null }));
  }
  const SEEDS = times(12, (seed) => seed);

  // Unit vectors that point all ways, and a dozen targets, have ceilings that are closer. `AIMED` has others of their kinds.
  it.each(RELAXED.filter(({ name }) => !/^(diversity {(noise.*)?}|reach, coverage)$/.test(name)))(
    'for $name',
    (entry) => {
      expect(SEEDS.some((seed) => isCertified(entry, [], seed))).toBe(true);
    },
  );

  it.each(LIMITS)('under %s', (limit) => {
    expect(SEEDS.some((seed) => isCertified(RELAXED[0], [limit], seed))).toBe(true);
  });
});

// The ladder holds nearly every item whose absence would show this in a bound, so the test looks at the sum itself.
it.each(AIMED.filter(({ name }) => /^sparse/.test(name)))('the bound counts keys that left: $name', (entry) => {
  const options = { objective: entry.objective, budget: 4, ...TINY };
  const rises = times(10, (seed) => {
    const snapshot = fed(ORDERS.rising(itemsFor(entry, 100, seed), entry.f), options).snapshot();
    // Their rest is the last of the certificate's numbers.
    const forget = ({ certificate: { duals } }) => duals.fill(0, -1);
    return boundAfter(snapshot, options, () => {}) - boundAfter(snapshot, options, forget);
  });
  expect(Math.max(...rises)).toBeGreaterThan(1e-6);
});

it.each(Object.keys(ORDERS))('facility has one certificate, the highest level of each row: %s', (order) => {
  const rows = 12;
  const f = facilityValue({ similarity: 'precomputed' });
  const items = ORDERS[order](itemsFor({ item: (random) => times(rows, () => random() ** 4) }, 120, 7), f);
  const options = { objective: facility({ similarity: 'precomputed' }), budget: 3, ...TINY };
  const maximizer = createMaximizer(options);
  const epochs = new Map();
  let pool;
  for (const item of items) {
    maximizer.push(item);
    pool = JSON.parse(maximizer.snapshot()).state.run.pool;
    if (pool.duals) epochs.set(`${pool.duals}`, pool.duals);
  }
  const { duals: levels, dropped } = pool.certificate;
  expect(epochs.size).toBeGreaterThan(2);
  expect(levels).toEqual(times(rows, (row) => Math.max(...Array.from(epochs.values(), (one) => one[row]))));

  // Whatever levels an item was let go under, these answer for it.
  const worthOf = (item) => sum(item, (similarity, row) => Math.max(similarity - levels[row], 0));
  const gone = items.filter((_, index) => !pool.members.includes(index));
  expect(gone.length).toBeGreaterThan(100);
  expect(Math.max(...gone.map(worthOf))).toBeLessThanOrEqual(new Map(dropped).get(null));

  let optimum = 0;
  for (const [first, one] of items.entries()) {
    for (const [second, two] of items.slice(0, first).entries()) {
      for (const three of items.slice(0, second))
        optimum = Math.max(
          optimum,
          one.reduce((total, own, row) => total + Math.max(own, two[row], three[row]), 0),
        );
    }
  }
  expect(maximize(items, options).upperBound).toBeGreaterThanOrEqual(optimum);
});
