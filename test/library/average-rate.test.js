import { curves, features, maximize, nextPass, score } from 'allot';
import { describe, expect, it } from 'vitest';
import { separableOptimum } from '../support/brute-force.js';
import { expectRefusal, fed } from '../support/expectations.js';
import { bestOf, brokenLimit, limitedProblem, limitsOf, optionsOf, SIZES, spentOn } from '../support/limited.js';
import { MIXES, MULTICOVERS, OBJECTIVES } from '../support/objectives.js';
import { below, seeded, times } from '../support/random.js';

const ENTRIES = [...OBJECTIVES, ...MULTICOVERS, ...MIXES];

/** A small problem under some other limits, with a rate that rules out some of its allocations. */
function drawn(seed) {
  const random = seeded(~seed);
  const limits = limitsOf(below(random, 256) & below(random, 256)).filter((one) => !/target|minRate/.test(one));
  const problem = limitedProblem(ENTRIES[seed % ENTRIES.length], limits, seed, seed % 2 ? SIZES.tiny : SIZES.short);
  const rate = ((0.9 + random()) * Math.max(problem.optimum, 0)) / problem.budget;
  const paying = problem.points.filter(({ value, spent }) => value >= rate * spent);
  const options = { ...optionsOf(problem), minAverageRate: rate * problem.cents };
  return { problem, rate, options, optimum: bestOf(paying) };
}

describe('minAverageRate', () => {
  it.each([
    ['with every item held, gives the optimum', 1],
    ['with a pool of four items, keeps the rate and a true bound', 0.001],
  ])('%s', (_, effort) => {
    let lowered = 0;
    for (let seed = 0; seed < 300; seed++) {
      const { problem, rate, options, optimum } = drawn(seed);
      let result;
      try {
        result = maximize(problem.items, { ...options, effort });
      } catch (error) {
        expect(error.code, `seed ${seed}: ${error.stack}`).toBe('infeasible');
        if (effort === 1 || /there is no allocation/.test(error.message))
          expect(optimum, `seed ${seed}`).toBe(-Infinity);
        continue;
      }
      const counts = problem.items.map((_, at) => result.allocation.find(({ index }) => index === at)?.count ?? 0);
      const value = problem.f(result.allocation);
      expect(brokenLimit(problem, counts), `seed ${seed}`).toBeUndefined();
      expect(value + problem.tolerance, `seed ${seed}`).toBeGreaterThanOrEqual(rate * spentOn(problem, counts));
      expect((result.upperBound ?? Infinity) + problem.tolerance, `seed ${seed}`).toBeGreaterThanOrEqual(optimum);
      if (effort === 1) expect(value + problem.tolerance, `seed ${seed}`).toBeGreaterThanOrEqual(optimum);
      if (optimum > 0 && optimum < problem.optimum) lowered++;
    }
    expect(lowered).toBeGreaterThan(50);
  });

  it('finds and proves the best plan of S-shaped curves', () => {
    const items = [
      { max: 4200, half: 90, shape: 2.2 },
      { max: 2600, half: 25, shape: 1 },
      { max: 1500, half: 30, shape: 1.4 },
      { max: 1200, half: 70, shape: 2.5 },
    ];
    const f = ([{ item, count }]) => item.max / (1 + (item.half / count) ** item.shape);
    const optima = times(241, (budget) => separableOptimum({ items, cap: Infinity, budget, f }));
    for (const rate of [25, 28, 30, 45, 200]) {
      const best = optima.findLast((value, spent) => value >= rate * spent);
      const result = maximize(items, { objective: curves(), budget: 240, minAverageRate: rate });
      expect(result.value).toBeCloseTo(best, 6);
      expect(result.proven).toBeGreaterThan(0.99);
    }
  });

  it('ends where the last units return nearly the rate', () => {
    const items = [
      { score: 4, cap: 10 },
      { score: 2.999, cap: 1e9 },
    ];
    const objective = score((item) => item.score);
    const { spent, notes } = maximize(items, { objective, budget: 1e9, cap: ({ cap }) => cap, minAverageRate: 3 });
    // Ten units are 1 above the rate each, and carry 10,000 that are 0.001 below it.
    expect(spent).toBe(10_010);
    expect(notes[0].message).toMatch(/must return 3 on average/);
  });

  it('names itself when it cannot be met or read', () => {
    const options = { objective: score((item) => item), budget: 5, cap: 2 };
    const option = 'minAverageRate';
    expectRefusal(
      () => maximize([1, 2], { ...options, min: 1, [option]: 3 }),
      { code: 'infeasible', option },
      /there is no/,
    );
    expectRefusal(() => maximize([1], { ...options, [option]: -1 }), { code: 'option', option }, /a number from 0/);
    expectRefusal(() => maximize([1], { ...options, [option]: 1, algorithm: 'onePass' }), { option }, /paper/);
  });
});

it('a pass that was prepared under an average rate leaves no false bound for a run without one', async () => {
  const random = seeded(3);
  const items = times(300, () => times(4, () => random() ** 3));
  const options = { objective: features(), budget: 40, effort: 0.001 };
  const first = fed(items, options).snapshot();
  const pass = await nextPass([first], { ...options, minAverageRate: 1 });
  const second = fed(items, { ...options, pass }).result();
  expect(second.upperBound).toBeGreaterThanOrEqual(maximize(items, { ...options, algorithm: 'greedy' }).value);
  expect(second.proven).toBeLessThan(1);
});
