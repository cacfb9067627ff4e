// Past results: one spend and one return for each channel. They hold no curve, so the user must assume one.
import { CONTROLS } from '../../model/controls.js';
import { Obstacle } from '../wording.js';
import type { Draft } from './draft.js';
import { RATE, RETURNS } from './names.js';
import { amount, returnsOf, spendOf } from './points.js';
import { type Column, isDistinct, type Table } from './table.js';

const DOUBLINGS = CONTROLS.doubling.choices.map(([doubling]) => ({ doubling }));

/** The column of spends, if the table holds such results. */
export function pastSpendOf(table: Table): Column | undefined {
  const spend = spendOf(table);
  const hasReturns = table.numbers.some(({ name }) => RETURNS.test(name) && !RATE.test(name));
  const hasCurves = table.find('halfColumn') ?? table.find('maxColumn');
  return hasReturns && !hasCurves && table.texts.some(isDistinct) ? spend : undefined;
}

/** A round amount, fine enough for the whole budget and for the smallest channel. */
function stepOf(spends: number[], total: number): number {
  const finest = spends.reduce((least, spend) => Math.min(least, spend / 10), total / 200);
  return 10 ** Math.floor(Math.log10(finest));
}

/** Lays a curve through each channel's one point, and returns what was spent in all. */
export function assumeCurves(draft: Draft, spend: Column): number {
  const { table, options } = draft;
  const { doubling } = options;
  if (doubling === undefined) {
    const text =
      'This table has one result for each channel, which does not show how its return levels off. ' +
      'For a rough plan, say what you would expect of a channel.';
    throw new Obstacle({ text, remedies: DOUBLINGS });
  }
  const gain = returnsOf(draft, spend);
  const names = table.texts.find(isDistinct) as Column;
  for (const { name, cells, values } of [spend, gain]) {
    const row = values.findIndex((value) => !(value >= 0));
    if (row < 0) continue;
    throw new Obstacle({
      text: `“${names.cells[row]}” has “${cells[row]}” as its “${name}”. Give it a number from 0.`,
    });
  }
  const paid = [...table.rows.keys()].filter((row) => spend.values[row] > 0);
  if (paid.length === 0) throw new Obstacle({ text: `No channel has a “${spend.name}” above 0.` });
  const sumOf = ({ values }: Column): number => paid.reduce((sum, row) => sum + values[row], 0);
  const step = stepOf(
    paid.map((row) => spend.values[row]),
    sumOf(spend),
  );
  const limits = [table.find('minColumn'), table.find('capColumn')].filter((one) => one?.isMoney);
  const kept = [...limits, table.find('groupColumn')].flatMap((column) => column ?? []);
  const isCapped = kept.some(({ role }) => role === 'capColumn');
  // On max · s / (s + half), twice the spend s brings `doubling` more where half is this multiple of s.
  const halfBySpend = (2 * doubling) / (1 - doubling);
  const tidy = (value: number): number => Number(value.toPrecision(12));
  const rows = paid.map((row) => [
    ...[names.cells[row], tidy(gain.values[row] * (1 + halfBySpend)), tidy((halfBySpend * spend.values[row]) / step)],
    ...[step, ...(isCapped ? [] : [2 * spend.values[row]]), ...kept.map(({ cells }) => cells[row])],
  ]);
  const header = [
    'Channel',
    'Max',
    'Half',
    'Price',
    ...(isCapped ? [] : ['Max spend']),
    ...kept.map(({ name }) => name),
  ];
  draft.caution(
    `The curves are assumed, and the proof holds only for them: twice a channel’s spend brings ${100 * doubling}% ` +
      `more. In your table, ${amount(sumOf(spend))} brought ${amount(sumOf(gain))}.`,
    DOUBLINGS.filter((other) => other.doubling !== doubling),
  );
  const changes = [
    `Each channel is bought in steps of ${amount(step)}${isCapped ? '' : ', up to twice its past spend'}.`,
    ...(paid.length < table.rows.length ? ['Those with no spend are left out.'] : []),
  ];
  draft.rearrange(table.with(header, rows), changes.join(' '));
  return tidy(step * Math.round(sumOf(spend) / step));
}
