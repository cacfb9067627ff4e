import { Readable } from 'node:stream';
import { features, fromValue, matrix, maximize, maximizeAsync } from 'allot';
import { describe, expect, it } from 'vitest';
import { ALGORITHMS, ENGINES } from '../support/expectations.js';
import { DENSE, itemsFor } from '../support/objectives.js';
import { times } from '../support/random.js';
import { some } from '../support/tiers.js';

const rows = itemsFor(DENSE[0], 300, 3).map((row) => Float64Array.from(row));
const asMatrix = (some) => matrix(Float64Array.from(some.flatMap((row) => [...row])), rows[0].length);

async function* generate(items) {
  yield* items;
}

function streamOf(items, cancel) {
  const iterator = items[Symbol.iterator]();
  const pull = (controller) => {
    const { done, value } = iterator.next();
    if (done) controller.close();
    else controller.enqueue(value);
  };
  return new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
}

/** Rows until `isDone()`. A run that never lets that come true fails, and does not hang. */
function* rowsUntil(isDone) {
  for (let at = 0; !isDone(); at++) {
    if (at === 2e7) throw new Error('the condition was never met');
    yield rows[at % rows.length];
  }
}

/** Counts turns of the event loop while `action` runs. */
async function countingTurns(action) {
  const counter = { turns: 0 };
  let next = setImmediate(function tick() {
    counter.turns++;
    next = setImmediate(tick);
  });
  await action(counter).finally(() => clearImmediate(next));
  return counter.turns;
}

