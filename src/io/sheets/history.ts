// Curves for sheets that state none, but what was spent and what it brought.
import { quote, type Remedy } from '../findings.js';
import { inFull, sum } from './amounts.js';
import type { Column, Table } from './table.js';
import type { SheetItem } from './types.js';

export interface Past {
  item: SheetItem;
  rows: number[];
}

type Point = [spend: number, gain: number];
type Hill = { max: number; half: number; shape: number };

const DOUBLINGS = [0.25, 0.5, 0.75];
const FEWEST_SPENDS = 5;
/** The share of the returns' variance that a fitted curve must explain. */
const LEAST_FIT = 0.5;
/** A steeper shape is taken only if it cuts the squared error to this share, so that noise does not bend a curve. */
const CLEARLY_BETTER = 0.8;
const SHAPES = [1, 1.5, 2, 3];
const HALVES_IN_A_DECADE = 200;

const meanOf = (points: Point[], side: 0 | 1): number => sum(points.map((point) => point[side])) / points.length;
const offerDoublings = (use: (remedy: Remedy) => string): string =>
  DOUBLINGS.map((doubling) => use({ doubling })).join(', ');

/** Least squares. For a given half and shape the best max has a closed form, so only those two are searched. */
function fitted(points: Point[], highest: number): Hill & { explained: number } {
  const squares = sum(points.map(([, gain]) => gain ** 2));
  const fits = SHAPES.map((shape) => {
    let best = { max: 0, half: highest, shape, error: squares };
    for (let step = -2 * HALVES_IN_A_DECADE; step <= 2 * HALVES_IN_A_DECADE; step++) {
      const half = highest * 10 ** (step / HALVES_IN_A_DECADE);
      const shares = points.map(([spend]) => 1 / (1 + (half / spend) ** shape));
      const product = sum(shares.map((share, at) => share * points[at][1]));
      const max = product / sum(shares.map((share) => share ** 2));
      if (squares - max * product < best.error) best = { max, half, shape, error: squares - max * product };
    }
    return best;
  });
  const { error, ...curve } = fits.reduce((kept, fit) => (fit.error < CLEARLY_BETTER * kept.error ? fit : kept));
  return { ...curve, explained: 1 - error / (squares - points.length * meanOf(points, 1) ** 2) };
}

/** The curve max · s / (s + half) through the mean result, on which twice the spend brings `doubling` more. */
function assumed(points: Point[], doubling: number): Hill {
  const halfBySpend = (2 * doubling) / (1 - doubling);
  return { max: meanOf(points, 1) * (1 + halfBySpend), half: meanOf(points, 0) * halfBySpend, shape: 1 };
}

function periodsOf(table: Table, pasts: Past[], spend: Column): number {
  const [period] = table.withRole('period');
  const most = pasts.reduce((longest, { rows }) => Math.max(longest, rows.length), 0);
  for (const { item, rows } of period ? pasts : []) {
    const twice = rows.find((row, at) => rows.findIndex((other) => period.cells[other] === period.cells[row]) < at);
    if (twice === undefined) continue;
    const cause = `${quote(item.id)} has this period twice; if each has a curve of its own, use`;
    throw table.refusal('same-key', (use) => `${cause} ${use({ roles: [[period.label, 'name']] })}`, twice, period);
  }
  const periods = table.options.periods ?? (most === 1 ? 1 : undefined);
  if (periods !== undefined) return periods;
  const usual = inFull(Math.round(sum(table.numbersIn(spend)) / most));
  const cause = `this is a history of ${most} periods, with a mean spend of ${usual} in each, to which curves can be fitted`;
  throw table.refusal(
    'which-periods',
    (use) =>
      `${cause}; say how many periods the budget is for, as with ${use({ periods: 1 })} or ${use({ periods: most })}`,
  );
}

/** Gives each item a curve and its current spend, for the periods that the budget is for. */
export function curvesFromPast(table: Table, pasts: Past[], spend: Column, gain: Column): SheetItem[] {
  const { doubling } = table.options;
  const periods = periodsOf(table, pasts, spend);
  const fits: string[] = [];
  const items = pasts.flatMap(({ item, rows }) => {
    const empty = rows.find((row) => Number.isNaN(spend.values[row] + gain.values[row]));
    if (empty !== undefined)
      throw table.refusal('empty-cell', `${quote(item.id)} lacks its spend or its return here`, empty);
    const points = rows.map((row): Point => [spend.values[row], gain.values[row]]);
    const highest = points.reduce((most, [spent]) => Math.max(most, spent), 0);
    if (highest === 0) {
      table.note('no-spend', `${quote(item.id)} has had no spend to judge it by, and is left out`);
      return [];
    }
    const hasRange = new Set(points.map(([spent]) => spent)).size >= FEWEST_SPENDS;
    const fit = doubling === undefined && hasRange ? fitted(points, highest) : undefined;
    if (doubling === undefined && !(fit && fit.explained >= LEAST_FIT)) {
      const cause = `the ${rows.length > 1 ? 'results' : 'one result'} of ${quote(item.id)} cannot show how its return levels off`;
      const advice = 'for a rough plan, say how much more twice the spend would bring';
      throw table.refusal('which-doubling', (use) => `${cause}; ${advice}: ${offerDoublings(use)}`);
    }
    if (fit) fits.push(`${quote(item.id)} ${Math.floor(100 * fit.explained)}%`);
    const { max, half, shape } = fit ?? assumed(points, doubling as number);
    const isCapped = Object.keys(item.terms).some((term) => term.startsWith('max'));
    const terms = {
      'current-spend': periods * meanOf(points, 0),
      ...(!isCapped && { 'max-spend': 2 * periods * highest }),
      ...item.terms,
    };
    return { ...item, terms, curve: { max: periods * max, half: periods * half, shape } };
  });
  const origin =
    doubling === undefined
      ? `fitted to the history, with no carry-over and no return without spend, and explain of each channel's variance: ${fits.join(', ')}`
      : `assumed: twice a channel's spend brings ${inFull(100 * doubling)}% more`;
  table.note(
    'assumed-curves',
    `the curves are ${origin}; with no limit of its own, a channel gets at most twice its highest spend`,
  );
  return items;
}
