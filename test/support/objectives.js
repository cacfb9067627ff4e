// Every objective with every option, each beside its formula and a maker of random items.
import { curves, custom, design, diversity, facility, features, fromValue, mix, reach, responses, score } from 'allot';
import * as formulas from './formulas.js';
import { below, seeded, times } from './random.js';

const WIDTH = 5;
const positive = (random) => times(WIDTH, () => (random() < 0.3 ? 0 : 3 * random()));
const signed = (random) => times(WIDTH, () => 2 * random() - 1);
const reference = times(7, (row) => signed(seeded(row + 100)));

/** Indices come in any order, and may repeat. */
function sparse(random) {
  const indices = times(below(random, 5), () => below(random, 9) * 1e9);
  return { indices, values: indices.map(() => 3 * random()) };
}

/** Targets may repeat. */
const edges = (nameOf) => (random) => {
  const targets = times(below(random, 6), () => nameOf(below(random, 12)));
  return { targets, probabilities: targets.map(() => (random() < 0.1 ? below(random, 2) : random())) };
};
const named = (target) => `t${target}`;
const numbered = (target) => target;
const WEIGHTS = times(8, (target) => (target * 5) % 7);
const listedWeight = (target) => WEIGHTS[target] ?? 1;
const namedWeight = (name) => listedWeight(name.slice(1));
const weightsByName = WEIGHTS.map((weight, target) => [named(target), weight]);

const hill = (random) => ({ max: 10 * random(), half: 0.5 + 4 * random(), shape: 0.5 + 3 * random() });
function table(random) {
  let total = 0;
  return { values: times(below(random, 6), () => (total += random() < 0.3 ? 0 : 4 * random())) };
}

/** Steps are uneven, and need not be whole. */
function points(random) {
  let units = 0;
  const further = () => (units += [1, 2, 0.1 + 3 * random()][below(random, 3)]);
  return { points: table(random).values.map((value) => [further(), value]) };
}

/** A `custom` objective whose state is the list of picks. */
export function customFrom(f, gamma) {
  return custom({
    init: () => [],
    gain: (picks, item, count) => f([...picks, { item, count }]) - f(picks),
    add: (picks, item, count) => void picks.push({ item, count }),
    gamma,
  });
}

const entry = (name, objective, f, item) => ({ name, objective, f, item });
const reachEntry = (name, weights, weightOf, item) =>
  entry(`reach, ${name}`, reach({ weights }), formulas.reachValue(weightOf), item);

function vectorEntry(make, formula, item, options) {
  const shown = JSON.stringify({ ...options, reference: undefined }).replaceAll('"', '');
  return { ...entry(`${make.name} ${shown}`, make(options), formula(options), item), make, options };
}

const CONCAVES = [{}, { concave: 'log1p' }, { concave: 'saturate' }];

/** These take dense vectors, and so a matrix. */
export const DENSE = [
  ...CONCAVES.map((options) => vectorEntry(features, formulas.featuresValue, positive, options)),
  vectorEntry(facility, formulas.facilityValue, signed, { reference }),
  vectorEntry(facility, formulas.facilityValue, signed, { reference, similarity: 'rbf', bandwidth: 0.8 }),
  vectorEntry(facility, formulas.facilityValue, positive, { similarity: 'precomputed' }),
  vectorEntry(facility, formulas.facilityValue, signed, { reference, weights: [3, 0, 1e-3, 40, 1, 0.5, 7] }),
  ...[
    {},
    { noise: 0.05 },
    { kernel: 'linear', noise: 3 },
    { kernel: 'rbf' },
    { kernel: 'rbf', bandwidth: 2, noise: 0.1 },
  ].map((options) => vectorEntry(diversity, formulas.diversityValue, signed, options)),
  ...[{}, { prior: 4, noise: 0.3 }, { criterion: 'D', noise: 0.3 }].map((options) =>
    vectorEntry(design, formulas.designValue, signed, options),
  ),
];

export const KEYED = [
  reachEntry('numbers as targets', undefined, undefined, edges(numbered)),
  reachEntry(
    'names and numbers',
    undefined,
    undefined,
    edges((at) => [at, `${at - 1}`, -at, at + 0.5][at % 4]),
  ),
  reachEntry('coverage', undefined, undefined, (random) => ({ targets: new Set(edges(named)(random).targets) })),
  reachEntry('weights in an array', WEIGHTS, listedWeight, edges(numbered)),
  reachEntry('weights in an object', Object.fromEntries(weightsByName), namedWeight, edges(named)),
  reachEntry('weights in a Map', new Map(weightsByName), namedWeight, edges(named)),
  reachEntry('weights from a function', namedWeight, namedWeight, edges(named)),
  ...CONCAVES.map((options) =>
    entry(`sparse features, ${options.concave ?? 'sqrt'}`, features(options), formulas.featuresValue(options), sparse),
  ),
];

