// The WASM engine settles most rows with bounds in 32-bit floats. That must never show in a result.

import { curves, design, diversity, facility, features, matrix, maximize, reach } from 'allot';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { JOBS } from '../support/datasets.js';
import { ALGORITHMS, ENGINES, withoutEngine } from '../support/expectations.js';
import { hardMatrix, objectiveFor, SHAPES } from '../support/hard-matrices.js';
import { DENSE, itemsFor, OBJECTIVES } from '../support/objectives.js';
import { below, forAll, seeded, seeds, times } from '../support/random.js';
import { some, THOROUGH } from '../support/tiers.js';

function expectEnginesAgree(items, options) {
  const [ts, wasm] = ENGINES.map((engine) => maximize(items, { ...options, engine }));
  expect(wasm.stats.engine).toBe('wasm');
  expect(withoutEngine(wasm)).toEqual(withoutEngine(ts));
  expect(Number.isFinite(ts.value) && Number.isFinite(ts.upperBound ?? 0)).toBe(true);
  return wasm;
}

const SETTINGS = {
  budget: fc.constantFrom(1, 2, 5, 12, 30),
  cap: fc.constantFrom(1, 1, 3, Infinity),
  algorithm: fc.constantFrom(
    'auto',
    'auto',
    'auto',
    'shortlist',
    'shortlist',
    'onePass',
    'onePassLowMemory',
    'twoPass',
  ),
  epsilon: fc.constantFrom(0.15, 0.5),
};

describe.each(DENSE)('ts and wasm agree exactly for $name', (one) => {
  const signed = one.make !== features && one.options.similarity !== 'precomputed';

  it.each(some(Object.keys(SHAPES)))('on %s', (shape) => {
    const salt = [...`${one.name}${shape}`].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) | 0, 0);
    const arbitraries = {
      ...SETTINGS,
      seed: seeds,
      precision: fc.constantFrom(
        [Float32Array, 30],
        [Float32Array, 2],
        [Float64Array, 30],
        [Float64Array, 100],
        [Float64Array, 2],
      ),
      columns: fc.constantFrom(1, 2, 3, 4, 5, 7, 8, 13, 16, 19, 33),
      fits: fc.boolean(),
    };
    const check = ({ seed, precision: [Floats, decades], columns, fits, ...settings }) => {
      const stream = hardMatrix({ seed, Floats, decades, shape, columns, rows: 500, signed });
      expectEnginesAgree(stream.items, { objective: objectiveFor(one, stream, fits), ...settings });
    };
    forAll(4, arbitraries, check, salt);
  });
});

