// What a line of test/fixtures/snapshot-v2.jsonl stands for. Stored snapshots depend on it: add to it, and change nothing.
import { curves, design, diversity, facility, features, mix, reach, score } from 'allot';
import {
  curvesValue,
  designValue,
  diversityValue,
  facilityValue,
  featuresValue,
  mixValue,
  reachAtLeastValue,
  reachValue,
  scoreValue,
} from './formulas.js';
import { customFrom } from './objectives.js';

const vector = ({ row }) => row;
const onRows = (f) => (picks) => f(picks.map(({ item, count }) => ({ item: item.row, count })));
const bonus = (item) => item.bonus;

/** Each gives the objective, and its formula for an input of these items. */
const KINDS = {
  features: () => [features({ vector }), onRows(featuresValue())],
  reach: () => [reach(), reachValue()],
  reachTwice: () => [reach({ atLeast: 2 }), reachAtLeastValue(2)],
  curves: () => [curves(), curvesValue],
  facility: (items) => [facility({ vector }), onRows(facilityValue({ reference: items.map(vector) }))],
  design: () => [design({ vector, criterion: 'D' }), onRows(designValue({ criterion: 'D' }))],
  mix: () => [
    mix([{ objective: diversity({ vector }) }, { objective: score(bonus), weight: 0.5 }]),
    mixValue([{ f: onRows(diversityValue()) }, { f: scoreValue(bonus), weight: 0.5 }]),
  ],
  custom: () => [customFrom(onRows(featuresValue()), 1), onRows(featuresValue())],
};

/** An item's terms are its fields `price`, `floor` and `team`. `f` is what picks add to the start. */
export function caseOf({ objective: kind, items, options: { groups, ...plain } }) {
  const [objective, formula] = KINDS[kind](items);
  const { start = [] } = plain;
  const options = { ...plain, objective };
  if ('price' in items[0]) options.cost = ({ price }) => price;
  if (items.some((item) => item.floor)) options.min = ({ floor = 0 }) => floor;
  if (groups) options.groups = { ...groups, of: ({ team }) => team };
  return { options, f: (picks) => formula([...start, ...picks]) - formula(start) };
}
