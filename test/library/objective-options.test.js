import { curves, design, features, matrix, maximize, mix, reach } from 'allot';
import { expect, it } from 'vitest';
import { ENGINES, expectRefusal, thrownBy } from '../support/expectations.js';

it.each([
  [reach({ atleast: 2, weights: [1] }), ['atleast'], /reads weights, atLeast$/],
  [features({ kernel: 'rbf', concave: 'sqrt', unset: undefined }), ['kernel'], /reads concave, vector$/],
  [design({ priors: 3, noise: 2 }), ['priors'], /reads criterion, prior, noise, vector$/],
  [curves({ shape: 2 }), ['shape'], /reads no options$/],
  [mix([{ objective: mix([{ objective: reach({ cap: 1 }) }]), wieght: 2 }]), ['wieght', 'cap'], /objective, weight$/],
])('$name notes the options that it does not read', ({ notes }, options, message) => {
  expect(notes).toMatchObject(options.map((option) => ({ code: 'unknown-option', option })));
  expect(notes[0].message).toMatch(message);
});

it.each(ENGINES)('features points to facility for signed rows only, on %s', (engine) => {
  const run = (rows) => () => maximize(rows, { objective: features(), budget: 1, engine });
  for (const rows of [
    [
      [1, 2],
      [3, -4],
    ],
    matrix(Float32Array.of(1, 2, 3, -4), 2),
  ]) {
    expectRefusal(run(rows), { code: 'item', position: 1, column: 1 }, /got -4; .*use facility$/);
  }
  expect(thrownBy(run([[1, Number.NaN]])).message).toMatch(/got NaN$/);
  const overflowing = { indices: [1, 1], values: [1e100, 1e100] };
  expectRefusal(run([[1, 2], overflowing]), { code: 'item', position: 1, column: 1 }, /got 2e\+100/);
});
