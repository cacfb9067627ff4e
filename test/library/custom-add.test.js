// `add` must change its state. One that makes a new state instead would give a wrong value.
import { custom, maximize } from 'allot';
import { expect, it } from 'vitest';
import { ALGORITHMS, expectRefusal } from '../support/expectations.js';

const items = [0, 3, 4, 2].map((size) => ({ size }));
/** Linear at first, so that one item's gains look the same on an empty state and on the next. */
const worth = (total) => Math.min(total, 8);
const objectiveOf = (init, totalOf, add) =>
  custom({ init, add, gain: (state, { size }, count) => worth(totalOf(state) + count * size) - worth(totalOf(state)) });
const solve = (objective, more) => maximize(items, { objective, budget: 3, cap: 1, gamma: 1, ...more });
const sumOf = (sizes) => [...sizes].reduce((sum, size) => sum + size, 0);

class Hidden {
  #total;
  constructor(total) {
    this.#total = total;
  }
  get total() {
    return this.#total;
  }
  raise(size) {
    this.#total += size;
    return new Hidden(this.#total);
  }
}

it.each([
  ['a record', () => ({ total: 0 }), ({ total }) => total, ({ total }, { size }) => ({ total: total + size })],
  ['a new key', () => ({}), ({ total = 0 }) => total, ({ total = 0 }, { size }) => ({ total: total + size })],
  ['a list', () => [], sumOf, (sizes, { size }) => [...sizes, size]],
  ['a typed array', () => new Float64Array(1), sumOf, (totals, { size }) => totals.map((total) => total + size)],
  ['a set', () => new Set(), (set) => 2 * sumOf(set), (set, { size }) => new Set([...set, size])],
  [
    'a chain from null',
    () => null,
    (last) => last?.total ?? 0,
    (last, { size }) => ({ total: size + (last?.total ?? 0) }),
  ],
  ['private fields', () => new Hidden(0), ({ total }) => 2 * total, ({ total }, { size }) => new Hidden(total + size)],
])('refuses an add that makes a new state: %s', (_, ...callbacks) => {
  for (const algorithm of ALGORITHMS)
    expectRefusal(() => solve(objectiveOf(...callbacks), { algorithm }), { code: 'callback' }, /add must.*in place/);
});

const totals = new WeakMap();
function raiseOutside(state, { size }) {
  totals.set(state, (totals.get(state) ?? 0) + size);
  return { size };
}

it.each([
  ['a number', () => [], sumOf, (sizes, { size }) => sizes.push(size)],
  ['the state', () => new Set(), sumOf, (set, { size }) => set.add(size)],
  ['a part of it', () => ({ set: new Set() }), ({ set }) => sumOf(set), ({ set }, { size }) => set.add(size)],
  ['a copy', () => [0], sumOf, (list, { size }) => list.map((total, at) => (list[at] = total + size))],
  ['a copy with private fields', () => new Hidden(0), ({ total }) => total, (state, { size }) => state.raise(size)],
  ['a record, with its state kept elsewhere', () => ({}), (state) => totals.get(state) ?? 0, raiseOutside],
])('takes an add that changes its state and returns %s', (_, ...callbacks) => {
  // The floor has the item of size 0 added first, which changes nothing.
  expect(solve(objectiveOf(...callbacks), { budget: 4, min: (_, index) => Number(index === 0) }).value).toBe(8);
});

it('takes an add that has nothing to keep and returns the item', () => {
  expect(solve(custom({ init: () => ({}), gain: (_, { size }) => size, add: (_, item) => item })).value).toBe(9);
});
