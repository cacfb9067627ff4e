// What a line of test/fixtures/snapshot-v1.jsonl stands for. Stored snapshots depend on it: add to it, and change nothing.
import { curves, design, diversity, facility, features, fromValue, reach } from 'allot';
import { curvesValue, designValue, diversityValue, facilityValue, featuresValue, reachValue } from './formulas.js';
import { customFrom } from './objectives.js';

/** How an item was made from the line's JSON. */
const FORMS = {
  plain: (item) => item,
  floats: (row) => Float32Array.from(row),
  record: (row, index) => ({
    row: Float64Array.from(row),
    id: `é"${index}`,
    seen: new Date(1e12 + index),
    odd: [-0, Number.NaN, -Infinity, undefined, 2n ** 70n, Int16Array.of(-index)],
    tags: new Map([[index, new Set(['007'])]]),
    lookalike: { $: 'Date', value: index },
  }),
};

/** Each objective's formula, from its settings, and its maker. */
const KINDS = {
  reach: [({ weights }) => reachValue((target) => weights?.[target] ?? 1), reach],
  curves: [() => curvesValue, curves],
  features: [featuresValue, features],
  facility: [facilityValue, facility],
  diversity: [diversityValue, diversity],
  design: [designValue, design],
  custom: [featuresValue, (_, f) => customFrom(f, 1)],
  fromValue: [featuresValue, (_, f) => fromValue(f)],
};

export function caseOf({ objective, settings, form, items, options }) {
  const [formulaOf, make] = KINDS[objective];
  const vector = form === 'record' ? ({ row }) => row : undefined;
  const f = (picks) => formulaOf(settings)(picks.map(({ item, count }) => ({ item: vector?.(item) ?? item, count })));
  return { f, items: items.map(FORMS[form]), options: { ...options, objective: make({ ...settings, vector }, f) } };
}
