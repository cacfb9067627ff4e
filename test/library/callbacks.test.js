import { createMaximizer, custom, features, fromValue, maximize } from 'allot';
import { describe, expect, it } from 'vitest';
import {
  ALGORITHMS,
  ENGINES,
  expectClose,
  expectRefusal,
  expectSound,
  fed,
  PUSHED,
  thrownBy,
} from '../support/expectations.js';
import { sum } from '../support/formulas.js';
import { seeded, times } from '../support/random.js';
import { some, THOROUGH } from '../support/tiers.js';

const random = seeded(12);
const sizes = times(60, (at) => (1 + random()) * 1.03 ** at);
const rootOfTotal = (picks) => Math.sqrt(sum(picks, ({ item, count }) => item * count));
const limits = { budget: 6, cap: 2 };

/** `rootOfTotal`, with `before` called ahead of each callback. */
const watched = (before = () => {}) =>
  custom({
    init() {
      before('init');
      return { total: 0 };
    },
    gain({ total }, size, count) {
      before('gain', size, count);
      return Math.sqrt(total + size * count) - Math.sqrt(total);
    },
    add(state, size, count) {
      // The state changes first, so that a failure leaves it wrong.
      state.total += size * count;
      before('add', size, count);
    },
    gamma: 1,
  });

