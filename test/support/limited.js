// Small problems with every kind of limit, and their answers by enumeration. Money is in whole cents here, so the
// enumeration does no rounding. The library gets it in decimal fractions, as a user would give it.
import { sum } from './formulas.js';
import { below, seeded, times } from './random.js';

export const LIMITS = ['cost', 'min', 'groupMax', 'groupMin', 'start', 'target', 'minRate', 'distinct'];
/** Each is one entry of the option `limits`. */
export const GENERAL = ['resource', 'count', 'crossing', 'quota'];
const GROUPS = ['a', 'b', 'c', null];

/** The limits whose bits are set in `code`. */
export const limitsOf = (code) => LIMITS.filter((_, bit) => (code >> bit) & 1);

const oneOf = (random, choices) => choices[below(random, choices.length)];

/** One limit for all groups, or one for each of some. */
function groupLimit(random, groups, amount) {
  if (random() < 0.3) return amount();
  const named = GROUPS.filter((group) => group !== null && groups.includes(group) && random() < 0.7);
  return Object.fromEntries(named.map((group) => [group, amount()]));
}
const limitOf = (limit, group, usual) => (typeof limit === 'number' ? limit : (limit?.[group] ?? usual));

/** A limit of one of the `GENERAL` kinds, in whole numbers. Those of the library are `scale` times smaller. */
function generalLimit(kind, random, { items, costs, cents, budget }) {
  const hasGroups = kind === 'count' || kind === 'crossing' || random() < 0.3;
  const groups = items.map(() => (hasGroups ? oneOf(random, GROUPS) : 'all'));
  const drawn = items.map(() => (kind === 'count' ? 1 : below(random, 12)));
  const [uses, scale] = kind === 'crossing' ? [costs, cents] : [drawn, kind === 'count' ? 1 : 10];
  const usual = (budget * sum(uses)) / sum(costs) / (hasGroups ? 3 : 1);
  const side = (amount) => (hasGroups ? groupLimit(random, groups, amount) : amount());
  const hasMin = kind === 'quota' || (kind !== 'resource' && random() < 0.3);
  const min = hasMin ? side(() => Math.floor(1.2 * usual * random())) : undefined;
  const lowest = Math.max(0, ...Object.values(typeof min === 'number' ? [min] : (min ?? {})));
  const hasMax = kind !== 'quota' || random() < 0.3;
  const max = hasMax ? side(() => lowest + Math.ceil(1.5 * usual * random())) : undefined;
  return { name: kind, hasGroups, groups, uses, scale, min, max };
}

/**
 * More items get fewer units, so that all can be enumerated. A short problem overflows a pool of 4 items. A long one
 * also overflows the shortlist's buffer of 32.
 */
export const SIZES = {
  tiny: { items: [2, 4], units: 7, cheapest: 1, cap: 3 },
  short: { items: [9, 6], units: 3, cheapest: 6, cap: 2 },
  small: { items: [8, 4], units: 6, cheapest: 7, cap: 2 },
  long: { items: [36, 36], cheapest: 7, cap: 2 },
};

/**
 * `entry` is an objective with its formula and its maker of items. `arrange` puts the items in order, and `pointsOf`
 * finds the feasible allocations that results are held against.
 */
export function limitedProblem(entry, limits, seed, size = SIZES.tiny, { arrange, pointsOf = enumerate } = {}) {
  const random = seeded(seed);
  const has = (limit) => limits.includes(limit);
  const length = size.items[0] + below(random, size.items[1]);
  const drawn = times(length, () => entry.item(random));
  const items = arrange?.(drawn, entry.f) ?? drawn;
  // Only dense vectors have a notion of being equal.
  const distinct = has('distinct') && entry.make !== undefined;
  if (distinct || random() < 0.2) {
    for (let at = 1; at < length; at++) if (random() < 0.3) items[at] = structuredClone(items[below(random, at)]);
  }
  const texts = items.map((item) => JSON.stringify(item));
  const kinds = texts.map((text) => texts.indexOf(text));

  const unit = has('cost') ? 10 : 1;
  const prices = oneOf(random, [[10], [10, 20, 30], [7, 10, 13, 29], [size.cheapest, 10, 100]]);
  const costs = items.map(() => (has('cost') ? oneOf(random, prices) : 1));
  const caps = items.map(() => (random() < 0.1 ? 0 : 1 + below(random, size.cap)));
  const floored = items.map(() => has('min') && random() < 1.2 / length);
  const mins = caps.map((cap, at) => (floored[at] && cap > 0 ? 1 + below(random, cap) * below(random, 2) : 0));
  const groups = items.map(() => (has('groupMax') || has('groupMin') ? oneOf(random, GROUPS) : null));
  const floors = sum(mins, (min, at) => min * costs[at]);
  const spare = size === SIZES.long ? 2 * unit - below(random, unit) : below(random, size.units * unit + 1);
  const groupUnit = unit * (size.groupUnits ?? 1);
  const problem = {
    name: entry.name,
    objective: entry.objective,
    /** The library's money is this many times smaller. */
    cents: has('cost') ? 100 : 1,
    budget: Math.max(1, random() < 0.05 ? spare : floors + spare),
    groupMax: has('groupMax')
      ? groupLimit(random, groups, () => below(random, 4 * groupUnit) + unit / 2 - (unit % 2) / 2)
      : undefined,
    groupMin: has('groupMin') ? groupLimit(random, groups, () => below(random, 2 * groupUnit)) : undefined,
    start: has('start')
      ? times(1 + below(random, 2), () => ({ item: entry.item(random), count: 1 + below(random, 3) }))
      : [],
    ...{ limits, items, kinds, costs, caps, mins, groups, distinct },
  };
  problem.general = GENERAL.filter(has).map((kind) => generalLimit(kind, random, problem));
  const base = entry.f(problem.start);
  problem.f = (picks) => (picks.length === 0 ? 0 : entry.f([...problem.start, ...picks]) - base);
  problem.points = pointsOf(problem);
  problem.optimum = bestOf(problem.points);
  /** The formulas round too. */
  problem.tolerance = 1e-9 * Math.max(problem.optimum, 0) + 1e-12 * base + (entry.roundoff ?? 0);
  if (has('target') && problem.optimum > 0) problem.target = problem.optimum * (0.05 + 1.1 * random());
  if (has('minRate') && problem.optimum > 0)
    problem.minRate = (1.5 * random() * problem.optimum * problem.cents) / problem.budget;
  return problem;
}

