// Response curves that come as points, as marketing-mix models export them. The readers want a column for each unit.
import { Obstacle } from '../wording.js';
import type { Draft } from './draft.js';
import { EARNINGS, MONEY, RATE, RETURNS } from './names.js';
import { type Cell, type Column, isBlank, isDistinct, type Table } from './table.js';

/** Finer steps than a hundredth of a channel's range are below what such curves can tell. */
const MOST_STEPS = 100;

interface Curve {
  name: string;
  points: [spend: Cell, gain: Cell][];
  /** Its row in the table, for its limits and its group. */
  row?: number;
}

export const amount = (value: number): string => value.toLocaleString('en');
const rises = (values: number[]): boolean => values.every((value, at) => value > (at === 0 ? -1 : values[at - 1]));
export const spendOf = ({ columns }: Table): Column | undefined =>
  columns.find(({ name, numeric, role }) => {
    // "Revenue ($)" is money too.
    const isSpend = role ? /^((net|gross) )?cost( ?\(.*)?$/i.test(name) : MONEY.test(name) && !RETURNS.test(name);
    return numeric && isSpend;
  });

/** How a table holds its points, if it does. */
export function layoutOfPoints(table: Table): 'across' | 'down' | 'list' | undefined {
  const { texts, numbers, levels } = table;
  if (table.find('halfColumn')) return undefined;
  if (texts.length > 0 && levels.length > 1 && rises(levels)) return 'across';
  const spend = spendOf(table);
  if (!spend || !numbers.some((column) => column !== spend)) return undefined;
  if (texts.length === 0) return spend.number === 1 && rises(spend.values) ? 'down' : undefined;
  const isList = !isDistinct(texts[0]) && (!spend.role || numbers.some(({ name }) => RETURNS.test(name)));
  return isList ? 'list' : undefined;
}

/** The column to maximize. The others that could be are offered. */
export function returnsOf(draft: Draft, spend: Column): Column {
  const others = draft.table.numbers.filter((column) => column !== spend);
  // Returns add up over channels, and a rate does not.
  const named = others.filter(({ name }) => RETURNS.test(name) && !RATE.test(name));
  const offered = named.length > 0 ? named : others;
  const gain =
    offered.find(({ name }) => name === draft.options.returns) ??
    offered.find(({ name }) => EARNINGS.test(name)) ??
    offered[0];
  const remedies = offered.filter((column) => column !== gain).map(({ name }) => ({ returns: name }));
  if (others.length > 1) draft.caution(`The plan is for the most “${gain.name}”.`, remedies);
  return gain;
}

function listedCurves(draft: Draft, spend: Column): Curve[] {
  const { texts, rows } = draft.table;
  const gain = returnsOf(draft, spend);
  const naming = texts.filter((column) => !isDistinct(column));
  const curves = new Map<string, Curve>();
  for (const row of rows.keys()) {
    const name = naming.map(({ cells }) => cells[row]).join(' · ');
    const curve = curves.get(name) ?? { name, points: [], row };
    curve.points.push([spend.cells[row], gain.cells[row]]);
    curves.set(name, curve);
  }
  return [...curves.values()];
}

function curvesOf(draft: Draft): Curve[] {
  const spend = spendOf(draft.table);
  const layout = layoutOfPoints(draft.table);
  if (spend && layout === 'list') return listedCurves(draft, spend);
  if (spend && layout === 'down') {
    return draft.table.numbers
      .filter((column) => column !== spend)
      .map(({ name, cells }) => ({ name, points: cells.map((cell, row) => [spend.cells[row], cell]) }));
  }
  const { names } = draft.findNames();
  const { rows, numbers, levels } = draft.table;
  return rows.map((_, row) => ({
    name: `${names?.cells[row]}`,
    points: numbers.map(({ cells }, at) => [levels[at], cells[row]]),
    row,
  }));
}

/** In order of spend, from no spend. What a channel returns without any is no merit of the plan. */
function checkedPoints({ name, points }: Curve, table: Table): { x: number; y: number }[] {
  const stated = points.filter(([, gain]) => !isBlank(gain));
  const faulty = stated.flat().find((cell) => !(table.numberIn(cell) >= 0));
  if (faulty !== undefined) throw new Obstacle({ text: `“${name}” has “${faulty}” where a number from 0 should be.` });
  const sorted = stated.map(([x, y]) => ({ x: table.numberIn(x), y: table.numberIn(y) })).sort((a, b) => a.x - b.x);
  if (!sorted.some(({ x }) => x > 0)) throw new Obstacle({ text: `“${name}” has no return at any spend above 0.` });
  for (const [at, next] of sorted.slice(1).entries()) {
    const { x, y } = sorted[at];
    if (next.y === y || (next.x > x && next.y > y)) continue;
    const both = `${amount(y)} at a spend of ${amount(x)} and ${amount(next.y)} at ${amount(next.x)}`;
    const advice = 'A curve has one return for each spend, and never falls. Past results must be fitted to one first.';
    throw new Obstacle({ text: `“${name}” returns ${both}. ${advice}` });
  }
  return sorted[0].x > 0 ? [{ x: 0, y: 0 }, ...sorted] : sorted.map(({ x, y }) => ({ x, y: y - sorted[0].y }));
}

/** The largest step that meets every level, or else a round one. */
function stepOf(levels: number[]): number {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  const last = levels[levels.length - 1];
  const common = levels.map((level) => Math.round(100 * level)).reduce(divisor) / 100;
  if (last / common <= MOST_STEPS) return common;
  const power = 10 ** Math.floor(Math.log10(last / MOST_STEPS));
  return power * ([1, 2, 5].find((times) => last / (power * times) <= MOST_STEPS) ?? 10);
}

function inSteps(points: { x: number; y: number }[]): { step: number; values: number[] } {
  const step = stepOf(points.map(({ x }) => x));
  const last = points[points.length - 1].x;
  const values = Array.from({ length: Math.floor(last / step + 1e-9) }, (_, at) => {
    const spend = Math.min(last, (at + 1) * step);
    const after = points.findIndex(({ x }) => x >= spend);
    const [low, high] = [points[after - 1], points[after]];
    return Number((low.y + ((high.y - low.y) * (spend - low.x)) / (high.x - low.x)).toPrecision(14));
  });
  return { step, values };
}

export function tabulatePoints(draft: Draft): void {
  draft.table.requireClearNumbers();
  const curves = curvesOf(draft);
  const { table } = draft;
  const stepped = curves.map((curve) => inSteps(checkedPoints(curve, table)));
  const terms = (['minColumn', 'capColumn', 'groupColumn'] as const).flatMap((role) => table.find(role) ?? []);
  const kept = curves[0].row === undefined ? [] : terms;
  const [{ step }] = stepped;
  const unit = stepped.every((curve) => curve.step === step) ? step : 1;
  const length = Math.max(...stepped.map(({ values }) => values.length));
  const levels = Array.from({ length }, (_, at) => `${Number(((at + 1) * unit).toPrecision(14))}`);
  const rows = curves.map(({ name, row = 0 }, at) => [
    ...[name, stepped[at].step],
    ...kept.map(({ cells }) => cells[row]),
    ...stepped[at].values,
  ]);
  draft.rearrange(
    table.with(['Channel', 'Price', ...kept.map(({ name }) => name), ...levels], rows),
    `Each channel is bought in steps of ${unit === step ? amount(step) : 'its “Price”'}, up to its highest spend. ` +
      'Between your points, its return is taken to rise evenly.',
  );
}
