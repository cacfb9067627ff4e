import { AllotError, maximize, type Result } from '../../index.js';
import { onPaper } from '../../problem/amounts.js';
import { fileFault } from '../faults.js';
import type { Finding } from '../findings.js';
import { columnsIn, type LimitInUse, limitsInUse, limitsInWords } from '../rows/limits.js';
import { findingOf, quote } from '../wording.js';
import { inFull, sum } from './amounts.js';
import { checkTerms } from './checks.js';
import { carriedShares } from './periods.js';
import {
  currentSpendOf,
  type PlanItem,
  type PlanOptions,
  type SheetProblem,
  sheetProblem,
  valueAt,
} from './problem.js';
import { ROLES, TERMS } from './roles.js';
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
  /** In a plan by period, the entry is a whole channel, and this is what it spends in each period. */
  schedule?: number[];
}

export interface Plan extends Pick<Result<unknown>, 'value' | 'budget' | 'spent' | 'proven' | 'upperBound'> {
  /** The items that get something, and after them those whose current spend is cut to nothing. */
  allocation: PlanEntry[];
  /** What the current spend brings on the same curves or shares. */
  current?: { spent: number; value: number };
  /** The names of the periods, if each is planned. */
  periods?: string[];
  /** Each limit that was stated, and each resource that has none. */
  limits: LimitInUse[];
  /** The same in words, after the average return if one was asked for. */
  limitsInWords: string[];
  /** Whether the budget is money, and not a number of units. */
  inMoney: boolean;
  currency?: string;
  /** Whether the value is the mean share reached, in percent, as it is where audiences have no sizes. */
  inPercent: boolean;
  /** What `proven` takes for granted, such as "on the fitted curves". */
  premise?: string;
  columns: SheetColumn[];
  /** The same in words, to stand beside the plan: "Max spend: the most to spend". */
  roles: string[];
  notes: Finding[];
}

const LISTED_COLUMNS = 8;

/** Parts of a unit count, since a current spend need not be a multiple of the price. */
function currentValueOf({ bySpend, periods }: Sheet, { items, sizes }: SheetProblem): number {
  const missed = new Map([...sizes.keys()].map((audience) => [audience, 1]));
  let value = 0;
  const levels = items.map(() => 0);
  for (const [place, item] of items.entries()) {
    const { terms, curve, targets = [], probabilities = [] } = item;
    const spend = terms['current-spend'] ?? 0;
    const units = spend / (terms.price ?? 1);
    for (const [later, share] of carriedShares(item, periods?.length).entries())
      levels[place + later] += share * (bySpend ? spend : units);
    if (curve) value += valueAt(curve, levels[place]);
    for (const [at, audience] of targets.entries())
      missed.set(audience, (missed.get(audience) ?? 1) * (1 - probabilities[at]) ** units);
  }
  return value + sum([...missed].map(([audience, share]) => (sizes.get(audience) ?? 1) * (1 - share)));
}

function heldAt({ min, cap }: PlanItem, count: number): PlanEntry['held'] {
  if (count === cap && (cap > 1 || min > 0)) return min === cap ? 'fixed' : 'max';
  return count === min && min > 0 ? 'min' : undefined;
}

/** One entry for all periods of a channel. Channels do not affect each other, so its gain is its own. */
function byChannel(entries: PlanEntry[], items: PlanItem[], periods: number): PlanEntry[] {
  const channels = new Map<string, PlanEntry & { schedule: number[] }>();
  const plus = (a?: number, b?: number): number | undefined => (b === undefined ? a : onPaper((a ?? 0) + b));
  for (const { index, group, count, spent, gain, current } of entries) {
    const { channel: id = '', period = 0 } = items[index];
    const before = channels.get(id);
    const schedule = (before?.schedule ?? Array(periods).fill(0)).with(period, spent);
    channels.set(id, {
      ...{ id, index: index - period, group, count: plus(before?.count, count), spent: onPaper(sum(schedule)) },
      ...{ gain: (before?.gain ?? 0) + gain, current: plus(before?.current, current), schedule },
    });
  }
  return [...channels.values()].sort((a, b) => b.spent - a.spent);
}

