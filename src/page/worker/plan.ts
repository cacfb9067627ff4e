// The answer: the terms that hold, the plan, and the value at other budgets.
import { AllotError, frontier } from 'allot';
import {
  curveValueAt,
  type PlanItem,
  type PlanOptions,
  planSheet,
  type Role,
  type Sheet,
  type SheetProblem,
  sheetProblem,
} from 'allot/io';
import { spell } from '../model/controls.js';
import { type Line, type Listing, type Point, send } from '../model/protocol.js';
import { remarkOf } from './wording.js';

const PICTURE_SIDES = { least: 8, most: 64 };
/** Up to this many items, those that get nothing are listed too. */
const SHORT_INPUT = 30;
const MOST_CURVES = 60;
const CURVE_POINTS = 48;
/** Of the budget. */
const OTHER_BUDGETS = [0.1, 0.2, 0.35, 0.5, 0.75, 1.25, 1.5, 1.75, 2];

function pixelsOf({ vector }: PlanItem): Line['pixels'] {
  const side = Math.sqrt(vector?.length ?? 0);
  const isSquare = Number.isInteger(side) && side >= PICTURE_SIDES.least && side <= PICTURE_SIDES.most;
  // Embeddings are often 64 or 256 wide too, but have entries below 0.
  return isSquare && vector?.every((ink) => ink >= 0) ? Array.from(vector) : undefined;
}

/** It runs well past the chosen point, to show what more would bring. */
function curveOf({ bySpend }: Sheet, { curve, cost = 1 }: PlanItem, spent: number): Point[] | undefined {
  if (!curve) return undefined;
  const price = bySpend ? 1 : cost;
  if ('points' in curve) return [[0, 0], ...curve.points].map(([level, y]) => ({ x: level * price, y }));
  const last = Math.max(1.5 * spent, 2.5 * curve.half * price);
  const spends = Array.from({ length: CURVE_POINTS + 1 }, (_, at) => (last * at) / CURVE_POINTS);
  return spends.map((x) => ({ x, y: curveValueAt(curve, x / price) }));
}

/** No budget below this can meet the minimums. */
function leastBudget({ items, groups }: SheetProblem): number {
  const floors = new Map<string | undefined, number>();
  for (const { group, cost = 1, min } of items) floors.set(group, (floors.get(group) ?? 0) + cost * min);
  for (const [group, { min = 0 }] of groups) floors.set(group, Math.max(floors.get(group) ?? 0, min));
  return [...floors.values()].reduce((sum, floor) => sum + floor, 0);
}

function otherBudgets(problem: SheetProblem, plan: { spent: number; value: number }): Point[] {
  const { budget, ...options } = problem.options;
  const least = leastBudget(problem);
  const amounts = OTHER_BUDGETS.map((share) => (options.cost ? share * budget : Math.round(share * budget)));
  const others = [...new Set([least, ...amounts])].filter((amount) => amount >= least && amount !== budget);
  // A smaller budget that pays for the plan needs no solve of its own.
  const alike = others.filter((amount) => amount >= plan.spent && amount < budget);
  const budgets = others.filter((amount) => !alike.includes(amount));
  for (; budgets.length > 0; budgets.shift()) {
    try {
      const solved = frontier(problem.rows, { ...options, budgets });
      return [
        ...solved.map((result) => ({ x: result.budget, y: problem.factor * result.value })),
        ...alike.map((x) => ({ x, y: plan.value })),
      ];
    } catch (error) {
      // Whole units may overshoot a group's minimum, so that the least budgets still fall short.
      if (!(error instanceof AllotError && error.code === 'infeasible')) throw error;
    }
  }
  return [];
}

/** In a plan by period, a channel is the group of its periods. */
function limitableIn({ columns, groupColumn, periods }: Sheet): Listing['limitable'] {
  const labels = (wanted: Role): string[] => columns.flatMap(({ role, label }) => (role === wanted ? `${label}` : []));
  const groups = [...labels('group'), ...(periods ? labels('name') : [])];
  return { resources: labels('use'), groups, main: groupColumn === undefined ? undefined : `${groupColumn}` };
}

export function plan(sheet: Sheet, terms: PlanOptions): void {
  const problem = sheetProblem(sheet, terms);
  const { items, step, sizes, groups, edits } = problem;
  const { budget } = problem.options;
  const listed = items.map(({ curve, targets, probabilities, vector, ...item }) => item);
  const periods = sheet.periods?.length;
  const limitable = limitableIn(sheet);
  send({ kind: 'listing', listing: { items: listed, step, sizes, groups, edits, budget, periods, limitable } });
  send({ kind: 'status', text: 'Working out the plan' });
  const { allocation, notes, ...figures } = planSheet(sheet, { ...terms, budget, edits, spell });
  for (const note of notes) send({ kind: 'remark', remark: remarkOf(note) });

  const chosen = new Set(allocation.map(({ index }) => index));
  const count = items.length / (periods ?? 1);
  const unchosen = (count > SHORT_INPUT ? [] : items).flatMap(({ id, channel = id, period, group }, index) =>
    chosen.has(index) || period ? [] : { id: channel, group, index, count: step ? undefined : 0, spent: 0, gain: 0 },
  );
  const lines = [...allocation, ...unchosen].map((entry, at): Line => {
    const item = items[entry.index];
    return {
      ...entry,
      curve: at < MOST_CURVES && !periods ? curveOf(sheet, item, entry.spent) : undefined,
      pixels: entry.spent > 0 ? pixelsOf(item) : undefined,
    };
  });
  const everyone = [...sizes.values()].reduce((sum: number, size = 0) => sum + size, 0) || undefined;
  send({ kind: 'plan', plan: { ...figures, lines, everyone, items: count } });
  send({ kind: 'status', text: 'Trying other budgets' });
  send({ kind: 'frontier', points: otherBudgets(problem, figures) });
}
