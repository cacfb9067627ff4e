// The sample data, with values from a separate implementation of offline greedy (for the curves, the exact optimum).
import { curves, design, diversity, facility, features, reach } from 'allot';
import * as formulas from './formulas.js';
import { seeded, sortedBy } from './random.js';
import { channels, digits, flights } from './samples.js';

const squaredNorm = (row) => formulas.sum(row, (entry) => entry * entry);
const alone = (f) => (item) => f([{ item, count: 1 }]);

/** A digit's own value under `facility`: no pixel is negative, so the sum of cosines is one dot product. */
function sumOfCosines() {
  const norms = digits.map((row) => Math.sqrt(squaredNorm(row)));
  const total = digits[0].map((_, at) => formulas.sum(digits, (row, place) => row[at] / norms[place]));
  return (item) => formulas.sum(item, (entry, at) => entry * total[at]) / Math.sqrt(squaredNorm(item));
}

/** `worth` orders items as their own values do. Under rbf all are worth the same, so it is the norm there. */
export const JOBS = [
  {
    name: 'reach on flights',
    items: flights,
    options: { objective: reach(), budget: 50, cap: 10 },
    worth: alone(formulas.reachValue()),
    greedy: 125.334634,
    paper: 121.316904,
  },
  {
    name: 'features on digits',
    items: digits,
    options: { objective: features(), budget: 100 },
    worth: alone(formulas.featuresValue()),
    greedy: 1337.807664,
    paper: 1239.621496,
  },
  {
    name: 'facility on digits',
    items: digits,
    options: { objective: facility({ reference: digits }), budget: 50 },
    worth: sumOfCosines(),
    greedy: 1680.311044,
  },
  {
    name: 'diversity on digits',
    items: digits,
    options: { objective: diversity({ kernel: 'rbf', bandwidth: 40 }), budget: 30 },
    worth: squaredNorm,
    greedy: 15.933158,
  },
  {
    name: 'design on digits',
    items: digits,
    options: { objective: design({ noise: 25600 }), budget: 100, cap: 10 },
    worth: squaredNorm,
    greedy: 5.366179,
  },
  {
    name: 'curves',
    items: channels,
    options: { objective: curves(), budget: 500, cap: 100 },
    worth: alone(formulas.curvesValue),
    optimum: 13353.6146,
  },
];

export const ORDERS = {
  file: ({ items }) => items,
  shuffled: ({ items }) => sortedBy(items, seeded(1)),
  rising: ({ items, worth }) => sortedBy(items, worth),
  falling: ({ items, worth }) => sortedBy(items, (item) => -worth(item)),
};
