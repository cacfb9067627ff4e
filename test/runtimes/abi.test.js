// The promises of docs/hosts.md that the C++ host does not use. The numbers are the page's, not those of src/.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { fromValue, maximize } from '../../dist/index.js';

const bytes = readFileSync(join(inject('consumer'), 'node_modules/allot/dist/allot.wasm'));
const [BUDGET, EPSILON, FAILS_ONCE] = [40, 0.1, 17];
const weights = Array.from({ length: 50 }, (_, at) => 1 + ((at * 37) % 23));
const capOf = (weight) => (weight % 4 === 0 ? Number.POSITIVE_INFINITY : weight % 4);
const worth = (weight, count) => weight * count ** 0.7;

function startCore() {
  const live = { items: new Set(), states: new Set() };
  let states = 0;
  let hasFailed = false;
  const host = {
    createState: () => live.states.add(states) && states++,
    dropState: (state) => live.states.delete(state),
    gains(question, states) {
      const [index, , count] = doublesAt(question);
      doublesAt(question).fill(worth(weights[index], count), 3, 3 + states);
      if (index !== FAILS_ONCE || hasFailed) return 1;
      hasFailed = true;
      return 0;
    },
    add: () => 1,
    retained: (index) => live.items.add(index) && 1,
    released: (index) => live.items.delete(index),
  };
  const { exp, log, log1p, pow } = Math;
  const core = new WebAssembly.Instance(new WebAssembly.Module(bytes), { host, math: { exp, log, log1p, pow } })
    .exports;
  const doublesAt = (pointer) => new Float64Array(core.memory.buffer, pointer);
  function write(numbers) {
    const pointer = core.allocate(8 * numbers.length);
    doublesAt(pointer).set(numbers);
    return pointer;
  }
  return { core, live, doublesAt, write };
}

test.each([0.5, undefined])('a batch with caps goes on after a failure, with gamma %s', (gamma) => {
  const { core, live, doublesAt, write } = startCore();
  const assumed = gamma ?? EPSILON;
  const [share, headroom] = [assumed / 2 ** assumed, (2 ** assumed * BUDGET) / assumed ** 2];
  const plan = [BUDGET, 1 + EPSILON, share, headroom, 1 + EPSILON, 1, 0, 0, gamma ?? 0, 0, 0, 0, 0, 0, 0, 0];
  const run = core.create(write(plan), 0, 0, 0, 0);
  const caps = write(weights.map(capOf));
  const feedFrom = (first) => core.feed(run, 0, weights.length - first, 0, 0, caps + 8 * first, 0);

  expect(feedFrom(0)).toBe(3);
  expect(doublesAt(core.counters(run))[0]).toBe(FAILS_ONCE);
  expect(feedFrom(FAILS_ONCE)).toBe(0);

  const best = core.allocationOf(run, -1);
  const picks = Array.from({ length: core.pickCount(best) }, (_, place) => ({
    index: core.pickIndex(best, place),
    count: core.pickUnits(best, place),
  }));
  const objective = fromValue((held) => held.reduce((sum, { item, count }) => sum + worth(item, count), 0));
  const options = { objective, budget: BUDGET, cap: capOf, gamma, algorithm: 'onePassLowMemory', engine: 'ts' };
  expect(maximize(weights, options)).toMatchObject({ allocation: picks, value: expect.closeTo(core.value(best), 9) });

  core.destroy(run);
  expect(live).toEqual({ items: new Set(), states: new Set() });
});
