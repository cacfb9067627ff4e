import { curves, design, diversity, facility, features, matrix, maximize, reach } from 'allot';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ALGORITHMS, ENGINES, expectClose, expectSound } from '../support/expectations.js';
import * as formulas from '../support/formulas.js';
import { DENSE, itemsFor, OBJECTIVES } from '../support/objectives.js';
import { plainGreedy } from '../support/plain-algorithms.js';
import { forAll, seeded, seeds, times } from '../support/random.js';
import { some, THOROUGH } from '../support/tiers.js';

const withoutItems = (result) => ({ ...result, allocation: result.allocation.map(({ item, ...rest }) => rest) });

describe.each(ENGINES)('on %s', (engine) => {
  describe.each(some(OBJECTIVES))('$name', (one) => {
    const { objective, f } = one;

    it('gains what its formula says, under every algorithm', () => {
      const sizes = { length: fc.integer({ min: 1, max: 30 }), budget: fc.integer({ min: 1, max: 12 }) };
      forAll(6, { seed: seeds, ...sizes, cap: fc.constantFrom(1, 3, Infinity) }, ({ seed, length, budget, cap }) => {
        const items = itemsFor(one, length, seed);
        for (const algorithm of ALGORITHMS) {
          const result = maximize(items, { objective, budget, cap, algorithm, engine, epsilon: 0.3 });
          expectSound(result, { items, budget, cap, f });
        }
      });
    });

    it('takes duplicates, and a budget above the sum of the caps', () => {
      const distinct = itemsFor(one, 3, 5);
      const items = [...distinct, ...distinct, distinct[0]];
      const result = maximize(items, { objective, budget: 100, cap: 2, engine });
      expectSound(result, { items, budget: 100, cap: 2, f });
      expectClose(result.value, f(items.map((item) => ({ item, count: 2 }))));
    });

    if (objective.gamma !== 1) return;
    it('reaches the value of plain greedy with algorithm greedy', () => {
      forAll(3, { seed: seeds }, ({ seed }) => {
        const instance = { items: itemsFor(one, 12, seed), cap: 3, budget: 6, f };
        const result = maximize(instance.items, { objective, budget: 6, cap: 3, algorithm: 'greedy', engine });
        expectClose(result.value, plainGreedy(instance));
      });
    });
  });

  describe.each(some(DENSE))('$name', (one) => {
    const { objective, make, options } = one;
    const rows = itemsFor(one, 60, 9).map((row) => row.map(Math.fround));
    const settings = { budget: 7, cap: 2, engine };

    it('gives one result for arrays, typed arrays, matrices and records', () => {
      const expected = withoutItems(maximize(rows, { objective, ...settings }));
      for (const Floats of [Float32Array, Float64Array]) {
        const typed = rows.map((row) => Floats.from(row));
        const result = maximize(matrix(Floats.from(rows.flat()), rows[0].length), { objective, ...settings });
        expect(withoutItems(result)).toEqual(expected);
        expect(result).toStrictEqual(maximize(typed, { objective, ...settings }));
      }
      const records = rows.map((row) => ({ row }));
      const result = maximize(records, { objective: make({ ...options, vector: ({ row }) => row }), ...settings });
      expect(withoutItems(result)).toEqual(expected);
      for (const { item, index } of result.allocation) expect(item).toBe(records[index]);
    });
  });

  it('has the stated default caps and gammas', () => {
    const unitsOf = (objective, item) => {
      const { used, guarantee } = maximize([item], { objective, budget: 5, engine });
      return [used, guarantee];
    };
    const proven = expect.closeTo(1 / 2.2, 12);
    expect(unitsOf(reach(), { targets: ['a'], probabilities: [0.1] })).toEqual([5, proven]);
    expect(unitsOf(curves(), { max: 1, half: 3 })).toEqual([5, null]);
    expect(unitsOf(design(), [1, 2])).toEqual([5, null]);
    for (const objective of [features(), diversity(), facility({ reference: [[1, 1]] })]) {
      expect(unitsOf(objective, [1, 2])).toEqual([1, proven]);
    }
  });

  it('mixes dense and sparse features in one stream, whichever comes first', () => {
    const items = [[4, 0, 1], { indices: [1], values: [9] }, [1, 1, 7], { indices: [2, 0, 2], values: [1, 2, 3] }];
    for (const stream of [items, items.toReversed()]) {
      const result = maximize(stream, { objective: features(), budget: 4, engine });
      expectClose(result.value, Math.sqrt(7) + Math.sqrt(10) + Math.sqrt(12));
    }
  });

  it('never picks a zero vector under cosine, and gives a zero reference row nothing', () => {
    const rows = [
      [0, 0],
      [3, 4],
      [-0, 0],
    ];
    for (const [objective, value] of [
      [diversity(), Math.LN2],
      [facility({ reference: rows }), 1],
    ]) {
      const { allocation } = maximize(rows, { objective, budget: 3, engine });
      expect(allocation).toMatchObject([{ item: [3, 4], index: 1, count: 1, gain: expect.closeTo(value, 12) }]);
    }
  });

  it('reads the reference of facility from a matrix, or from records', () => {
    const reference = [
      [1, 0],
      [1, 1],
      [-1, 2],
    ];
    const expected = formulas.facilityValue({ reference })([{ item: [2, 1], count: 1 }]);
    const vector = ({ row }) => row;
    for (const given of [matrix(Float32Array.from(reference.flat()), 2), reference.map((row) => ({ row }))]) {
      const objective = facility({ reference: given, vector });
      expectClose(maximize([{ row: [2, 1] }], { objective, budget: 1, engine }).value, expected);
    }
  });

  it.runIf(THOROUGH)('takes embeddings of 1,536 dimensions', () => {
    const random = seeded(8);
    const distinct = times(20, () => Float32Array.from({ length: 1536 }, () => random() / 20));
    const items = [...distinct, ...distinct];
    const reference = distinct.slice(0, 6);
    // A-optimality depends only on the vectors' span: with one vector x, it is ‖x‖² / (1 / count + ‖x‖²).
    const designOfOne = ([{ item, count }]) => 1 - 1 / (1 + count * formulas.sum(item, (entry) => entry * entry));
    for (const [objective, f, budget] of [
      [features(), formulas.featuresValue(), 4],
      [facility({ reference }), formulas.facilityValue({ reference }), 4],
      [diversity(), formulas.diversityValue(), 4],
      [diversity({ kernel: 'rbf' }), formulas.diversityValue({ kernel: 'rbf' }), 4],
      [design(), designOfOne, 1],
    ]) {
      const result = maximize(items, { objective, budget, engine });
      expectSound(result, { items, budget, cap: 1, f });
      expect(result.used).toBe(budget);
    }
    const many = maximize(items, { objective: design(), budget: 30, engine });
    expect(many.used).toBe(30);
    expect(many.value).toBeLessThan(distinct.length);
  });

  it('keeps the precision of tiny probabilities over a huge count', () => {
    const { value, used } = maximize([{ targets: [0], probabilities: [1e-15] }], {
      objective: reach(),
      budget: 1e12,
      engine,
    });
    expect(used).toBe(1e12);
    expectClose(value, -Math.expm1(1e12 * Math.log1p(-1e-15)));
  });

  it.runIf(THOROUGH)('tells apart 100,000 names, most of which it has long forgotten', () => {
    const random = seeded(4);
    const nameOf = (at) => (random() < 0.3 ? `common ${Math.floor(40 * random())}` : `rare ${at} ${random()}`);
    const items = times(20_000, (at) => ({
      targets: times(2 + Math.floor(random() * (6 + at / 2000)), () => nameOf(at)),
    }));
    const result = maximize(items, { objective: reach(), budget: 10, engine });
    expectSound(result, { items, budget: 10, cap: 1, f: formulas.reachValue() });
    expect(result.used).toBe(10);
  });

  it.runIf(THOROUGH)('treats names as it does numbers, when they come back after a long time', () => {
    const random = seeded(9);
    const numbered = times(8000, (at) => ({ targets: times(5 + (at >> 7), () => Math.floor(9000 * random())) }));
    const named = numbered.map(({ targets }) => ({ targets: targets.map(String) }));
    const picksOf = (items) =>
      maximize(items, { objective: reach(), budget: 10, engine }).allocation.map(({ index, gain }) => [index, gain]);
    expect(picksOf(named)).toEqual(picksOf(numbered));
  });
});
