import {
  createMaximizer,
  design,
  diversity,
  facility,
  features,
  fromValue,
  matrix,
  maximize,
  merge,
  reach,
} from 'allot';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ENGINES, expectRefusal, fed, PUSHED, withoutEngine } from '../support/expectations.js';
import { DENSE, itemsFor, OBJECTIVES } from '../support/objectives.js';
import { below, forAll, seeded, seeds, times } from '../support/random.js';
import { some } from '../support/tiers.js';

const ROUTES = ENGINES.flatMap((from) => ENGINES.map((to) => [from, to]));

describe.each(OBJECTIVES)('$name', (one) => {
  it.each(some(ROUTES))('resumed from %s on %s equals the unbroken run, for every algorithm', (from, to) => {
    const check = ({ seed }) => {
      const random = seeded(seed);
      const items = itemsFor(one, 60, seed);
      for (const algorithm of PUSHED) {
        const options = { objective: one.objective, budget: 1 + below(random, 8), cap: 3, epsilon: 0.4, algorithm };
        const cuts = times(2, () => below(random, 61)).sort((low, high) => low - high);
        const first = fed(items.slice(0, cuts[0]), { ...options, engine: from });
        const second = fed(items.slice(...cuts), { ...options, engine: to, resume: first.snapshot() });
        const third = fed(items.slice(cuts[1]), { ...options, engine: from, resume: second.snapshot() });
        const unbroken = fed(items, { ...options, engine: to });
        expect(withoutEngine(third.result())).toEqual(withoutEngine(unbroken.result()));
        expect(third.snapshot()).toBe(unbroken.snapshot());
      }
    };
    forAll(1, { seed: seeds }, check, from.length + 10 * to.length);
  });
});

describe.each(ENGINES)('on %s', (engine) => {
  const rows = itemsFor(DENSE[0], 50, 4);
  const options = { objective: features(), budget: 4, engine };

  it('may be resumed before every item of a rising stream, the first included', () => {
    const items = rows.map((row, at) => row.map((entry) => entry * 1.2 ** at));
    for (const algorithm of PUSHED) {
      const settings = { ...options, algorithm, cap: (row) => (row[0] > 0 ? Infinity : 0) };
      let maximizer = createMaximizer(settings);
      for (const item of items) maximizer = fed([item], { ...settings, resume: maximizer.snapshot() });
      expect(maximizer.result()).toEqual(maximize(items, settings));
    }
  });

  it.each(some(DENSE))('resumes a long matrix for $name, and keeps its rows as Float32Array', (one) => {
    const data = Float32Array.from(itemsFor(one, 1200, 8).flat());
    const settings = { ...options, objective: one.objective, budget: 12, cap: 2 };
    const resume = fed(matrix(data.subarray(0, 2500), 5), settings).snapshot();
    const resumed = fed(matrix(data.subarray(2500), 5), { ...settings, resume });
    expect(resumed.result()).toStrictEqual(maximize(matrix(data, 5), settings));
  });

  it('remembers the width of the vectors', () => {
    const resumed = createMaximizer({ ...options, resume: fed([[0, 0, 0]], options).snapshot() });
    expectRefusal(() => resumed.push([1, 2]), { code: 'item', position: 1 }, /3, got 2/);
  });
});

describe('items in a snapshot', () => {
  const options = { objective: fromValue((picks) => picks.length), budget: 1 };
  const throughSnapshot = (item) => {
    // Storage may well be UTF-8.
    const resume = Buffer.from(fed([item], options).snapshot()).toString();
    return createMaximizer({ ...options, resume }).result().allocation[0].item;
  };

  it('come back as they went in', () => {
    const kinds = {
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withTypedArray: true,
      withUnicodeString: true,
    };
    forAll(200, { item: fc.anything({ ...kinds, maxDepth: 3 }) }, ({ item }) =>
      expect(throughSnapshot(item)).toStrictEqual(item),
    );
  });

  it('keep what JSON would lose or mistake', () => {
    const item = {
      numbers: [-0, Number.NaN, -Infinity, 5e-324, 0.1 + 0.2],
      view: new Float32Array([1, 0.1, -0, 4]).subarray(1, 3),
      long: Float64Array.from({ length: 40_000 }, seeded(1)),
      wide: BigInt64Array.of(-(2n ** 63n)),
      lookalike: { $: 'Float32Array', value: 'AAAA' },
      parsed: JSON.parse('{"__proto__": {"x": 1}}'),
      text: '\ud800 "\u2028 007',
      missing: undefined,
    };
    expect(throughSnapshot(item)).toStrictEqual(item);
  });

  const circle = {};
  circle.self = circle;
  it.each([
    ['a function', { call() {} }],
    ['a symbol', Symbol('s')],
    ['an instance of URL', [new URL('file:///rows')]],
    ['an object that contains itself', circle],
  ])('cannot be %s, and the run goes on', (what, item) => {
    const maximizer = fed([item], options);
    expectRefusal(() => maximizer.snapshot(), { code: 'snapshot', position: 0 }, what);
    maximizer.push('next');
    expect(maximizer.result()).toMatchObject({ value: 1, stats: { items: 2 } });
  });
});

