// Which columns hold money, and in what measure. Money that passes for units gives a plan that looks sound.
import { withCommas } from '../../../io/findings.js';
import { ROLE_LABELS } from '../../model/controls.js';
import type { Draft, Found } from './draft.js';
import { MONEY, NAMES_UNITS, RETURNS, roleOf } from './names.js';
import type { Column } from './table.js';

/** In a column's name: "($k)", "(£000)", "in thousands". */
const MULTIPLES: [RegExp, number][] = [
  [
    /[([]\s*(?:in )?(\p{Sc}?)\s*(?:k|['’]?000s?|thousands?|tsd\.?)\s*(\p{Sc}?)\s*[)\]]|(\p{Sc})k\b|\bin thousands\b/iu,
    1e3,
  ],
  [/[([]\s*(?:in )?(\p{Sc}?)\s*(?:m[mn]?|millions?|mio\.?)\s*(\p{Sc}?)\s*[)\]]|(\p{Sc})m\b|\bin millions\b/iu, 1e6],
];

/** The budget is typed in full, so what it pays for must be too. */
export function writeOutAmounts(draft: Draft): void {
  const { table } = draft;
  const changes: string[] = [];
  const columns = table.columns.map((column) => {
    const { name, role, values, numeric } = column;
    const [mark, times = 1] = MULTIPLES.find(([pattern]) => pattern.test(name)) ?? [];
    const isPaid = role === 'costColumn' || (MONEY.test(name) && role !== 'maxColumn' && role !== 'aside');
    if (!mark || !numeric || !isPaid || (!role && RETURNS.test(name))) return column;
    changes.push(`“${name}” is ${draft.mayRearrange ? '' : 'not '}multiplied by ${withCommas(times)}.`);
    const inFull = (value: number): number => Number((times * value).toPrecision(15));
    return {
      name: name.replace(mark, (_, ...signs) => signs.slice(0, 3).join('').replace(/.+/, '($&)')).trim(),
      cells: values.map((value, row) => (Number.isNaN(value) ? column.cells[row] : inFull(value))),
    };
  });
  if (changes.length === 0) return;
  if (draft.mayRearrange) draft.rearrange(table.withColumns(columns), changes.join(' '));
  else draft.caution(changes.join(' '));
}

function mayBePrice({ name, numeric, role, isMoney }: Column): boolean {
  const isPriceByName = roleOf(name) === 'costColumn' || /\b(price|cost|cp[mptac])\b/i.test(name);
  return numeric && (isPriceByName || (isMoney && !role && !RETURNS.test(name)));
}

export function offerPrices(draft: Draft, { reading, cost }: Found): void {
  if (cost !== undefined || reading.values || reading.wide === 'items-in-columns') return;
  const price = draft.table.numbered(reading.costColumn);
  const others = draft.table.columns.filter(
    (column) => column !== price && (price ? roleOf(column.name) === 'costColumn' : mayBePrice(column)),
  );
  if (others.length === 0) return;
  draft.caution(
    price
      ? `“${price.name}” is read as the price.`
      : 'No column is read as the price, so the budget is a number of units.',
    others.map(({ name }) => ({ costColumn: name })),
  );
}

/** A workbook's cells keep no sign of a currency, so a limit that would pay for a unit of each row may be money. */
export function questionLimits(draft: Draft, { reading }: Found): void {
  const price = draft.table.numbered(reading.costColumn);
  for (const role of ['minColumn', 'capColumn'] as const) {
    const limit = draft.table.numbered(reading[role]);
    if (!price || !limit || limit.isMoney || NAMES_UNITS.test(limit.name)) continue;
    const buys = limit.values.flatMap((value, row) =>
      value > 0 && price.values[row] !== 1 ? value / price.values[row] : [],
    );
    if (buys.length === 0 || buys.some((units) => units < 1)) continue;
    const label = ROLE_LABELS[role];
    draft.caution(`“${limit.name}” is read as a number of units. If it is money, set “${label} is in” to “Money”.`);
  }
}
