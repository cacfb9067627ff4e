// From a sheet's money and the user's changes to the library's items and options, which are in whole units.
import { curves, design, diversity, facility, features, type Objective, type Options, reach } from '../../index.js';
import type { Spell } from '../findings.js';
import { sum, tidy } from './amounts.js';
import { TERMS, type Term } from './roles.js';
import type { Sheet, SheetCurve, SheetItem } from './types.js';

/** Changes one cell. The name is an item's, a group's or an audience's, as the term needs. Null empties the cell. */
export type Edit = [
  name: string,
  term: Term | 'group' | 'group-min' | 'group-max' | 'size',
  value: number | string | null,
];

export interface PlanOptions {
  /** By default the current spend. */
  budget?: number;
  /** The budget's sign, if it was typed with one. */
  currency?: string;
  /** Of an item that has none. */
  price?: number;
  /** The most units of any item. */
  cap?: number;
  /** Bounds on each item as a share of its current spend, such as 0.7 and 1.3. */
  minOfCurrent?: number;
  maxOfCurrent?: number;
  /** For `design`: the variance of one result. */
  noise?: number;
  edits?: Edit[];
  spell?: Spell;
}

/** An item with the terms that hold for it. */
export interface PlanItem extends SheetItem {
  /** What one unit costs. */
  cost?: number;
  /** In units. */
  min: number;
  cap: number;
}

export interface SheetProblem {
  items: PlanItem[];
  /** For `maximize(rows, options)`, in the order of `items`. */
  rows: unknown[];
  options: Options<unknown>;
  /** Given if there are no prices, and money is spent in steps of this size. */
  step?: number;
  sizes: Map<string, number | undefined>;
  groups: Map<string, { min?: number; max?: number }>;
  /** From the library's values to the plan's. With no sizes of audiences, those are the mean share reached, in percent. */
  factor: number;
  /** The edits whose names are in the sheet. */
  edits: Edit[];
}

/** 0.3 / 0.1 is just under 3. */
const ROUNDING = 1e-9;
/** Points are tabulated, in about this many steps for the whole budget at most. */
const MOST_STEPS = 4000;

/** Where a curve bends, or ends. */
export const spanOf = (curve: SheetCurve): number =>
  'half' in curve ? curve.half : curve.points[curve.points.length - 1][0];

export function valueAt(curve: SheetCurve, at: number): number {
  if ('half' in curve) return curve.max / (1 + (curve.half / at) ** curve.shape);
  const { points } = curve;
  const next = points.findIndex(([level]) => level > at);
  const [from, low] = points[(next < 0 ? points.length : next) - 1] ?? [0, 0];
  return next < 0
    ? low
    : Math.min(points[next][1], low + ((points[next][1] - low) * (at - from)) / (points[next][0] - from));
}

function withEdits(
  sheet: Sheet,
  { edits = [], price }: PlanOptions,
): Pick<SheetProblem, 'sizes' | 'groups' | 'edits'> & { items: SheetItem[] } {
  const items = sheet.items.map((item) => ({ ...item, terms: { ...item.terms } }));
  const byId = new Map(items.map((item) => [item.id, item]));
  const sizes = new Map(sheet.sizes);
  const groups: SheetProblem['groups'] = new Map();
  const isForGroup = ([, term]: Edit): boolean => term.startsWith('group-');

  function apply(edit: Edit): unknown {
    const [name, term, given] = edit;
    const [item, value] = [byId.get(name), given === null ? undefined : Number(given)];
    if (term === 'size') return sizes.has(name) && sizes.set(name, value);
    if (isForGroup(edit))
      return (
        items.some(({ group }) => group === name) && groups.set(name, { ...groups.get(name), [term.slice(-3)]: value })
      );
    if (term === 'group') return item && Object.assign(item, { group: given === null ? undefined : `${given}` });
    // A limit replaces the sheet's on that side, in whatever measure that is.
    for (const other of TERMS) if (other.slice(0, 3) === term.slice(0, 3)) delete item?.terms[other];
    return item && TERMS.includes(term as Term) && Object.assign(item.terms, { [term]: value });
  }

  const applied = edits.toSorted((a, b) => Number(isForGroup(a)) - Number(isForGroup(b))).filter(apply);
  for (const { terms } of items) terms.price ??= price;
  return { items, sizes, groups, edits: applied };
}

