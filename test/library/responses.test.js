import { createMaximizer, curves, maximize, merge, mix, reach, responses } from 'allot';
import { describe, expect, it } from 'vitest';
import { curveAt, responsesValue, sum } from '../support/formulas.js';
import { seeded, times } from '../support/random.js';

const NEARLY = 1 - 1e-9;

/** Half of a week's total carries over, so totals that are powers of 2 stay such. */
function weeksOf(channels, weeks) {
  return times(channels * weeks, (at) => {
    const later = times(weeks - (at % weeks), (lag) => lag);
    return { targets: later.map((lag) => at + lag), amounts: later.map((lag) => 0.5 ** lag) };
  });
}

function seasonal(shape, toCurve = (hill) => hill) {
  const random = seeded(5);
  const halves = times(4, () => 2000 + 6000 * random());
  return times(4 * 20, (at) => {
    const half = halves[Math.floor(at / 20)];
    return toCurve({ max: half * (3 + Math.sin(at / 3)), half, shape });
  });
}
const asPoints = (hill) => ({
  points: [0.3, 0.7, 1.4, 3].map((share) => [share * hill.half, curveAt(hill, share * hill.half)]),
});

/**
 * With a price for money, each channel is a shortest path over its weekly totals, here on a geometric grid. The least
 * over prices is the optimum, but for the grid and a small duality gap.
 */
function bestByWeeks(weekly, budget) {
  const steps = 24;
  const totals = [0, ...times(13 * steps, (at) => 8 * 2 ** (at / steps))];
  const values = weekly.map((curve) => totals.map((total) => curveAt(curve, total)));
  const at = (price) =>
    price * budget +
    sum(times(4, Number), (channel) => {
      let later = totals.map(() => 0);
      for (let week = 19; week >= 0; week--) {
        const from = totals.map((total, level) => values[20 * channel + week][level] - price * total + later[level]);
        for (let level = totals.length - 2; level >= 0; level--) from[level] = Math.max(from[level], from[level + 1]);
        later = totals.map((_, level) => from[Math.max(level - steps, 0)] + price * totals[Math.max(level - steps, 0)]);
      }
      return later[0];
    });
  let [low, high] = [0, 10];
  while (high - low > 1e-3) {
    const [one, other] = [low + 0.45 * (high - low), low + 0.55 * (high - low)];
    if (at(one) < at(other)) high = other;
    else low = one;
  }
  return at(low);
}

describe('a plan with carry-over', () => {
  it.each([
    ['concave curves', seasonal(1), 1, 0.995],
    ['concave points', seasonal(1, asPoints), 1, 0.995],
    ['S-curves', seasonal(3), null, 0.93],
    ['S-shaped points', seasonal(3, asPoints), null, 0.93],
  ])('of %s comes within 1 percent of dynamic programming', (_, weekly, gamma, least) => {
    const objective = responses({ curves: weekly });
    const { allocation, value, upperBound, proven } = maximize(weeksOf(4, 20), { objective, budget: 120_000 });
    const best = bestByWeeks(weekly, 120_000);
    expect(objective.gamma).toBe(gamma);
    expect(value / responsesValue((week) => weekly[week])(allocation)).toBeCloseTo(1, 9);
    expect(value).toBeGreaterThan(0.99 * best);
    expect(upperBound).toBeGreaterThan(0.998 * best);
    expect(proven).toBeGreaterThan(least);
  });
});

describe('S-curves in a mix', () => {
  const random = seeded(1);
  const channel = (at) => ({
    ...{ max: 500 + 1000 * random(), half: 100 + 200 * random(), shape: 2 + random() },
    ...{ targets: [at % 5], probabilities: [1e-9] },
  });
  const objective = mix([{ objective: curves() }, { objective: reach() }]);
  it.each([
    ['with no limits', 20, { budget: 2000 }],
    ['capped below their knees', 20, { budget: 2000, cap: 150 }],
    ['with a cap of 1', 200, { budget: 50, cap: 1 }],
    ['with floors', 20, { budget: 2000, min: 50 }],
    ['on top of a start', 20, { budget: 1000, start: times(3, (at) => ({ item: channel(at), count: 60 })) }],
    ['on a stream that overflows the pool', 600, { budget: 5000, effort: 0.05 }],
  ])('prove nearly what they do alone, %s', (_, length, options) => {
    const items = times(length, channel);
    const alone = maximize(items, { ...options, objective: curves() });
    const { value, upperBound, proven } = maximize(items, { ...options, objective });
    expect(value).toBeGreaterThan(0.995 * alone.value);
    expect(upperBound).toBeGreaterThanOrEqual(alone.value * NEARLY);
    expect(proven).toBeGreaterThan(0.98);
  });

  it('keep a true bound through a merge, which gives them other indices', () => {
    const options = { objective, budget: 3000, effort: 0.02 };
    const shards = times(3, (shard) => times(300, channel).map((item) => ({ ...item, max: item.max * (1 + shard) })));
    const snapshots = shards.map((items) => {
      const maximizer = createMaximizer(options);
      maximizer.pushAll(items);
      return maximizer.snapshot();
    });
    const alone = maximize(shards.flat(), { objective: curves(), budget: 3000 });
    expect(merge(snapshots, options).upperBound).toBeGreaterThanOrEqual(alone.value * NEARLY);
  });
});

it('knows a named target again after thousands of others', () => {
  const filler = times(12_000, (at) => ({ targets: [`filler ${at}`], amounts: [1e-3] }));
  const items = [{ targets: ['shared'] }, ...filler, { targets: ['shared'] }];
  const objective = responses({ curves: () => ({ points: [[1, 1]] }) });
  expect(maximize(items, { objective, budget: 2, cap: 1, effort: 0.05 }).value).toBeCloseTo(1.001, 9);
});

it("takes 7 and '7' for one target of an object, and proves that it is saturated", () => {
  const objective = responses({ curves: { 7: { values: [2, 3] } } });
  expect(maximize([{ targets: [7] }, { targets: ['7'] }], { objective, budget: 9 })).toMatchObject({
    value: 3,
    used: 2,
    proven: 1,
  });
});

it.each([
  [{ targets: ['b'] }, /item 0: targets\[0\] must be a target that has a curve, got "b"/],
  [{ targets: ['toString'] }, /a target that has a curve/],
  [{ targets: ['a'], amounts: [-1] }, /amounts\[0\] must be a number from 0/],
  [{ targets: ['a'], amounts: [1, 2] }, /amounts must be an array of 1/],
  [{ amounts: [1] }, /targets must be an array/],
])('refuses the item %j', (item, message) => {
  expect(() => maximize([item], { objective: responses({ curves: { a: { values: [1] } } }), budget: 1 })).toThrow(
    message,
  );
});

it('names the target of a bad curve', () => {
  expect(() => responses({})).toThrow(/curves must be a Map/);
  expect(() => responses({ curves: { tv: { max: 1, half: 0 } } })).toThrow(/target "tv", half/);
  const objective = responses({ curves: () => undefined });
  expect(() => maximize([{ targets: ['tv'] }], { objective, budget: 1 })).toThrow(
    /item 0: for target "tv", a curve must be/,
  );
});
