import { custom, features, fromValue, maximize, onePass, onePassLowMemory, twoPass } from 'allot';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bruteForce } from '../support/brute-force.js';
import { JOBS } from '../support/datasets.js';
import { ENGINES, expectClose, expectProofsHold, expectSound, PAPER, withoutEngine } from '../support/expectations.js';
import { bentValue, featuresValue } from '../support/formulas.js';
import { bentFamily, smallInstance, withCaps } from '../support/instances.js';
import { customFrom, itemsFor } from '../support/objectives.js';
import { plainLadder } from '../support/plain-algorithms.js';
import { below, forAll, seeded, seeds, times } from '../support/random.js';
import { textOf } from '../support/samples.js';

const CASES = textOf('test/fixtures/paper.jsonl')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))
  .map((one) => ({ ...one, items: one.weights, f: bentValue(one) }));
const picksOf = ({ allocation }) => allocation.map(({ index, count }) => ({ index, count }));

describe('the checks that the other tests lean on', () => {
  it('brute force finds the recorded optimum of each case, and a gamma no lower than the recorded bound', () => {
    for (const one of CASES) {
      const { optimum, gamma } = bruteForce(one);
      expectClose(optimum, one.optimum);
      expect(gamma).toBeGreaterThanOrEqual(one.gamma);
      expect(gamma).toBeLessThan(one.gamma + 0.02);
    }
  });

  it.each(PAPER)('the plain %s gives the recorded values', (algorithm) => {
    for (const one of CASES) {
      const picks = plainLadder(algorithm, one).map(({ index, count }) => ({ item: one.items[index], count }));
      expectClose(one.f(picks), one.expected[algorithm]);
    }
  });
});

describe.each(ENGINES)('on %s', (engine) => {
  describe.each(PAPER)('%s', (algorithm) => {
    const run = { twoPass, onePass, onePassLowMemory }[algorithm];

    it.each(JOBS.filter((job) => job.paper))('gives the known value for $name', ({ items, options, paper }) => {
      const result = run(items, { ...options, engine });
      expect(result.value).toBeCloseTo(paper, 6);
      expect(result.stats).toMatchObject({ engine, items: items.length });
      expect(maximize(items, { ...options, engine, algorithm })).toEqual(result);
    });

    it.each([
      ['custom', customFrom],
      ['fromValue', (f) => fromValue(f)],
    ])('gives the value of each recorded case through %s', (_, objectiveOf) => {
      for (const one of CASES) {
        const { items, caps, budget, epsilon, gamma, f } = one;
        const cap = (item) => caps[items.indexOf(item)];
        const result = run(items, { objective: objectiveOf(f), budget, cap, epsilon, gamma, engine });
        expectClose(result.value, one.expected[algorithm]);
        expectProofsHold(result, one.optimum);
      }
    });

    it('picks what the plain implementation picks, with gamma and without', () => {
      forAll(80, { seed: seeds, knowsGamma: fc.boolean() }, ({ seed, knowsGamma }) => {
        const small = smallInstance(bentFamily(seed), seed);
        const instance = {
          ...small,
          gamma: knowsGamma ? small.gamma : undefined,
          epsilon: Math.max(small.epsilon, 0.1),
        };
        const { items, f, budget, cap, epsilon, gamma } = instance;
        const result = run(items, { objective: customFrom(f), budget, cap, epsilon, gamma, engine });
        expect(picksOf(result)).toEqual(plainLadder(algorithm, instance));
        if (!knowsGamma) expect(result).toMatchObject({ guarantee: null, upperBound: null });
      });
    });

    it('picks what the plain implementation picks on longer streams, with large caps and a built-in objective', () => {
      forAll(8, { seed: seeds }, ({ seed }) => {
        const random = seeded(seed);
        const items = times(40, (at) => times(3, () => random() ** 4 * 1.1 ** at));
        const caps = items.map(() => below(random, 40));
        const instance = withCaps({
          items,
          caps,
          budget: 1 + below(random, 100),
          f: featuresValue(),
          epsilon: 0.2,
          gamma: 1,
        });
        const { budget, cap, epsilon } = instance;
        const result = run(items, { objective: features(), budget, cap, epsilon, engine });
        expect(picksOf(result)).toEqual(plainLadder(algorithm, instance));
      });
    });

    it('is feasible, and its guarantee and bound hold against brute force', () => {
      forAll(150, { seed: seeds }, ({ seed }) => {
        const instance = smallInstance(bentFamily(seed), seed);
        const { items, f, budget, cap, epsilon, gamma, optimum } = instance;
        const result = run(items, { objective: fromValue(f), budget, cap, epsilon, gamma, engine });
        expectSound(result, instance);
        expectClose(result.guarantee, gamma / ((1 + gamma) * (1 + epsilon)));
        expect(result.upperBound).toBeTypeOf('number');
        expectProofsHold(result, optimum);
      });
    });

    it('stays within the bounds on passes, rungs, retained items and queries for each item', () => {
      const [budget, cap, epsilon] = [64, 32, 0.2];
      const sizes = times(400, (at) => 1.02 ** at);
      const queries = new Map();
      const objective = custom({
        init: () => ({ total: 0 }),
        gain: ({ total }, size, count) => {
          queries.set(size, (queries.get(size) ?? 0) + 1);
          return Math.sqrt(total + count * size) - Math.sqrt(total);
        },
        add: (state, size, count) => {
          state.total += count * size;
        },
        gamma: 1,
      });
      let passes = 0;
      const source = () => {
        passes++;
        return sizes.values();
      };
      const { stats } = run(source, { objective, budget, cap, epsilon, engine });

      const rungs = Math.log((algorithm === 'twoPass' ? 1 : 2) * budget) / Math.log1p(epsilon) + 2;
      expect(passes).toBe(algorithm === 'twoPass' ? 2 : 1);
      expect(stats.rungs).toBeGreaterThan(0);
      expect(stats.rungs).toBeLessThanOrEqual(rungs);
      expect(stats.peakRetained).toBeLessThanOrEqual((rungs + 1) * budget);
      expect(Math.max(...queries.values())).toBeLessThanOrEqual(passes + rungs * (2 + Math.log2(cap)));
      expect(stats.queries).toBe([...queries.values()].reduce((total, count) => total + count));
    });
  });

  it('onePassLowMemory retains less than onePass on a rising stream', () => {
    const random = seeded(3);
    const items = times(3000, (at) => times(8, () => random() ** 8 * 1.003 ** at));
    const options = { objective: features(), budget: 40, engine };
    expect(onePassLowMemory(items, options).stats.peakRetained).toBeLessThan(
      onePass(items, options).stats.peakRetained,
    );
  });
});

it.each(PAPER)('%s gives the same result on ts and wasm, at values from 1e-9 to 1e9', (algorithm) => {
  forAll(40, { seed: seeds, gamma: fc.constantFrom(undefined, 0.3) }, ({ seed, gamma }) => {
    const family = bentFamily(seed);
    const options = { objective: fromValue(family.f), budget: 9, cap: 4, epsilon: 0.3, gamma, algorithm };
    const [ts, wasm] = ENGINES.map((engine) => maximize(itemsFor(family, 12, seed), { ...options, engine }));
    expect(withoutEngine(wasm)).toEqual(withoutEngine(ts));
  });
});
