// Long streams of each objective, in three orders. Every item has a `cluster`, a `cost`, and a `size` that is about its own value.
import { curves, design, diversity, facility, features, mix, reach, score } from 'allot';
import { digits } from '../../test/support/samples.js';
import { seeded } from './work.js';

const CLUSTERS = 20;
const times = (length, make) => Array.from({ length }, (_, at) => make(at));
const normal = (random) => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
const total = (numbers, term) => numbers.reduce((sum, number) => sum + term(number), 0);

/** Each maker takes a source of random numbers, and returns a function from a cluster to an item. */
const MAKERS = {
  pixels: (random) => (cluster) => {
    const digit = digits[(cluster + CLUSTERS * Math.floor((random() * digits.length) / CLUSTERS)) % digits.length];
    const body = Float32Array.from(digit, (pixel) => pixel * Math.exp(random() - 0.5));
    return { body, size: total(body, Math.sqrt) };
  },
  embeddings(random) {
    const centres = times(CLUSTERS, () => times(32, () => normal(random)));
    return (cluster) => {
      const body = Float32Array.from(centres[cluster], (entry) => entry + 0.7 * normal(random));
      return { body, size: total(body, (entry) => entry * entry) };
    };
  },
  edges: (random) => (cluster) => {
    const length = Math.min(300, Math.floor(3 / random() ** (1 / 1.5)));
    const targets = times(length, () => (random() < 0.7 ? 1000 * cluster : 0) + Math.floor(5000 * random() ** 2));
    const probabilities = times(length, () => 0.05 + 0.45 * random());
    return { targets, probabilities, size: total(probabilities, Number) };
  },
  sets: (random) => (cluster) => {
    const targets = times(1 + Math.floor(30 * random()), () => 500 * cluster + Math.floor(4000 * random() ** 2));
    return { targets, size: targets.length };
  },
  words: (random) => (cluster) => {
    const drawn = times(
      5 + Math.floor(40 * random()),
      () => (random() < 0.5 ? 300 * cluster : 0) + Math.floor(5000 ** random()),
    );
    const indices = [...new Set(drawn)];
    const values = indices.map(() => 1 + Math.floor(3 * random() ** 3));
    return { body: { indices, values }, size: total(values, Math.sqrt) };
  },
  responses: (random) => (cluster) => {
    const [top, bend] = [Math.exp(normal(random) + cluster / CLUSTERS), 1 + 9 * random()];
    const values = times(8, (units) => top * (1 - Math.exp(-(units + 1) / bend)));
    return { values, size: values[0] };
  },
};

export function itemsOf(kind, count, seed) {
  const random = seeded(seed);
  const make = MAKERS[kind](random);
  return times(count, () => {
    const cluster = Math.floor(CLUSTERS * random());
    return { ...make(cluster), cluster, cost: 0.5 + random() };
  });
}

export const ORDERS = {
  unsorted: (items) => items,
  rising: (items) => items.toSorted((one, other) => one.size - other.size),
  clustered: (items) => items.toSorted((one, other) => one.cluster - other.cluster),
};

const vector = ({ body }) => body;
const cost = (item) => item.cost;
const groups = { of: (item) => item.cluster, max: 8 };
const referenceFor = (items) => items.slice(0, 256).map(vector);

/** The kind of item, the options for its unsorted items, and the share that should be proven. */
export const STREAMS = {
  features: ['pixels', () => ({ objective: features({ vector }), budget: 100 }), 99],
  'features, costs': ['pixels', () => ({ objective: features({ vector }), budget: 100, cost }), 98],
  'features, groups': ['pixels', () => ({ objective: features({ vector }), budget: 100, groups }), 98],
  'features, budget 1,000': ['pixels', () => ({ objective: features({ vector }), budget: 1000 }), 98],
  'sparse features': ['words', () => ({ objective: features({ vector }), budget: 100 }), 97],
  'reach, probabilities': ['edges', () => ({ objective: reach(), budget: 100, cap: 3 }), 97],
  'reach, sets': ['sets', () => ({ objective: reach(), budget: 100 }), 97],
  'curves, costs': ['responses', () => ({ objective: curves(), budget: 300, cap: 8, cost }), 99.5],
  'score, groups': ['responses', () => ({ objective: score((item) => item.size), budget: 100, cost, groups }), 99.5],
  design: ['embeddings', () => ({ objective: design({ vector }), budget: 50 }), 97],
  'diversity, cosine': ['embeddings', () => ({ objective: diversity({ vector }), budget: 50 }), 95],
  'diversity, linear': ['embeddings', () => ({ objective: diversity({ vector, kernel: 'linear' }), budget: 50 }), 95],
  'diversity, rbf': [
    'embeddings',
    () => ({ objective: diversity({ vector, kernel: 'rbf', bandwidth: 8 }), budget: 50 }),
  ],
  facility: [
    'embeddings',
    (items) => ({ objective: facility({ vector, reference: referenceFor(items) }), budget: 50 }),
    97,
  ],
  'features and a score': [
    'pixels',
    () => ({
      objective: mix([{ objective: features({ vector }) }, { objective: score(cost), weight: 5 }]),
      budget: 100,
    }),
    98,
  ],
};
