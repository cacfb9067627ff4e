// Budgets that are given as a share, such as 10%.
import { tidy } from '../../io/sheets/amounts.js';
import type { Amount } from '../flags/flag-values.js';
import type { Inputs } from '../input/inputs.js';
import { itemsIn, lengthOf } from '../job/batch.js';
import { ItemLookup } from '../job/item-table.js';
import { type Job, quietItemsOf, termsOf } from '../job/job.js';
import { UsageError } from '../terminal/failure.js';
import { showActivity } from '../terminal/progress.js';
import { counted, figure, say } from '../terminal/terminal.js';

interface Totals {
  items: number;
  /** Of one unit of each. */
  cost: number;
}

/** In units, or in money if the items have costs. A share takes a pass over the input. */
export async function resolveBudgets(amounts: Amount[], flag: string, job: Job, inputs: Inputs): Promise<number[]> {
  const isMoney = termsOf(job).cost;
  const broken = amounts.find((amount) => typeof amount === 'number' && !isMoney && !Number.isInteger(amount));
  if (broken !== undefined) {
    throw new UsageError(
      `${flag} must be a whole number of units, got ${broken}; for money, give the costs with --cost-column or --items`,
    );
  }
  if (amounts.every((amount) => typeof amount === 'number')) return amounts;

  await inputs.makeRereadable();
  const { items, cost } = await showActivity('counting', () => totalsOf(job, inputs), inputs);
  const whole = isMoney
    ? `the total cost of the ${counted(items, 'item')}, ${figure(cost)},`
    : `the ${counted(items, 'item')}`;
  return amounts.map((amount) => {
    if (typeof amount === 'number') return amount;
    const share = tidy(((isMoney ? cost : items) * amount.percent) / 100);
    const budget = isMoney ? share : Math.floor(share);
    say(`${amount.percent}% of ${whole} is a budget of ${isMoney ? figure(budget) : counted(budget, 'unit')}`);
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
    if (!termsOf(job).cost) {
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
  return { ...totals, cost: tidy(totals.cost) };
}
