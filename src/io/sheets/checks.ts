// Terms that give no plan, or none that their user can mean.
import { fileFault } from '../faults.js';
import { columnsIn } from '../rows/limits.js';
import { quote, quoteAll, type Use, type Words } from '../wording.js';
import { inFull, OUT_OF_SCALE, sum } from './amounts.js';
import { currentSpendOf, type PlanOptions, type SheetProblem, spanOf } from './problem.js';
import { isInMoney, isInUnits, TERMS } from './roles.js';
import type { Sheet } from './types.js';

export function checkTerms(sheet: Sheet, problem: SheetProblem, options: PlanOptions): void {
  const { items, sizes, step, edits } = problem;
  const { budget, cost: priced } = problem.options;
  const { currency, minOfCurrent, maxOfCurrent } = options;
  function refuse(code: string, words: Words): never {
    throw fileFault(code, words).at({ file: sheet.file }, options.spell);
  }

  const stray = options.edits?.find((edit) => !edits.includes(edit));
  if (stray) refuse('no-row', `the sheet has no ${quote(stray[0])} that can have a ${stray[1]}`);
  const hasBudget = (options.budget ?? currentSpendOf(items)) !== undefined;
  if (!hasBudget) refuse('no-budget', (use) => `the sheet has no current spend, so give ${use('budget')}`);
  if (currency && sheet.currency && currency !== sheet.currency) {
    refuse('currencies', `the budget is in ${currency}, and the sheet in ${sheet.currency}`);
  }
  if (!priced && (currency || !Number.isInteger(budget))) {
    const half = sheet.columns.find(({ role }) => role === 'half-units');
    const asMoney = half && { roles: [[half.label, 'half-spend']] };
    const cause = 'the budget is money, and the sheet is in units with no prices; give';
    refuse('no-price', (use) => `${cause} ${use('price')}${asMoney ? `, or ${use(asMoney)} if that is money` : ''}`);
  }
  const unsized = [...sizes.keys()].filter((audience) => sizes.get(audience) === undefined);
  if (unsized.length % sizes.size) refuse('no-size', `${quote(unsized[0])} has no size, and other audiences have one`);

  const lost = sheet.limits.find(
    ({ per = '', group }) => group && !items.some(({ cells }) => cells.get(per) === group),
  );
  if (lost) refuse('no-row', `a limit is for ${quote(lost.group)}, which no row has under ${quote(lost.per)}`);
  const resources = columnsIn(sheet.limits, 'use');
  const countsUnits = options.cap !== undefined || sheet.limits.some(({ use }) => use === 1);
  // A price of 1 would turn any limit in units into one in money.
  const hasUnits =
    countsUnits || items.some(({ terms }) => TERMS.some((term) => isInUnits(term) && terms[term] !== undefined));

  for (const { id, terms, cells, cost = 1, min, cap } of items) {
    const unknown = resources.find((column) => !cells.has(column));
    if (unknown)
      refuse('empty-cell', `${quote(id)} has no number under ${quote(unknown)}; fill it in, with 0 for none`);
    const stated = TERMS.filter((term) => terms[term] !== undefined);
    const needsPrice = step
      ? stated.some(isInUnits) || countsUnits || resources.length > 0
      : priced || stated.some(isInMoney);
    if (needsPrice && terms.price === undefined) {
      const cause = `${quote(id)} needs a price, to turn units into money`;
      const asRate = (use: Use): string =>
        step && !hasUnits ? `; ${use({ price: 1 })} makes ${quoteAll(resources)} an amount for each 1 spent` : '';
      refuse('no-price', (use) => `${cause}; fill it in, or give ${use('price')}${asRate(use)}`);
    }
    const hasShares =
      (minOfCurrent ?? maxOfCurrent ?? terms['min-of-current'] ?? terms['max-of-current']) !== undefined;
    if (hasShares && terms['current-spend'] === undefined) {
      refuse('no-current', `${quote(id)} has no current spend for its bounds to be a share of`);
    }
    if (min <= cap) continue;
    const [least, most] = [min, cap].map((units) => (step ? inFull(units * cost) : `${inFull(units)} units`));
    refuse('infeasible', `${quote(id)} has a minimum of ${least} and a maximum of ${most}; change one`);
  }

  const times = budget / sum(items.map(({ curve }) => (curve ? spanOf(curve) : 0)));
  if (sheet.bySpend && !sheet.statesMultiple && times > OUT_OF_SCALE) {
    const cause = `the budget is ${inFull(Math.round(times))} times the spend at which all curves bend or end; say`;
    const [thousands, full] = [{ amountsIn: 1000 }, { amountsIn: 1 }];
    refuse('which-multiple', (use) => `${cause} ${use(thousands)} if the sheet is in thousands, or ${use(full)}`);
  }
  const floors = sum(items.map(({ min, cost = 1 }) => min * cost));
  if (floors <= budget * (1 + 1e-9)) return;
  refuse('infeasible', `the minimums come to ${inFull(floors)}, which is ${inFull(floors - budget)} over the budget`);
}
