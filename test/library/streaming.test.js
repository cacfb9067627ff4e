import { createMaximizer, curves, features, fromValue, matrix, maximize, reach } from 'allot';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ALGORITHMS, ENGINES, fed, PUSHED } from '../support/expectations.js';
import { featuresValue, sum } from '../support/formulas.js';
import { customFrom, DENSE, itemsFor, OBJECTIVES } from '../support/objectives.js';
import { below, forAll, seeded, seeds, times } from '../support/random.js';
import { some, THOROUGH } from '../support/tiers.js';

describe.each(ENGINES)('on %s', (engine) => {
  it.each(some(OBJECTIVES))('batch sizes and looks at the run change nothing for $name', (one) => {
    forAll(2, { seed: seeds, budget: fc.integer({ min: 1, max: 8 }) }, ({ seed, budget }) => {
      const items = itemsFor(one, 70, seed);
      const random = seeded(seed);
      for (const algorithm of PUSHED) {
        const options = { objective: one.objective, budget, cap: 3, epsilon: 0.4, algorithm, engine };
        const maximizer = createMaximizer(options);
        for (let at = 0; at < items.length; ) {
          const batch = items.slice(at, at + below(random, 25));
          at += batch.length;
          const way = below(random, 3);
          if (way === 0) for (const item of batch) maximizer.push(item);
          else maximizer.pushAll(way === 1 ? batch : batch.values());
          maximizer[['result', 'snapshot', 'progress'][below(random, 3)]]();
        }
        expect(maximizer.result()).toEqual(maximize(items, options));
      }
    });
  });

  it.each(some(DENSE))('a matrix may be cut anywhere, and mixed with single rows, for $name', (one) => {
    const rows = itemsFor(one, 2000, 2).map((row) => Float32Array.from(row));
    const columns = rows[0].length;
    const data = Float32Array.from(rows.flatMap((row) => [...row]));
    const options = { objective: one.objective, budget: 6, engine };
    const maximizer = createMaximizer(options);
    let at = 0;
    for (const end of [0, 2, 35, 36, 900, 1999]) {
      maximizer.pushAll(matrix(data.subarray(at * columns, end * columns), columns));
      maximizer.push(rows[end]);
      maximizer.result();
      at = end + 1;
    }
    expect(maximizer.result()).toEqual(maximize(matrix(data, columns), options));
  });

  it('reports progress that never falls, and that the result reaches', () => {
    const maximizer = createMaximizer({ objective: features(), budget: 5, engine });
    expect(maximizer.progress()).toEqual({ items: 0, value: 0, retained: 0, rungs: [] });
    let before = 0;
    for (const [at, row] of itemsFor(DENSE[0], THOROUGH ? 100 : 50, 1).entries()) {
      maximizer.push(row);
      const { items, value, retained, rungs } = maximizer.progress();
      const result = maximizer.result();
      expect(items).toBe(at + 1);
      expect(value).toBeGreaterThanOrEqual(before);
      expect(result.value * (1 + 1e-9)).toBeGreaterThanOrEqual(value);
      expect(retained).toBeLessThanOrEqual(result.stats.peakRetained);
      expect(rungs).toEqual(rungs.toSorted((low, high) => low.target - high.target));
      before = value;
    }
  });

  it('lets an iterator look at the run between its items', () => {
    const maximizer = createMaximizer({ objective: features(), budget: 3, engine });
    const values = [];
    maximizer.pushAll(function* () {
      for (const size of [1, 3, 5]) {
        yield [size];
        values.push(maximizer.result().value);
      }
    });
    expect(values).toEqual([1, 2, 3].map((value) => expect.closeTo(value, 12)));
  });

  describe('a caller that reuses', () => {
    const random = seeded(7);
    const rows = times(700, (at) => times(3, () => random() ** 3 * (1 + at / 50)));
    const f = featuresValue();
    const ofRecords = (picks) => f(picks.map(({ item, count }) => ({ item: item.row, count })));
    const vectorObjectives = [features(), customFrom(f, 1), fromValue(f, { gamma: 1 })];
    const recordObjectives = [features({ vector: ({ row }) => row }), customFrom(ofRecords, 1)];

    /** `makeWriter` returns a function that writes a row into whatever it reuses, and returns the item. */
    function expectSameAsFresh(makeWriter, objectives, algorithms = ['auto', 'onePassLowMemory', 'twoPass']) {
      function* reusing() {
        const write = makeWriter();
        for (const [at, row] of rows.entries()) yield write(row, at);
        // The last row is written over too.
        write([0, 0, 0], rows.length);
      }
      const fresh = Array.from(reusing(), (item) => structuredClone(item));
      for (const objective of objectives) {
        for (const algorithm of algorithms) {
          const options = { objective, budget: 4, cap: 2, epsilon: 0.5, algorithm, engine };
          expect(maximize(reusing, options), `${objective.name}, ${algorithm}`).toEqual(maximize(fresh, options));
        }
      }
    }

    it.each(some([Array, Float32Array]))('one $name gets the right items back', (List) => {
      const oneBuffer = () => {
        const buffer = new List(3);
        return (row) => Object.assign(buffer, row);
      };
      expectSameAsFresh(oneBuffer, vectorObjectives, ALGORITHMS);
    });

    // The objects are kept by the library, whichever engine runs.
    const onOneEngine = it.runIf(THOROUGH || engine === 'wasm');

    onOneEngine.each([2, 100, 300])('a chunk of %d rows, handed over as views, gets the right items back', (length) => {
      const views = () => {
        const chunk = new Float64Array(3 * length);
        return (_, at) => {
          if (at % length === 0) chunk.set(rows.slice(at, at + length).flat());
          return chunk.subarray(3 * (at % length), 3 * (at % length) + 3);
        };
      };
      expectSameAsFresh(views, vectorObjectives);
    });

    onOneEngine('one record gets the right items back', () => {
      const oneRecord = () => {
        const record = {};
        return (row, id) => Object.assign(record, { id, row });
      };
      expectSameAsFresh(oneRecord, recordObjectives);
    });

    onOneEngine('one buffer in new records gets the right items back', () => {
      const innerBuffer = () => {
        const buffer = new Float64Array(3);
        return (row, id) => ({ id, row: Object.assign(buffer, row) });
      };
      expectSameAsFresh(innerBuffer, recordObjectives);
    });

    onOneEngine('the arrays of an edge list, a sparse vector or a table gets the right items back', () => {
      const refill = (fieldsOf) => () => {
        const item = structuredClone(fieldsOf([0, 0, 0], 0));
        return (row, at) => {
          for (const [name, list] of Object.entries(fieldsOf(row, at))) Object.assign(item[name], list);
          return item;
        };
      };
      const keys = (at) => [at % 7, at % 11, at];
      expectSameAsFresh(
        refill((row, at) => ({ targets: keys(at), probabilities: row.map((x) => x / 20) })),
        [reach()],
      );
      expectSameAsFresh(
        refill((values, at) => ({ indices: keys(at), values })),
        [features()],
      );
      expectSameAsFresh(
        refill((row) => ({ values: [row[0], sum(row)] })),
        [curves()],
      );
    });

    it('one matrix for every batch gets the right rows back', () => {
      const data = new Float64Array(3 * 100);
      for (const objective of vectorObjectives) {
        const options = { objective, budget: 4, cap: 2, epsilon: 0.5, engine };
        const maximizer = createMaximizer(options);
        for (let at = 0; at < rows.length; at += 100) {
          data.set(rows.slice(at, at + 100).flat());
          maximizer.pushAll(matrix(data, 3));
        }
        data.fill(0);
        expect(maximizer.result()).toEqual(maximize(matrix(Float64Array.from(rows.flat()), 3), options));
      }
    });

    it('nothing gets its own objects back', () => {
      const records = rows.map((row) => ({ row }));
      const { allocation } = fed(records.values(), { objective: recordObjectives[0], budget: 4, engine }).result();
      expect(allocation).toHaveLength(4);
      for (const { item, index } of allocation) expect(item).toBe(records[index]);
    });
  });
});
