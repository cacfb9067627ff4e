// Curves for sheets that state none, but what was spent and what it brought.

import { quote, type Use } from '../wording.js';
import { inFull, sum } from './amounts.js';
import { byPeriod, type Channel, periodsIn, whichPeriods } from './periods.js';
import { agreedRow } from './rows.js';
import type { Column, Table } from './table.js';
import type { Point, SheetContents } from './types.js';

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
const offerDoublings = (use: Use): string => DOUBLINGS.map((doubling) => use({ doubling })).join(', ');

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

/** The curve max · s / (s + half) through one result, on which twice the spend brings `doubling` more. */
function assumed([spend, gain]: Point, doubling: number): Hill {
  const halfBySpend = (2 * doubling) / (1 - doubling);
  return { max: gain * (1 + halfBySpend), half: spend * halfBySpend, shape: 1 };
}

function periodsOf(table: Table, pasts: Channel[], spend: Column): number {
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
  throw whichPeriods(table, `${cause}; say how many periods`, 1, most);
}

/** Each result against the spend that worked in its period, where `before` worked in the one before the first. */
function carriedPoints(table: Table, rows: number[], points: Point[], carryOver: number, before: number): Point[] {
  const [period] = table.withRole('period');
  const byName = new Map(rows.map((row, at) => [period && table.textAt(row, [period]), points[at]]));
  let level = before;
  // A channel with no row for a period spent nothing then.
  return (period ? periodsIn(table, period).map((name) => byName.get(name)) : points).flatMap((point): Point[] => {
    level = carryOver * level + (point?.[0] ?? 0);
    return point ? [[level, point[1]]] : [];
  });
}

/** Gives each item a curve and its current spend: for all of the budget's periods, or with carry-over for each. */
export function curvesFromPast(table: Table, pasts: Channel[], spend: Column, gain: Column): SheetContents {
  const { doubling } = table.options;
  const [[carried], [period]] = [table.withRole('carry-over'), table.withRole('period')];
  const budgeted = periodsOf(table, pasts, spend);
  const periods = carried ? 1 : budgeted;
  const fits: string[] = [];
  const channels = pasts.flatMap(({ item, rows }) => {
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
    const carryOver = carried?.values[agreedRow(table, item.id, rows, carried)] || 0;
    const steady = meanOf(points, 0) / (1 - carryOver);
    // The sheet does not say whether the channel ran before its first period, so the better fit does.
    const histories = carryOver
      ? [0, steady].map((from) => carriedPoints(table, rows, points, carryOver, from))
      : [points];
    const tried = doubling === undefined && hasRange ? histories.map((history) => fitted(history, highest)) : [];
    const fit = tried.sort((a, b) => b.explained - a.explained).at(0);
    if (doubling === undefined && !(fit && fit.explained >= LEAST_FIT)) {
      const cause = `the ${rows.length > 1 ? 'results' : 'one result'} of ${quote(item.id)} cannot show how its return levels off`;
      const advice = 'for a rough plan, say how much more twice the spend would bring';
      throw table.refusal('which-doubling', (use) => `${cause}; ${advice}: ${offerDoublings(use)}`);
    }
    if (fit) fits.push(`${quote(item.id)} ${Math.floor(100 * fit.explained)}%`);
    const { max, half, shape } = fit ?? assumed([steady, meanOf(points, 1)], doubling as number);
    const isCapped = Object.keys(item.terms).some((term) => term.startsWith('max'));
    const terms = {
      'current-spend': periods * meanOf(points, 0),
      ...(!isCapped && { 'max-spend': 2 * periods * highest }),
      ...item.terms,
    };
    return { item: { ...item, terms, curve: { max: periods * max, half: periods * half, shape } }, rows };
  });
  const names = carried && period && periodsIn(table, period);
  const carrying = names
    ? `from ${quote(names[0])} to ${quote(names.at(-1))}, with its carry-over`
    : 'with no carry-over';
  const origin =
    doubling === undefined
      ? `fitted to the history, ${carrying} and no return without spend, and explain of each channel's variance: ${fits.join(', ')}`
      : `assumed: twice a channel's spend brings ${inFull(100 * doubling)}% more`;
  const most = 'with no limit of its own, a channel gets at most twice its highest spend';
  table.note(
    'assumed-curves',
    `the curves are ${origin}; ${most}${carried ? '; no past spend carries into the plan' : ''}`,
  );
  return carried ? byPeriod(table, channels, (item) => item, true) : { items: channels.map(({ item }) => item) };
}
