import { diversity, facility, matrix, maximize, members } from 'allot';
import { describe, expect, it } from 'vitest';
import { clusteredRows, dot, unit } from '../support/embeddings.js';
import { ENGINES, expectClose, expectRefusal } from '../support/expectations.js';
import { sum } from '../support/formulas.js';
import { hardMatrix, SHAPES } from '../support/hard-matrices.js';
import { seeded, times } from '../support/random.js';

const resultOf = (items) => ({ allocation: items.map((item) => ({ item })) });
const squaredGap = (x, y) => sum(x, (entry, at) => (entry - y[at]) ** 2);

describe.each(ENGINES)('on %s', (engine) => {
  it.each(Object.keys(SHAPES))('each row gets the first of its nearest picks, for %s', (shape) => {
    for (let seed = 0; seed < 3; seed++) {
      const stream = { seed, Floats: Float64Array, decades: 30, shape, columns: 1 + 3 * seed, rows: 300, signed: true };
      const { items } = hardMatrix(stream);
      const chosen = [...items].slice(100, 130);
      const nearest = [...items].map((row) => {
        const gaps = chosen.map((pick) => squaredGap(row, pick));
        return gaps.indexOf(Math.min(...gaps));
      });
      const { picks, counts } = members(items, resultOf(chosen), { similarity: 'rbf', engine });
      expect([...picks]).toEqual(nearest);
      expect(counts).toEqual(chosen.map((_, place) => nearest.filter((pick) => pick === place).length));
    }
  });

  it("reads records as the objective does, and its similarities sum to facility's value", () => {
    const records = clusteredRows(seeded(1), 300, 9).map((row, index) => ({ row, sales: index % 5 }));
    const objective = facility({ reference: records, vector: ({ row }) => row });
    const result = maximize(records, { objective, budget: 12 });
    const found = members(records, result, { objective, weights: ({ sales }) => sales, engine });
    expectClose(sum(found.similarities), result.value);
    for (const [index, { row }] of records.entries()) {
      const cosines = result.allocation.map(({ item }) => dot(unit(item.row), unit(row)));
      expect(found.picks[index]).toBe(cosines.indexOf(Math.max(...cosines)));
    }
    const salesOf = (place) => sum(records, ({ sales }, index) => (found.picks[index] === place ? sales : 0));
    expect(found.weights).toEqual(times(12, salesOf));
  });
});

it("takes diversity's bandwidth, and numbers the start after the allocation", () => {
  const objective = diversity({ kernel: 'rbf', bandwidth: 2 });
  const found = members([[1], [9]], resultOf([[0]]), { objective, start: [{ item: [9] }] });
  expect([...found.picks]).toEqual([0, 1]);
  expect([...found.similarities]).toEqual([Math.exp(-1 / 8), 1]);
});

it('leaves without a pick a row of zeros, and all rows of an empty result', () => {
  const rows = matrix(Float32Array.of(0, 0, 1, 0), 2);
  expect([...members(rows, resultOf([[1, 1]])).picks]).toEqual([-1, 0]);
  expect(members(rows, resultOf([]))).toMatchObject({ picks: Int32Array.of(-1, -1), counts: [] });
  expect(members([], resultOf([[1, 1]])).counts).toEqual([0]);
});

it.each([
  [[5, resultOf([[1]])], { option: 'items' }, /iterable/],
  [[[[1]], {}], { option: 'result' }, /result of maximize/],
  [[[[1]], resultOf([{}])], { option: 'result' }, /chosen item 0.*vector option/],
  [[[[1], [1, 2]], resultOf([[1]])], { code: 'item', position: 1 }, /length must be 1, got 2/],
  [[[[1], [2]], resultOf([[1]]), { weights: [1] }], { code: 'item', position: 1 }, /only 1/],
  [[[[1]], resultOf([[1]]), { weights: () => -1 }], { code: 'item', position: 0 }, /weight.*got -1/],
  [[[[1]], resultOf([[1]]), { objective: facility({ similarity: 'precomputed' }) }], {}, /precomputed/],
])('refuses bad input: %#', (given, fields, message) => expectRefusal(() => members(...given), fields, message));