describe('ts and wasm agree exactly', () => {
  it.each(some(Object.keys(SHAPES)))('where features skips rows in bulk under a tall ladder, on %s', (shape) => {
    const arbitraries = {
      ...SETTINGS,
      seed: seeds,
      epsilon: fc.constantFrom(0.01, 0.05, 0.2),
      decades: fc.constantFrom(1, 30),
      columns: fc.constantFrom(4, 12, 16, 36),
      concave: fc.constantFrom('sqrt', 'log1p', 'saturate'),
    };
    const check = ({ seed, decades, columns, concave, ...settings }) => {
      const { items } = hardMatrix({ seed, Floats: Float32Array, decades, shape, columns, rows: 1203 });
      expectEnginesAgree(items, { objective: features({ concave }), ...settings });
    };
    forAll(10, arbitraries, check, shape.length);
  });

  const KEYED_MAKERS = {
    reach: ({ random, anyScale, keysOf }) => {
      const weights = times(50, anyScale);
      const chanceOf = () => [1, 0, random(), Math.min(anyScale(), 1)][below(random, 4)];
      const item = () => {
        const targets = keysOf();
        return { targets, probabilities: random() < 0.2 ? undefined : targets.map(chanceOf) };
      };
      return [reach({ weights: random() < 0.5 ? undefined : (target) => weights[target % 50] }), item];
    },
    'sparse features': ({ random, anyScale, keysOf }) => {
      const item = () => {
        const indices = keysOf();
        return { indices, values: indices.map(() => (random() < 0.1 ? 0 : anyScale())) };
      };
      return [features({ concave: ['sqrt', 'log1p', 'saturate'][below(random, 3)] }), item];
    },
    curves: ({ random, anyScale }) => {
      const hill = () => ({ max: anyScale(), half: 30 * random() + 0.01, shape: 0.2 + 5 * random() });
      const table = () => ({ values: times(below(random, 9), anyScale).sort((low, high) => low - high) });
      return [curves(), () => (random() < 0.5 ? hill() : table())];
    },
  };

  it.each(some(Object.keys(KEYED_MAKERS)))('for %s, on long streams of mixed scales', (name) => {
    const arbitraries = {
      ...SETTINGS,
      seed: seeds,
      decades: fc.constantFrom(0, 1, 30, 99),
      keys: fc.constantFrom(9, 300, 2 ** 52),
    };
    forAll(30, arbitraries, ({ seed, decades, keys, ...settings }) => {
      const random = seeded(seed);
      const anyScale = () => 10 ** (decades * (2 * random() - 1));
      const keysOf = () => times(Math.floor(70 * random() ** 6), () => Math.floor(keys * random() ** 2));
      const [objective, item] = KEYED_MAKERS[name]({ random, anyScale, keysOf });
      expectEnginesAgree(times(600, item), { objective, ...settings });
    });
  });

  it.each(some(OBJECTIVES))('for $name, under every algorithm and with a huge budget', (one) => {
    const items = itemsFor(one, 40, 11);
    const options = { objective: one.objective, epsilon: 0.6 };
    for (const algorithm of ALGORITHMS) expectEnginesAgree(items, { ...options, budget: 8, cap: 3, algorithm });
    expectEnginesAgree(items.slice(0, 8), { ...options, budget: 1e12, cap: 2e11, algorithm: 'onePass' });
  });

  it.each(some(DENSE))('for $name with costs, on a matrix and on its rows', (one) => {
    const signed = one.make !== features && one.options.similarity !== 'precomputed';
    const arbitraries = {
      seed: seeds,
      shape: fc.constantFrom(...Object.keys(SHAPES)),
      Floats: fc.constantFrom(Float32Array, Float64Array),
      spread: fc.constantFrom(1.01, 10, 1000),
      algorithm: fc.constantFrom('auto', 'auto', 'shortlist'),
      effort: fc.constantFrom(0, 0.01),
    };
    const check = ({ seed, shape, Floats, spread, ...settings }) => {
      const stream = hardMatrix({ seed, Floats, decades: 2, shape, columns: 12, rows: 400, signed });
      const random = seeded(~seed);
      const costs = times(400, () => 0.1 * spread ** random());
      const options = {
        ...{ objective: objectiveFor(one, stream, true), budget: 0.75 * Math.sqrt(spread), cap: 2, epsilon: 0.3 },
        ...{ cost: (_, index) => costs[index], ...settings },
      };
      const { value, spent, upperBound } = expectEnginesAgree(stream.items, options);
      expect(spent).toBeLessThanOrEqual(options.budget);
      expect(maximize([...stream.items], options)).toMatchObject({ value, spent, upperBound });
    };
    forAll(5, arbitraries, check, one.name.length);
  });

  it.runIf(THOROUGH).each(JOBS)('for $name', ({ items, options }) => expectEnginesAgree(items, options));

  it.runIf(THOROUGH)('on thousands of wide rows', () => {
    const stream = hardMatrix({
      seed: 5,
      Floats: Float32Array,
      decades: 0,
      shape: 'one scale',
      columns: 131,
      rows: 3000,
    });
    const reference = matrix(stream.items.data.slice(0, 131 * 21), 131);
    const objectives = [
      features(),
      facility({ reference }),
      diversity(),
      diversity({ kernel: 'rbf', bandwidth: 4 }),
      design({ noise: 50 }),
    ];
    for (const objective of objectives) expectEnginesAgree(stream.items, { objective, budget: 10, epsilon: 0.3 });
  });
});