describe.each(ENGINES)('on %s', (engine) => {
  const options = { ...limits, engine };

  it.each([
    [Number.NaN, /NaN/],
    [Infinity, /Infinity/],
    [undefined, /undefined/],
    ['1', /"1"/],
    [Promise.resolve(1), /promise/],
    [-0.001, /negative/],
  ])('refuses a callback that returns %s, and names the item', (answer, message) => {
    const gain = (_, item) => (item === 'bad' ? answer : 1);
    const f = (picks) => (picks.some(({ item }) => item === 'bad') ? answer : picks.length);
    for (const objective of [custom({ init: () => ({}), gain, add() {} }), fromValue(f)]) {
      for (const algorithm of ALGORITHMS) {
        const call = () => maximize(['a', 'b', 'bad'], { objective, ...options, algorithm });
        expectRefusal(call, { code: 'callback', position: 2 }, message);
      }
    }
  });

  it('refuses an async init or add, and a state that add could not change', () => {
    const sound = { init: () => ({}), gain: () => 1, add() {} };
    for (const [name, callback] of [
      ['init', async () => ({})],
      ['add', async () => {}],
      ['init', () => 0],
    ]) {
      const objective = custom({ ...sound, [name]: callback });
      expectRefusal(() => maximize([1, 2], { objective, ...options }), { code: 'callback' }, name);
    }
  });

  it('takes a gain that is negative only by rounding for 0', () => {
    const objective = custom({ init: () => ({}), gain: (_, item, count) => item * count, add() {} });
    expect(maximize([5, -1e-14], { objective, ...options })).toMatchObject({ value: 10, used: 2 });
  });

  it.each([100, -100])('measures fromValue from f([]) = %d', (offset) => {
    for (const algorithm of ALGORITHMS) {
      const objective = fromValue((picks) => offset + rootOfTotal(picks), { gamma: 1 });
      const result = maximize(sizes, { objective, ...options, algorithm });
      expectSound(result, { items: sizes, ...limits, f: rootOfTotal });
      expectClose(result.value, maximize(sizes, { objective: watched(), ...options, algorithm }).value);
    }
  });

  it('shows fromValue each item once, within the cap and the budget', () => {
    const seen = [];
    const objective = fromValue((picks) => {
      seen.push(picks);
      return rootOfTotal(picks);
    });
    for (const algorithm of ALGORITHMS)
      maximize(sizes.slice(0, 20), { objective, ...options, algorithm, epsilon: 0.5 });
    const isFeasible = (picks) =>
      new Set(picks.map(({ item }) => item)).size === picks.length &&
      picks.every(({ count }) => count === 1 || count === 2) &&
      sum(picks, ({ count }) => count) <= limits.budget;
    expect(seen.length).toBeGreaterThan(100);
    // The gate asks about an item on top of a full allocation, so the budget may be passed by one item's cap.
    expect(seen.filter((picks) => !isFeasible(picks.slice(0, -1)) || picks.at(-1)?.count > limits.cap)).toEqual([]);
  });

  it('takes instances with private fields, which a callback changes, from an array and from an iterator', () => {
    class Box {
      #size;
      looks = 0;
      constructor(size) {
        this.#size = size;
      }
      get size() {
        return this.#size;
      }
    }
    class Crate extends Box {}
    const objective = custom({
      init: () => ({ total: 0 }),
      gain({ total }, box, count) {
        box.looks++;
        return Math.sqrt(total + box.size * count) - Math.sqrt(total);
      },
      add(state, box, count) {
        state.total += box.size * count;
      },
      gamma: 1,
    });
    const boxes = sizes.map((size, at) => new (at % 2 === 0 ? Box : Crate)(size));
    const best = Math.sqrt(2 * sum(sizes.toSorted((first, second) => second - first).slice(0, 3)));
    for (const items of [boxes, boxes.values()]) {
      const { allocation, value } = maximize(items, { objective, ...limits, engine });
      expectClose(value, best);
      for (const { item, index } of allocation) expect(item).toBe(boxes[index]);
    }
  });

  it('takes any value as an item', () => {
    const items = [undefined, null, 0, '', false, Symbol('s'), () => {}, new Date(0), new Map()];
    const { allocation } = fed(items, { objective: fromValue((picks) => picks.length), budget: 20, engine }).result();
    expect(allocation).toHaveLength(items.length);
    for (const { item, index } of allocation) expect(item).toBe(items[index]);
  });

  describe.each(some(PUSHED))('with %s', (algorithm) => {
    const settings = { ...options, algorithm };

    it('passes on what any one callback throws, keeps a sound result, and harms no other run', () => {
      let calls = 0;
      const expected = fed(sizes, { objective: watched(() => calls++), ...settings }).result();
      const bystander = fed(sizes.slice(0, 30), { objective: watched(), ...settings });

      for (const failAt of times(25, (step) => Math.floor((step / 25) ** 2 * calls))) {
        const failure = { reason: 'not even an Error' };
        let call = 0;
        const objective = watched(() => {
          if (call++ === failAt) throw failure;
        });
        const maximizer = createMaximizer({ objective, ...settings });
        const runAll = () => {
          maximizer.pushAll(sizes);
          maximizer.result();
        };
        expect(thrownBy(runAll)).toBe(failure);
        expectSound(maximizer.result(), { items: sizes, ...limits, f: rootOfTotal });

        maximizer.pushAll(sizes.slice(maximizer.progress().items));
        const result = maximizer.result();
        expectSound(result, { items: sizes, ...limits, f: rootOfTotal });
        expectClose(result.value, expected.value);
      }
      bystander.pushAll(sizes.slice(30));
      expect(bystander.result()).toEqual(expected);
    });

    it('gives the best allocation so far when the callbacks fail for good', () => {
      let isDown = false;
      const failure = new Error('the model server is down');
      const objective = watched(() => {
        if (isDown) throw failure;
      });
      const maximizer = fed(sizes, { objective, ...settings });
      const { value } = maximizer.progress();
      isDown = true;
      expect(thrownBy(() => maximizer.push(1000))).toBe(failure);
      expect(value).toBeGreaterThan(0);
      expectClose(maximizer.result().value, value);
      expectSound(maximizer.result(), { items: sizes, ...limits, f: rootOfTotal });
    });

    it.runIf(THOROUGH)('lets a callback call maximize', () => {
      const inner = (total) => maximize([[total]], { objective: features(), budget: 1, engine }).value;
      const nested = (total) =>
        maximize([total], { objective: fromValue(([pick]) => inner(pick?.item ?? 0)), budget: 1, engine });
      const f = (picks) => nested(sum(picks, ({ item, count }) => item * count)).value;
      const items = sizes.slice(0, 8);
      const [deep, plain] = [f, rootOfTotal].map((one) => fromValue(one, { gamma: 1 }));
      expect(maximize(items, { objective: deep, ...settings })).toEqual(
        maximize(items, { objective: plain, ...settings }),
      );
    });
  });

  it('does not swallow what a callback throws in result() because an item was once refused', () => {
    let failure;
    const objective = watched(() => {
      if (failure) throw failure;
    });
    const maximizer = fed([1, 2, 3], { objective, budget: 4, cap: (size) => size, engine });
    expectRefusal(() => maximizer.push(0.5), { code: 'item' }, /cap/);
    failure = new Error('a new fault');
    expect(thrownBy(() => maximizer.result())).toBe(failure);
  });

  it.each(['push', 'result', 'snapshot'])('refuses %s from within the maximizer’s own callback', (method) => {
    const objective = watched((_, size) => size === 2 && maximizer[method](5));
    const maximizer = fed([1], { objective, ...options });
    expectRefusal(() => maximizer.push(2), { code: 'callback' }, /maximizer/);
    expect(maximizer.result()).toMatchObject({ value: Math.SQRT2, stats: { items: 1 } });
  });
});
