// Objectives whose values are about `scale`, each by its own means, so that the scale reaches its own arithmetic.
import { curves, design, diversity, facility, features, reach, responses, score } from 'allot';
import * as formulas from './formulas.js';
import { customFrom, mixEntry } from './objectives.js';
import { below, times } from './random.js';

const row = (scale) => (random) => times(4, () => (random() < 0.3 ? 0 : scale * random() ** 2));
const sparse = (scale) => (random) => {
  const indices = times(1 + below(random, 4), () => Math.floor(9 * random() ** 2));
  return { indices, values: indices.map(() => scale * [0, 1, 1, 5 * random()][below(random, 4)]) };
};
const signed = (random) => times(3, () => 2 * random() - 1);

/** Few targets, so that sure edges, likely ones and faint ones meet on each. */
function edges(random) {
  const targets = times(1 + below(random, 4), () => below(random, 6));
  const chance = () => [1, 1, 1 - 1e-12, 0.999, random(), random(), 1e-4 * random()][below(random, 7)];
  return { targets, probabilities: targets.map(chance) };
}

export function scaledObjectives(scale) {
  const weights = (target) => scale * [1, 3, 0.01, 1, 0, 20][target];
  const vectors = (make, formula, item, options, roundoff = 0) => ({
    name: `${make.name} ${JSON.stringify(options)}`,
    objective: make(options),
    ...{ f: formula(options), item, make, roundoff },
  });
  const reached = { name: 'reach', objective: reach({ weights }), f: formulas.reachValue(weights), item: edges };
  const twice = { name: 'reach, twice', objective: reach({ weights, atLeast: 2 }), item: edges };
  twice.f = formulas.reachAtLeastValue(2, weights);
  const bonus = ({ targets }) => scale * targets[0];
  const scored = { name: 'score', objective: score(bonus), f: formulas.scoreValue(bonus), item: edges };
  const bent = formulas.bentValue({ scale, convexity: 0 });
  const hill = (random) => ({ max: scale * random(), half: 0.5 + 3 * random(), shape: 0.5 + 4 * random() });
  // Totals have the scale too, so that slopes do not.
  const shapes = [0.3, 1, 2.5, 9].map((shape) => ({ max: scale, half: 2 * scale ** 0.1, shape }));
  const step = { points: [1, 1.5, 4].map((units, at) => [units * scale ** 0.1, scale * at ** 0.3]) };
  const curveOf = (target) => [...shapes, step, { points: [[scale ** 0.1, scale]] }][target];
  const added = (random) => {
    const { targets, probabilities } = edges(random);
    return { targets, amounts: probabilities.map((share) => share * scale ** 0.1) };
  };
  // A logarithm can be tiny but not huge, and the plain formula then keeps about 15 decimals.
  const noise = Math.max(1 / scale, 1e-4);
  return [
    { ...reached, roundoff: 1e-13 * scale },
    twice,
    scored,
    { name: 'curves', objective: curves(), f: formulas.curvesValue, item: hill },
    { name: 'custom', objective: customFrom(bent, 1), f: bent, item: row(1) },
    vectors(features, formulas.featuresValue, row(scale ** 2), {}),
    vectors(features, formulas.featuresValue, row(scale), { concave: 'log1p' }),
    vectors(features, formulas.featuresValue, row(scale), { concave: 'saturate' }, 1e-14 * Math.min(scale, 1)),
    vectors(facility, formulas.facilityValue, row(scale), { similarity: 'precomputed' }),
    vectors(design, formulas.designValue, signed, { prior: scale, noise: scale / 5 }, 1e-13 * scale),
    ...[
      [design, formulas.designValue, { criterion: 'D', noise }],
      [diversity, formulas.diversityValue, { noise }],
      [diversity, formulas.diversityValue, { kernel: 'rbf', noise }],
    ].map(([make, formula, options]) => vectors(make, formula, signed, options, 1e-14 + 1e-13 / noise)),
    { ...mixEntry('reach and a score', [[reached, 2], [scored]], edges), roundoff: 1e-13 * scale },
    ...[
      [sparse(scale ** 2), {}],
      [sparse(scale), { concave: 'log1p' }],
      [sparse(scale), { concave: 'saturate' }, 1e-14 * Math.min(scale, 1)],
    ].map((rest) => ({ ...vectors(features, formulas.featuresValue, ...rest), name: 'sparse', make: undefined })),
    { name: 'responses', objective: responses({ curves: curveOf }), f: formulas.responsesValue(curveOf), item: added },
  ];
}
