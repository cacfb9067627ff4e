// Each objective's definition, computed from scratch for a whole allocation. Nothing here comes from src/.
import { times } from './random.js';

export function sum(list, termOf = (term) => term) {
  let [total, at] = [0, 0];
  for (const entry of list) total += termOf(entry, at++);
  return total;
}

const linear = (x, y) => sum(x, (entry, at) => entry * y[at]);
const cosine = (x, y) => linear(x, y) / (Math.sqrt(linear(x, x) * linear(y, y)) || 1);
const rbf = (bandwidth) => (x, y) => Math.exp(-sum(x, (entry, at) => (entry - y[at]) ** 2) / (2 * bandwidth ** 2));
const kernelOf = (name, bandwidth) => ({ linear, cosine, rbf: rbf(bandwidth) })[name];

/** Gauss–Jordan elimination of a positive definite matrix. */
function eliminate(square) {
  const size = square.length;
  const rows = square.map((row, at) => [...row, ...times(size, (column) => Number(column === at))]);
  let logDeterminant = 0;
  for (let at = 0; at < size; at++) {
    const pivot = rows[at][at];
    logDeterminant += Math.log(pivot);
    rows[at] = rows[at].map((entry) => entry / pivot);
    for (let other = 0; other < size; other++) {
      const factor = rows[other][at];
      if (other !== at) rows[other] = rows[other].map((entry, column) => entry - factor * rows[at][column]);
    }
  }
  return { logDeterminant, traceOfInverse: sum(rows, (row, at) => row[size + at]) };
}

export const reachValue =
  (weightOf = () => 1) =>
  (picks) => {
    const missed = new Map();
    for (const { item, count } of picks) {
      for (const [edge, target] of [...item.targets].entries()) {
        missed.set(target, (missed.get(target) ?? 1) * (1 - (item.probabilities?.[edge] ?? 1)) ** count);
      }
    }
    return sum(missed, ([target, chance]) => weightOf(target) * (1 - chance));
  };

/** Every unit's every try is played in turn, on the chances of exactly 0, 1, 2, … hits. */
export const reachAtLeastValue =
  (atLeast, weightOf = () => 1) =>
  (picks) => {
    const hits = new Map();
    for (const { item, count } of picks) {
      for (const [edge, target] of times(count, () => [...[...item.targets].entries()]).flat()) {
        const chance = item.probabilities?.[edge] ?? 1;
        const before = hits.get(target) ?? [1];
        hits.set(
          target,
          [...before, 0].map((stays, at) => stays * (1 - chance) + (before[at - 1] ?? 0) * chance),
        );
      }
    }
    return sum(hits, ([target, chances]) => weightOf(target) * sum(chances.slice(atLeast)));
  };

export const scoreValue = (of) => (picks) => sum(picks, ({ item, count }) => count * of(item));

export const mixValue = (parts) => (picks) => sum(parts, ({ f, weight = 1 }) => weight * f(picks));

export function curveAt({ max, half, shape = 1, values, points = values?.map((value, at) => [at + 1, value]) }, units) {
  if (!points) return (max * units ** shape) / (units ** shape + half ** shape);
  const [from, low] = points.findLast(([at]) => at <= units) ?? [0, 0];
  const [to, high] = points.find(([at]) => at > units) ?? [Infinity, low];
  return low + ((high - low) * (units - from)) / (to - from);
}

export const curvesValue = (picks) => sum(picks, ({ item, count }) => curveAt(item, count));

export const responsesValue = (curveOf) => (picks) => {
  const totals = new Map();
  for (const { item, count } of picks) {
    for (const [at, target] of [...item.targets].entries()) {
      totals.set(target, (totals.get(target) ?? 0) + count * (item.amounts?.[at] ?? 1));
    }
  }
  return sum(totals, ([target, total]) => curveAt(curveOf(target), total));
};

const CONCAVES = { sqrt: Math.sqrt, log1p: Math.log1p, saturate: (x) => x / (1 + x) };

export const featuresValue =
  ({ concave = 'sqrt' } = {}) =>
  (picks) => {
    const totals = new Map();
    for (const { item, count } of picks) {
      for (const [at, entry] of (item.indices ? item.values : item).entries()) {
        const feature = item.indices?.[at] ?? at;
        totals.set(feature, (totals.get(feature) ?? 0) + count * entry);
      }
    }
    return sum(totals.values(), (total) => CONCAVES[concave](total));
  };

export const facilityValue =
  ({ reference, weights, similarity = 'cosine', bandwidth = 1 }) =>
  (picks) => {
    const between = kernelOf(similarity, bandwidth) ?? ((_, item, row) => item[row]);
    const rows = reference ?? picks[0]?.item ?? [];
    const bestOf = (point, row) => Math.max(0, ...picks.map(({ item }) => between(point, item, row)));
    return sum(rows, (point, row) => (weights?.[row] ?? 1) * bestOf(point, row));
  };

export const diversityValue =
  ({ kernel = 'cosine', bandwidth = 1, noise = 1 } = {}) =>
  (picks) => {
    const between = kernelOf(kernel, bandwidth);
    const units = picks.flatMap(({ item, count }) => times(count, () => item));
    const square = units.map((x, row) => units.map((y, column) => Number(row === column) + between(x, y) / noise));
    return eliminate(square).logDeterminant;
  };

export const designValue =
  ({ prior = 1, noise = 1, criterion = 'A' } = {}) =>
  (picks) => {
    const width = picks[0]?.item.length ?? 0;
    const information = (row, column) => sum(picks, ({ item, count }) => count * item[row] * item[column]) / noise;
    const square = times(width, (row) => times(width, (at) => Number(row === at) / prior + information(row, at)));
    const { traceOfInverse, logDeterminant } = eliminate(square);
    return criterion === 'A' ? prior * width - traceOfInverse : logDeterminant + width * Math.log(prior);
  };

/** The family of test/fixtures/paper.jsonl: scale · Σ (√x + convexity · x²), which is submodular at convexity 0. */
export const bentValue =
  ({ scale, convexity }) =>
  (picks) => {
    const totals = times(picks[0]?.item.length ?? 0, (at) => sum(picks, ({ item, count }) => count * item[at]));
    return scale * sum(totals, (total) => Math.sqrt(total) + convexity * total * total);
  };
