import {
  createMaximizer,
  curves,
  custom,
  design,
  diversity,
  features,
  matrix,
  maximize,
  mix,
  reach,
  score,
} from 'allot';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { complete } from '../../src/work.ts';
import {
  ENGINES,
  expectClose,
  expectRefusal,
  expectSound,
  fed,
  thrownBy,
  withoutEngine,
} from '../support/expectations.js';
import * as formulas from '../support/formulas.js';
import { hardMatrix, objectiveFor, SHAPES } from '../support/hard-matrices.js';
import { modelOf } from '../support/models.js';
import { DENSE, itemsFor, MIXES } from '../support/objectives.js';
import { forAll, seeded, seeds, times } from '../support/random.js';
import { some } from '../support/tiers.js';

const mixOf = (...objectives) => mix(objectives.map((objective) => ({ objective })));
const picksOf = ({ allocation }) => allocation.map(({ index, count, gain }) => [index, count, gain]);
const first = score((row) => row[0]);

describe('the screens of a mix change no result', () => {
  it.each(Object.keys(SHAPES))('on %s', (shape) => {
    const arbitraries = {
      seed: seeds,
      parts: fc.array(fc.nat(DENSE.length - 1), { minLength: 1, maxLength: 3 }),
      scores: fc.boolean(),
      precision: fc.constantFrom([Float32Array, 1], [Float32Array, 30], [Float64Array, 1], [Float64Array, 90]),
      columns: fc.constantFrom(1, 4, 7, 16),
      budget: fc.constantFrom(2, 5, 12),
      cap: fc.constantFrom(1, 3),
      algorithm: fc.constantFrom('auto', 'shortlist', 'onePass'),
    };
    const check = ({ seed, parts, scores, precision: [Floats, decades], columns, ...settings }) => {
      const stream = hardMatrix({ seed, Floats, decades, shape, columns, rows: 300 });
      const random = seeded(seed);
      const bonus = times(300, random);
      const objectives = parts.map((place) => objectiveFor(DENSE[place], stream, true));
      if (scores)
        objectives.splice(
          seed % 3,
          0,
          score((_, index) => bonus[index]),
        );
      // Each part is weighted to matter about as much as the others.
      const weightOf = (objective) => {
        const { value } = maximize(stream.items, { objective, budget: 1, algorithm: 'onePass' });
        return Math.min(random() / value, 1e40);
      };
      const objective = mix(objectives.map((objective) => ({ objective, weight: weightOf(objective) })));
      const options = { objective, epsilon: 0.3, effort: 0, ...settings };
      const [ts, wasm] = ENGINES.map((engine) => withoutEngine(maximize(stream.items, { ...options, engine })));
      expect(wasm).toEqual(ts);
    };
    forAll(4, arbitraries, check, shape.length);
  });
});

describe.each(ENGINES)('on %s', (engine) => {
  it('a score picks the highest, by item or by index', () => {
    const stars = [3, 9, 0, 7, 8];
    for (const of of [(item) => item, (_, index) => stars[index]]) {
      const result = maximize(stars, { objective: score(of), budget: 3, engine });
      expect(picksOf(result)).toEqual([
        [1, 1, 9],
        [4, 1, 8],
        [3, 1, 7],
      ]);
    }
  });

  it.each(some(MIXES.slice(1, 3)))('a matrix gives what its rows give, for $name', (one) => {
    const rows = itemsFor(one, 200, 3).map((row) => row.map(Math.fround));
    const options = { objective: one.objective, budget: 6, engine };
    const result = maximize(rows, options);
    expectSound(result, { items: rows, budget: 6, cap: 1, f: one.f });
    expect(picksOf(maximize(matrix(Float32Array.from(rows.flat()), 5), options))).toEqual(picksOf(result));
  });

  it('a matrix is checked by the strictest part', () => {
    const rows = matrix(Float32Array.of(1, 2, 3, 4, 5, -6), 2);
    const run = () => maximize(rows, { objective: mixOf(diversity(), features()), budget: 2, engine });
    expectRefusal(run, { code: 'item', position: 2, column: 1 }, /got -6/);
  });

  it('an item that one part refuses settles nothing for the others', () => {
    const maximizer = createMaximizer({ objective: mixOf(diversity(), first), budget: 2, engine });
    expectRefusal(() => maximizer.push([-1, 2, 3]), { code: 'item', position: 0 }, /the score must be .* got -1/);
    maximizer.push([4, 0]);
    expectClose(maximizer.result().value, 4 + Math.LN2);
  });

  it.skipIf(engine === 'wasm')('a callback that fails leaves the other parts as they were', () => {
    const rows = itemsFor(DENSE[0], 30, 2);
    const failure = new Error('not now');
    let fails = false;
    const add = () => {
      if (fails) throw failure;
    };
    const counting = custom({ init: () => ({}), gain: (_, row, count) => count * row[1], add, gamma: 1 });
    const options = { objective: mixOf(features(), counting), budget: 5, engine };
    const maximizer = fed(rows.slice(0, 10), options);
    fails = true;
    expect(thrownBy(() => maximizer.push([9, 9, 9, 9, 9]))).toBe(failure);
    fails = false;
    maximizer.pushAll(rows.slice(10));
    expect(picksOf(maximizer.result())).toEqual(picksOf(fed(rows, options).result()));
  });

  it('names keep their meaning in a mix, long after most have been forgotten', () => {
    const random = seeded(9);
    const numbered = times(4000, (at) => ({ targets: times(5 + (at >> 7), () => Math.floor(3e4 * random())) }));
    const named = numbered.map(({ targets }) => ({ targets: targets.map(String) }));
    const objective = mixOf(
      score((_, index) => index % 3),
      reach(),
    );
    const [expected, found] = [numbered, named].map((items) =>
      maximize(items, { objective, budget: 10, effort: 0, engine }),
    );
    expect(picksOf(found)).toEqual(picksOf(expected));
  });
});

