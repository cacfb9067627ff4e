// Inputs that overflow the reserve: what lets rows by unpriced or unheld must change no bound and lose no good item.
import { createMaximizer, features, matrix, maximize, merge, reach } from 'allot';
import { describe, expect, it } from 'vitest';
import { expectSound, fed, NEARLY, withoutEngine } from '../support/expectations.js';
import { reachValue, sum } from '../support/formulas.js';
import { below, seeded, times } from '../support/random.js';
import { digits } from '../support/samples.js';

describe.each([1e-30, 1, 1e30])('a second pass over 32-bit rows of about %s', (scale) => {
  const data = Float32Array.from(digits.slice(0, 901).flat(), (entry) => scale * entry);
  // Only this row has the first feature, whose price is then as steep as can be.
  data[850 * 64] = scale;
  const rows = matrix(data, 64);

  it.each([
    ['at one cost', {}],
    ['with costs', { cost: (_, index) => 0.5 + (index % 7) / 4 }],
    ['with groups', { groups: { of: (_, index) => (index % 3 ? null : 'third'), max: 2 } }],
    ['for log1p', { objective: features({ concave: 'log1p' }) }],
  ])('proves the same with the screen as without, %s', (_, more) => {
    const options = { objective: features(), budget: 10, effort: 0.02, passes: 2, ...more };
    const [screened, plain] = ['wasm', 'ts'].map((engine) => maximize(rows, { ...options, engine }));
    expect(withoutEngine(screened)).toEqual(withoutEngine(plain));
    expect(screened.upperBound).toBeGreaterThanOrEqual(maximize(rows, { ...options, effort: 1 }).value * NEARLY);
  });
});

describe('long lists of targets', () => {
  const random = seeded(3);
  const items = times(2400, (item) => ({
    targets: times(20 + below(random, 200), () => 40 * item + below(random, 3000)),
  }));
  const options = { objective: reach(), budget: 5, effort: 0.1 };
  const whole = maximize(items, options);

  it('get a true bound, once most of their targets are lost', () => {
    expectSound(whole, { items, budget: 5, cap: 1, f: reachValue() });
    const sizes = items.map(({ targets }) => new Set(targets).size).sort((one, other) => other - one);
    expect(whole.value).toBeGreaterThan(0.99 * sum(sizes.slice(0, 5)));
    expect(whole.upperBound).toBeGreaterThanOrEqual(maximize(items, { ...options, effort: 1 }).value);
  });

  it('leave a run in the same state, whether or not it is resumed on the way', () => {
    const resumed = createMaximizer({ ...options, resume: fed(items.slice(0, 1300), options).snapshot() });
    resumed.pushAll(items.slice(1300));
    expect(resumed.snapshot() === fed(items, options).snapshot()).toBe(true);
  });

  it.each([
    ['names', (target) => `user ${target}`],
    ['fractions', (target) => target / 2 ** 40],
    ['numbers above 2³²', (target) => target * 2 ** 32],
    ['negative numbers and their text', (target) => (target % 2 ? -target : `${-1 - target}`)],
  ])('give the same result with %s as targets', (_, rename) => {
    const renamed = items.map(({ targets }) => ({ targets: targets.map(rename) }));
    const { value, upperBound } = maximize(renamed, options);
    expect({ value, upperBound }).toEqual({ value: whole.value, upperBound: whole.upperBound });
  });
});

it.each([false, true])('a merge of many shards keeps late topics and floors, with forMerge %s', (forMerge) => {
  const random = seeded(5);
  const rowOf = (shard) => times(48, (column) => (column >> 1 === shard ? 1 + random() : 0.01 * random()));
  const shards = times(24, (shard) => times(300, () => ({ vector: rowOf(shard), min: 0 })));
  const idle = { vector: times(48, () => 0), min: 1 };
  shards[20][299] = idle;
  const options = { objective: features({ vector: (item) => item.vector }), budget: 49, min: (item) => item.min };
  const lean = { ...options, effort: 0.05 };
  const { value, allocation } = merge(
    shards.map((items) => fed(items, lean).snapshot({ forMerge })),
    lean,
  );
  expect(allocation.map(({ item }) => item)).toContainEqual(idle);
  expect(value).toBeGreaterThan(0.998 * maximize(shards.flat(), { ...options, algorithm: 'greedy' }).value);
});
