// Plans by week or another period. A channel is an item in each, and its spend may carry over into the next ones.
import { quote, type Use } from '../wording.js';
import { agreedRow, itemOf, onlyRow, rowsByName } from './rows.js';
import type { Column, Table } from './table.js';
import type { SheetContents, SheetItem } from './types.js';

/** Each period's spend may reach every later one, so the work grows with the square. */
const MOST_PERIODS = 400;
/** A share that has carried over until it is this small changes no digit that is shown. */
const FADED = 1e-12;

type Periods = Pick<SheetContents, 'items' | 'periods'>;

export interface Channel {
  item: SheetItem;
  rows: number[];
}

/** Gives an item of the sheet's rows its curve. */
export type WithCurve = (item: SheetItem, rows: number[]) => SheetItem;

/** An item for each channel, or for each channel and period if the sheet or its options have periods. */
export function byPeriod(table: Table, channels: Channel[], withCurve: WithCurve, isHistory = false): Periods {
  // The periods of a history are over, and are not those of the plan.
  const [[column], [carried]] = [isHistory ? [] : table.withRole('period'), table.withRole('carry-over')];
  const stated = table.options.periods;
  if (!column && stated === undefined) {
    if (!carried) return { items: channels.map(({ item, rows }) => withCurve(item, rows)) };
    const cause = 'spend carries over, so each row is about one week or other period';
    throw whichPeriods(table, `${cause}; say how many`, 13, 52);
  }
  const named = column && periodsIn(table, column);
  const count = stated ?? named.length;
  if (!Number.isInteger(count) || count > MOST_PERIODS || (named && named.length !== count)) {
    const own = named && named.length <= MOST_PERIODS;
    const cause = own ? `the sheet has ${named.length} periods` : `a plan has 1 to ${MOST_PERIODS} whole periods`;
    throw table.refusal('no-periods', `${cause}, and ${count} were asked for`);
  }
  const periods = named ?? Array.from({ length: count }, (_, at) => `${at + 1}`);
  const items = channels.flatMap(({ item, rows }) => {
    const own = { channel: item.id, carryOver: carried?.values[agreedRow(table, item.id, rows, carried)] };
    const always = column ? undefined : withCurve(item, rows);
    return periods.map((name, period) => {
      if (always) return { ...always, ...own, period };
      const [id, some] = [`${item.id} · ${name}`, rows.filter((row) => table.textAt(row, [column]) === name)];
      if (some.length > 0) return { ...withCurve(itemOf(table, id, [onlyRow(table, id, some)]), some), ...own, period };
      const cause = `${quote(item.id)} has no row for ${quote(name)}; add one, with a maximum of 0 if nothing can be bought then`;
      throw table.refusal('no-period', cause, rows[0]);
    });
  });
  const tail = carried ? ', and what carries over past the last is not counted' : '';
  const span = `from ${quote(periods[0])} to ${quote(periods.at(-1))}`;
  const scopes = "each row's curve and own limits are for one period, and the budget and other limits for all together";
  table.note('periods', `${scopes}; the plan has ${count}, ${span}${tail}`);
  return { items, periods };
}

export function whichPeriods(table: Table, question: string, ...examples: number[]): Error {
  const ways = (use: Use): string => examples.map((periods) => use({ periods })).join(' or ');
  return table.refusal('which-periods', (use) => `${question} the budget is for, as with ${ways(use)}`);
}

/** Numbers and dates such as 2027-01-04 have an order of their own. Other names keep the sheet's. */
export function periodsIn(table: Table, column: Column): string[] {
  const names = [...rowsByName(table, [column]).keys()];
  const areOrdered = names.every((name) => /^\d+$|^\d{4}-W?\d\d?(-\d\d)?$/.test(name));
  return areOrdered ? names.toSorted((a, b) => a.localeCompare(b, 'en', { numeric: true })) : names;
}

/** How much of an item's spend counts for itself, and for each of the items after it. */
export function carriedShares({ period = 0, carryOver = 0 }: SheetItem, periods = 1): number[] {
  const shares = Array.from({ length: periods - period }, (_, later) => carryOver ** later);
  return shares.filter((share) => share > FADED);
}
