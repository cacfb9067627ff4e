import { AllotError, createMaximizer } from 'allot';
import { expect } from 'vitest';
import { sum } from './formulas.js';

export const ENGINES = ['ts', 'wasm'];
export const PAPER = ['twoPass', 'onePass', 'onePassLowMemory'];
/** What `createMaximizer` takes. */
export const PUSHED = ['auto', 'shortlist', 'greedy', 'onePass', 'onePassLowMemory'];
export const ALGORITHMS = [...PUSHED, 'twoPass'];
/** Room for rounding when one value must reach another. */
export const NEARLY = 1 - 1e-9;

export function expectClose(actual, expected, scale = expected) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(1e-9 * Math.abs(scale));
}

/** The allocation is feasible and holds the right items, and each gain is what the formula `f` says. */
export function expectSound({ allocation, value, used }, { items, budget, cap, caps, f }) {
  expect(new Set(allocation.map(({ index }) => index)).size).toBe(allocation.length);
  expect(used).toBe(sum(allocation, ({ count }) => count));
  expect(used).toBeLessThanOrEqual(budget);
  let total = 0;
  for (const [place, { item, index, count, gain }] of allocation.entries()) {
    if (item !== items[index]) expect(item).toEqual(items[index]);
    expect(Number.isInteger(count) && count >= 1 && count <= (caps?.[index] ?? cap), `count ${count}`).toBe(true);
    total += gain;
    expectClose(total, f(allocation.slice(0, place + 1)), value + 1e-6 * Math.min(value, 1));
  }
  expectClose(value, total);
}

/** What a result claims to have proven is true of the optimum. */
export function expectProofsHold({ value, guarantee, upperBound }, optimum) {
  expect(value * NEARLY).toBeLessThanOrEqual(optimum);
  if (guarantee !== null) expect(value).toBeGreaterThanOrEqual(guarantee * optimum * NEARLY);
  if (upperBound !== null) expect(upperBound).toBeGreaterThanOrEqual(optimum * NEARLY);
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  return expect.unreachable('nothing was thrown');
}

/** The action throws an AllotError with these fields, and a message that matches. */
export function expectRefusal(action, fields, message) {
  const error = thrownBy(action);
  expect(error).toBeInstanceOf(AllotError);
  expect(error).toMatchObject(fields);
  expect(error.message).toMatch(message);
}

export const withoutEngine = (result) => ({ ...result, stats: { ...result.stats, engine: undefined } });

export function fed(items, options) {
  const maximizer = createMaximizer(options);
  maximizer.pushAll(items);
  return maximizer;
}