/** The least and the most to spend, by all the terms in money. */
function spendLimits({ terms }: SheetItem, { minOfCurrent, maxOfCurrent }: PlanOptions): [number, number] {
  const ofCurrent = (share: number | undefined, otherwise: number): number =>
    share === undefined || terms['current-spend'] === undefined ? otherwise : tidy(share * terms['current-spend']);
  return [
    Math.max(terms['min-spend'] ?? 0, ofCurrent(terms['min-of-current'] ?? minOfCurrent, 0)),
    Math.min(terms['max-spend'] ?? Infinity, ofCurrent(terms['max-of-current'] ?? maxOfCurrent, Infinity)),
  ];
}

/** A formula is bought by the whole currency unit, or finer. Points are bought in the largest step that meets all amounts. */
function stepOf(items: SheetItem[], amounts: number[], budget: number): number {
  const curvesOfItems = items.flatMap(({ curve }) => curve ?? []);
  const spans = curvesOfItems.map(spanOf);
  const powerBelow = (amount: number): number => 10 ** Math.floor(Math.log10(amount));
  if ('half' in curvesOfItems[0]) return tidy(Math.min(1, powerBelow(spans.reduce((a, b) => Math.min(a, b)) / 100)));
  const finest = Math.min(budget || Infinity, sum(spans)) / MOST_STEPS;
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  const levels = curvesOfItems.flatMap((curve) => ('points' in curve ? curve.points.map(([level]) => level) : []));
  const all = [...levels, ...amounts, budget].filter(Number.isFinite);
  const common = all.map((amount) => Math.round(amount * 1e4)).reduce(divisor) / 1e4;
  if (common >= finest) return common;
  return tidy(powerBelow(finest) * ([1, 2, 5].find((times) => times * powerBelow(finest) >= finest) ?? 10));
}

/** A round budget at which there is something to decide. */
function likelyBudget({ bySpend }: Sheet, items: SheetItem[], options: PlanOptions): number {
  const MOST_ITEMS = 20;
  const share = Math.min(1, MOST_ITEMS / items.length);
  const total = sum(
    items.map((item) => {
      const { price = 1, 'min-units': min = 0, 'max-units': cap = options.cap ?? Infinity } = item.terms;
      const [least, most] = spendLimits(item, options);
      const usual = item.curve
        ? (spanOf(item.curve) * (bySpend ? 1 : price)) / ('half' in item.curve ? 1 : 2)
        : price * (item.vector ? 0.5 : 2);
      return Math.max(least, min * price) + share * Math.min(usual, most / 2, (cap * price) / 2);
    }),
  );
  const round = 10 ** Math.max(0, Math.floor(Math.log10(total)) - 1);
  // Where all have one price, the budget should buy whole units.
  const { price = 1 } = items[0].terms;
  const unit = price > round && items.every(({ terms }) => terms.price === price) ? price : round;
  return Math.ceil(total / unit) * unit;
}

/** What is spent today, if the sheet says so. An empty cell is a channel with no spend. */
export function currentSpendOf(items: SheetItem[]): number | undefined {
  const spends = items.flatMap(({ terms }) => terms['current-spend'] ?? []);
  return spends.length > 0 ? Number(sum(spends).toPrecision(12)) : undefined;
}