function limitsOfPlan(sheet: Sheet, { items, options, step }: SheetProblem, result: Result<unknown>): LimitInUse[] {
  const limited = columnsIn(sheet.limits, 'use');
  // With no prices there are no units to count.
  const free = sheet.columns.filter(({ role, label }) => role === 'use' && !limited.includes(`${label}`) && !step);
  const totals = free.map(({ label }): LimitInUse => {
    const uses = result.allocation.map(({ index, count }) => count * Number(items[index].cells.get(`${label}`) ?? 0));
    return { name: `${label}`, group: null, used: onPaper(sum(uses)), min: null, max: null, binds: null };
  });
  return [...limitsInUse(result, options), ...totals];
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
  checkTerms(sheet, problem, options);
  let result: Result<unknown>;
  try {
    result = maximize(problem.rows, problem.options);
  } catch (error) {
    if (!(error instanceof AllotError) || error.position === undefined) throw error;
    const { file, line } = items[error.position];
    throw fileFault(error.code, `${error.problem}`).at({ file, line }, options.spell);
  }

  const { budget, proven } = result;
  const spent = onPaper(result.spent);
  const chosen = new Set(result.allocation.map(({ index }) => index));
  const cut = [...items.keys()].filter((index) => !chosen.has(index) && items[index].terms['current-spend']);
  // Elsewhere a gain is what an entry adds to those above it, so the order must stay.
  const picks =
    sheet.objective === 'curves' ? result.allocation.toSorted((a, b) => b.spent - a.spent) : result.allocation;
  const currentSpend = currentSpendOf(items);
  const entries = [...picks, ...cut.map((index) => ({ index, count: 0, spent: 0, gain: 0 }))];
  const byItem = entries.map(({ index, count, spent, gain }): PlanEntry => {
    const { id, group, terms } = items[index];
    const current = currentSpend ? onPaper(terms['current-spend'] ?? 0) : undefined;
    const units = step && terms.price === undefined ? undefined : count;
    const held = heldAt(items[index], count);
    return { id, index, group, count: units, spent: onPaper(spent), gain: factor * gain, current, held };
  });

  const { periods } = sheet;
  const allocation = periods ? byChannel(byItem, items, periods.length) : byItem;

  const notes = [...sheet.notes];
  const note = (code: string, words: string): number => notes.push(findingOf(code, place, words));
  for (const [at, { id, terms, channel, period }] of problem.edits.length > 0 ? sheet.items.entries() : []) {
    const lost = TERMS.find((term) => term in terms && !(term in items[at].terms));
    if (lost && (!period || id !== channel))
      note('replaced-limit', `the limit that was set for ${quote(id)} replaces its ${lost} in the sheet`);
  }
  const left = budget - spent;
  if (left > budget / 100 && items.some(({ cost = 1 }) => cost <= left)) {
    const reason = options.minAverageRate
      ? 'the plan must keep to the limits and the average return'
      : 'no more fits the limits and adds to the value';
    note('budget-left', `${inFull(left)} of the budget is left over, as ${reason}`);
  }
  if (result.notes.some(({ code }) => code === 'equal-rows')) note('equal-rows', 'some of the chosen rows are equal');
  const [value, upperBound] = [factor * result.value, result.upperBound && factor * result.upperBound];
  const limits = limitsOfPlan(sheet, problem, result);
  const isJoined = sheet.bySpend && items.some(({ curve }) => curve && 'points' in curve);
  const lines = 'on straight lines between the points';
  return {
    ...{ allocation, value, budget, spent, proven, upperBound, periods },
    limits,
    limitsInWords: limitsInWords(limits, { value, spent, proven }, options.minAverageRate, periods?.length),
    premise: sheet.assumed ? `on the ${sheet.assumed} curves` : isJoined ? lines : undefined,
    current: currentSpend ? { spent: currentSpend, value: factor * currentValueOf(sheet, problem) } : undefined,
    inMoney: problem.options.cost !== undefined,
    currency: sheet.currency ?? options.currency,
    inPercent: problem.sizes.size > 0 && [...problem.sizes.values()].every((size) => size === undefined),
    columns: sheet.columns,
    roles: rolesInWords(sheet.columns),
    notes,
  };
}
