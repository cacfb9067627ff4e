// A sheet as response curves: formulas, points across, down or in a list, or past results.
import { quote } from '../wording.js';
import { inFull } from './amounts.js';
import { curvesFromPast } from './history.js';
import { byPeriod, type Channel, type WithCurve } from './periods.js';
import { isInMoney, type Role } from './roles.js';
import { itemOf, onlyRow, rowsByName } from './rows.js';
import type { Column, Table } from './table.js';
import type { Point, SheetContents, SheetItem } from './types.js';

/** What a channel returns with no spend is no merit of a plan, so every curve starts at (0, 0). */
function withPoints(table: Table, item: SheetItem, stated: Point[], mayBeHistory = false): SheetItem {
  const points = stated.filter(([, value]) => !Number.isNaN(value)).sort((a, b) => a[0] - b[0]);
  const name = quote(item.id);
  if (!points.some(([at]) => at > 0)) throw table.refusal('no-curve', `${name} has no return at any level above 0`);
  for (const [place, [at, value]] of points.slice(1).entries()) {
    const [atBefore, before] = points[place];
    if (value === before || (at > atBefore && value > before)) continue;
    const cause = `${name} returns ${inFull(before)} at ${inFull(atBefore)} and ${inFull(value)} at ${inFull(at)}, but a curve has one return for each level, and never falls`;
    const advice = 'to fit curves to past results, say how many such periods the budget is for, as with';
    throw table.refusal('falling-curve', (use) =>
      mayBeHistory ? `${cause}; ${advice} ${use({ periods: 1 })}` : cause,
    );
  }
  const base = points[0][0] === 0 ? points[0][1] : 0;
  if (base > 0) table.note('baseline', `${name} returns ${inFull(base)} with no spend, which no plan counts`);
  const above = points.filter(([at], place) => at > (points[place - 1]?.[0] ?? 0));
  return { ...item, curve: { points: above.map(([at, value]) => [at, value - base]) } };
}

/** A slip in one row's name would make a channel of that row, to be bought beside the true one. */
function channelsOf(table: Table, agreeing?: number): Channel[] {
  const spellings = new Map<string, string>();
  const byName = rowsByName(table);
  return [...byName].map(([id, rows]) => {
    const key = id
      .normalize('NFKC')
      .toLowerCase()
      .replace(/(?<!\d)[\s._-]|[\s._-](?!\d)/g, '');
    const other = spellings.get(key);
    if (other && !table.options.keepRows?.includes(id)) {
      const cause = `${quote(id)} is spelt ${quote(other)} above; mend it, or if it is another channel, use`;
      throw table.refusal('same-key', (use) => `${cause} ${use({ keepRows: [id] })}`, rows[0]);
    }
    spellings.set(key, id);
    if (rows.length === 1 && table.rows.length > 2 * byName.size)
      table.note('lone-row', `${quote(id)} has only one row, and is planned as a channel of its own`);
    return { item: itemOf(table, id, rows.slice(0, agreeing)), rows };
  });
}

function noCurve(table: Table): Error {
  const ways = 'max-return with half-spend or half-units; spend with return; or a return-at-spend for each level';
  const cause = "the sheet does not say how each channel's return levels off, which takes columns with these roles";
  return table.refusal('no-curve', (use) => `${cause}: ${ways}; see ${use('roles')}`);
}

export function readSheetCurves(table: Table): SheetContents {
  const find = (...roles: Role[]): Column | undefined => table.withRole(...roles)[0];
  // The rows of a channel's periods need not agree.
  const eachRow = (build: (item: SheetItem, row: number) => SheetItem): SheetContents =>
    byPeriod(table, channelsOf(table, find('period') ? 1 : undefined), (item, rows) =>
      build(item, onlyRow(table, item.id, rows)),
    );
  const [max, half, shape] = [find('max-return'), find('half-spend', 'half-units'), find('shape')];
  if (max && half) {
    const contents = eachRow((item, row) => ({
      ...item,
      curve: { max: max.values[row], half: half.values[row], shape: shape?.values[row] || 1 },
    }));
    return { ...contents, bySpend: half.role === 'half-spend' };
  }

  const levels = table.withRole('return-at-spend', 'return-at-units');
  if (levels.length > 0) {
    const odd = levels.find(({ level, role }) => !(level >= 0) || role !== levels[0].role);
    if (odd) throw table.refusal('no-curve', 'each heading of returns must be an amount, and all in one measure', odd);
    const pointsIn = (row: number): Point[] => levels.map(({ level, values }) => [level, values[row]]);
    const contents = eachRow((item, row) => withPoints(table, item, pointsIn(row)));
    return { ...contents, bySpend: isInMoney(levels[0].role as Role) };
  }

  const axis = find('spend', 'units') ?? find('current-spend');
  const gains = table.withRole('return');
  if (!axis || gains.length === 0) throw noCurve(table);
  const bySpend = axis.role !== 'units';
  const pointsOf = ({ values }: Column, rows: number[]): Point[] => rows.map((row) => [axis.values[row], values[row]]);
  if (!find('name')) {
    // Returns of one period would all be read against the same spend.
    if (find('period'))
      throw table.refusal('no-curve', 'a history needs a row for each channel and period, and a column of names');
    const items = gains.map((gain) =>
      withPoints(table, itemOf(table, `${gain.label}`, table.rows), pointsOf(gain, table.rows)),
    );
    const channels = items.map((item) => ({ item, rows: table.rows }));
    return { ...byPeriod(table, channels, (item) => item), bySpend };
  }
  const pasts = channelsOf(table);
  const { periods, doubling } = table.options;
  const carried = find('carry-over');
  const isPast =
    find('period') ||
    (periods !== undefined && !carried) ||
    axis.role === 'current-spend' ||
    pasts.length === table.rows.length;
  const joined: WithCurve = (item, rows) => withPoints(table, item, pointsOf(gains[0], rows), bySpend && !carried);
  if (!isPast) return { ...byPeriod(table, pasts, joined), bySpend };
  if (!bySpend) throw table.refusal('no-curve', 'past results need the spend, and this is a number of units', axis);
  return {
    ...curvesFromPast(table, pasts, axis, gains[0]),
    bySpend,
    assumed: doubling === undefined ? 'fitted' : 'assumed',
  };
}
