// The way to gains that `facility` takes on large pools, held against its formula.

import { describe, expect, it } from 'vitest';
import { facilityOracle } from '../../src/objectives/facility/oracle.ts';
import { closenessOf } from '../../src/objectives/facility/similarity.ts';
import { complete } from '../../src/work.ts';
import { clusteredRows, coverage, greedyRepresentatives, lazyGreedy } from '../support/embeddings.js';
import { ENGINES, expectClose } from '../support/expectations.js';
import { facilityValue, sum } from '../support/formulas.js';
import { hardMatrix, SHAPES } from '../support/hard-matrices.js';
import { seeded, times } from '../support/random.js';
import { THOROUGH } from '../support/tiers.js';

const doubles = (rows) => Array.from(rows, (row) => Float64Array.from(row));
const unitsOf = (rows) => rows.map((numbers) => ({ numbers, count: 1 }));
const picksOf = (rows) => rows.map((item) => ({ item, count: 1 }));

describe('facility', () => {
  function greedyOn(pool, budget, { vectors = pool, weights, start = [], engine = 'wasm', bandwidth, effort = 1 }) {
    const closeness = closenessOf(bandwidth ? 'rbf' : 'cosine', bandwidth);
    const view = { pool, start: unitsOf(start), expected: budget, effort, engine };
    const oracle = complete(facilityOracle({ vectors, weights, areItems: vectors === pool }, closeness, view));
    const state = oracle.createState();
    const gainOf = (place) => oracle.gain(state, place, 0, 1);
    const picks = lazyGreedy(pool.length, budget, gainOf, (place) => oracle.add(state, place, 0, 1));
    const places = picks.map(({ place }) => place);
    const gains = complete(oracle.exactGains(places.map((place) => ({ place, count: 1 }))));
    return { places, gains, estimates: picks.map(({ gain }) => gain) };
  }

  it.each(Object.keys(SHAPES))('reports true gains, the same on both engines, for %s', (shape) => {
    for (let seed = 0; seed < 6; seed++) {
      const stream = { seed, Floats: Float64Array, decades: 15, shape, columns: 3 + seed, rows: 70, signed: true };
      const { items, scale } = hardMatrix(stream);
      const all = doubles(items);
      const pool = all.slice(2, 50);
      const vectors = seed % 3 ? pool : all.slice(30);
      const bandwidth = seed & 1 ? scale : undefined;
      const weights = seed > 2 ? Float64Array.from(vectors, (_, row) => row % 4) : undefined;
      const start = all.slice(0, seed % 3);
      const [plain, fast] = ENGINES.map((engine) => greedyOn(pool, 6, { vectors, weights, start, bandwidth, engine }));
      expect(fast).toEqual(plain);

      const f = facilityValue({ reference: vectors, weights, similarity: bandwidth && 'rbf', bandwidth });
      const worthOf = (count) => f(picksOf([...start, ...fast.places.slice(0, count).map((place) => pool[place])]));
      for (const [at, gain] of fast.gains.entries()) expectClose(gain, worthOf(at + 1) - worthOf(at), vectors.length);
    }
  });

  // At this effort the lists hold a quarter of the pairs.
  it.runIf(THOROUGH)("keeps 95% of greedy's lead over chance, at small and large budgets", () => {
    const rows = doubles(clusteredRows(seeded(3), 4000, 12));
    const best = greedyRepresentatives(rows, 400);
    for (const budget of [10, 400]) {
      const { places, gains } = greedyOn(rows, budget, { effort: 0.25 });
      const [chance, greedy] = [times(budget, (at) => at), best.slice(0, budget)].map((some) => coverage(rows, some));
      expectClose(sum(gains), coverage(rows, places));
      expect((sum(gains) - chance) / (greedy - chance)).toBeGreaterThan(0.95);
    }
  });

  // So many rows are measured only against the cells around them.
  it.runIf(THOROUGH)('finds each of 1,500 planted groups', () => {
    const random = seeded(5);
    const centres = times(1500, () => times(10, () => 2 * random() - 1));
    const rows = times(12_000, (row) => centres[row % 1500].map((entry) => entry + 0.02 * random()));
    const { places } = greedyOn(doubles(rows), 1500, { effort: 0.25 });
    expect(new Set(places.map((place) => place % 1500)).size).toBe(1500);
  });

  it('picks every different row once, however close they are, and no copy', () => {
    const random = seeded(4);
    const twins = doubles(clusteredRows(random, 100, 8)).flatMap((row) => [row, row.map((x) => x + 1e-6 * random())]);
    const { places } = greedyOn(doubles([...twins, ...twins]), 400, {});
    expect(places.map((place) => place % 200).sort((a, b) => a - b)).toEqual(times(200, (at) => at));
  });
});
