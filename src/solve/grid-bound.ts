// Prices treat an S-curve as its concave hull, which leaves a few percent unproven where the blocks are large.
// Dynamic programming with every spend rounded down to a grid bounds the curves as they are. If all costs lie on the
// grid, the bound is the optimum. Time: the cells of the grid, times the counts of all items that differ in their cell.
import type { Limits } from '../problem/ledger.js';
import type { Work } from '../work.js';
import type { Response } from './responses.js';

const MOST_CELLS = 16_384;
/** Each item's rounding gives away up to a cell, so a coarser grid than this proves no more than prices do. */
const LEAST_CELLS_AN_ITEM = 32;
/** Costs with up to four decimals may have a common divisor. */
const FINEST = 1e4;
/** A spend that is on the grid on paper must not fall into the cell below. Limits get more room than all such nudges. */
const NUDGE = 1 + 1e-12;
const ROOM = 1 + 1e-9;

/** The most value for each number of cells; −∞ where nothing spends just so many. */
type Values = Float64Array;

/** No allocation of the responses within the limits is worth more. Infinity if that takes more than `work` steps. */
export function* gridBound(responses: readonly Response[], limits: Limits, work: number): Work<number> {
  const byGroup = new Map<string | null, Response[]>([[null, []]]);
  for (const one of responses) {
    const { group } = one.of.terms;
    (byGroup.get(group) ?? byGroup.set(group, []).get(group))?.push(one);
  }
  const stepsFor = (cells: number): number =>
    cells *
    responses.reduce((sum, { least, most }) => sum + Math.min(cells, most - least + 1), (byGroup.size - 1) * cells);
  const divisor = commonDivisor(responses);
  const cellsIfExact = limits.budget / divisor;
  const isExact = cellsIfExact <= MOST_CELLS && stepsFor(cellsIfExact) <= work;
  let cells = MOST_CELLS;
  while (cells > 1 && stepsFor(cells) > work) cells = Math.floor(0.8 * cells);
  if (!isExact && cells < LEAST_CELLS_AN_ITEM * responses.length) return Number.POSITIVE_INFINITY;
  const width = isExact ? divisor : limits.budget / cells;
  const cellsWithin = (amount: number): number => Math.floor((Math.min(amount, limits.budget) / width) * ROOM);

  let all: Values = Float64Array.of(0);
  for (const [group, members] of byGroup) {
    const most = cellsWithin(group === null ? limits.budget : (limits.groups?.maxOf(group) ?? limits.budget));
    let own: Values = Float64Array.of(0);
    for (const one of members) {
      own = joined(own, valuesOf(one, width), most);
      yield;
    }
    const least =
      Math.ceil((limits.minimums.get(group as string) ?? 0) / width / ROOM) - (isExact ? 0 : members.length);
    all = joined(own.fill(Number.NEGATIVE_INFINITY, 0, Math.max(least, 0)), all, cellsWithin(limits.budget));
    yield;
  }
  const best = all.reduce((most, value) => Math.max(most, value));
  return best >= 0 ? best * (1 + 1e-11) : Number.POSITIVE_INFINITY;
}

/** Of all costs. 0 if they have none. */
function commonDivisor(responses: readonly Response[]): number {
  let divisor = 0;
  for (const { of } of responses) {
    let rest = Math.round(of.terms.cost * FINEST);
    if (!Number.isSafeInteger(rest) || rest / FINEST !== of.terms.cost) return 0;
    while (rest > 0) [divisor, rest] = [rest, divisor % rest];
  }
  return divisor / FINEST;
}

/** Value never falls with the count, so the largest count in each cell stands for the others. */
function valuesOf(response: Response, width: number): Values {
  const { least, most, of } = response;
  const cellOf = (count: number): number => Math.floor(((count * of.terms.cost) / width) * NUDGE);
  const values = new Float64Array(cellOf(most) + 1).fill(Number.NEGATIVE_INFINITY);
  for (let first = least; first <= most; ) {
    const cell = cellOf(first);
    let [last, beyond] = [first, most + 1];
    while (beyond - last > 1) {
      const middle = last + Math.floor((beyond - last) / 2);
      if (cellOf(middle) === cell) last = middle;
      else beyond = middle;
    }
    values[cell] = response.gain(0, last);
    first = beyond;
  }
  return values;
}

/** The best of every pair that takes at most `most` cells. It is quickest if `second` is the sparser. */
function joined(first: Values, second: Values, most: number): Values {
  const sums = new Float64Array(Math.min(first.length + second.length - 2, most) + 1).fill(Number.NEGATIVE_INFINITY);
  for (let shift = 0; shift < second.length; shift++) {
    const added = second[shift];
    const end = added >= 0 ? Math.min(first.length, sums.length - shift) : 0;
    for (let at = 0; at < end; at++) if (first[at] + added > sums[at + shift]) sums[at + shift] = first[at] + added;
  }
  return sums;
}
