// Results while items still come: watch, and a maximizer that is polled.
import { setTimeout as sleep } from 'node:timers/promises';
import { createMaximizer, custom, features, matrix, maximize, reach, watch } from 'allot';
import { describe, expect, it } from 'vitest';
import { expectRefusal, fed } from '../support/expectations.js';
import { CALLBACKS, DENSE, itemsFor, KEYED } from '../support/objectives.js';
import { times } from '../support/random.js';

const rows = itemsFor(DENSE[0], 3000, 3).map((row) => Float64Array.from(row));
const asMatrix = (some) => matrix(Float64Array.from(some.flatMap((row) => [...row])), rows[0].length);
const options = { objective: features(), budget: 5, effort: 0.25 };
const withoutStats = (result) => ({ ...result, stats: result.stats.items });

async function* generate(items) {
  yield* items;
}

async function collect(results) {
  const all = [];
  for await (const result of results) all.push(result);
  return all;
}

/** It gives the items, and then neither ends nor gives more. */
function stalling(items, reasons = []) {
  const start = (controller) => {
    for (const item of items) controller.enqueue(item);
  };
  return new ReadableStream({ start, cancel: (reason) => reasons.push(reason) });
}

/** Until the action's promise settles, every step of work takes a whole slice. */
function withSlowClock(action) {
  const { now } = performance;
  let clock = 0;
  performance.now = () => (clock += 10);
  return action().finally(() => (performance.now = now));
}

describe('watch', () => {
  it.each([
    ['an async generator', () => generate(rows)],
    ['a ReadableStream', () => ReadableStream.from(rows)],
    ['an array', () => rows],
    ['an iterator', () => rows.values()],
    ['matrices', () => generate([asMatrix(rows.slice(0, 1500)), asMatrix(rows.slice(1500))])],
  ])('gives a result for every so many items of %s, and one at the end', async (_, open) => {
    const given = { ...options, window: { items: 1000 } };
    const results = await collect(watch(open(), { ...given, every: { items: 700 } }));
    expect(results).toEqual([700, 1400, 2100, 2800, 3000].map((end) => maximize(rows.slice(0, end), given)));
  });

  it('gives no result twice, and one for no items', async () => {
    const lengthsOf = async (items) =>
      (await collect(watch(items, { ...options, every: { items: 1500 } }))).map(({ stats }) => stats.items);
    expect([await lengthsOf(rows), await lengthsOf([])]).toEqual([[1500, 3000], [0]]);
  });

  it('reads on while the consumer is busy, and skips what it has missed', async () => {
    let ended;
    const end = new Promise((resolve) => (ended = resolve));
    async function* source() {
      yield* rows;
      ended();
    }
    const lengths = [];
    for await (const { stats } of watch(source(), { ...options, every: { items: 10 } })) {
      lengths.push(stats.items);
      await end;
    }
    expect(lengths).toEqual([10, 3000]);
  });

  it('goes on giving results on a quiet stream, where a clock lets items expire', async () => {
    let time = 0;
    const reasons = [];
    const given = { ...options, window: { span: 2, of: (_, index) => index }, every: { ms: 1 }, now: () => time };
    const used = [];
    for await (const result of watch(stalling(rows.slice(0, 2), reasons), given)) {
      if (result.stats.items === 2 && used.push(result.used) === 3) break;
      time = 1 + used.length;
    }
    expect(used).toEqual([2, 1, 0]);
    expect(reasons).toHaveLength(1);
  });

  it('ends with a whole result on abort, and cancels the source', async () => {
    const [reasons, control] = [[], new AbortController()];
    const results = [];
    const given = { ...options, every: { items: 20 }, signal: control.signal };
    for await (const result of watch(stalling(rows.slice(0, 30), reasons), given)) {
      if (results.push(result) === 1) sleep(20).then(() => control.abort('enough'));
    }
    expect(results).toEqual([20, 30].map((end) => maximize(rows.slice(0, end), options)));
    expect(reasons).toEqual(['enough']);
  });

  it('notes a minimum that is not met yet, and goes on from a snapshot', async () => {
    const given = { ...options, groups: { of: (_, index) => Number(index >= 15), min: { 1: 2 } } };
    const resume = fed(rows.slice(0, 4), given).snapshot();
    const results = await collect(watch(rows.slice(4, 20), { ...given, resume, every: { items: 10 } }));
    expect(results[0].notes.map(({ code }) => code)).toContain('group-short');
    expect(results.at(-1)).toEqual(maximize(rows.slice(0, 20), given));
  });

  it('throws the error of a source or an item', async () => {
    const failure = new Error('the connection broke');
    const broken = new ReadableStream({ pull: (controller) => controller.error(failure) });
    await expect(collect(watch(broken, options))).rejects.toBe(failure);
    await expect(collect(watch(generate([rows[0], [1]]), options))).rejects.toMatchObject({ position: 1 });
    await expect(collect(watch(42, options))).rejects.toMatchObject({ option: 'source' });
  });

  it.each([
    ['every', { every: 1000 }],
    ['every.items', { every: { items: 0 } }],
    ['every.ms', { every: { ms: '1s' } }],
    ['now', { now: Date.now }],
    ['signal', { signal: {} }],
  ])('refuses a bad %s at once', (option, extra) => {
    expectRefusal(() => watch(rows, { ...options, ...extra }), { code: 'option', option }, /must be/);
  });
});