it('a mix claims only what all its parts have', () => {
  const bent = custom({ init: () => ({}), gain: () => 1, add: () => {}, gamma: 0.4 });
  expect(mixOf(first, reach())).toMatchObject({ cap: 1, gamma: 1, concave: true, separable: false, callsBack: false });
  expect(mixOf(reach(), design())).toMatchObject({ cap: Infinity, gamma: null, concave: true, bestAlone: true });
  expect(mixOf(first, curves())).toMatchObject({ gamma: null, concave: false, bestAlone: false, separable: true });
  expect(mixOf(reach(), mixOf(first, bent))).toMatchObject({ cap: 1, gamma: 0.4, concave: false, callsBack: true });
  expect(mix([{ objective: reach() }, { objective: bent, weight: 0 }])).toMatchObject({ gamma: 1, callsBack: false });
});

it.each([
  [() => score(3), 'of', /a function/],
  [() => mix(features()), 'parts', /an array/],
  [() => mix([]), 'parts', /at least one weight above 0/],
  [() => mix([{ objective: first, weight: 0 }]), 'parts', /at least one weight above 0/],
  [() => mix([{ objective: first }, features()]), 'parts[1].objective', /got undefined/],
  [() => mix([{ objective: first, weight: -1 }]), 'parts[0].weight', /from 0 to 1e40, got -1/],
  [() => mix([{ objective: mix([{ objective: first, weight: 1e30 }]), weight: 1e30 }]), 'parts[0].weight', /inside/],
])('%s is refused', (make, option, message) => expectRefusal(make, { code: 'option', option }, message));

it('a snapshot is refused by a mix with other weights', () => {
  const optionsAt = (weight) => ({ objective: mix([{ objective: first, weight }]), budget: 1 });
  const resume = fed([[1]], optionsAt(1)).snapshot();
  expectRefusal(() => createMaximizer({ ...optionsAt(2), resume }), { code: 'snapshot', option: 'parts' }, /parts/);
});

describe('the model of a mix', () => {
  const rows = itemsFor(DENSE[0], 6, 4);
  const picksAt = (...steps) => steps.map(([place, count]) => ({ item: rows[place], count }));
  const roots = formulas.featuresValue();

  it('sums the ceilings of its parts, if all have one', () => {
    const bounded = [{ objective: features({ concave: 'saturate' }), weight: 2 }, { objective: design({ prior: 3 }) }];
    expect(modelOf(mix(bounded), rows).model.ceiling(4)).toBe(2 * 5 + 3 * 4);
    expect(modelOf(mix([...bounded, { objective: first }]), rows).model.ceiling).toBeUndefined();
  });

  it("reports each part's facts, and a note only once", () => {
    const { model, pool } = modelOf(mixOf(first, design(), design({ prior: 2 })), rows);
    const { facts, notes } = model.review({ pool, start: [], chosen: [{ numbers: pool[1], count: 2 }], value: 0 });
    expectClose(facts.variance, 5 - formulas.designValue()(picksAt([1, 2])));
    expectClose(facts.variance2, 10 - formulas.designValue({ prior: 2 })(picksAt([1, 2])));
    expect(notes.map(({ code }) => code)).toEqual(['design-needs-prior']);
  });

  /** Counts units, by a rough oracle that knows the exact gains too. */
  function countingPart(seen) {
    const oracle = {
      createState: () => null,
      gain: (_state, _place, _held, count) => 1.5 * count,
      add: () => {},
      *exactGains(steps) {
        yield;
        return steps.map(({ count }) => count);
      },
    };
    const model = (_, all) => ({
      ...first.createEncoder().model(),
      review: ({ value }) => ({ facts: { rows: all.length, value } }),
      *createOracle({ pool }) {
        yield;
        seen.push(pool.map(([number]) => number));
        return oracle;
      },
    });
    return { ...first, needsAll: true, createEncoder: () => ({ ...first.createEncoder(), model }) };
  }

  it('gives a part that needs all items its own numbers, and sums oracles on top of the start', () => {
    const seen = [];
    const objective = mix([
      { objective: features(), weight: 2 },
      { objective: countingPart(seen), weight: 10 },
    ]);
    expect(objective.needsAll).toBe(true);
    const { model, pool } = modelOf(objective, rows);
    const start = [{ numbers: pool[5], count: 2 }];
    const oracle = complete(model.createOracle({ pool, start, expected: 2, effort: 1, engine: 'ts' }));
    const rises = [roots(picksAt([5, 2], [0, 3])) - roots(picksAt([5, 2]))];
    rises.push(roots(picksAt([5, 2], [0, 3], [1, 1])) - roots(picksAt([5, 2], [0, 3])));

    const state = oracle.createState();
    oracle.add(state, 0, 0, 3);
    expectClose(oracle.gain(state, 1, 0, 1), 2 * rises[1] + 15);
    const exact = complete(
      oracle.exactGains([
        { place: 0, count: 3 },
        { place: 1, count: 1 },
      ]),
    );
    expectClose(exact[0], 2 * rises[0] + 30);
    expectClose(exact[1], 2 * rises[1] + 10);
    expect(seen).toEqual([rows.map(([number]) => number)]);
    const { facts } = model.review({ pool, start, chosen: [{ numbers: pool[2], count: 3 }], value: 0 });
    expect(facts).toEqual({ rows: 6, value: 3 * rows[2][0] });
  });
});