describe.each(ENGINES)('maximizeAsync on %s', (engine) => {
  const options = { objective: features(), budget: 5, engine };

  it.each(some(ALGORITHMS))('equals maximize with %s, from every kind of source', async (algorithm) => {
    const expected = maximize(rows, { ...options, algorithm });
    for (const open of [
      () => generate(rows),
      () => streamOf(rows),
      () => Readable.from(rows),
      () => rows,
      () => rows.values(),
      () => asMatrix(rows),
      () => generate([asMatrix(rows.slice(0, 100)), rows[100], asMatrix([]), asMatrix(rows.slice(101))]),
    ]) {
      const source = algorithm === 'twoPass' ? open : open();
      expect(await maximizeAsync(source, { ...options, algorithm })).toEqual(expected);
    }
  });

  it('gets the right items back from a source that reuses its buffer', async () => {
    async function* reusing() {
      const buffer = new Float64Array(rows[0].length);
      for (const row of rows) yield Object.assign(buffer, row);
    }
    expect(await maximizeAsync(reusing(), options)).toEqual(maximize(rows, options));
  });

  it.each([generate, streamOf])('asks $name for an item only when it has dealt with the last', async (wrap) => {
    let lastSeen = -1;
    const leads = [];
    function* counted() {
      for (let at = 0; at < 200; at++) {
        leads.push(at - lastSeen);
        yield at;
      }
    }
    const vector = (at) => {
      lastSeen = at;
      return rows[at];
    };
    await maximizeAsync(wrap(counted()), { ...options, objective: features({ vector }) });
    expect(leads).toEqual(times(200, () => 1));
  });

  it.each([
    ['a generator that never waits', generate],
    ['a stream that never waits', streamOf],
    ['a synchronous iterator', (items) => items],
  ])('lets the event loop turn while it reads %s', async (_, wrap) => {
    const turns = await countingTurns((counter) => maximizeAsync(wrap(rowsUntil(() => counter.turns >= 3)), options));
    expect(turns).toBeGreaterThanOrEqual(3);
  });

  it('lets the event loop turn within an array, and while it works out the result', async () => {
    const turnsAt = { reading: new Set(), solving: new Set() };
    let phase = 'reading';
    await countingTurns((counter) => {
      const objective = fromValue((picks) => {
        turnsAt[phase].add(counter.turns);
        // A costly objective, until the loop is seen to turn in this phase.
        if (turnsAt[phase].size < 3) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
        return picks.length;
      });
      const onProgress = ({ items }) => {
        if (items === 100) phase = 'solving';
      };
      return maximizeAsync(times(100, Number), {
        objective,
        budget: 20,
        cap: 1,
        algorithm: 'greedy',
        engine,
        onProgress,
      });
    });
    expect(turnsAt.reading.size).toBeGreaterThanOrEqual(3);
    expect(turnsAt.solving.size).toBeGreaterThanOrEqual(3);
  });

  it('reports progress while it reads, and at the end', async () => {
    const reports = [];
    const onProgress = (progress) => reports.push(progress);
    const result = await maximizeAsync(generate(rowsUntil(() => reports.length >= 2)), { ...options, onProgress });
    expect(reports.length).toBeGreaterThanOrEqual(3);
    expect(reports[1].items).toBeGreaterThan(reports[0].items);
    expect(reports.at(-1).items).toBe(result.stats.items);
    expect(reports.at(-1).value).toBeGreaterThan(0);
  });

  describe('with a signal', () => {
    const reason = new Error('enough');

    it('reads nothing if it has aborted already', async () => {
      const source = rows.values();
      await expect(maximizeAsync(source, { ...options, signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
      expect([...source]).toHaveLength(rows.length);
    });

    it.each([generate, (items) => items])('stops at once and closes the source', async (wrap) => {
      const controller = new AbortController();
      const seen = { items: 0, closed: false };
      function* source() {
        try {
          for (const row of rows) {
            if (++seen.items === 50) controller.abort(reason);
            yield row;
          }
        } finally {
          seen.closed = true;
        }
      }
      await expect(maximizeAsync(wrap(source()), { ...options, signal: controller.signal })).rejects.toBe(reason);
      await expect.poll(() => seen).toEqual({ items: 50, closed: true });
    });

    it('gives up on a stream that has stalled, and cancels it', async () => {
      const controller = new AbortController();
      const reasons = [];
      const source = {
        pull: () => void setImmediate(() => controller.abort(reason)),
        cancel: (why) => reasons.push(why),
      };
      const stream = new ReadableStream(source, { highWaterMark: 0 });
      await expect(maximizeAsync(stream, { ...options, signal: controller.signal })).rejects.toBe(reason);
      expect(reasons).toEqual([reason]);
      expect(stream.locked).toBe(false);
    });
  });

  it('rejects with the error of the source, or of onProgress', async () => {
    const failure = new Error('the connection broke');
    const fail = () => {
      throw failure;
    };
    await expect(maximizeAsync(new ReadableStream({ pull: fail }), options)).rejects.toBe(failure);
    await expect(maximizeAsync(generate(rowsUntil(fail)), options)).rejects.toBe(failure);
    await expect(maximizeAsync(generate(rows), { ...options, onProgress: fail })).rejects.toBe(failure);
  });

  it('names a bad item, and cancels the stream', async () => {
    const reasons = [];
    const stream = streamOf([rows[0], asMatrix(rows), [1, 2], rows[1]], (why) => reasons.push(why));
    await expect(maximizeAsync(stream, options)).rejects.toMatchObject({ code: 'item', position: 301 });
    expect(reasons).toHaveLength(1);
  });

  it('keeps runs that overlap apart', async () => {
    const budgets = [2, 5, 9];
    const results = await Promise.all(budgets.map((budget) => maximizeAsync(generate(rows), { ...options, budget })));
    expect(results).toEqual(budgets.map((budget) => maximize(rows, { ...options, budget })));
  });

  it.each([
    ['source', 42, {}],
    ['signal', rows, { signal: {} }],
    ['onProgress', rows, { onProgress: true }],
    ['items', generate(rows), { algorithm: 'twoPass' }],
    ['items', streamOf(rows), { algorithm: 'twoPass' }],
  ])('refuses a bad %s', async (option, source, extra) => {
    await expect(maximizeAsync(source, { ...options, ...extra })).rejects.toMatchObject({ code: 'option', option });
  });
});