describe('a snapshot', () => {
  const rows = itemsFor(DENSE[0], 30, 4);
  const options = { objective: features(), budget: 3 };
  const snapshot = fed(rows, options).snapshot();
  const resumeWith = (resume, settings = options) => createMaximizer({ ...settings, resume });

  it('is refused if any part is cut, changed, added or swapped', () => {
    const place = fc.oneof(fc.nat(80), fc.noBias(fc.nat(snapshot.length - 1)));
    const damage = {
      at: place,
      cut: fc.oneof(fc.nat(3), fc.nat(snapshot.length)),
      added: fc.stringMatching(/^[0-9a-z"{}[\],.:é-]{0,3}$/),
    };
    forAll(1500, damage, ({ at, cut, added }) => {
      const damaged = snapshot.slice(0, at) + added + snapshot.slice(at + cut);
      fc.pre(damaged !== snapshot);
      expectRefusal(() => resumeWith(damaged), { code: 'snapshot' }, /damaged|newer/);
      expectRefusal(() => merge([snapshot, damaged], options), { code: 'snapshot' }, /^snapshot 1 /);
    });
  });

  it.each([null, 7, {}, '', '{}', 'id,p0\n'])('cannot be %j', (resume) => {
    expectRefusal(() => resumeWith(resume), { code: 'snapshot' }, /snapshot/);
  });

  it('of a newer format is refused with the advice to upgrade', () => {
    const newer = JSON.stringify({ ...JSON.parse(snapshot), version: 99 });
    expectRefusal(() => resumeWith(newer), { code: 'snapshot' }, /version 99.*upgrade/);
  });

  it('survives a byte-order mark, a line end and pretty-printing', () => {
    for (const text of [`\uFEFF${snapshot}\r\n`, JSON.stringify(JSON.parse(snapshot), null, 2)]) {
      expect(resumeWith(text).result()).toEqual(maximize(rows, options));
    }
  });

  const rbf = (bandwidth) => ({ objective: diversity({ kernel: 'rbf', bandwidth }) });
  it.each([
    ['budget', {}, { budget: 4 }],
    ['cap', {}, { cap: 2 }],
    ['cap', {}, { cap: () => 1 }],
    ['epsilon', {}, { epsilon: 0.2 }],
    ['gamma', {}, { gamma: 0.5 }],
    ['algorithm', {}, { algorithm: 'onePass' }],
    ['objective', {}, { objective: diversity() }],
    ['concave', {}, { objective: features({ concave: 'log1p' }) }],
    ['kernel', { objective: diversity() }, rbf(1)],
    ['bandwidth', rbf(1), rbf(2)],
    ['noise', { objective: diversity() }, { objective: diversity({ noise: 2 }) }],
    ['prior', { objective: design() }, { objective: design({ prior: 2 }) }],
    [
      'reference',
      { objective: facility({ reference: rows.slice(1) }) },
      { objective: facility({ reference: rows.slice(0, -1) }) },
    ],
    ['weights', { objective: reach({ weights: [1] }) }, { objective: reach({ weights: [2] }) }],
  ])('is refused with another %s', (option, then, now) => {
    const stored = fed(option === 'weights' ? [] : rows, { ...options, ...then }).snapshot();
    const settings = { ...options, ...now };
    for (const call of [() => resumeWith(stored, settings), () => merge([stored], settings)]) {
      expectRefusal(call, { code: 'snapshot', option }, `was made with ${option} `);
    }
  });

  it('is taken with the same options spelled out', () => {
    const spelled = {
      objective: features({ concave: 'sqrt' }),
      budget: 3,
      cap: 1,
      epsilon: 0.1,
      gamma: 1,
      algorithm: 'auto',
    };
    expect(resumeWith(snapshot, spelled).result()).toEqual(maximize(rows, options));
  });

  it('is refused when a callback gives other gains than it did', () => {
    const scaled = (factor) => ({ objective: fromValue((picks) => factor * picks.length), budget: 2 });
    const stored = fed(['a', 'b'], scaled(1)).snapshot();
    expectRefusal(() => resumeWith(stored, scaled(2)), { code: 'snapshot' }, /another objective/);
  });

  it.each([
    ['design', (vector) => design({ vector })],
    ['design D', (vector) => design({ vector, criterion: 'D' })],
    ['linear diversity', (vector) => diversity({ vector, kernel: 'linear' })],
  ])('is taken for %s on columns in the millions, and refused for other columns', (_, objectiveOf) => {
    const item = (random) => [1, 1e7 * random(), 1e7 * random(), 20 + 50 * random()];
    const unscaled = { objective: objectiveOf((row) => row), budget: 12, effort: 0.001 };
    for (let seed = 0; seed < 4; seed++) {
      const unbroken = fed(itemsFor({ item }, 60, seed), unscaled);
      const stored = unbroken.snapshot();
      expect(resumeWith(stored, unscaled).result()).toEqual(unbroken.result());
      const other = { ...unscaled, objective: objectiveOf((row) => row.map((entry) => 1e-7 * entry)) };
      expectRefusal(() => resumeWith(stored, other), { code: 'snapshot' }, /another objective/);
    }
  });
});
