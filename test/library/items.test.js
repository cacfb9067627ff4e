import { createMaximizer, curves, design, diversity, facility, features, matrix, maximize, reach } from 'allot';
import { describe, expect, it } from 'vitest';
import { ENGINES, expectRefusal, fed, PUSHED, thrownBy } from '../support/expectations.js';
import { CURVES, DENSE, itemsFor, KEYED } from '../support/objectives.js';
import { seeded, times } from '../support/random.js';
import { some } from '../support/tiers.js';

const [dense] = DENSE;
const [edges] = KEYED;
const sparse = KEYED.at(-1);
const [hills] = CURVES;
const withEntry = (entry) => [1, 1, 1, entry, 1];
const reference = [[1, 2, 3, 4, 5]];

/** What is wrong, the objective, where good items come from, the bad item, its column, and the message. */
const BAD_ITEMS = [
  ['a NaN feature', features(), dense, withEntry(Number.NaN), 3, /column 3.*NaN/],
  ['a negative feature', features(), dense, withEntry(-1), 3, /column 3.*-1/],
  ['a feature as text', features(), dense, withEntry('1'), 3, /column 3.*"1"/],
  ['a short vector', features(), dense, [1, 2], undefined, /length must be 5, got 2/],
  ['a record for a vector', features(), dense, { id: 1 }, undefined, /vector option/],
  ['null for a vector', diversity(), dense, null, undefined, /vector/],
  ['an infinite entry', design(), dense, withEntry(-Infinity), 3, /column 3.*Infinity/],
  ['an entry past the limit', diversity(), dense, withEntry(1e101), 3, /column 3.*1e100/],
  ['a vector longer than the reference', facility({ reference }), dense, times(6, () => 1), undefined, /5, got 6/],
  ['a negative similarity', facility({ similarity: 'precomputed' }), dense, withEntry(-0.5), 3, /column 3/],
  ['a negative sparse value', features(), sparse, { indices: [2, 7], values: [1, -1] }, 7, /column 7/],
  ['a fractional index', features(), sparse, { indices: [0.5], values: [1] }, undefined, /indices\[0\]/],
  ['fewer values than indices', features(), sparse, { indices: [0, 1], values: [1] }, undefined, /values/],
  ['an index past a dense width', features(), dense, { indices: [5], values: [1] }, undefined, /0 to 4/],
  ['a probability above 1', reach(), edges, { targets: ['new', 1], probabilities: [1, 1.5] }, 1, /probabilities\[1\]/],
  ['a NaN probability', reach(), edges, { targets: [1], probabilities: [Number.NaN] }, 0, /from 0 to 1/],
  ['too few probabilities', reach(), edges, { targets: [1, 2], probabilities: [1] }, undefined, /each target/],
  ['text for targets', reach(), edges, { targets: 'ab' }, undefined, /targets/],
  ['an object as a target', reach(), edges, { targets: [1, {}] }, 1, /targets\[1\]/],
  ['a negative weight', reach({ weights: (target) => 50 - target }), edges, { targets: [99] }, 0, /weight/],
  [
    'falling points',
    curves(),
    hills,
    {
      points: [
        [1, 3],
        [4, 2],
      ],
    },
    1,
    /points\[1\]\[1\].*fall/,
  ],
  [
    'points out of order',
    curves(),
    hills,
    {
      points: [
        [4, 1],
        [4, 2],
      ],
    },
    1,
    /points\[1\]\[0\].*above 4/,
  ],
  [
    'points with a baseline',
    curves(),
    hills,
    {
      points: [
        [0, 5],
        [4, 9],
      ],
    },
    0,
    /starts at \(0, 0\)/,
  ],
  ['a falling table', curves(), hills, { values: [1, 3, 2] }, 2, /values\[2\].*fall/],
  ['half at 0', curves(), hills, { max: 1, half: 0 }, undefined, /half/],
  ['a negative max', curves(), hills, { max: -1, half: 1 }, undefined, /max/],
  ['a NaN shape', curves(), hills, { max: 1, half: 1, shape: Number.NaN }, undefined, /shape/],
];

