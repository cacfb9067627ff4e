// Streams of scores whose limits bind in turn, and whose groups come and go. Their bounds are close, so a false rate shows.
import assert from 'node:assert/strict';
import { maximize, merge, score } from 'allot';
import { fed } from './expectations.js';
import { below, seeded, sortedBy, times } from './random.js';

const objective = score(({ worth }) => worth);

export function driftingProblem(seed, length = 240) {
  const random = seeded(seed);
  const drawn = times(length, () => {
    const [cost, weight, team] = [2 + below(random, 1 + (seed % 9)), below(random, 9), below(random, 3)];
    return { cost, weight, team, worth: Math.round(10 * (cost + weight + 3 * team) * (1 + random())) };
  });
  const keys = [random, ({ worth, cost }) => worth / cost, ({ weight, cost }) => weight / cost, ({ worth }) => -worth];
  const size = 10 + below(random, 30);
  const items = sortedBy(drawn, keys[below(random, keys.length)]).map((item, at) => ({
    ...item,
    slot: Math.floor(at / size),
  }));
  const code = 1 + below(random, 7);
  const limits = [
    { of: ({ slot }) => slot, use: 1, max: 1 },
    { use: ({ weight }) => weight, max: 10 + below(random, 30) },
    { of: ({ team }) => team, use: random() < 0.5 ? 1 : ({ cost }) => cost, min: { 0: 2 } },
  ].filter((_, bit) => (code >> bit) & 1);
  return { items, options: { objective, budget: 20 + below(random, 20), cap: 1, cost: ({ cost }) => cost, limits } };
}

/** Every item that was let go is within both of the certificate's statements, as src/snapshot/versions.ts gives them. */
function assertCovered(items, { limits }, snapshot) {
  const { pool, census } = JSON.parse(snapshot).state.run;
  if (pool.isWhole) return;
  const rates = new Map(pool.certificate.dropped);
  for (const item of items.filter((_, index) => !pool.members.includes(index))) {
    let price = rates.get(null) * item.cost;
    for (const [place, { of, use, min }] of limits.entries()) {
      const amount = typeof use === 'number' ? use : use(item);
      const own = rates.get(of ? `${place}:${of(item)}` : `${place}`) ?? 0;
      price += amount * (min?.[of(item)] ? own : Math.max(own, rates.get(`${place}*`) ?? 0, 0));
      assert(amount / item.cost <= census.densest[place]);
    }
    assert(item.worth <= Math.min(price, rates.get('*') * item.cost) * (1 + 1e-9), 'a dropped item is above its rates');
  }
}

/** Returns each route's value over its bound, once that is held against the result of a run that holds every item. */
export function checkDrifting(seed) {
  const { items, options } = driftingProblem(seed);
  const tiny = { ...options, effort: 0.004 };
  const run = fed(items, tiny);
  assertCovered(items, options, run.snapshot());
  const shards = times(4, (at) => fed(items.slice(60 * at, 60 * at + 60), { ...tiny, shard: `${at}` }).snapshot());
  const window = { span: 1000, of: (_, index) => 4 * index };
  const results = [
    run.result(),
    merge(shards, tiny),
    maximize(items, { ...tiny, window }),
    maximize(items, { ...tiny, passes: 2 }),
  ];
  const { value: best } = maximize(items, { ...options, effort: 0.1 });
  for (const { upperBound } of results) assert(upperBound >= best, `the bound ${upperBound} is below ${best}`);
  return results.map(({ proven }) => proven);
}
