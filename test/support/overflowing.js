// Problems that overflow a tiny pool, and the routes by which a certificate comes to bound them.
import { design, diversity, features, frontier, maximize, merge, nextPass, reach } from 'allot';
import { fed } from './expectations.js';
import * as formulas from './formulas.js';
import { brokenLimit, limitedProblem, optionsOf, SIZES, spentOn } from './limited.js';
import { mixEntry } from './objectives.js';
import { below, sortedBy, times } from './random.js';
import { countsOf } from './verdicts.js';

/** A pool of 4 items, or of 4 for each pick. */
export const TINY = { effort: 0.001 };

/** Near one of three slanted lines, so that the matrices of two renewals share no axes. */
function slanted(random) {
  const line = [
    [1, 1, 0.2],
    [1, -0.6, 0.5],
    [0.8, 0.7, -0.6],
  ][Math.floor(3 * random() ** 3)];
  const length = 0.5 + random();
  return line.map((entry) => length * (entry + 0.3 * (random() - 0.5)));
}

/** Each item's keys lie close together among many, so a pool forgets most keys, and meets some of them again. */
function fewOfMany(random) {
  const first = below(random, 60);
  return times(1 + below(random, 6), () => first + below(random, 8));
}
const sure = (random) => ({ targets: times(1 + Math.floor(4 * random() ** 6), () => fewOfMany(random)).flat() });
function likely(random) {
  const targets = fewOfMany(random);
  return { targets, probabilities: targets.map(() => Math.min(1.2 * random(), 1)) };
}
function words(random) {
  const indices = fewOfMany(random);
  return { indices, values: indices.map(() => 4 * random() ** 2) };
}
const weightOf = (target) => 1 + (target % 5) ** 2;
const entryOf = (kind, make, formula, item, options) => ({
  name: `${kind} ${make.name} ${JSON.stringify(options)}`,
  ...{ objective: make(options), f: formula(options), item },
});
const weighted = entryOf('weighted', reach, () => formulas.reachValue(weightOf), likely, { weights: weightOf });
const sparse = entryOf('sparse', features, formulas.featuresValue, words, {});

/** Items that are aimed at the meeting of duals, and at keys that leave the certificate. */
export const AIMED = [
  entryOf('slanted', diversity, formulas.diversityValue, slanted, {}),
  entryOf('slanted', diversity, formulas.diversityValue, slanted, { kernel: 'linear', noise: 0.2 }),
  entryOf('slanted', design, formulas.designValue, slanted, {}),
  entryOf('slanted', design, formulas.designValue, slanted, { criterion: 'D' }),
  entryOf('sure', reach, () => formulas.reachValue(), sure, {}),
  entryOf('likely', reach, () => formulas.reachAtLeastValue(2), likely, { atLeast: 2 }),
  weighted,
  sparse,
  entryOf('sparse', features, formulas.featuresValue, words, { concave: 'saturate' }),
  mixEntry('many targets and many words', [[weighted, 0.2], [sparse]], (random) => ({
    ...likely(random),
    ...words(random),
  })),
];

const alone = (f, item) => f([{ item, count: 1 }]);

/** An item's cluster is that of the first few items with which it overlaps most. */
function clustered(items, f) {
  const centres = items.slice(0, 4);
  return sortedBy(items, (item) => {
    const together = (centre) => f([centre, item].map((one) => ({ item: one, count: 1 })));
    const overlaps = centres.map((centre) => alone(f, centre) + alone(f, item) - together(centre));
    return overlaps.indexOf(Math.max(...overlaps));
  });
}

export const ORDERS = {
  unsorted: (items) => items,
  rising: (items, f) => sortedBy(items, (item) => alone(f, item)),
  clustered,
};

/**
 * At two or three units a relaxation is so far above the optimum that it would hide a false certificate. At these sizes
 * it is not, but they cannot be enumerated.
 */
export const WIDE_SIZES = [
  { items: [40, 30], units: 8, groupUnits: 1, cheapest: 2, cap: 1 },
  { items: [40, 30], units: 20, groupUnits: 3, cheapest: 2, cap: 6 },
  { items: [30, 30], units: 60, groupUnits: 8, cheapest: 2, cap: 60 },
];

/** What a run that holds every item finds, with its limits and its value checked here. No bound may be below that. */
function witnessOf(problem) {
  try {
    const result = maximize(problem.items, { ...optionsOf(problem), effort: 0.05 });
    const counts = countsOf(problem, result);
    if (brokenLimit(problem, counts)) throw new Error(`the witness breaks ${brokenLimit(problem, counts)}`);
    return [{ spent: spentOn(problem, counts), value: problem.f(result.allocation) }];
  } catch (error) {
    if (error.code === 'infeasible') return [];
    throw error;
  }
}

export function overflowingProblem(entry, limits, seed, size, order) {
  const pointsOf = Object.values(SIZES).includes(size) ? undefined : witnessOf;
  return limitedProblem(entry, limits, seed, size, { arrange: ORDERS[order], pointsOf });
}

/** The snapshots of up to five shards. `settingsOf` gives each its own. */
function shardsOf(problem, random, settingsOf, forMerge = false) {
  const { items } = problem;
  const cuts = times(1 + below(random, 4), () => below(random, items.length)).sort((one, other) => one - other);
  return [0, ...cuts].map((first, place) => {
    const options = { ...optionsOf(problem, first), ...settingsOf(), shard: `${place}` };
    return fed(items.slice(first, cuts[place]), options).snapshot({ forMerge });
  });
}

/** Each takes a problem, settings and a source of random numbers, and gives a list of results. */
export const ROUTES = {
  'one run': (problem, settings) => [maximize(problem.items, { ...optionsOf(problem), ...settings })],
  'a run that is resumed twice, once with another effort': (problem, settings, random) => {
    const { items } = problem;
    const options = { ...optionsOf(problem), ...settings };
    const [first, second] = times(2, () => below(random, items.length)).sort((one, other) => one - other);
    const early = fed(items.slice(0, first), { ...options, effort: 0.003 }).snapshot();
    const resume = fed(items.slice(first, second), { ...options, resume: early }).snapshot();
    return [fed(items.slice(second), { ...options, resume }).result()];
  },
  'a merge': (problem, settings, random) => [
    merge(
      shardsOf(problem, random, () => settings, random() < 0.5),
      { ...optionsOf(problem), ...settings },
    ),
  ],
  'a merge of shards of different effort': (problem, settings, random) => {
    const anyEffort = () => ({ ...settings, effort: [0, 0.001, 0.001, 0.002, 0.004, 1][below(random, 6)] });
    return [merge(shardsOf(problem, random, anyEffort, random() < 0.5), { ...optionsOf(problem), ...anyEffort() })];
  },
  'further passes': (problem, settings) => [maximize(problem.items, { ...optionsOf(problem), ...settings, passes: 3 })],
  'a further pass over shards': async (problem, settings, random) => {
    const options = { ...optionsOf(problem), ...settings };
    const first = shardsOf(problem, random, () => settings);
    const pass = (await nextPass(first, options)) ?? undefined;
    return [merge(pass ? shardsOf(problem, random, () => ({ ...settings, pass })) : first, { ...options, pass })];
  },
  'a frontier': (problem, settings, random) => {
    const { budget, ...options } = { ...optionsOf(problem), ...settings };
    const least = problem.points.reduce((low, { spent }) => Math.min(low, spent), problem.budget);
    const lower = Math.max(least + below(random, problem.budget - least + 1), 1) / problem.cents;
    return frontier(problem.items, { ...options, budgets: [lower, budget] });
  },
};
