import {
  createMaximizer,
  curves,
  custom,
  design,
  diversity,
  facility,
  features,
  fromValue,
  matrix,
  maximize,
  maximizeAsync,
  merge,
  reach,
  twoPass,
} from 'allot';
import { describe, expect, it } from 'vitest';
import { ALGORITHMS, ENGINES, expectRefusal, fed, thrownBy } from '../support/expectations.js';

const rows = [
  [4, 0],
  [3, 0],
  [0, 1],
];
const valid = { objective: features(), budget: 2 };
const noop = () => {};

describe('a bad option is refused by name', () => {
  const BAD = {
    budget: [-1, 2.5, Number.NaN, Infinity, 1e12 + 1, '3', undefined, 3n],
    cap: [-1, 1.5, Number.NaN, '2', null],
    epsilon: [0, 1, -0.1, 2, Number.NaN, '0.1'],
    gamma: [0, -1, 1.01, Number.NaN, '1'],
    algorithm: ['fastest', 1],
    engine: ['gpu'],
    objective: [undefined, features, 'features', {}],
  };
  const cases = Object.entries(BAD).flatMap(([option, values]) => values.map((value) => [option, value]));

  it.each(cases)('%s: %s', async (option, value) => {
    const options = { ...valid, [option]: value };
    const fields = { name: 'AllotError', code: 'option', option };
    for (const call of [() => maximize(rows, options), () => createMaximizer(options), () => merge([], options)]) {
      expectRefusal(call, fields, new RegExp(`^${option} must be .+, got .+`));
    }
    await expect(maximizeAsync(rows, options)).rejects.toMatchObject(fields);
  });

  it.each([
    ['concave', () => features({ concave: 'square' })],
    ['vector', () => features({ vector: 'embedding' })],
    ['similarity', () => facility({ reference: rows, similarity: 'dot' })],
    ['weights', () => facility({ reference: [[1], [2]], weights: [1] })],
    ['weights', () => facility({ reference: [[1]], weights: () => 1 })],
    ['weights', () => facility({ weights: [1, -1] })],
    ['reference', () => facility({ reference: [] })],
    ['reference', () => facility({ reference: [[1, 2], [1]] })],
    ['reference', () => facility({ reference: [[1, Number.NaN]] })],
    ['bandwidth', () => facility({ reference: rows, similarity: 'rbf', bandwidth: 0 })],
    ['kernel', () => diversity({ kernel: 'poly' })],
    ['noise', () => diversity({ noise: 0 })],
    ['noise', () => design({ noise: -1 })],
    ['prior', () => design({ prior: Infinity })],
    ['weights', () => reach({ weights: { a: -1 } })],
    ['weights', () => reach({ weights: 3 })],
    ['add', () => custom({ init: noop, gain: noop })],
    ['gamma', () => custom({ init: noop, gain: noop, add: noop, gamma: 2 })],
    ['f', () => fromValue(3)],
    ['data', () => matrix([1, 2], 2)],
    ['data', () => matrix(new Int32Array(4), 2)],
    ['columns', () => matrix(new Float32Array(4), 3)],
    ['columns', () => matrix(new Float32Array(4), 0)],
    ['options', () => maximize(rows)],
    ['items', () => maximize(undefined, valid)],
    ['items', () => maximize(new ReadableStream(), valid)],
    ['algorithm', () => createMaximizer({ ...valid, algorithm: 'twoPass' })],
    ['shard', () => createMaximizer({ ...valid, shard: 3 })],
    ['snapshots', () => merge(fed(rows, valid).snapshot(), valid)],
  ])('%s in %s', (option, call) => {
    expectRefusal(call, { code: 'option', option }, option);
  });

  it('an epsilon that needs too many rungs, with advice that works', () => {
    for (const algorithm of ['auto', 'onePass']) {
      const options = { ...valid, budget: 1000, algorithm };
      const call = () => maximize(rows, { ...options, epsilon: 1e-9 });
      expectRefusal(call, { code: 'option', option: 'epsilon' }, /limit of \d+ rungs/);
      const epsilon = Number(/at least (\S+)/.exec(thrownBy(call).message)[1]);
      expect(maximize(rows, { ...options, epsilon }).value).toBeGreaterThan(2);
    }
  });

  it('resume, where it would be dropped and the items before it lost', async () => {
    const options = { ...valid, resume: fed(rows, valid).snapshot() };
    expectRefusal(() => maximize([], options), { code: 'option', option: 'resume' }, /createMaximizer/);
    await expect(maximizeAsync([], options)).rejects.toMatchObject({ code: 'option', option: 'resume' });
  });
});

describe('twoPass', () => {
  it('takes what can be read twice', () => {
    const sources = [rows, new Set(rows), matrix(Float64Array.from(rows.flat()), 2), () => rows.values()];
    const { value } = twoPass(rows, valid);
    expect(value).toBeGreaterThanOrEqual(2);
    for (const source of sources) expect(twoPass(source, valid).value).toBe(value);
  });

  it('refuses a one-shot iterator before reading it', () => {
    const iterator = rows.values();
    expectRefusal(() => twoPass(iterator, valid), { code: 'option', option: 'items' }, /twice/);
    expect([...iterator]).toEqual(rows);
  });

  it('refuses a function whose second pass differs in length', () => {
    const iterator = rows.values();
    expectRefusal(
      () => twoPass(() => iterator, valid),
      { code: 'option', option: 'items' },
      /3 items .* 0 in the second/,
    );
  });
});

describe.each(ENGINES)('an empty result on %s', (engine) => {
  it.each([
    ['budget 0', rows, { budget: 0 }],
    ['no items', [], {}],
    ['a matrix with no rows', matrix(new Float32Array(0), 3), {}],
    ['cap 0', rows, { cap: 0 }],
    ['a cap function that gives 0', rows, { cap: () => 0 }],
    [
      'zero vectors',
      [
        [0, 0],
        [0, 0],
      ],
      {},
    ],
    ['no targets', [{ targets: [] }, { targets: ['a'], probabilities: [0] }], { objective: reach() }],
    ['flat curves', [{ values: [] }, { values: [0, 0] }, { max: 0, half: 1 }], { objective: curves(), gamma: 1 }],
    ['a constant function', rows, { objective: fromValue(() => 7, { gamma: 1 }) }],
  ])('%s', (_, items, options) => {
    for (const algorithm of ALGORITHMS) {
      expect(maximize(items, { ...valid, ...options, algorithm, engine })).toMatchObject({
        allocation: [],
        value: 0,
        used: 0,
        upperBound: algorithm === 'shortlist' ? null : 0,
        stats: { items: [...items].length, engine },
      });
    }
  });
});
