// An abort costs the caller time at most: what was taken stays, and a stopped search still keeps every limit.

import { createMaximizer, features, matrix, maximize, mergeAsync } from 'allot';
import { expect, it } from 'vitest';
import { expectRefusal, expectSound, fed, NEARLY } from '../support/expectations.js';
import { featuresValue, sum } from '../support/formulas.js';
import { digits } from '../support/samples.js';

const rows = digits.slice(0, 500);
const options = {
  objective: features(),
  budget: 20,
  min: (_, index) => Number(index === 499),
  groups: { of: (_, index) => index % 2, min: { 0: 12 } },
};
const best = maximize(rows, options);
const codesOf = ({ notes }) => notes.map(({ code }) => code);

function expectStopped(result) {
  expectSound(result, { items: rows, budget: 20, cap: 1, f: featuresValue() });
  expect(codesOf(result)).toContain('stopped');
  expect(result.allocation.map(({ index }) => index)).toContain(499);
  expect(sum(result.allocation, ({ index }) => 1 - (index % 2))).toBeGreaterThanOrEqual(12);
  if (result.upperBound !== null) expect(result.upperBound).toBeGreaterThanOrEqual(best.value * NEARLY);
}

it('resultAsync gives what result gives, also after an abort', async () => {
  const maximizer = fed(rows, options);
  expectStopped(await maximizer.resultAsync({ signal: AbortSignal.abort() }));
  expect(await maximizer.resultAsync()).toEqual(maximizer.result());
  expect(maximizer.result().allocation).toEqual(best.allocation);
});

it('a stopped merge keeps every limit', async () => {
  const shardOf = (first, end) => {
    const min = (item, index) => options.min(item, first + index);
    return fed(rows.slice(first, end), { ...options, min }).snapshot();
  };
  expectStopped(await mergeAsync([shardOf(0, 200), shardOf(200)], { ...options, signal: AbortSignal.abort() }));
});

it('pushAllAsync can go on from where it was stopped', async () => {
  const control = new AbortController();
  const cap = (_, index) => {
    if (index === 100) control.abort();
    return 1;
  };
  const maximizer = createMaximizer({ ...options, cap });
  const data = Float32Array.from(rows.flat());
  const pushing = maximizer.pushAllAsync(matrix(data, 64), { signal: control.signal });
  expectRefusal(() => maximizer.push(rows[0]), { code: 'option' }, /busy/);
  await expect(pushing).rejects.toMatchObject({ name: 'AbortError' });
  const { items } = maximizer.progress();
  expect([items > 0, items < rows.length]).toEqual([true, true]);
  await maximizer.pushAllAsync(matrix(data.subarray(64 * items), 64));
  expect(maximizer.result().allocation.map(({ index }) => index)).toEqual(best.allocation.map(({ index }) => index));
});
