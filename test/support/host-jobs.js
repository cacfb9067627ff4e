// Generated jobs for every objective that a host can state.
import { expect } from 'vitest';
import { designValue, diversityValue, facilityValue, featuresValue, reachValue, sum } from './formulas.js';
import { libraryResult } from './hosted.js';
import { below, seeded, sortedBy, times } from './random.js';

/** Near one of a few centres. */
function vectors(width, signed, List = Array) {
  return (random) => {
    const centres = times(6, () => times(width, () => (signed ? 2 * random() - 1 : random() ** 3)));
    const near = (entry) => entry + 0.6 * (signed ? random() - 0.5 : random() ** 2);
    return () => List.from(centres[below(random, 6)], near);
  };
}

const keysOf = (random, among) =>
  times(1 + below(random, 2 + 24 * random() ** 2), () => below(random, among * random()));
const sets = (among) => (random) => () => ({ targets: keysOf(random, among) });
const chances = (random) => () => {
  const targets = keysOf(random, 2000);
  return { targets, probabilities: targets.map(() => 0.6 * random()) };
};
const words = (random) => () => {
  const indices = keysOf(random, 2000);
  return { indices, values: indices.map(() => 4 * random() ** 2) };
};
const referenceOf = (rows, width) => times(rows, vectors(width, true)(seeded(7)));
const weights = times(1500, (at) => 1 + (at % 5) ** 2);

/** Each is the objective's name, its settings, and a maker of items. */
export const KINDS = {
  features: ['features', {}, vectors(12, false, Float32Array)],
  'log1p features': ['features', { concave: 'log1p' }, vectors(12, false)],
  'saturating features': ['features', { concave: 'saturate' }, vectors(12, false)],
  'sparse features': ['features', {}, words],
  coverage: ['reach', {}, sets(3000)],
  'coverage of few targets': ['reach', {}, sets(150)],
  'weighted reach': ['reach', { weights }, chances],
  facility: ['facility', { reference: referenceOf(60, 8) }, vectors(8, true, Float32Array)],
  'weighted rbf facility': [
    'facility',
    { reference: referenceOf(40, 4), similarity: 'rbf', bandwidth: 0.7, weights: weights.slice(0, 40) },
    vectors(4, true),
  ],
  'precomputed facility': ['facility', { similarity: 'precomputed' }, vectors(30, false)],
  diversity: ['diversity', {}, vectors(8, true, Float32Array)],
  'linear diversity': ['diversity', { kernel: 'linear', noise: 0.5 }, vectors(6, true)],
  'rbf diversity': ['diversity', { kernel: 'rbf', bandwidth: 1.5 }, vectors(6, true)],
  'diversity of embeddings': ['diversity', {}, vectors(256, true, Float32Array)],
  'A design': ['design', { noise: 4, prior: 2 }, vectors(5, true)],
  'D design': ['design', { criterion: 'D', noise: 4, prior: 2 }, vectors(5, true)],
};

export function formulaOf({ name, settings }) {
  if (name === 'reach') return reachValue((target) => settings.weights?.[target] ?? 1);
  return { features: featuresValue, facility: facilityValue, diversity: diversityValue, design: designValue }[name](
    settings,
  );
}

export function jobOf(kind, { seed = 1, rows, priced = false, rising = false, ...rest }) {
  const [name, settings, maker] = KINDS[kind];
  const random = seeded(seed);
  const items = times(rows, maker(random));
  const keyOf = (item) => item[0] ?? (item.targets ?? item.indices).length;
  const terms = priced && {
    costs: times(rows, () => (5 + below(random, 26)) / 10),
    caps: times(rows, () => below(random, 4)),
  };
  return { kind, name, settings, items: rising ? sortedBy(items, keyOf) : items, ...terms, ...rest };
}

const countsOf = ({ picks }) => picks.map(({ id, count }) => `${count} of ${id}`).sort();
export const hasSamePicks = (one, other) => `${countsOf(one)}` === `${countsOf(other)}`;

/** The picks keep to the limits, and are worth what the result says, by the objective's plain formula. */
export function expectTrue(job, { picks, value, bound }) {
  const { items, costs, caps, budget, name } = job;
  const usualCap = job.cap ?? (name === 'reach' || name === 'design' ? Infinity : 1);
  expect(picks.filter(({ id, count }) => !(count > 0 && count <= (caps?.[id] ?? usualCap)))).toEqual([]);
  expect(sum(picks, ({ id, count }) => count * (costs?.[id] ?? 1))).toBeLessThanOrEqual(budget * (1 + 1e-12));
  expect(value).toBeCloseTo(formulaOf(job)(picks.map(({ id, count }) => ({ item: items[id], count }))), 6);
  expect(bound).toBeGreaterThanOrEqual(value);
}

/**
 * Holds a host's results against the library's. They are the same as long as the driver follows the library step by
 * step. A change that only shuffles a search moves one job by up to a percent or two, either way, and the mean hardly.
 */
export function expectTheLibrarys(jobs, hosted) {
  const rows = jobs.map((job) => {
    const [host, library] = [hosted(job), libraryResult(job)];
    const label = `${job.kind}, ${job.items.length} rows${job.costs ? ' with costs' : ''}`;
    const [shortfall, slack] = [1 - host.value / library.value, host.bound / library.bound - 1];
    expectTrue(job, host);
    expect(host.bound * (1 + 1e-12), label).toBeGreaterThanOrEqual(library.value);
    expect(shortfall, `the value on ${label}`).toBeLessThan(0.015);
    expect(slack, `the bound on ${label}`).toBeLessThan(0.03);
    return { shortfall, slack, isSame: hasSamePicks(host, library) };
  });
  const mean = (figure) => sum(rows, (row) => Number(row[figure])) / rows.length;
  const chance = 1 / Math.sqrt(rows.length);
  expect(mean('shortfall'), 'the mean shortfall of values').toBeLessThan(0.002 * chance);
  expect(mean('slack'), 'the mean excess of bounds').toBeLessThan(0.008 * chance);
  expect(mean('isSame'), 'the share of jobs with the same picks').toBeGreaterThanOrEqual(0.5);
}
