// The answer: what was understood of the file, the plan, and the value at other budgets.
import { AllotError, type Allotment, frontier, maximize, type Result } from 'allot';
import { type CurveItem, type Inspection, type Item, inspect } from 'allot/io';
import type { Entry, Line, Listing, Plan, Point } from '../model/protocol.js';
import { inputKindOf, type Settings } from '../model/settings.js';
import { type Problem, readOptionsOf, rowOf } from './problem.js';
import { send } from './send.js';
import { checkTerms } from './terms.js';
import { remarksOf } from './wording.js';

const PREVIEW_ROWS = 6;
const PICTURE_SIDES = { least: 8, most: 64 };
/** Up to this many items, those that get nothing are listed too. */
const SHORT_INPUT = 30;
const MOST_CURVES = 60;
const CURVE_POINTS = 48;
/** Of the budget. */
const OTHER_BUDGETS = [0.1, 0.2, 0.35, 0.5, 0.75, 1.25, 1.5, 1.75, 2];

export function preview({
  file,
  objective,
  reading,
}: Pick<Settings, 'file' | 'objective' | 'reading'>): Promise<Inspection> {
  const options = { ...readOptionsOf(reading), limit: PREVIEW_ROWS };
  return inspect({ name: file.name, source: file }, inputKindOf(objective), options);
}

function pixelsOf(item: Item): Line['pixels'] {
  const row = rowOf(item);
  const side = Math.sqrt(row?.length);
  const isSquare = Number.isInteger(side) && side >= PICTURE_SIDES.least && side <= PICTURE_SIDES.most;
  // Embeddings are often 64 or 256 wide too, but have entries below 0.
  return isSquare && row.every((ink) => ink >= 0) ? Array.from(row) : undefined;
}

/** It runs well past the chosen point, to show what more would bring. */
function curveOf(item: CurveItem, { cost = 1 }: Entry, count: number): Point[] {
  if ('values' in item) return [0, ...item.values].map((y, units) => ({ x: units * cost, y }));
  const last = Math.max(1.5 * count, 2.5 * item.half);
  return Array.from({ length: CURVE_POINTS + 1 }, (_, at) => {
    const units = (last * at) / CURVE_POINTS;
    return { x: units * cost, y: item.max / (1 + (item.half / units) ** (item.shape ?? 1)) };
  });
}

function heldAt({ min = 0, cap }: Entry, count: number): Line['held'] {
  if (count === cap) return min === cap ? 'fixed' : 'cap';
  return count === min && min > 0 ? 'min' : undefined;
}

const isUnsized = ({ audiences }: Listing): boolean =>
  audiences.length > 0 && audiences.every(([, size]) => size === undefined);

/** From the library's values to those on the page. */
const factorOf = (listing: Listing): number => (isUnsized(listing) ? 100 / listing.audiences.length : 1);

function planOf({ items, listing, options }: Problem, { objective }: Settings, result: Result<Item>): Plan {
  const { entries, audiences } = listing;
  const { budget, spent, used, proven } = result;
  const factor = factorOf(listing);
  const chosen = new Set(result.allocation.map(({ index }) => index));
  const unchosen = items.length > SHORT_INPUT ? [] : [...items.keys()].filter((index) => !chosen.has(index));
  // Elsewhere a gain is what a line adds to those above it, so the order must stay.
  const picks = objective === 'curves' ? result.allocation.toSorted((a, b) => b.spent - a.spent) : result.allocation;
  const none = (index: number): Allotment<Item> => ({
    item: items[index],
    index,
    count: 0,
    spent: 0,
    gain: 0,
    nextRate: null,
  });
  const lines = [...picks, ...unchosen.map(none)].map(({ item, index, count, spent, gain }, at): Line => {
    const entry = entries[index];
    const curve = objective === 'curves' && at < MOST_CURVES ? curveOf(item as CurveItem, entry, count) : undefined;
    const pixels = count > 0 ? pixelsOf(item) : undefined;
    const held = entry.cap === 1 && !entry.min ? undefined : heldAt(entry, count);
    return { name: entry.name, group: entry.group, count, spent, gain: factor * gain, held, curve, pixels };
  });
  const inPercent = isUnsized(listing);
  const everyone = inPercent ? undefined : audiences.reduce((sum, [, size = 1]) => sum + size, 0) || undefined;
  const value = factor * result.value;
  const priced = options.cost !== undefined;
  return { value, budget, spent, used, proven, lines, everyone, priced, inPercent, items: items.length };
}

/** No budget below this can meet the minimums. */
function leastBudget({ entries, limits }: Listing): number {
  const floors = new Map<string | undefined, number>();
  for (const { group, cost = 1, min = 0 } of entries) floors.set(group, (floors.get(group) ?? 0) + cost * min);
  for (const [group, { min = 0 }] of limits) floors.set(group, Math.max(floors.get(group) ?? 0, min));
  return [...floors.values()].reduce((sum, floor) => sum + floor, 0);
}

function otherBudgets({ items, listing, options: { budget, ...options } }: Problem): Point[] {
  const least = leastBudget(listing);
  const amounts = OTHER_BUDGETS.map((share) => (options.cost ? share * budget : Math.round(share * budget)));
  const budgets = [...new Set([least, ...amounts])].filter((amount) => amount >= least && amount !== budget);
  for (; budgets.length > 0; budgets.shift()) {
    try {
      return frontier(items, { ...options, budgets }).map((result) => ({
        x: result.budget,
        y: factorOf(listing) * result.value,
      }));
    } catch (error) {
      // Whole units may overshoot a group's minimum, so that the least budgets still fall short.
      if (!(error instanceof AllotError && error.code === 'infeasible')) throw error;
    }
  }
  return [];
}

function warnOfUnsized({ audiences }: Listing): void {
  const unsized = audiences.filter(([, size]) => size === undefined);
  if (unsized.length === 0 || unsized.length === audiences.length) return;
  const others =
    unsized.length > 1 ? ` and ${unsized.length - 1} more have no size, and count` : ' has no size, and counts';
  const text = `“${unsized[0][0]}”${others} as one person. Fill in the sizes under “Prices and limits”.`;
  send({ kind: 'remark', remark: { text, urgent: true } });
}

export function plan(problem: Problem, settings: Settings): void {
  const { items, listing, options } = problem;
  send({ kind: 'listing', listing, budget: options.budget });
  checkTerms(listing.entries, options.budget);
  warnOfUnsized(listing);
  send({ kind: 'status', text: 'Working out the plan' });
  const result = maximize(items, options);
  for (const remark of remarksOf(result.notes)) send({ kind: 'remark', remark });
  send({ kind: 'plan', plan: planOf(problem, settings, result) });
  send({ kind: 'status', text: 'Trying other budgets' });
  send({ kind: 'frontier', points: otherBudgets(problem) });
}
