// A merge that a signal meets while it still opens the shards' snapshots.
import { afterEach, expect, test, vi } from 'vitest';
import { optionsOf } from '../../src/cli/job/job.ts';
import { mergeParts, nextPassOf } from '../../src/cli/job/shards.ts';
import { Shelf } from '../../src/cli/job/shelf.ts';
import { createMaximizer } from '../../src/index.ts';

const JOB = { problem: { objective: 'features', budget: 1, algorithm: 'auto' }, reading: {} };

/** Each has one item, better than the last, and so long an id that the first is all that there is time for. */
const SNAPSHOTS = [1, 4, 9].map((size) => {
  const maximizer = createMaximizer({ ...optionsOf(JOB), shard: `${size}` });
  maximizer.push({ id: `${size}`.repeat(2 ** 22), vector: [size], number: 1, line: 1 });
  return maximizer.snapshot({ forMerge: true });
});

function partsThatTake(milliseconds) {
  vi.useFakeTimers({ toFake: ['performance'] });
  const shelf = new Shelf(0);
  return SNAPSHOTS.map((text) => {
    const fetch = shelf.put(text);
    return { name: 'part', items: 1, skipped: 0, snapshot: () => vi.advanceTimersByTime(milliseconds) && fetch() };
  });
}

afterEach(() => vi.useRealTimers());

test.each([
  [1, { hasAll: true, result: { value: 3, stats: { items: 3 } } }],
  [1000, { hasAll: false, result: { value: 1, stats: { items: 1 } } }],
])('with snapshots that take %d ms to open, it says which items its result is for', async (milliseconds, merged) => {
  expect(await mergeParts(JOB, partsThatTake(milliseconds), { signal: AbortSignal.abort() })).toMatchObject(merged);
});

test('with no signal, it takes its time', async () => {
  const { signal } = new AbortController();
  expect(await mergeParts(JOB, partsThatTake(1000), { signal })).toMatchObject({ hasAll: true, result: { value: 3 } });
});

test('no further pass is prepared', async () => {
  expect(await nextPassOf(JOB, partsThatTake(1), AbortSignal.abort())).toBeNull();
});
