// Users have snapshots like these on disk. If a test here fails, mend the reader: never remake the fixture.
import { gzipSync } from 'node:zlib';
import { createMaximizer, maximize, merge } from 'allot';
import { describe, expect, it } from 'vitest';
import { ENGINES, expectClose, expectSound, fed, NEARLY, PAPER } from '../support/expectations.js';
import { textOf } from '../support/samples.js';
import { caseOf } from '../support/stored-cases.js';

const lines = textOf('test/fixtures/snapshot-v1.jsonl')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

/** The best allocation, read as src/snapshot/versions.ts describes it. */
function storedBest({ best, rungs }, items) {
  const counts = new Map();
  for (const [index, count] of typeof best === 'number' ? new Map(rungs).get(best) : best) {
    counts.set(index, (counts.get(index) ?? 0) + count);
  }
  return Array.from(counts, ([index, count]) => ({ item: items[index], count }));
}

describe.each(lines)('a version 1 snapshot of $objective on $form items, by $options.algorithm', (line) => {
  const { snapshot, taken } = line;
  const { f, items, options } = caseOf(line);
  const { version, checksum, state } = JSON.parse(snapshot);
  const bestValue = f(storedBest(state.run, items));

  function expectNoWorse(result) {
    expectSound(result, { items, f, budget: options.budget, cap: options.cap ?? Infinity });
    for (const { item, index } of result.allocation) expect(item).toStrictEqual(items[index]);
    expect(result.value).toBeGreaterThanOrEqual(bestValue * NEARLY);
  }

  it('has the checksum that gzip computes', () => {
    const zipped = gzipSync(JSON.stringify(state));
    expect([version, Number.parseInt(checksum, 16)]).toEqual([1, zipped.readUInt32LE(zipped.length - 8)]);
  });

  describe.each(ENGINES)('on %s', (engine) => {
    const settings = { ...options, engine };

    it('opens whole', () => {
      const opened = createMaximizer({ ...settings, resume: snapshot });
      expect(opened.progress()).toMatchObject({ items: taken, retained: state.run.items.length });
      expect(bestValue).toBeGreaterThan(0);
      expectClose(opened.progress().value, bestValue);
      expectNoWorse(opened.result());
    });

    it('resumes', () => {
      const result = fed(items.slice(taken), { ...settings, resume: snapshot }).result();
      expectNoWorse(result);
      expect(result.stats).toMatchObject({ items: items.length, engine });
      const offline = maximize(items, { ...settings, algorithm: 'greedy' });
      if (result.upperBound !== null) expect(result.upperBound).toBeGreaterThanOrEqual(offline.value * NEARLY);
      // No tuning can change what these pick.
      if (PAPER.includes(options.algorithm)) expectClose(result.value, maximize(items, settings).value);
      if (options.algorithm === 'greedy') expect(result.allocation).toHaveLength(items.length);
    });

    it('merges with a shard of this release', () => {
      const result = merge([snapshot, fed(items.slice(taken), settings).snapshot()], settings);
      expectNoWorse(result);
      expect(result.stats.items).toBe(items.length);
    });
  });
});
