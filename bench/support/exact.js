// Covers and medians, each as a job for allot and as an integer program for HiGHS.
import { facility, reach } from 'allot';
import { times } from '../../test/support/random.js';
import { seeded } from './work.js';

const SECONDS_FOR_HIGHS = 60;

/** Item j is the 0/1 variable xj. `shares` are the other variables, each from 0 to 1, with what they are worth. */
function program({ shares, rules, costs, budget }) {
  return [
    'Maximize',
    ` value: ${shares.map(([name, worth]) => `${worth} ${name}`).join('\n + ')}`,
    'Subject To',
    ` budget: ${costs.map((cost, item) => `${cost} x${item}`).join('\n + ')} <= ${budget}`,
    ...rules.map((rule, place) => ` rule${place}: ${rule}`),
    'Bounds',
    ...shares.map(([name]) => ` 0 <= ${name} <= 1`),
    'Binary',
    ...costs.map((_, item) => ` x${item}`),
    'End',
  ].join('\n');
}

/** Each set holds each target with the chance `density`, and costs a whole number from 1 to `dearest`. */
export function cover({ targets, sets, density, dearest, budget, seed }) {
  const random = seeded(seed);
  const all = times(targets, (target) => target);
  const items = times(sets, () => ({ targets: all.filter(() => random() < density) }));
  const costs = items.map(() => 1 + Math.floor(dearest * random()));
  const rules = all.map((target) => `y${target}`);
  for (const [set, item] of items.entries()) for (const target of item.targets) rules[target] += ` - x${set}`;
  const shares = all.map((target) => [`y${target}`, 1]);
  return {
    items,
    options: { objective: reach(), budget, cap: 1, ...(dearest > 1 && { cost: (_, set) => costs[set] }) },
    program: program({ shares, rules: rules.map((rule) => `${rule} <= 0`), costs, budget }),
  };
}

/** Points in a square, each served by its nearest median. A point's worth is `FAR` less that distance. */
export function medians({ points, budget, seed }) {
  const [SIDE, FAR] = [1000, 1415];
  const random = seeded(seed);
  const places = times(points, () => [SIDE * random(), SIDE * random()]);
  const items = places.map(([x, y]) => places.map(([u, v]) => FAR - Math.round(Math.hypot(x - u, y - v))));
  const serves = (median, point) => `y${median}_${point}`;
  const shares = items.flatMap((row, median) => row.map((worth, point) => [serves(median, point), worth]));
  const rules = places.flatMap((_, point) => [
    `${times(points, (median) => serves(median, point)).join(' + ')} <= 1`,
    ...times(points, (median) => `${serves(median, point)} - x${median} <= 0`),
  ]);
  return {
    items,
    options: { objective: facility({ similarity: 'precomputed' }), budget },
    program: program({ shares, rules, costs: items.map(() => 1), budget }),
    distanceOf: (value) => FAR * points - value,
  };
}

/** The best value that HiGHS finds in its time, and its bound. They are equal if it has finished. */
export function solveExactly(highs, text) {
  return highs.withModel({ format: 'lp', data: text }, (model) => {
    model.options.set({ output_flag: false, mip_rel_gap: 0, time_limit: SECONDS_FOR_HIGHS });
    const started = performance.now();
    model.run();
    const seconds = (performance.now() - started) / 1000;
    if (!Number.isFinite(model.getObjectiveValue())) throw new Error(`HiGHS found no answer in ${seconds} s`);
    // All worths are whole numbers.
    const bound = Math.floor(model.info.get('mip_dual_bound') + 1e-4);
    return { value: Math.round(model.getObjectiveValue()), bound, seconds };
  });
}