function objectiveOf(
  { objective, bandwidth }: Sheet,
  { noise }: PlanOptions,
  weights: Map<string, number>,
): Objective<never> {
  const nearness = bandwidth === undefined ? 'cosine' : 'rbf';
  if (objective === 'curves') return curves();
  if (objective === 'reach') return reach({ weights: weights.size > 0 ? weights : undefined });
  if (objective === 'facility') return facility({ similarity: nearness, bandwidth });
  if (objective === 'design') return design({ noise });
  return objective === 'features' ? features() : diversity({ kernel: nearness, bandwidth });
}

/** `perUnit` is how far along the curve one unit goes. A table ends where twice the budget does. */
function rowOf(
  { curve, targets, probabilities, vector, cost = 1 }: PlanItem,
  perUnit: number,
  budget: number,
): unknown {
  if (!curve) return vector ?? { targets, probabilities };
  if ('half' in curve) return { ...curve, half: curve.half / perUnit };
  const length = Math.max(1, Math.ceil(Math.min(spanOf(curve) / perUnit, (2 * budget) / cost) - ROUNDING));
  return { values: Float64Array.from({ length }, (_, at) => valueAt(curve, (at + 1) * perUnit)) };
}

/**
 * The problem that `planSheet` solves, for a program that wants more of it, such as other budgets. It is not checked.
 * With no budget and no current spend, it has a likely budget.
 */
export function sheetProblem(sheet: Sheet, options: PlanOptions = {}): SheetProblem {
  if (sheet.error) throw sheet.error;
  const { items: edited, sizes, groups, edits } = withEdits(sheet, options);
  const budget = options.budget ?? currentSpendOf(edited) ?? likelyBudget(sheet, edited, options);
  const limits = edited.map((item) => spendLimits(item, options));
  const amounts = [...limits.flat(), ...[...groups.values()].flatMap(({ min = 0, max = 0 }) => [min, max])];
  const isStepped = sheet.bySpend && edited.some(({ terms }) => terms.price === undefined);
  const step = isStepped ? stepOf(edited, amounts, budget) : undefined;
  const weights = new Map([...sizes].filter((size): size is [string, number] => size[1] !== undefined));
  const objective = objectiveOf(sheet, options, weights) as Objective<unknown>;

  const items = edited.map((item, at): PlanItem => {
    const [least, most] = limits[at];
    let cost = item.terms.price ?? step;
    const unitsIn = (amount: number): number => amount / (cost ?? 1);
    const isBetweenSteps = Math.ceil(unitsIn(least) - ROUNDING) > unitsIn(most) + ROUNDING;
    // Such as a fixed 12,345.67, which then gets steps of its own.
    if (item.terms.price === undefined && step && least <= most && isBetweenSteps)
      cost = least / Math.ceil(unitsIn(least));
    const min = Math.max(0, Math.ceil(Math.max(item.terms['min-units'] ?? 0, unitsIn(least)) - ROUNDING));
    const own = Math.floor(Math.min(item.terms['max-units'] ?? Infinity, unitsIn(most)) + ROUNDING);
    const cap = own < Infinity ? Math.min(own, options.cap ?? own) : (options.cap ?? objective.cap);
    return { ...item, cost, min, cap };
  });
  const limitsOn = (side: 'min' | 'max'): Map<string, number> =>
    new Map(
      [...groups].flatMap(([group, { [side]: amount }]) => (amount === undefined ? [] : [[group, amount] as const])),
    );
  const [min, max] = [limitsOn('min'), limitsOn('max')];
  return {
    ...{ items, step, sizes, groups, edits },
    rows: items.map((item) => rowOf(item, sheet.bySpend ? (item.cost ?? 1) : 1, budget)),
    factor: sizes.size > 0 && weights.size === 0 ? 100 / sizes.size : 1,
    options: {
      objective,
      budget,
      cap: (_, at) => items[at].cap,
      cost: items.some(({ cost }) => cost !== undefined) ? (_, at) => items[at].cost ?? Number.NaN : undefined,
      min: items.some((item) => item.min > 0) ? (_, at) => items[at].min : undefined,
      groups: min.size + max.size > 0 ? { of: (_, at) => items[at].group, min, max } : undefined,
    },
  };
}
