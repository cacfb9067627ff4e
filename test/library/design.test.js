import { design, diversity, maximize } from 'allot';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ENGINES, expectClose, expectRefusal } from '../support/expectations.js';
import { designValue } from '../support/formulas.js';
import { modelOf } from '../support/models.js';
import { below, forAll, seeded, seeds, times } from '../support/random.js';

const quadratic = (x) => [1, x, x * x];

/** `counts` and `startCounts` go by row. */
function reviewOf(options, rows, counts, startCounts = [], value = 0) {
  const { model, pool } = modelOf(design(options), rows);
  const unitsOf = (list) => list.map((count, row) => ({ numbers: pool[row], count })).filter(({ count }) => count > 0);
  return model.review({ pool, chosen: unitsOf(counts), start: unitsOf(startCounts), value });
}

describe.each(ENGINES)("on %s, criterion 'D'", (engine) => {
  it('gives a quadratic equal runs at the ends and the middle, as the textbooks do', () => {
    const options = { criterion: 'D', prior: 1000, noise: 0.5 };
    const levels = [-1, -0.5, 0, 0.5, 1];
    const { allocation, value } = maximize(levels.map(quadratic), { objective: design(options), budget: 30, engine });
    expect(Object.fromEntries(allocation.map(({ item, count }) => [item[1], count]))).toEqual({
      '-1': 10,
      0: 10,
      1: 10,
    });
    expectClose(value, designValue(options)(allocation));
  });
});

it('refuses an unknown criterion, and keeps the default out of snapshots', () => {
  expectRefusal(() => design({ criterion: 'E' }), { code: 'option', option: 'criterion' }, /'A', 'D'/);
  expectRefusal(() => design({ criterion: 'D', prior: 1e30, noise: 1e-30 }), { option: 'prior' }, /factor of 1e40/);
  expect(design({ criterion: 'A' }).settings()).toEqual({ prior: 1, noise: 1 });
});

describe('the variance that remains', () => {
  it('is the trace of the posterior covariance, and the ceiling is above what it fell by', () => {
    const sizes = { width: fc.integer({ min: 1, max: 7 }), length: fc.integer({ min: 1, max: 9 }) };
    forAll(
      60,
      { seed: seeds, ...sizes, criterion: fc.constantFrom('A', 'D') },
      ({ seed, width, length, criterion }) => {
        const random = seeded(seed);
        const rows = times(length, () => times(width, () => 4 * random() - 2));
        const [counts, startCounts] = [4, 2].map((most) => times(length, () => below(random, most)));
        const options = { prior: 0.1 + 9 * random(), noise: 0.1 + random() };
        const fall = designValue(options)(rows.map((item, row) => ({ item, count: counts[row] + startCounts[row] })));
        const { facts } = reviewOf({ ...options, criterion }, rows, counts, startCounts);
        expectClose(facts.variance, options.prior * width - fall);
        const units = [...counts, ...startCounts].reduce((sum, count) => sum + count);
        expect(modelOf(design(options), rows).model.ceiling(units) + 1e-12).toBeGreaterThanOrEqual(fall);
      },
    );
  });

  it('keeps its digits under a vague prior', () => {
    // XᵀX is 4·I.
    const rows = [
      [1, 1],
      [1, -1],
    ];
    expectClose(reviewOf({ prior: 1e30 }, rows, [2, 2]).facts.variance, 0.5);
  });

  it('comes from the value where the design is too large to factor, or is left out', () => {
    const rows = times(700, (row) => times(700, (column) => Number(row === column)));
    const counts = rows.map(() => 1);
    expect(reviewOf({}, rows, counts, [], 350)).toEqual({ notes: [], facts: { variance: 350 } });
    expect(reviewOf({ criterion: 'D' }, rows, counts)).toEqual({ notes: [] });
  });
});

describe('a note says', () => {
  const levels = [0, 0.5, 1].map(quadratic);

  it('when the runs need the prior, and the candidates would not', () => {
    const [note] = reviewOf({}, levels, [3, 0, 3]).notes;
    expect(note).toMatchObject({ code: 'design-needs-prior', option: 'prior', shortfall: 1 });
    expect(note.message).toMatch(/only 2 of the model's 3/);
    expect(reviewOf({}, levels, [1, 0, 1]).notes).toMatchObject([{ option: 'budget' }]);
  });

  it('nothing when the start supplies what is missing, whatever the units of the regressors', () => {
    for (const scale of [1e-9, 1, 1e9]) {
      const scaled = [0, 0.5, 1].map((x) => quadratic(scale * x));
      expect(reviewOf({}, scaled, [3, 0, 3], [0, 1]).notes.filter(({ code }) => code !== 'lost-digits')).toEqual([]);
    }
  });

  it('when no design could do without it', () => {
    const random = seeded(3);
    const shares = times(200, () => [random() / 2, random() / 2]);
    const collinear = shares.map(([first, second]) => Float32Array.of(1, first, second, 1 - first - second));
    for (const [rows, message] of [
      [collinear, /only 3 of the model's 4/],
      [levels.slice(1), /at most 2 of the model's 3/],
    ]) {
      const { notes } = reviewOf(
        {},
        rows,
        times(Math.min(rows.length, 9), () => 1),
      );
      expect(notes).toMatchObject([
        { code: 'candidates-cannot-fit', shortfall: 1, message: expect.stringMatching(message) },
      ]);
    }
  });

  it('the rank that the rows were built with', () => {
    forAll(40, { seed: seeds, width: fc.integer({ min: 2, max: 12 }) }, ({ seed, width }) => {
      const random = seeded(seed);
      const rank = 1 + below(random, width);
      const basis = times(rank, () => times(width, () => random() - 0.5));
      const rows = times(30, () => {
        const shares = times(rank, () => random() - 0.5);
        return times(width, (column) => shares.reduce((sum, share, at) => sum + share * basis[at][column], 0));
      });
      const { notes } = reviewOf(
        {},
        rows,
        rows.map(() => 1),
      );
      expect(notes[0]?.shortfall ?? 0).toBe(width - rank);
    });
  });
});

it.each([
  ['design', design()],
  ['linear diversity', diversity({ kernel: 'linear' })],
])('%s says when its vectors are too large for its gains to keep their digits', (_, objective) => {
  const codesAt = (size) =>
    maximize(
      [
        [size, 1],
        [1, size],
      ],
      { objective, budget: 2 },
    ).notes.map(({ code }) => code);
  expect(codesAt(1e8)).toContain('lost-digits');
  expect(codesAt(1e3)).not.toContain('lost-digits');
});
