// What must be true of any answer to a problem from limited.js.
import assert from 'node:assert/strict';
import { createMaximizer, frontier, maximize, merge } from 'allot';
import { sum } from './formulas.js';
import { bestOf, brokenLimit, optionsOf, spentOn } from './limited.js';

/** The action's result. It may refuse only a problem that has no answer, and must refuse such a one. */
function answer(problem, action, budget = problem.budget) {
  if (bestOf(problem.points, budget) > Number.NEGATIVE_INFINITY) return action();
  assert.throws(action, { code: 'infeasible' }, 'the limits cannot all be met');
  return undefined;
}

function assertNear(actual, expected, tolerance, what) {
  assert(Math.abs(actual - expected) <= tolerance, `${what} is ${actual}, and should be ${expected}`);
}

export function countsOf({ items }, { allocation }) {
  const counts = items.map(() => 0);
  for (const { index, count } of allocation) counts[index] += count;
  return counts;
}

/** The result keeps every limit, its figures are the formula's, and what it claims to have proven is true. */
export function assertTrue(problem, result, budget = problem.budget) {
  const { f, tolerance, cents, costs, target } = problem;
  const { allocation, value, upperBound, guarantee, proven } = result;
  const counts = countsOf(problem, result);
  assert.equal(brokenLimit(problem, counts, budget), undefined);
  assert.equal(allocation.length, counts.filter((count) => count > 0).length, 'each item is listed once');
  assert.equal(result.used, sum(counts));
  assert.equal(result.spent, spentOn(problem, counts) / cents);
  let total = 0;
  for (const [place, { item, index, count, gain, spent, nextRate }] of allocation.entries()) {
    assert.deepEqual(item, problem.items[index]);
    assert.equal(spent, (count * costs[index]) / cents);
    total += gain;
    assertNear(total, f(allocation.slice(0, place + 1)), tolerance, `the sum of ${place + 1} gains`);
    if (nextRate === null) continue;
    const more = f(allocation.with(place, { item, count: count + 1 }));
    assertNear((nextRate * costs[index]) / cents, more - value, tolerance + 1e-9 * more, 'the next gain');
  }
  assertNear(value, total, tolerance, 'the value');

  const optimum = bestOf(problem.points, budget);
  if (upperBound !== null) {
    assert(upperBound >= optimum - tolerance, `the bound ${upperBound} is below the optimum ${optimum}`);
    assert(upperBound >= value, `the bound ${upperBound} is below the value ${value}`);
  }
  for (const share of [guarantee, proven]) {
    assert(share === null || value >= share * optimum - tolerance, `${value} is not ${share} of ${optimum}`);
  }
  if (target !== undefined && value < target - tolerance) {
    assert(result.notes.length > 0, 'a target that is missed gets a note');
  }
}

/** No feasible allocation is better, by the measure that the problem sets. */
export function assertOptimal(problem, result, budget = problem.budget) {
  const { tolerance, cents, target, minRate } = problem;
  const points = problem.points.filter(({ spent }) => spent <= budget);
  const spent = spentOn(problem, countsOf(problem, result));
  if (target !== undefined && minRate !== undefined) return;
  const enough = points.filter(({ value }) => value >= target);
  if (enough.length > 0) {
    assert(result.value >= target - tolerance, `${result.value} misses the target ${target}`);
    assert.equal(spent, Math.min(...enough.map((point) => point.spent)), 'the least spend that reaches the target');
    return;
  }
  const net = (point) => point.value - ((minRate ?? 0) * point.spent) / cents;
  const best = points.reduce((most, point) => Math.max(most, net(point)), Number.NEGATIVE_INFINITY);
  assertNear(net({ value: result.value, spent }), best, tolerance, 'the net value');
}

/** Solves the problem in one call, and returns the checked result, if it has one. */
export function checkRun(problem, settings) {
  const result = answer(problem, () => maximize(problem.items, { ...optionsOf(problem), ...settings }));
  if (result) assertTrue(problem, result);
  return result;
}

export function checkEngines(problem, settings) {
  const [plain, fast] = ['ts', 'wasm'].map((engine) => checkRun(problem, { ...settings, engine }));
  assert.deepEqual({ ...fast, stats: undefined }, { ...plain, stats: undefined }, 'the engines agree');
  return fast;
}

function fed(items, options) {
  const maximizer = createMaximizer(options);
  for (const item of items) maximizer.push(item);
  return maximizer;
}

export function checkResume(problem, settings, cut) {
  const options = { ...optionsOf(problem), ...settings };
  const resumed = answer(problem, () => {
    const resume = fed(problem.items.slice(0, cut), options).snapshot();
    return fed(problem.items.slice(cut), { ...options, resume }).result();
  });
  if (!resumed) return;
  assertTrue(problem, resumed);
  assert.deepEqual(resumed, fed(problem.items, options).result(), 'a resumed run ends as an unbroken one');
}

/** `cuts` are the indices at which the second and later shards begin. */
export function checkMerge(problem, settings, cuts, forMerge = false) {
  const shardAt = (first, place) =>
    fed(problem.items.slice(first, cuts[place]), {
      ...optionsOf(problem, first),
      ...settings,
      shard: `${place}`,
    }).snapshot({ forMerge });
  const result = answer(problem, () => merge([0, ...cuts].map(shardAt), { ...optionsOf(problem), ...settings }));
  if (result) assertTrue(problem, result);
  return result;
}

/** `budgets` are in cents, and none is above the problem's. */
export function checkFrontier(problem, settings, budgets) {
  const { budget: _, ...options } = { ...optionsOf(problem), ...settings };
  options.budgets = budgets.map((budget) => budget / problem.cents);
  const results = answer(problem, () => frontier(problem.items, options), Math.min(...budgets));
  if (!results) return undefined;
  assert.deepEqual(
    results.map(({ budget }) => budget),
    options.budgets,
  );
  for (const [place, result] of results.entries()) {
    assertTrue(problem, result, budgets[place]);
    if (problem.target !== undefined || problem.minRate !== undefined) continue;
    const larger = results.filter(({ budget }) => budget >= result.budget);
    assert(
      larger.every(({ value }) => value >= result.value),
      'a larger budget never gets less',
    );
  }
  return results;
}
