// A pool seldom lets go of what the optimum needs, so random inputs say little about the items that left. These do.
import { design, diversity, facility, features, maximize, merge, reach } from 'allot';
import { describe, expect, it } from 'vitest';
import { fed, NEARLY } from '../support/expectations.js';
import { facilityValue, featuresValue, reachValue, sum } from '../support/formulas.js';
import { itemsFor } from '../support/objectives.js';
import { AIMED, ORDERS, TINY } from '../support/overflowing.js';
import { below, seeded, times } from '../support/random.js';
import { cases } from '../support/tiers.js';

const poolOf = (snapshot) => JSON.parse(snapshot).state.run.pool;

const WIDTH = 40;
/** A few keys from one of several narrow ranges, in which items overlap much. */
function keysOf(random) {
  const first = 5 * below(random, WIDTH / 5);
  return [...new Set(times(1 + below(random, 6), () => first + below(random, 5)))];
}
const weightOf = (key) => 1 + key / 10;
const rowOf = (keys, entryOf) => times(WIDTH, (key) => (keys.includes(key) ? entryOf(key) : 0));
const keysIn = (row) => [...row.keys()].filter((key) => row[key] > 0);
const dense = { itemOf: rowOf, keysIn };

describe.each([
  {
    name: 'reach',
    ...{ objective: reach({ weights: weightOf }), f: reachValue(weightOf), most: 1 },
    itemOf: (targets, entryOf) => ({ targets, probabilities: targets.map((key) => Math.min(entryOf(key), 1)) }),
    keysIn: ({ targets }) => targets,
  },
  {
    name: 'sparse features',
    ...{ objective: features({ concave: 'saturate' }), f: featuresValue({ concave: 'saturate' }), most: 1e3 },
    itemOf: (indices, entryOf) => ({ indices, values: indices.map(entryOf) }),
    keysIn: ({ indices }) => indices,
  },
  {
    name: 'features',
    objective: features({ concave: 'log1p' }),
    f: featuresValue({ concave: 'log1p' }),
    most: 1e3,
    ...dense,
  },
  {
    name: 'facility',
    ...{ objective: facility({ similarity: 'precomputed' }), f: facilityValue({ similarity: 'precomputed' }) },
    ...{ most: 5, ...dense },
  },
])('$name, when the last item makes all that is held needless', ({ objective, f, itemOf, keysIn, most }) => {
  it.each([1, 3])('has a true bound from %d shards', (count) => {
    let missed = 0;
    for (let seed = 0; seed < cases(150); seed++) {
      const random = seeded(seed);
      const draw = () => {
        const scale = 0.3 + 4 * random();
        return itemOf(keysOf(random), (key) => (scale * weightOf(key)) / 5);
      };
      const drawn = ORDERS[seed % 3 ? 'rising' : 'unsorted'](times(60, draw), f);
      const parts = times(count, (place) => drawn.slice((60 * place) / count, (60 * (place + 1)) / count));
      const options = { objective, budget: 2 + below(random, 2), cap: 1, ...TINY };
      const shards = parts.map((part, place) => fed(part, { ...options, shard: `${place}` }).snapshot());
      const held = shards.flatMap((shard, place) => poolOf(shard).members.map((index) => parts[place][index]));
      const last = itemOf([...new Set(held.flatMap(keysIn))], () => most);

      const ended = fed([last], { ...options, resume: shards.pop() });
      const { value, upperBound } = count === 1 ? ended.result() : merge([...shards, ended.snapshot()], options);
      const reached = f(maximize([...drawn, last], { ...options, effort: 0.05 }).allocation);
      expect(upperBound, `seed ${seed}`).toBeGreaterThanOrEqual(reached * NEARLY);
      if (value < reached * NEARLY) missed++;
    }
    // In these runs the optimum needed an item that had left.
    expect(missed).toBeGreaterThan(cases(150) / 10);
  });
});

const slanted = AIMED[0].item;
const positive = (random) => slanted(random).map(Math.abs);
const dot = (one, other) => sum(one, (entry, at) => entry * other[at]);
/** The duals are a matrix P, row by row, and an item is worth |Px|². */
const underMatrix = (duals, item) => sum(item, (_, row) => dot(item, duals.slice(row * item.length)) ** 2);
/** The duals are the totals at which the tangents touch. */
const underTangents = (slopeAt) => (totals, item) => dot(item, totals.map(slopeAt));

it.each([
  ['features', features(), positive, underTangents((total) => 0.5 / Math.sqrt(total))],
  ['log1p features', features({ concave: 'log1p' }), positive, underTangents((total) => 1 / (1 + total))],
  ['design A', design(), slanted, underMatrix],
  ['design D', design({ criterion: 'D' }), slanted, underMatrix],
  ['linear diversity', diversity({ kernel: 'linear' }), slanted, underMatrix],
  ['cosine diversity', diversity(), slanted, (duals, item) => underMatrix(duals, item) / dot(item, item)],
])('no item that left is worth more than the certificate of %s says', (_, objective, item, worthOf) => {
  for (let seed = 0; seed < cases(50); seed++) {
    const drawn = itemsFor({ item }, 80, seed);
    const items = seed % 2 ? drawn : drawn.toSorted((one, other) => one[1] / one[0] - other[1] / other[0]);
    const cost = (_, index) => 1 + (index % 3) / 2;
    const { members, certificate } = poolOf(fed(items, { objective, budget: 4, cap: 1, cost, ...TINY }).snapshot());
    const rates = items.flatMap((one, index) =>
      members.includes(index) ? [] : worthOf(certificate.duals, one) / cost(one, index),
    );
    expect(rates.length).toBeGreaterThan(50);
    expect(Math.max(...rates) * NEARLY, `seed ${seed}`).toBeLessThanOrEqual(new Map(certificate.dropped).get(null));
  }
});

it('has a true bound after forMerge has cut down shards that were whole', () => {
  const random = seeded(1);
  const items = times(240, (at) => ({ targets: times(600, () => 30 * at + below(random, 2000)) }));
  const options = { objective: reach(), budget: 3 };
  const shards = [items.slice(0, 120), items.slice(120)].map((part) => fed(part, options).snapshot({ forMerge: true }));
  for (const shard of shards) expect(poolOf(shard).isWhole).toBe(false);
  const reached = reachValue()(maximize(items, { ...options, algorithm: 'greedy' }).allocation);
  expect(merge(shards, options).upperBound).toBeGreaterThanOrEqual(reached);
});
