// The plan of "allot plan", in each format.

import { type Grid, type Plan, type PlanEntry, toCsv, toXlsx } from '../../io/index.js';
import { inDigits } from '../../io/wording.js';
import type { Contents } from '../destinations.js';
import type { Format } from '../flags/format.js';
import { amountsLike, type Fact, factsUnder, figuresLike, givenFacts, provenShare } from './figures.js';
import { toJson } from './formats/json.js';
import { align, columnsFor, factLines, layOut, withBars } from './table.js';

const HELD = { min: 'at its minimum', max: 'at its maximum', fixed: 'fixed' };

function gridOf({ allocation, periods = [] }: Plan): Grid {
  const header = (['id', 'group', 'count', 'spent', 'current', 'gain'] as const).filter(
    (name) => allocation.length === 0 || allocation.some((entry) => entry[name] !== undefined),
  );
  const rows = allocation.map((entry) => [...header.map((name) => entry[name]), ...(entry.schedule ?? [])]);
  return { header: [...header, ...periods], rows };
}

function change(now: number, before: number): string {
  return before > 0 ? `${now < before ? '-' : '+'}${Math.abs((100 * now) / before - 100).toFixed(1)}%` : 'new';
}

function factsOf(plan: Plan): Fact[] {
  const { value, spent, budget, current, currency = '', inMoney, inPercent, proven, premise, roles } = plan;
  const worth = (figure: number): string =>
    `${inDigits(figure, Math.max(6, `${Math.round(figure)}`.length))}${inPercent ? '% of an audience, on average' : ''}`;
  const money = (amount: number): string =>
    currency + amountsLike([Number(amount.toFixed(amount < 1 ? 6 : 2))])(amount);
  return givenFacts([
    ['Value', worth(value)],
    [inMoney ? 'Spent' : 'Units', `${money(spent)} of ${money(budget)}`],
    current && [
      'Current',
      `${money(current.spent)} brings ${worth(current.value)}; the plan is ${change(value, current.value)}`,
    ],
    ...factsUnder('Limits', plan.limitsInWords),
    ...factsUnder('Columns', roles),
    ...plan.notes.filter(({ code }) => code === 'unused-words').map(({ problem }): Fact => ['Caution', problem]),
    proven
      ? ['Proven', `${provenShare(proven)} ${premise ?? 'with the columns read so'}`]
      : ['Not proven', 'how near this is to the best possible'],
  ]);
}

/** A row for each period, and a column for each channel. */
function scheduleOf({ allocation, periods = [] }: Plan): Promise<string[]> {
  const { text, numeric } = columnsFor([...periods.keys()]);
  const channels = allocation.map(({ id, schedule }) => numeric(id, (at) => schedule?.[at], amountsLike));
  return align([text('period', (at) => periods[at]), ...channels]);
}

async function tableOf(plan: Plan, color: boolean): Promise<string> {
  const { allocation, inMoney, current } = plan;
  const has = (field: keyof PlanEntry): boolean => allocation.some((entry) => entry[field] !== undefined);
  const { text, numeric } = columnsFor(allocation);
  const columns = [
    text('id', ({ id }) => id),
    has('group') && text('group', ({ group }) => group),
    has('count') && numeric('units', ({ count }) => count, amountsLike),
    inMoney && numeric('spend', ({ spent }) => spent, amountsLike),
    current && numeric('current', ({ current = 0 }) => Number(current.toFixed(2)), amountsLike),
    current && text('change', ({ spent, current = 0 }) => change(spent, current), false),
    numeric('gain', ({ gain }) => gain, figuresLike),
    has('held') && text('limit', ({ held }) => held && HELD[held]),
  ].filter((column) => typeof column === 'object');
  const gains = allocation.map(({ gain }) => gain);
  const lines = await withBars(columns, gains, color);
  return layOut([lines, plan.periods && (await scheduleOf(plan)), factLines(factsOf(plan), color)]);
}

export async function renderPlan(plan: Plan, format: Format, color: boolean): Promise<Contents> {
  if (format === 'json')
    return toJson({ ...plan, notes: plan.notes.map(({ code, problem }) => ({ code, message: problem })) }, 2);
  if (format === 'csv') return toCsv(gridOf(plan));
  if (format !== 'xlsx') return tableOf(plan, color);
  return toXlsx([
    { name: 'Plan', ...gridOf(plan) },
    { name: 'Summary', header: ['fact', 'text'], rows: factsOf(plan) },
  ]);
}
