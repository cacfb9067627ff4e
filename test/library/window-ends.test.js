// The last items of a stretch of the stream are all that a window has left of it, when it has fallen silent or fallen off.
import { createMaximizer, features, matrix, maximize, reach, score } from 'allot';
import { describe, expect, it } from 'vitest';
import { ENGINES, fed, NEARLY, withoutEngine } from '../support/expectations.js';
import { featuresValue, sum } from '../support/formulas.js';
import { customFrom } from '../support/objectives.js';
import { below, seeded, times } from '../support/random.js';
import { digits } from '../support/samples.js';

const byIndex = (span) => ({ span, of: (_, index) => index });
const codesOf = ({ notes }) => notes.map(({ code }) => code);
/** Pools of 128, and pages of a few hundred. */
const SMALL = { effort: 0.125 };

function noisyRows(length, scaleOf = () => 1, width = 16) {
  const random = seeded(9);
  const rowAt = (at) => digits[below(random, 1797)].slice(18, 18 + width).map((entry) => scaleOf(at) * entry);
  return times(length, (at) => Float32Array.from(rowAt(at), (entry) => entry * (0.6 + random())));
}

function expectAsAfresh(result, items, from, options, share = 0.99) {
  const afresh = maximize(items.slice(from), { ...options, window: undefined, effort: 1 });
  expect(result.allocation.filter(({ index }) => index < from)).toEqual([]);
  for (const { item, index } of result.allocation) expect(item).toEqual(items[index]);
  expect(result.value).toBeGreaterThanOrEqual(share * afresh.value);
  if (share === 0.99 || result.upperBound !== null)
    expect(result.upperBound).toBeGreaterThanOrEqual(afresh.value * NEARLY);
}

describe('a busy stream that falls silent', () => {
  const random = seeded(4);
  const rows = noisyRows(24_000);
  const sets = times(12_000, () => ({ targets: times(Math.ceil(2 / random() ** 0.4), () => below(random, 5000)) }));
  const records = rows.slice(0, 12_000).map((row) => ({ row, team: below(random, 3), price: 1 + below(random, 3) }));
  const groups = { of: ({ team }) => team, min: { 0: 4 }, max: { 1: 2 } };

  it.each([
    ['features', rows, { objective: features() }],
    ['reach', sets, { objective: reach() }],
    ['limits', records, { objective: features({ vector: ({ row }) => row }), cost: ({ price }) => price, groups }],
  ])('leaves the best of its last items, for %s', (_, items, own) => {
    const options = { ...own, budget: 10, ...SMALL };
    const maximizer = fed(items, { ...options, window: byIndex(1e5) });
    for (const left of [30, 300, 900, 2500]) {
      const from = items.length - left;
      expectAsAfresh(maximizer.result({ now: from - 1 + 1e5, effort: 1 }), items, from, options);
      expectAsAfresh(maximizer.result({ now: from - 1 + 1e5, effort: 0 }), items, from, options, 0.9);
    }
    expect(maximizer.result().stats.peakRetained).toBeLessThan(2500);
  });

  it('says so where callbacks leave it in doubt', () => {
    const options = { objective: customFrom(featuresValue(), 1), budget: 3, ...SMALL };
    const items = noisyRows(3000, () => 1, 4);
    const maximizer = fed(items, { ...options, window: byIndex(2e4) });
    const [few, many] = [10, 2000].map((left) => maximizer.result({ now: 2999 - left + 2e4, effort: 1 }));
    expectAsAfresh(few, items, 2990, options);
    expect([few, many, maximizer.result()].map(codesOf)).toEqual([[], ['expiring'], []]);
  });
});

it.each([5000, 5120, 6100])('keeps the last strong items of a stream that falls off at %i', (cliff) => {
  const items = noisyRows(cliff + 7990, (at) => (at < cliff ? 50 : 1));
  const options = { objective: features(), budget: 10, ...SMALL };
  const maximizer = fed([], { ...options, window: { items: 8000 } });
  for (const left of [400, 10]) {
    const taken = items.slice(0, cliff + 8000 - left);
    maximizer.pushAll(taken.slice(maximizer.progress().items));
    expectAsAfresh(maximizer.result({ effort: 1 }), taken, cliff - left, options);
  }
});

