import { AllotError, maximize, type Result } from '../../index.js';
import { fileFault } from '../errors.js';
import { type Finding, findingOf, quote, type Words } from '../findings.js';
import { inFull, tidy } from './amounts.js';
import {
  currentSpendOf,
  type PlanItem,
  type PlanOptions,
  type SheetProblem,
  sheetProblem,
  spanOf,
  valueAt,
} from './problem.js';
import { isInMoney, isInUnits, ROLES, type Term } from './roles.js';
import type { Sheet, SheetColumn } from './types.js';

export interface PlanEntry {
  id: string;
  /** The item's place among the sheet's, from 0. */
  index: number;
  group?: string;
  /** Units. Left out where money is spent with no prices. */
  count?: number;
  spent: number;
  /** What it adds to the entries above it. */
  gain: number;
  /** The current spend, if the sheet has it. */
  current?: number;
  /** The limit that it rests on. */
  held?: 'min' | 'max' | 'fixed';
}

export interface Plan extends Pick<Result<unknown>, 'value' | 'budget' | 'spent' | 'proven' | 'upperBound'> {
  /** The items that get something, and after them those whose current spend is cut to nothing. */
  allocation: PlanEntry[];
  /** What the current spend brings on the same curves or shares. */
  current?: { spent: number; value: number };
  /** Whether the budget is money, and not a number of units. */
  inMoney: boolean;
  currency?: string;
  /** Whether the value is the mean share reached, in percent, as it is where audiences have no sizes. */
  inPercent: boolean;
  assumed?: Sheet['assumed'];
  columns: SheetColumn[];
  /** The same in words, to stand beside the plan: "Max spend: the most to spend". */
  roles: string[];
  notes: Finding[];
}

/** A budget of this many times the spend at which all curves bend suggests a sheet in thousands. */
const OUT_OF_SCALE = 20;
const LISTED_COLUMNS = 8;
const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

/** The first reason why the terms give no plan, or none that its user can mean. */
function faultOf(sheet: Sheet, problem: SheetProblem, options: PlanOptions): [code: string, words: Words] | undefined {
  const { items, sizes, step, edits } = problem;
  const { budget, cost: priced } = problem.options;
  const stray = options.edits?.find((edit) => !edits.includes(edit));
  if (stray) return ['no-row', `the sheet has no ${quote(stray[0])} that can have a ${stray[1]}`];
  const hasCurrent = currentSpendOf(items) !== undefined;
  if (options.budget === undefined && !hasCurrent)
    return ['no-budget', (use) => `the sheet has no current spend, so give ${use('budget')}`];
  if (options.currency && sheet.currency && options.currency !== sheet.currency) {
    return ['currencies', `the budget is in ${options.currency}, and the sheet in ${sheet.currency}`];
  }
  if (options.currency && !priced) {
    const half = sheet.columns.find(({ role }) => role === 'half-units');
    const other = (use: (advice: Record<string, unknown>) => string): string =>
      half ? `, or ${use({ roles: [[half.label, 'half-spend']] })} if that column is money` : '';
    return [
      'no-price',
      (use) => `the budget is money, and the sheet is in units with no prices; give ${use('price')}${other(use)}`,
    ];
  }
  const unsized = [...sizes].filter(([, size]) => size === undefined);
  if (unsized.length > 0 && unsized.length < sizes.size)
    return ['no-size', `${quote(unsized[0][0])} has no size, and other audiences have one`];
  const sharesCurrent = (options.minOfCurrent ?? options.maxOfCurrent) !== undefined;
  for (const { id, terms, cost, min, cap } of items) {
    const stated = (Object.keys(terms) as Term[]).filter((term) => terms[term] !== undefined);
    const needsPrice = step ? stated.some(isInUnits) : priced || stated.some(isInMoney);
    if (needsPrice && terms.price === undefined) {
      return [
        'no-price',
        (use) => `${quote(id)} needs a price, to turn units into money; fill it in, or give ${use('price')}`,
      ];
    }
    if ((sharesCurrent || stated.some((term) => term.endsWith('of-current'))) && terms['current-spend'] === undefined) {
      return ['no-current', `${quote(id)} has no current spend for its bounds to be a share of`];
    }
    if (min <= cap) continue;
    const [least, most] = [min, cap].map((units) => inFull(step ? units * (cost ?? 1) : units));
    return [
      'infeasible',
      `${quote(id)} has a minimum of ${least}${step ? '' : ' whole units'} and a maximum of ${most}; change one`,
    ];
  }
  const bend = sheet.bySpend ? sum(items.map(({ curve }) => (curve ? spanOf(curve) : 0))) : Infinity;
  if (!sheet.statesMultiple && budget > OUT_OF_SCALE * bend) {
    const cause = `the budget is ${inFull(Math.round(budget / bend))} times the spend at which all curves bend or end`;
    return [
      'which-multiple',
      (use) => `${cause}; say ${use({ amountsIn: 1000 })} if the sheet is in thousands, or ${use({ amountsIn: 1 })}`,
    ];
  }
  const floors = tidy(sum(items.map(({ min, cost = 1 }) => min * cost)));
  if (floors > budget * (1 + 1e-9)) {
    return [
      'infeasible',
      `the minimums come to ${inFull(floors)}, which is ${inFull(floors - budget)} over the budget`,
    ];
  }
  return priced || Number.isInteger(budget)
    ? undefined
    : ['no-price', 'a budget of units must be whole; for money, give prices'];
}