describe.each(ENGINES)('on %s', (engine) => {
  it.each(some(BAD_ITEMS))(
    '%s is refused by position, and changes nothing',
    (_, objective, source, bad, column, message) => {
      const good = itemsFor(source, 40, 6);
      const mixed = good.toSpliced(25, 0, bad);
      for (const algorithm of ['auto', 'onePass']) {
        const options = { objective, budget: 4, algorithm, engine };
        const fields = { code: 'item', position: 25, column };
        expectRefusal(() => maximize(mixed, options), fields, /^item 25: /);

        const maximizer = createMaximizer(options);
        expectRefusal(() => maximizer.pushAll(mixed), fields, message);
        const before = maximizer.snapshot();
        expectRefusal(() => maximizer.push(bad), fields, message);
        expect(maximizer.snapshot()).toBe(before);
        maximizer.pushAll(good.slice(25));
        expect(maximizer.result()).toEqual(maximize(good, options));
      }
    },
  );

  it('lets no refused first item settle the width', () => {
    const maximizer = createMaximizer({ objective: features(), budget: 1, engine });
    expectRefusal(() => maximizer.push([1, 2, -3]), { position: 0, column: 2 }, /-3/);
    maximizer.push([9]);
    expect(maximizer.result()).toMatchObject({ value: 3, stats: { items: 1 } });
  });

  it.each([-1, 0.5, Number.NaN, undefined])('refuses the item for which the cap function gives %s', (given) => {
    const options = { objective: features(), budget: 2, cap: ([size]) => (size === 2 ? given : 1), engine };
    expectRefusal(() => maximize([[1], [2]], options), { code: 'item', option: 'cap', position: 1 }, /item 1: cap/);
  });

  it.each(['cap', 'vector', 'weights'])('passes on what a %s function throws, and goes on', (option) => {
    const failure = new RangeError('not mine');
    const fussy = (answer) => (given) => {
      if (given === 'bad') throw failure;
      return answer;
    };
    const [options, itemOf] = {
      cap: [{ objective: features({ vector: () => [1] }), cap: fussy(1) }, (name) => name],
      vector: [{ objective: features({ vector: fussy([1]) }) }, (name) => name],
      weights: [{ objective: reach({ weights: fussy(1) }) }, (name) => ({ targets: [name] })],
    }[option];
    const maximizer = createMaximizer({ ...options, budget: 5, engine });
    expect(thrownBy(() => maximizer.pushAll(['a', 'bad', 'b'].map(itemOf)))).toBe(failure);
    maximizer.push(itemOf('c'));
    expect(maximizer.result().allocation.map(({ item }) => item)).toEqual(['a', 'c'].map(itemOf));
  });

  describe.each([Float32Array, Float64Array])('in a long matrix of $name', (Floats) => {
    const [rows, columns] = [700, 7];
    const clean = Floats.from({ length: rows * columns }, seeded(1));

    // By then nearly every row is screened out, and must be checked all the same.
    it.each(some(DENSE.filter(({ options }) => !options.reference)))('$name finds a bad entry in any column', (one) => {
      const signed = one.make !== features && one.make !== facility;
      const bad = [Number.NaN, Infinity, -Infinity, 1e101, -1e101, ...(signed ? [] : [-1e-40])];
      for (const algorithm of ['auto', 'shortlist']) {
        const options = { objective: one.objective, budget: 3, algorithm, engine };
        const maximizer = fed(matrix(clean, columns), options);
        for (const [turn, entry] of bad.entries()) {
          for (let column = 0; column < columns; column++) {
            const data = new Floats(3 * columns);
            data[columns + column] = entry;
            const position = rows + turn * columns + column + 1;
            expectRefusal(() => maximizer.pushAll(matrix(data, columns)), { code: 'item', position, column }, /column/);
          }
        }
        // The row of zeros before each bad row was taken.
        const taken = new Floats(clean.length + bad.length * columns * columns);
        taken.set(clean);
        expect(maximizer.result().value).toBe(maximize(matrix(taken, columns), options).value);
      }
    });

    it.each(PUSHED)('%s takes a negative zero, and refuses another width', (algorithm) => {
      const maximizer = fed(matrix(clean, columns), { objective: features(), budget: 3, algorithm, engine });
      maximizer.pushAll(matrix(new Floats(2 * columns).fill(-0), columns));
      expectRefusal(
        () => maximizer.pushAll(matrix(new Floats(16), 8)),
        { code: 'item', position: rows + 2 },
        /7, got 8/,
      );
    });
  });
});