export const CURVES = [
  entry('curves, Hill', curves(), formulas.curvesValue, hill),
  entry('curves, tables', curves(), formulas.curvesValue, table),
  entry('curves, both kinds', curves(), formulas.curvesValue, (random) =>
    random() < 0.5 ? table(random) : { max: 10 * random(), half: 1 + random() },
  ),
  entry('curves, points', curves(), formulas.curvesValue, points),
];

/** Targets may repeat. */
const amounts = (nameOf) => (random) => {
  const targets = times(below(random, 5), () => nameOf(below(random, 12)));
  return { targets, amounts: targets.map(() => (random() < 0.2 ? below(random, 3) : 2 * random())) };
};
const ANY_CURVES = times(12, (target) => [hill, points, table][target % 3](seeded(target + 1)));
const anyCurve = (name) => ANY_CURVES[name.slice(1)];
const CONCAVE_CURVES = times(
  12,
  (at) =>
    [{ max: at, half: 2 }, { max: 5, half: at, shape: 0.6 }, { values: [3, 5, 6] }, { points: [[at / 4, 4]] }][at % 4],
);

export const RESPONSES = [
  entry(
    'responses, concave',
    responses({ curves: CONCAVE_CURVES }),
    formulas.responsesValue((at) => CONCAVE_CURVES[at]),
    amounts(numbered),
  ),
  entry('responses, any shape', responses({ curves: anyCurve }), formulas.responsesValue(anyCurve), amounts(named)),
];

const submodular = formulas.bentValue({ scale: 1, convexity: 0 });
const bent = formulas.bentValue({ scale: 1, convexity: 0.05 });

export const CALLBACKS = [
  entry('custom, submodular', customFrom(submodular, 1), submodular, positive),
  entry('custom, no gamma', customFrom(bent), bent, positive),
  entry('fromValue, submodular', fromValue(submodular, { gamma: 1 }), submodular, positive),
  entry('fromValue, no gamma', fromValue(bent), bent, positive),
];

export const MULTICOVERS = [
  entry('reach, at least twice', reach({ atLeast: 2 }), formulas.reachAtLeastValue(2), edges(numbered)),
  entry(
    'reach, at least 3 times, weighted',
    reach({ atLeast: 3, weights: namedWeight }),
    formulas.reachAtLeastValue(3, namedWeight),
    edges((target) => named(target % 5)),
  ),
];

const scoreEntry = (of, item) => entry('score', score(of), formulas.scoreValue(of), item);
const firstSquared = scoreEntry((row) => row[0] ** 2, positive);

/** `weighted` lists [entry, weight]. */
export function mixEntry(name, weighted, item) {
  const objective = mix(weighted.map(([{ objective }, weight]) => ({ objective, weight })));
  return entry(
    `mix of ${name}`,
    objective,
    formulas.mixValue(weighted.map(([{ f }, weight]) => ({ f, weight }))),
    item,
  );
}

const denseEntry = (make) => DENSE.find((one) => one.make === make);
/** The same objective, for records that keep their vector in `field`. */
const inField = ({ make, options, f }, field) => ({
  objective: make({ ...options, vector: (record) => record[field] }),
  f: (picks) => f(picks.map(({ item, count }) => ({ item: item[field], count }))),
});
const onOneRow = mixEntry(
  'features and facility',
  [
    [denseEntry(features), 0.5],
    [denseEntry(facility), 2],
  ],
  positive,
);

export const MIXES = [
  firstSquared,
  onOneRow,
  mixEntry('a mix, a score and diversity', [[onOneRow, 0.3], [firstSquared, 0.1], [denseEntry(diversity)]], positive),
  mixEntry(
    'names, sparse features and a design',
    [
      [KEYED[6], 0.7],
      [inField({ make: features, f: formulas.featuresValue() }, 'words')],
      [inField(denseEntry(design), 'row'), 3],
    ],
    (random) => ({ ...edges(named)(random), words: sparse(random), row: signed(random) }),
  ),
  mixEntry(
    'curves and a score',
    [
      [CURVES[0], 0.5],
      [scoreEntry(({ half }) => half), 0.1],
    ],
    hill,
  ),
  mixEntry('curves and responses', [[CURVES[0]], [RESPONSES[1], 0.5]], (random) => ({
    ...[hill, points, table][below(random, 3)](random),
    ...amounts(named)(random),
  })),
  mixEntry('two callbacks and features', [[CALLBACKS[0], 2], [denseEntry(features)], [CALLBACKS[2], 0.25]], positive),
];

export const OBJECTIVES = [...DENSE, ...KEYED, ...CURVES, ...RESPONSES, ...CALLBACKS];

export function itemsFor({ item }, length, seed) {
  const random = seeded(seed);
  return times(length, () => item(random));
}
