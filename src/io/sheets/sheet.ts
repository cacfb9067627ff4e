import { ReadError } from '../errors.js';
import { withoutSuffix } from '../numbers.js';
import type { StatedLimit } from '../rows/limits.js';
import type { Input } from '../types.js';
import { quote, quoteAll, type Words, withCommas } from '../wording.js';
import { OUT_OF_SCALE } from './amounts.js';
import { Casting } from './casting.js';
import { readSheetCurves } from './curves.js';
import { currenciesOf, likelyObjective } from './evidence.js';
import { readSheetMeasures } from './measures.js';
import { readSheetReach } from './reach.js';
import { IN_WORDS, isInMoney, ROLES, rolesFor, type SheetObjective } from './roles.js';
import { dropBadRows, dropTotals, mainGroupOf } from './rows.js';
import { type Column, readCellTable, type Table } from './table.js';
import type { Sheet, SheetContents, SheetOptions } from './types.js';

const FIRST_ROWS = 6;

function checkOptions({ amountsIn = 1, periods = 1, scale = 1, doubling = 0.5 }: SheetOptions): void {
  for (const [option, value] of Object.entries({ amountsIn, periods, scale, doubling })) {
    if (value > 0 && value < (option === 'doubling' ? 1 : Number.POSITIVE_INFINITY)) continue;
    const most = option === 'doubling' ? ' and below 1' : '';
    throw new RangeError(`${option} must be a number above 0${most}, got ${value}`);
  }
}

/** Beside "Half spend ($k)", a "Min spend" of 50 may be in thousands too. */
function requireOneScale(table: Table, spends: Column[]): void {
  const largestIn = (column: Column): number => table.numbersIn(column).reduce((a, b) => Math.max(a, b), 0);
  const scaled = table.columns.find(
    ({ role, multiple }) => multiple !== 1 && role && (isInMoney(role) || role === 'price'),
  );
  if (!scaled) return;
  const most = largestIn(scaled) / OUT_OF_SCALE;
  const bare = spends.find((column) => column.multiple === 1 && largestIn(column) > 0 && largestIn(column) < most);
  if (!bare) return;
  const cause = `${quote(scaled.label)} is multiplied by ${withCommas(scaled.multiple)}, and this column is far smaller`;
  const [alike, full] = [{ amountsIn: scaled.multiple }, { amountsIn: 1 }];
  const words: Words = (use) => `${cause}; say ${use(alike)} if it is on that scale too, or ${use(full)}`;
  throw table.refusal('which-multiple', words, bare);
}

/** Applies `amountsIn`, and returns the one currency of all that is paid. */
function settleMoney(table: Table): string | undefined {
  const { amountsIn = 1 } = table.options;
  const timesFor = (text: string): number => (withoutSuffix(text) === text ? amountsIn : 1);
  const levels = table.withRole('return-at-spend');
  const spends = table.columns.filter((column) => column.role && isInMoney(column.role) && !levels.includes(column));
  if (table.options.amountsIn === undefined) requireOneScale(table, spends);
  for (const column of levels) column.level *= timesFor(column.name.trim());
  for (const column of spends.filter(({ multiple }) => multiple === 1)) {
    column.multiple = amountsIn;
    column.values = column.values.map((value, row) => value * timesFor(`${column.cells[row]}`));
  }
  const paid = [...spends, ...table.withRole('price')].flatMap((column) => currenciesOf(table, column));
  const signs = [...new Set([...paid, ...levels.flatMap(({ currency }) => currency ?? [])])];
  if (signs.length > 1)
    throw table.refusal('currencies', `the amounts are in ${quoteAll(signs)}; convert them to one currency`);
  return signs[0];
}

/** Marks the columns that limits name, and returns the limits with those columns' labels. */
function markLimits(table: Table): StatedLimit[] {
  function mark(name: string, purpose: 'use' | 'per'): string {
    const column = table.chosen(name, 'limits');
    column.inLimit = purpose;
    return `${column.label}`;
  }
  return (table.options.limits ?? []).map(({ name, use, per, group, min, max }) => ({
    use: typeof use === 'string' ? mark(use, 'use') : use,
    ...{ name, per: per && mark(per, 'per'), group: group?.normalize(), min, max },
  }));
}

function checkLimitRoles(table: Table): void {
  for (const column of table.columns) {
    const { inLimit, role = 'ignore', label } = column;
    if (!inLimit || (role !== 'ignore' && IN_WORDS.includes(role) === (inLimit === 'per'))) continue;
    const roles = [[label, inLimit === 'use' ? 'use' : 'group']];
    const words: Words = (use) => `a limit names this column, which is ${ROLES[role]}; use ${use({ roles })}`;
    throw table.refusal('no-role', words, column);
  }
}

function contentsOf(table: Table, objective: SheetObjective): SheetContents {
  dropBadRows(table);
  if (table.rows.length === 0) throw table.refusal('no-rows', 'no row can be used');
  if (objective === 'curves') return readSheetCurves(table);
  return objective === 'reach' ? readSheetReach(table) : readSheetMeasures(table, objective === 'design');
}

/**
 * Reads a planner's sheet for `planSheet`. What stands in the way of a plan is the result's `error`, and is not thrown.
 * A table in several files, or in streams, is given as a function that opens them, since it may be read more than once.
 *
 * @example
 * const sheet = await readSheet(file, { roles: [['Not to exceed', 'max-spend']] });
 */
export async function readSheet(
  input: Blob | { name: string; source: Blob } | (() => Input[]),
  options: SheetOptions = {},
): Promise<Sheet> {
  checkOptions(options);
  const table = await readCellTable(typeof input === 'function' ? input : () => [input], options);
  const objective = options.objective ?? likelyObjective(table);
  const found: Partial<Sheet> = {};
  try {
    if (table.error) throw table.error;
    dropTotals(table);
    if (table.rows.length === 0) throw table.refusal('no-rows', 'there are no rows to plan with');
    found.limits = markLimits(table);
    found.questions = new Casting(table, objective).cast();
    const [first] = found.questions;
    if (first) throw new ReadError(first.place, first.problem, undefined, first);
    checkLimitRoles(table);
    found.currency = settleMoney(table);
    Object.assign(found, contentsOf(table, objective));
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    found.error = error;
  }
  const { file, columns, rows, layout, notes } = table;
  return {
    ...{ items: [], questions: [], limits: [], ...found },
    file,
    objective,
    columns: columns.map(({ name, number, label, role, multiple }) => {
      const times = multiple === 1 || role === 'ignore' ? '' : `, times ${withCommas(multiple)}`;
      const each = found.periods && role && /-(spend|units|return)$/.test(role) ? ' in one period' : '';
      return { name, number, label, role, words: role && ROLES[role] + each + times };
    }),
    roles: rolesFor(objective),
    groupColumn: mainGroupOf(table)?.label,
    rows: rows.slice(0, FIRST_ROWS).map((row) => columns.map(({ cells }) => `${cells[row]}`)),
    sheet: layout.sheet,
    sheets: layout.sheets ?? [],
    statesMultiple:
      options.amountsIn !== undefined || table.withRole('half-spend', 'spend').some(({ multiple }) => multiple !== 1),
    // The roles stand beside the plan, and show which row was the header.
    notes: notes.filter(({ code }) => code !== 'no-rows' && code !== 'guessed-header'),
  };
}
