// Further passes, in one call and by hand. bounds.test.js holds their bounds against brute force.

import {
  createMaximizer,
  curves,
  design,
  diversity,
  features,
  frontier,
  maximize,
  maximizeAsync,
  merge,
  nextPass,
} from 'allot';
import { describe, expect, it } from 'vitest';
import { expectRefusal, expectSound, fed, NEARLY, withoutEngine } from '../support/expectations.js';
import { featuresValue } from '../support/formulas.js';
import { below, seeded, times } from '../support/random.js';
import { channels, digits } from '../support/samples.js';

/** The pool holds about a tenth of them. */
const rows = digits.slice(0, 800);
const options = { objective: features(), budget: 12, effort: 0.02 };
const [once, twice] = [1, 2].map((passes) => maximize(rows, { ...options, passes }));

function counted(items) {
  const source = () => {
    source.readings++;
    return items.values();
  };
  source.readings = 0;
  return source;
}

it('a second pass loses no value, and proves more', () => {
  expectSound(twice, { items: rows, budget: 12, cap: 1, f: featuresValue() });
  expect(twice.value).toBeGreaterThanOrEqual(once.value);
  expect(twice.proven).toBeGreaterThan(Math.max(once.proven, 0.98));
  expect(twice.upperBound).toBeGreaterThanOrEqual(maximize(rows, { ...options, effort: 1 }).value * NEARLY);
  expect(twice.stats.items).toBe(rows.length);
});

it('both engines and maximizeAsync agree', async () => {
  expect(withoutEngine(maximize(rows, { ...options, passes: 2, engine: 'ts' }))).toEqual(withoutEngine(twice));
  async function* stream() {
    yield* rows;
  }
  const { allocation, upperBound } = await maximizeAsync(stream, { ...options, passes: 2 });
  expect({ allocation, upperBound }).toEqual({ allocation: twice.allocation, upperBound: twice.upperBound });
});

it.each([
  ['diversity', diversity()],
  ['design', design()],
])('the engines agree on a further pass over rows too wide for the duals of %s', (_, objective) => {
  const random = seeded(7);
  const wide = times(600, () => times(200, () => random() - 0.5));
  const [fast, plain] = ['wasm', 'ts'].map((engine) =>
    maximize(wide, { objective, budget: 4, effort: 0.01, passes: 2, engine }),
  );
  expect(fast.passes).toBe(2);
  expect(withoutEngine(fast)).toEqual(withoutEngine(plain));
});

it.each([
  ['as often as allowed', rows, options, 2],
  ['once if all are held', rows, { ...options, effort: 1 }, 1],
  [
    'once for curves, whose first pass prices every item',
    channels,
    { objective: curves(), budget: 50, effort: 0.002 },
    1,
  ],
])('the items are read %s', (_, items, settings, expected) => {
  const source = counted(items);
  const { passes } = maximize(source, { ...settings, passes: 2 });
  expect([source.readings, passes]).toEqual([expected, expected]);
});

it("each budget of a frontier keeps a true bound after a pass at the largest one's prices", () => {
  const { budget: _, ...rest } = options;
  const budgets = [2, 6, 12];
  for (const [place, { upperBound }] of frontier(rows, { ...rest, budgets, passes: 2 }).entries()) {
    const { value } = maximize(rows, { objective: features(), budget: budgets[place] });
    expect(upperBound).toBeGreaterThanOrEqual(value * NEARLY);
  }
});

it('refuses a source that cannot be read again, or that changes its length', () => {
  const again = { ...options, passes: 2 };
  expectRefusal(() => maximize(rows.values(), again), { code: 'option', option: 'items' }, /one-shot iterator/);
  let length = rows.length;
  const shrinking = () => rows.slice(0, length--);
  expectRefusal(() => maximize(shrinking, again), { code: 'option' }, /800 items in the first pass and 799/);
});

describe('nextPass', () => {
  const halves = [rows.slice(0, 300), rows.slice(300)];
  const snapshotsOf = (pass) => halves.map((half, at) => fed(half, { ...options, pass, shard: `${at}` }).snapshot());

  it('brings shards a bound for the whole input', async () => {
    const first = merge(snapshotsOf(), options);
    const pass = await nextPass(snapshotsOf(), options);
    const second = merge(snapshotsOf(pass), { ...options, pass });
    expectSound(second, { items: rows, budget: 12, cap: 1, f: featuresValue() });
    expect(second.value).toBeGreaterThanOrEqual(first.value * NEARLY);
    expect(second.upperBound).toBeGreaterThanOrEqual(twice.value * NEARLY);
    expect(second.proven).toBeGreaterThan(Math.max(first.proven, 0.98));
    expect(second.passes).toBe(2);
  });

  it('refuses a missing shard, a snapshot of another pass, and other options', async () => {
    const pass = await nextPass(snapshotsOf(), options);
    const later = { ...options, pass };
    expectRefusal(() => merge(snapshotsOf(pass).slice(1), later), { code: 'option' }, /800 items .* and 500/);
    expectRefusal(() => merge(snapshotsOf(), later), { code: 'snapshot', option: 'pass' }, /made with pass/);
    expectRefusal(() => createMaximizer({ ...later, budget: 3 }), { code: 'snapshot', option: 'budget' }, /the pass/);
  });

  it("keeps the first pass's bound in a result taken before the second has ended", async () => {
    const pass = await nextPass([fed(rows, options).snapshot()], options);
    const { value, upperBound } = fed(rows.slice(0, 5), { ...options, pass }).result({ partial: true });
    expect(value).toBeGreaterThanOrEqual(once.value * NEARLY);
    expect(upperBound).toBeGreaterThanOrEqual(twice.value * NEARLY);
  });
});

it('proves as much for sparse rows of mostly rare features', () => {
  const random = seeded(3);
  const texts = times(600, () => {
    const indices = [...new Set(times(12, () => Math.floor(800 ** random())))].sort((one, other) => one - other);
    return { indices, values: indices.map(() => 1 + below(random, 3)) };
  });
  const whole = maximize(texts, { objective: features(), budget: 20 });
  const later = maximize(texts, { objective: features(), budget: 20, effort: 0.1, passes: 3 });
  for (const { upperBound, proven } of [whole, later]) {
    expect(upperBound).toBeGreaterThanOrEqual(Math.max(whole.value, later.value));
    expect(proven).toBeGreaterThan(0.95);
  }
});
