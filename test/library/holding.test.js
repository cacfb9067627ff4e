// `diversity` on wide rows holds them until there are too many, and then sends them through the ladder after all.

import { diversity, maximize } from 'allot';
import { expect, it } from 'vitest';
import { expectSound, fed, NEARLY } from '../support/expectations.js';
import { diversityValue } from '../support/formulas.js';
import { seeded, times } from '../support/random.js';

const random = seeded(5);
const rows = times(120, () => times(256, (at) => random() - (at % 7) / 10));
/** It holds 40 items. */
const options = { objective: diversity(), budget: 4, effort: 0.01 };
const outcomeOf = ({ allocation, value, upperBound }) => ({ allocation, value, upperBound });
const unbroken = fed(rows, options).result();

it('starts the ladder only once the limit is passed, and then lets items go', () => {
  const [held, streamed] = [40, 41].map((count) => fed(rows.slice(0, count), options).progress());
  expect(held).toMatchObject({ items: 40, retained: 40, rungs: [] });
  expect([streamed.items, streamed.rungs.length > 0, streamed.retained < 41]).toEqual([41, true, true]);
});

it('gives a sound result with a true bound', () => {
  expectSound(unbroken, { items: rows, budget: 4, cap: 1, f: diversityValue() });
  expect(unbroken.upperBound).toBeGreaterThanOrEqual(maximize(rows, { ...options, effort: 1 }).value * NEARLY);
});

it.each([1, 40, 41, 90])('resumes exactly after %i items', (cut) => {
  const resume = fed(rows.slice(0, cut), options).snapshot();
  expect(outcomeOf(fed(rows.slice(cut), { ...options, resume }).result())).toEqual(outcomeOf(unbroken));
});