/** The highest value among the points that cost at most `budget`. With none it is −Infinity. */
export function bestOf(points, budget = Number.POSITIVE_INFINITY) {
  return points.reduce((best, { value, spent }) => (spent <= budget ? Math.max(best, value) : best), -Infinity);
}

export const spentOn = ({ costs }, counts) => sum(counts, (count, at) => count * costs[at]);

/** The first limit that the counts break, or undefined. */
export function brokenLimit(problem, counts, budget = problem.budget) {
  const { caps, mins, groups, kinds } = problem;
  if (spentOn(problem, counts) > budget) return 'the budget';
  for (const [at, count] of counts.entries()) {
    if (!Number.isInteger(count) || count > caps[at]) return `the cap of item ${at}`;
    if (count < mins[at]) return `the floor of item ${at}`;
  }
  for (const group of new Set(groups)) {
    if (group === null) continue;
    const spent = sum(counts, (count, at) => (groups[at] === group ? count * problem.costs[at] : 0));
    if (spent > limitOf(problem.groupMax, group, Number.POSITIVE_INFINITY)) return `the maximum of group ${group}`;
    if (spent < limitOf(problem.groupMin, group, 0)) return `the minimum of group ${group}`;
  }
  for (const { name, groups, uses, min, max } of problem.general ?? []) {
    for (const group of new Set([...groups, ...Object.keys(Object(min))])) {
      const used = sum(counts, (count, at) => (groups[at] === group ? count * uses[at] : 0));
      const isBroken = used > limitOf(max, group, Number.POSITIVE_INFINITY) || used < limitOf(min, group, 0);
      if (group !== null && isBroken) return `${name}, in group ${group}`;
    }
  }
  // Floors are paid, even those of equal items.
  const isRepeat = (count, at) =>
    count > 0 && mins[at] === 0 && kinds.some((kind, other) => other !== at && kind === kinds[at] && counts[other] > 0);
  return problem.distinct && counts.some(isRepeat) ? 'distinct' : undefined;
}

/** Every feasible allocation, as { spent, value }. */
export function enumerate(problem) {
  const { items, caps, mins, costs, budget } = problem;
  const points = [];
  const counts = [...mins];
  const visit = (from, spent) => {
    if (brokenLimit(problem, counts) === undefined) {
      const picks = [];
      for (let at = 0; at < items.length; at++) if (counts[at] > 0) picks.push({ item: items[at], count: counts[at] });
      points.push({ spent, value: problem.f(picks) });
    }
    for (let at = from; at < items.length; at++) {
      if (counts[at] === caps[at] || spent + costs[at] > budget) continue;
      counts[at]++;
      visit(at, spent + costs[at]);
      counts[at]--;
    }
  };
  visit(0, spentOn(problem, mins));
  return points;
}

/** The problem as the library's options. `first` is the index at which a shard begins. */
export function optionsOf(problem, first = 0) {
  const { objective, limits, cents, target, minRate, start, groupMin, groupMax } = problem;
  const listed = (list) => (_, index) => list[first + index];
  const over = (scale) => (limit) =>
    typeof limit === 'object'
      ? Object.fromEntries(Object.entries(limit).map(([group, amount]) => [group, amount / scale]))
      : limit && limit / scale;
  const inMoney = over(cents);
  const options = { objective, budget: problem.budget / cents, cap: listed(problem.caps) };
  if (limits.includes('cost')) options.cost = listed(problem.costs.map(inMoney));
  if (limits.includes('min')) options.min = listed(problem.mins);
  if (groupMin !== undefined || groupMax !== undefined) options.groups = { of: listed(problem.groups) };
  if (groupMin !== undefined) options.groups.min = inMoney(groupMin);
  if (groupMax !== undefined) options.groups.max = inMoney(groupMax);
  for (const { name, hasGroups, groups, uses, scale, min, max } of problem.general ?? []) {
    const use = name === 'crossing' ? undefined : name === 'count' ? 1 : listed(uses.map(over(scale)));
    const of = hasGroups ? listed(groups) : undefined;
    options.limits = [...(options.limits ?? []), { name, of, use, min: over(scale)(min), max: over(scale)(max) }];
  }
  if (start.length > 0) options.start = start;
  if (target !== undefined) options.target = target;
  if (minRate !== undefined) options.minRate = minRate;
  if (problem.distinct) options.distinct = true;
  return options;
}
