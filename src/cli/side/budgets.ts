// Amounts in the measure of the job: units, or money if its items have costs.

import { counted, inDigits } from '../../io/wording.js';
import { onPaper } from '../../problem/amounts.js';
import type { Amount, Budget } from '../flags/flag-values.js';
import type { Inputs } from '../input/inputs.js';
import { itemsIn, lengthOf } from '../job/batch.js';
import { ItemLookup } from '../job/item-table.js';
import { type Job, quietItemsOf } from '../job/job.js';
import { states } from '../job/problem.js';
import { UsageError } from '../terminal/failure.js';
import { showActivity } from '../terminal/progress.js';
import { say } from '../terminal/terminal.js';

interface Totals {
  items: number;
  /** Of one unit of each. */
  cost: number;
}

const FOR_MONEY = 'for money, give the costs with --cost-column or --items, or use "allot plan"';

/** With no costs, $90,000 would buy 90,000 units. */
export function amountFor(job: Job, flag: string, { amount, currency }: Amount): number {
  if (!currency || states(job.problem, 'cost')) return amount;
  throw new UsageError(`${flag} is in ${currency}, and the items have no costs; ${FOR_MONEY}`);
}

/** A share, such as 10%, takes a pass over the input. */
export async function resolveBudgets(budgets: Budget[], flag: string, job: Job, inputs: Inputs): Promise<number[]> {
  const isMoney = states(job.problem, 'cost');
  const amounts = budgets.filter(({ isPercent }) => !isPercent).map((budget) => amountFor(job, flag, budget));
  const broken = amounts.find((amount) => !isMoney && !Number.isInteger(amount));
  if (broken) throw new UsageError(`${flag} must be a whole number of units, got ${broken}; ${FOR_MONEY}`);
  if (amounts.length === budgets.length) return amounts;

  await inputs.makeRereadable();
  const { items, cost } = await showActivity('counting', () => totalsOf(job, inputs), inputs);
  const whole = isMoney
    ? `the total cost of the ${counted(items, 'item')}, ${inDigits(cost)},`
    : `the ${counted(items, 'item')}`;
  return budgets.map(({ amount, isPercent }) => {
    if (!isPercent) return amount;
    const share = onPaper(((isMoney ? cost : items) * amount) / 100);
    const budget = isMoney ? share : Math.floor(share);
    say(`${amount}% of ${whole} is a budget of ${isMoney ? inDigits(budget) : counted(budget, 'unit')}`);
    return budget;
  });
}

async function totalsOf(job: Job, inputs: Inputs): Promise<Totals> {
  const lookups = job.tables?.map((table) => new ItemLookup(table)) ?? [];
  const stream = quietItemsOf(job, inputs.open());
  const totals = { items: 0, cost: 0 };
  // Kahan's summation, since a million prices would otherwise be off in their last cent.
  let lost = 0;
  for await (const batch of stream.blocks()) {
    if (!states(job.problem, 'cost')) {
      totals.items += lengthOf(batch);
      continue;
    }
    for (const item of itemsIn(batch)) {
      for (const lookup of lookups) lookup.giveTerms(item);
      const { cost = 0 } = item;
      if (!(cost > 0)) continue;
      const sum = totals.cost + (cost - lost);
      lost = sum - totals.cost - (cost - lost);
      totals.cost = sum;
      totals.items++;
    }
  }
  return { ...totals, cost: onPaper(totals.cost) };
}