/** Parts of a unit count, since a current spend need not be a multiple of the price. */
function currentValueOf({ bySpend }: Sheet, { items, sizes }: SheetProblem): number {
  const missed = new Map([...sizes.keys()].map((audience) => [audience, 1]));
  let value = 0;
  for (const { terms, curve, targets = [], probabilities = [] } of items) {
    const spend = terms['current-spend'] ?? 0;
    const units = spend / (terms.price ?? 1);
    if (curve) value += valueAt(curve, bySpend ? spend : units);
    for (const [at, audience] of targets.entries())
      missed.set(audience, (missed.get(audience) ?? 1) * (1 - probabilities[at]) ** units);
  }
  return value + sum([...missed].map(([audience, share]) => (sizes.get(audience) ?? 1) * (1 - share)));
}

function heldAt({ min, cap }: PlanItem, count: number): PlanEntry['held'] {
  if (count === cap && (cap > 1 || min > 0)) return min === cap ? 'fixed' : 'max';
  return count === min && min > 0 ? 'min' : undefined;
}

function rolesInWords(columns: SheetColumn[]): string[] {
  return [...new Set(columns.map(({ words }) => words))].map((words) => {
    const names = columns
      .filter((column) => column.words === words)
      .map(({ name, number }) => name || `column ${number}`);
    const isMany = names.length > LISTED_COLUMNS && words !== ROLES.ignore;
    return `${isMany ? `${names.length} columns from ${names[0]} to ${names.at(-1)}` : names.join(', ')}: ${words}`;
  });
}

/**
 * The best plan for a sheet. It throws the sheet's `error`, so that no plan rests on a column that is in question.
 *
 * @example
 * const { allocation, value, proven } = planSheet(await readSheet(file), { budget: 90_000 });
 */
export function planSheet(sheet: Sheet, options: PlanOptions = {}): Plan {
  const problem = sheetProblem(sheet, options);
  const { items, step, factor } = problem;
  const place = { file: sheet.file };
  const fault = faultOf(sheet, problem, options);
  if (fault) throw fileFault(...fault).at(place, options.spell);
  let result: Result<unknown>;
  try {
    result = maximize(problem.rows, problem.options);
  } catch (error) {
    if (!(error instanceof AllotError) || error.position === undefined) throw error;
    throw fileFault(error.code, `${error.problem}`).at({ ...place, line: items[error.position].line }, options.spell);
  }

  const { budget, proven, upperBound } = result;
  const spent = tidy(result.spent);
  const chosen = new Set(result.allocation.map(({ index }) => index));
  const cut = [...items.keys()].filter((index) => !chosen.has(index) && items[index].terms['current-spend']);
  // Elsewhere a gain is what an entry adds to those above it, so the order must stay.
  const picks =
    sheet.objective === 'curves' ? result.allocation.toSorted((a, b) => b.spent - a.spent) : result.allocation;
  const currentSpend = currentSpendOf(items);
  const allocation = [...picks, ...cut.map((index) => ({ index, count: 0, spent: 0, gain: 0 }))].map(
    ({ index, count, spent, gain }): PlanEntry => {
      const { id, group, terms } = items[index];
      const current = currentSpend === undefined ? undefined : tidy(terms['current-spend'] ?? 0);
      const units = step && terms.price === undefined ? undefined : count;
      return {
        id,
        index,
        group,
        count: units,
        spent: tidy(spent),
        gain: factor * gain,
        current,
        held: heldAt(items[index], count),
      };
    },
  );

  const notes = [...sheet.notes];
  const note = (code: string, words: string): number => notes.push(findingOf(code, place, words));
  if (step && items.some(({ curve }) => curve && 'points' in curve)) {
    note('steps', `returns rise evenly between the points, and money is spent in steps of ${inFull(step)}`);
  }
  if (budget - spent > budget / 100 && items.some(({ cost = 1 }) => cost <= budget - spent)) {
    note(
      'budget-left',
      `${inFull(budget - spent)} of the budget is left over, as no more fits the limits and adds to the value`,
    );
  }
  if (result.notes.some(({ code }) => code === 'equal-rows')) note('equal-rows', 'some of the chosen rows are equal');
  return {
    ...{
      allocation,
      value: factor * result.value,
      budget,
      spent,
      proven,
      upperBound: upperBound && factor * upperBound,
    },
    current:
      currentSpend === undefined ? undefined : { spent: currentSpend, value: factor * currentValueOf(sheet, problem) },
    inMoney: problem.options.cost !== undefined,
    currency: sheet.currency ?? options.currency,
    inPercent: problem.sizes.size > 0 && [...problem.sizes.values()].every((size) => size === undefined),
    assumed: sheet.assumed,
    columns: sheet.columns,
    roles: rolesInWords(sheet.columns),
    notes,
  };
}