describe.each([
  ['no window', undefined],
  ['a window', { items: 2000 }],
])('a maximizer with %s', (_, window) => {
  it.each([DENSE[0], KEYED[1], CALLBACKS[0]])('takes items of $name during resultAsync', async (one) => {
    const items = itemsFor(one, 3000, 1);
    const given = { objective: one.objective, budget: 4, effort: 0.1, window };
    const maximizer = fed(items.slice(0, 1000), given);
    const pending = withSlowClock(() => maximizer.resultAsync());
    // These come between the solve's steps, and fill the pool several times.
    for (let taken = 1000; taken < 3000; taken += 500) {
      maximizer.pushAll(items.slice(taken, taken + 500));
      await new Promise(setImmediate);
    }
    expect(await pending).toEqual(fed(items.slice(0, 1000), given).result());
    expect(withoutStats(maximizer.result())).toEqual(withoutStats(fed(items, given).result()));
  });

  it('gives results and snapshots during pushAllAsync', async () => {
    const given = { ...options, effort: 0.05, window };
    const maximizer = createMaximizer(given);
    const seen = [];
    let [isReading, turns] = [true, 0];
    const source = generate([asMatrix(rows.slice(0, 700))]);
    const reading = withSlowClock(() => maximizer.pushAllAsync(source)).finally(() => (isReading = false));
    while (isReading) {
      await new Promise(setImmediate);
      if (++turns % 101 === 0) seen.push(maximizer.result());
      if (turns % 103 === 0) seen.push(createMaximizer({ ...given, resume: maximizer.snapshot() }).result());
    }
    await reading;
    expect(seen.length).toBeGreaterThan(5);
    for (const result of [...seen, maximizer.result()])
      expect(withoutStats(result)).toEqual(withoutStats(maximize(rows.slice(0, result.stats.items), given)));
  });

  it('does not solve an unchanged pool again', () => {
    let gains = 0;
    const gain = ({ total }, size, count) => {
      gains++;
      return Math.sqrt(total + count * size) - Math.sqrt(total);
    };
    const add = (state, size, count) => Object.assign(state, { total: state.total + count * size });
    const objective = custom({ init: () => ({ total: 0 }), gain, add, gamma: 1 });
    const maximizer = fed(times(300, Number), { objective, budget: 5, cap: 1, window });
    const first = maximizer.result();
    const asked = gains;
    maximizer.result().allocation.pop();
    expect(maximizer.result()).toEqual(first);
    expect(gains).toBe(asked);
    maximizer.push(1000);
    expect(maximizer.result().allocation[0].item).toBe(1000);
  });

  it('gives after any polling what it gives without', () => {
    const events = times(1500, (at) => ({ targets: [at % 7, (at * at) % 300, (at * 31) % 1100] }));
    for (const [objective, items] of [
      [features(), rows.slice(0, 1500)],
      [reach(), events],
    ]) {
      const given = { objective, budget: 5, effort: 0.02, window: window && { items: 700 } };
      const maximizer = fed(items.slice(0, 1480), given);
      for (let end = 1481; end <= 1490; end++) {
        maximizer.push(items[end - 1]);
        expect(maximizer.result({ effort: 0 })).toEqual(fed(items.slice(0, end), given).result({ effort: 0 }));
      }
    }
  });
});

it('answers for its moment while late items and one reused record change every block of a window', async () => {
  const events = times(2600, (at) => ({ time: at < 1600 ? at : (at * 37) % 2600, targets: [at % 50, (at * 7) % 900] }));
  const given = { objective: reach(), budget: 4, effort: 0.125, window: { span: 1500, of: ({ time }) => time } };
  const maximizer = createMaximizer(given);
  const record = {};
  const push = (event) => maximizer.push(Object.assign(record, event));
  events.slice(0, 1600).forEach(push);
  const pending = withSlowClock(() => maximizer.resultAsync());
  events.slice(1600).forEach(push);
  expect(await pending).toEqual(fed(events.slice(0, 1600), given).result());
});

it('refuses a bad effort or time for a result', () => {
  const maximizer = fed(rows.slice(0, 5), { ...options, window: { span: 5, of: () => 0 } });
  expectRefusal(() => maximizer.result({ effort: -1 }), { option: 'effort' }, /from 0/);
  expectRefusal(() => maximizer.result({ now: 'noon' }), { option: 'now' }, /number or a valid Date/);
});