it('has the best scores and a true bound whenever it is asked, whatever the stream does', () => {
  for (let seed = 1; seed <= 12; seed++) {
    const random = seeded(seed);
    const [span, budget] = [1000 + below(random, 6000), 1 + below(random, 5)];
    let [clock, pace, level, trend] = [0, 1, 1, 1];
    const items = times(9000, () => {
      if (random() < 4e-4) [pace, level, trend] = [8 ** random() / 2, 30 ** random(), 1 + (random() - 0.7) / 2000];
      [clock, level] = [clock + pace, level * trend];
      const worth = level * (seed % 3 ? random() ** -0.3 : 1 + below(random, 5));
      return { worth, time: clock - (seed % 2 && random() < 0.1 ? random() * span : 0) };
    });
    const window = { span, of: ({ time }) => time };
    const maximizer = createMaximizer({ objective: score(({ worth }) => worth), budget, window, ...SMALL });
    for (let end = 1500; end <= items.length; end += 1500) {
      maximizer.pushAll(items.slice(end - 1500, end));
      const latest = Math.max(...items.slice(0, end).map(({ time }) => time));
      for (const now of [0, 0.5, 0.9, 0.995].map((silence) => latest + silence * span)) {
        const live = items.slice(0, end).filter(({ time }) => time > now - span);
        const best = sum(live.sort((one, other) => other.worth - one.worth).slice(0, budget), ({ worth }) => worth);
        const { value, upperBound, allocation } = maximizer.result({ now });
        expect(allocation.filter(({ item }) => item.time <= now - span)).toEqual([]);
        expect(upperBound).toBeGreaterThanOrEqual(best * NEARLY);
        expect(value, `seed ${seed}, ${end} items, at ${now}`).toBeGreaterThanOrEqual(0.99 * best);
      }
    }
  }
});

it('gives one result on either engine, however the rows come, while blocks hand on duals and take items back', () => {
  const items = noisyRows(9000, (at) => (at < 6000 ? 4 : 1));
  const options = { objective: features(), budget: 5, window: byIndex(4000), ...SMALL };
  const resultsOf = (maximizer) => [0, 12_900].map((now) => withoutEngine(maximizer.result({ now })));
  const whole = fed(matrix(Float32Array.from(items.flatMap((row) => [...row])), 16), options);
  const buffer = new Float32Array(16);
  const blocks = [];
  let maximizer = createMaximizer(options);
  for (const [index, row] of items.entries()) {
    buffer.set(row);
    maximizer.push(buffer);
    if (index % 1300 !== 0) continue;
    const resume = maximizer.snapshot();
    blocks.push(...JSON.parse(resume).state.window.blocks);
    maximizer = createMaximizer({ ...options, resume, engine: ENGINES[(index / 1300) % 2] });
  }
  expect(blocks.some(({ weighed, run }) => !weighed && run.pool.certificate)).toBe(true);
  expect(blocks.some(({ hasFallen }) => hasFallen)).toBe(true);
  expect(resultsOf(maximizer)).toEqual(resultsOf(whole));
});

it('asks for the vector and the terms of an item only as it arrives', () => {
  const known = new Map();
  const options = { objective: features({ vector: (id) => known.get(id) }), budget: 4, ...SMALL };
  const maximizer = createMaximizer({ ...options, cost: (id) => known.get(id).length / 16, window: byIndex(1e4) });
  const rows = noisyRows(3000, (at) => (at < 1500 ? 9 : 1));
  for (const [id, row] of rows.entries()) {
    known.set(id, row).delete(id - 1);
    maximizer.push(id);
  }
  const afresh = maximize(rows.slice(-50), { objective: features(), budget: 4 });
  expect(maximizer.result({ now: 12_949, effort: 1 }).value).toBeCloseTo(afresh.value);
});

it('is left as it was by a reading that is aborted while a block takes items back', async () => {
  const random = seeded(6);
  const items = times(2000, (at) => ({ targets: times(at < 1100 ? 30 : 3, () => below(random, 3000)) }));
  const options = { objective: reach(), budget: 5, window: byIndex(1e5), ...SMALL };
  const controller = new AbortController();
  const maximizer = createMaximizer(options);
  // Only then is an item read again, long after it came.
  const watched = items.map(({ targets }, at) => ({
    get targets() {
      if (at > 1000 && at < sent - 1) controller.abort();
      return targets;
    },
  }));
  let sent = 0;
  function* source() {
    while (sent < items.length) yield watched[sent++];
  }
  await expect(maximizer.pushAllAsync(source(), { signal: controller.signal })).rejects.toThrow(/abort/);
  maximizer.pushAll(items.slice(sent));
  expect(maximizer.result({ now: 101_000 })).toEqual(fed(items, options).result({ now: 101_000 }));
});
