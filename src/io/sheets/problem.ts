// From a sheet's money and the user's changes to the library's items and options, which are in whole units.

import type { Objective, Options } from '../../index.js';
import { curves, design, diversity, facility, features, reach, responses } from '../../index.js';
import { onPaper } from '../../problem/amounts.js';
import type { Spell } from '../findings.js';
import { limitsOf } from '../rows/limits.js';
import { sum } from './amounts.js';
import { carriedShares } from './periods.js';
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
  /** The least that the whole plan must return for each 1 spent. */
  minAverageRate?: number;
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

type Edited = Pick<SheetProblem, 'sizes' | 'groups' | 'edits'> & { items: SheetItem[] };

/** 0.3 / 0.1 is just under 3. */
const ROUNDING = 1e-9;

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

function withEdits(sheet: Sheet, { edits = [], price }: PlanOptions): Edited {
  const items = sheet.items.map((item) => ({ ...item, terms: { ...item.terms }, cells: new Map(item.cells) }));
  const sizes = new Map(sheet.sizes);
  const groups: SheetProblem['groups'] = new Map();
  const isForGroup = ([, term]: Edit): boolean => term.startsWith('group-');

  function apply(edit: Edit): unknown {
    const [name, term, given] = edit;
    const value = given === null ? undefined : Number(given);
    if (term === 'size') return sizes.has(name) && sizes.set(name, value);
    if (isForGroup(edit))
      return (
        items.some(({ group }) => group === name) && groups.set(name, { ...groups.get(name), [term.slice(-3)]: value })
      );
    const named = items.filter(({ id, channel }) => id === name || channel === name);
    if (term !== 'group' && !TERMS.includes(term as Term)) return false;
    for (const item of named) {
      if (term === 'group') {
        item.group = given === null ? undefined : `${given}`;
        if (sheet.groupColumn !== undefined) item.cells.set(`${sheet.groupColumn}`, item.group ?? '');
        continue;
      }
      // A limit replaces the sheet's on that side, in whatever measure that is.
      for (const other of TERMS) if (other.slice(0, 3) === term.slice(0, 3)) delete item.terms[other];
      item.terms[term as Term] = value;
    }
    return named.length > 0;
  }

  const applied = edits.toSorted((a, b) => Number(isForGroup(a)) - Number(isForGroup(b))).filter(apply);
  for (const { terms } of items) terms.price ??= price;
  return { items, sizes, groups, edits: applied };
}

/** The least and the most to spend, by all the terms in money. */
function spendLimits({ terms }: SheetItem, { minOfCurrent, maxOfCurrent }: PlanOptions): [number, number] {
  const ofCurrent = (share: number | undefined, otherwise: number): number =>
    share === undefined || terms['current-spend'] === undefined ? otherwise : onPaper(share * terms['current-spend']);
  return [
    Math.max(terms['min-spend'] ?? 0, ofCurrent(terms['min-of-current'] ?? minOfCurrent, 0)),
    Math.min(terms['max-spend'] ?? Infinity, ofCurrent(terms['max-of-current'] ?? maxOfCurrent, Infinity)),
  ];
}

/** With no prices, a curve is bought by the whole currency unit, or finer if it bends or ends below 100. */
function stepOf(items: SheetItem[]): number {
  const shortest = items.reduce((least, { curve }) => Math.min(least, curve ? spanOf(curve) : least), Infinity);
  return onPaper(Math.min(1, 10 ** Math.floor(Math.log10(shortest / 100))));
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

function objectiveOf(sheet: Sheet, { noise }: PlanOptions, weights: Map<string, number>): Objective<never> {
  const { objective, bandwidth, items } = sheet;
  if (carriesOver(sheet)) return responses({ curves: items.map(({ curve }) => curve as SheetCurve) });
  const nearness = bandwidth === undefined ? 'cosine' : 'rbf';
  if (objective === 'curves') return curves();
  if (objective === 'reach') return reach({ weights: weights.size > 0 ? weights : undefined });
  if (objective === 'facility') return facility({ similarity: nearness, bandwidth });
  if (objective === 'design') return design({ noise });
  return objective === 'features' ? features() : diversity({ kernel: nearness, bandwidth });
}

const carriesOver = ({ items }: Sheet): boolean => items.some(({ carryOver }) => carryOver);

function rowOf(sheet: Sheet, item: PlanItem, at: number): unknown {
  const { curve, targets, probabilities, vector, cost = 1 } = item;
  if (!curve) return vector ?? { targets, probabilities };
  // How far along the curve one unit goes.
  const perUnit = sheet.bySpend ? cost : 1;
  if (carriesOver(sheet)) {
    const shares = carriedShares(item, sheet.periods?.length);
    return { targets: shares.map((_, later) => at + later), amounts: shares.map((share) => share * perUnit) };
  }
  if ('half' in curve) return { ...curve, half: curve.half / perUnit };
  return { points: curve.points.map(([level, value]) => [level / perUnit, value]) };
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
  const isStepped = sheet.bySpend && edited.some(({ terms }) => terms.price === undefined);
  const step = isStepped ? stepOf(edited) : undefined;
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
  const factor = sizes.size > 0 && weights.size === 0 ? 100 / sizes.size : 1;
  return {
    ...{ items, step, sizes, groups, edits, factor },
    rows: items.map((item, at) => rowOf(sheet, item, at)),
    options: {
      objective,
      budget,
      cap: (_, at) => items[at].cap,
      cost: items.some(({ cost }) => cost !== undefined) ? (_, at) => items[at].cost ?? Number.NaN : undefined,
      min: items.some((item) => item.min > 0) ? (_, at) => items[at].min : undefined,
      groups: min.size + max.size > 0 ? { of: (_, at) => items[at].group, min, max } : undefined,
      limits: limitsOf(sheet.limits, {
        use: (column) => (_, at) => items[at].cells.get(column) as number,
        per: (column) => (_, at) => (items[at].cells.get(column) as string) || undefined,
      }),
      minAverageRate: options.minAverageRate && options.minAverageRate / factor,
    },
  };
}
