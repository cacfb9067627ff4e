// Seeded cases for the option `limits`, each held against enumeration or against a run that holds every item.
import assert from 'node:assert/strict';
import { maximize } from 'allot';
import { sum } from './formulas.js';
import { bestOf, enumerate, GENERAL, limitedProblem, limitsOf, optionsOf, SIZES } from './limited.js';
import { MIXES, MULTICOVERS, OBJECTIVES } from './objectives.js';
import { AIMED, ORDERS, overflowingProblem, ROUTES, TINY, WIDE_SIZES } from './overflowing.js';
import { below, seeded } from './random.js';
import { assertOptimal, assertTrue, checkEngines, checkResume, countsOf } from './verdicts.js';

const ALL = [...OBJECTIVES, ...MULTICOVERS, ...MIXES, ...AIMED];
/** These have methods of their own, so they get a third of the cases. */
const SEPARABLE = ALL.filter(({ objective }) => objective.separable);
const oneOf = (random, choices) => choices[below(random, choices.length)];

function drawn(seed) {
  const random = seeded(~seed);
  const code = 1 + below(random, 2 ** GENERAL.length - 1);
  const limits = [
    ...limitsOf(below(random, 256) & below(random, 256)),
    ...GENERAL.filter((_, bit) => (code >> bit) & 1),
  ];
  return { random, limits, entry: oneOf(random, seed % 3 === 0 ? SEPARABLE : ALL) };
}

function assertUses(problem, result) {
  const counts = countsOf(problem, result);
  for (const { name, hasGroups, groups, uses, scale } of problem.general) {
    for (const group of new Set(groups.filter((group) => group !== null))) {
      const used = sum(counts, (count, at) => (groups[at] === group ? count * uses[at] : 0)) / scale;
      const listed = result.limits.find((one) => one.name === name && one.group === (hasGroups ? group : null));
      assert.equal(listed?.used ?? 0, used, `the use of ${name} in ${group}`);
    }
  }
}

/** The limits that an error names have no allocation even without the others. */
function assertConflict(problem, { limits = [], proven }) {
  assert.equal(proven, true);
  const only = (name, side, hasGroups = true) => {
    const named = limits.filter((one) => one.name === name).map(({ group }) => group ?? 'all');
    const ofGroup = (group) => [group, typeof side === 'number' ? side : side?.[group]];
    const entries = (named.includes('all') && hasGroups ? ['a', 'b', 'c'] : named).map(ofGroup);
    return Object.fromEntries(entries.filter(([, amount]) => amount !== undefined));
  };
  const general = problem.general.map(({ name, hasGroups, ...rest }) => ({
    ...{ ...rest, name, min: only(name, rest.min, hasGroups), max: only(name, rest.max, hasGroups) },
  }));
  const [groupMin, groupMax] = [problem.groupMin, problem.groupMax].map((side) => only('groups', side));
  assert.deepEqual(enumerate({ ...problem, general, groupMin, groupMax }), []);
}

/** Returns whether the problem has an answer. At a low effort few problems count as tiny. */
export function checkWhole(seed) {
  const { random, limits, entry } = drawn(seed);
  const problem = limitedProblem(entry, limits, seed, oneOf(random, [SIZES.tiny, SIZES.short, SIZES.small]));
  const settings = oneOf(random, [{}, { effort: 0.02 }, { effort: 0.02 }, { algorithm: 'greedy' }]);
  const result = checkEngines(problem, settings);
  if (!result)
    assert.throws(
      () => maximize(problem.items, optionsOf(problem)),
      (error) => !assertConflict(problem, error),
    );
  if (result) assertUses(problem, result);
  if (result?.proven === 1 || (result && Object.keys(settings).length === 0)) assertOptimal(problem, result);
  return result !== undefined;
}

/** A run that has let items go may miss a minimum, but must not call that proven. */
async function unlessUnproven(action) {
  try {
    return await action();
  } catch (error) {
    if (error.code !== 'infeasible' || error.proven !== false) throw error;
    return [];
  }
}

const OTHER_ROUTES = {
  'a window': (problem, settings, random) => {
    const { items } = problem;
    const expired = items.map(() => below(random, items.length)).slice(below(random, items.length));
    const extended = (list) => [...expired.map((at) => list[at]), ...list];
    const longer = { ...problem, general: problem.general.map((one) => ({ ...one })) };
    for (const name of ['items', 'caps', 'costs', 'mins', 'groups']) longer[name] = extended(problem[name]);
    for (const one of longer.general) Object.assign(one, { groups: extended(one.groups), uses: extended(one.uses) });
    if (problem.distinct && problem.limits.includes('min')) return [];
    const result = maximize(longer.items, { ...optionsOf(longer), ...settings, window: { items: items.length } });
    return [{ ...result, allocation: result.allocation.map((one) => ({ ...one, index: one.index - expired.length })) }];
  },
  'a snapshot': (problem, settings, random) => {
    checkResume(problem, settings, below(random, problem.items.length));
    return [];
  },
  shortlist: (problem) => ROUTES['one run'](problem, { algorithm: 'shortlist' }),
};
export const GENERAL_ROUTES = { ...ROUTES, ...OTHER_ROUTES };

/** With a tiny pool. Returns each result's value and bound over the optimum. */
export async function checkOverflowing(seed, route) {
  const { random, limits, entry } = drawn(seed);
  const size = oneOf(random, [SIZES.short, SIZES.long, ...WIDE_SIZES]);
  const problem = overflowingProblem(entry, limits, seed, size, oneOf(random, Object.keys(ORDERS)));
  if (problem.points.length === 0) return undefined;
  const settings = { ...TINY, engine: random() < 0.2 ? 'ts' : 'wasm' };
  const results = await unlessUnproven(() => GENERAL_ROUTES[route](problem, settings, random));
  for (const result of results) assertTrue(problem, result, Math.round(result.budget * problem.cents));
  for (const result of results) assertUses(problem, result);
  return results
    .slice(-1)
    .map(({ value, upperBound }) => [value, upperBound].map((one) => one / bestOf(problem.points)));
}
