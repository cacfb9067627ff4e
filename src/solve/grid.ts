// Duals treat an S-curve as its concave hull, which leaves a few percent unproven where the blocks are large.
// Dynamic programming with every spend rounded down to a grid bounds the curves as they are. If all costs lie on the
// grid, its plan is the optimum. Time: the cells of the grid, times the counts of all items that differ in their cell.
import { onPaper } from '../problem/amounts.js';
import { type Limits, mostOn } from '../problem/limits.js';
import type { Work } from '../work.js';
import { inGroups, type Response } from './separable.js';
import type { Share } from './shares.js';

const MOST_CELLS = 16_384;
/** Each item's rounding gives away up to a cell, so a coarser grid than this proves no more than duals do. */
const LEAST_CELLS_AN_ITEM = 32;
/** Costs with up to four decimals may have a common divisor. */
const FINEST = 1e4;
/** A spend that is on the grid on paper must not fall into the cell below. Limits get more room than all such nudges. */
const NUDGE = 1 + 1e-12;
const ROOM = 1 + 1e-9;
/** Each item's table stays in memory, so a cell of it counts as this many steps. */
const STEPS_FOR_MEMORY = 16;
/** A grid that rounds nothing ends all doubt, so it may take this many times the work. */
const WORTH_OF_EXACTNESS = 3;

/** The most value for each number of cells, −∞ where nothing spends just so many, and what it comes from. */
interface Table {
  values: Float64Array;
  shareAt?: (cell: number) => Share;
  parts?: [Table, Table];
}

export interface OnGrid {
  /** No allocation within the limits is worth more. */
  bound: number;
  /** Worth the bound. They may miss a limit by the rounding. */
  shares: Share[];
}

/**
 * Undefined if a grid that is fine enough would take more than `work` steps. One of `enoughCells` is, since it gives away
 * less than is unproven.
 */
export function* solveOnGrid(
  responses: readonly Response[],
  limits: Limits,
  work: number,
  enoughCells: number,
): Work<OnGrid | undefined> {
  const byGroup = inGroups(responses, [null]);
  const spends = [...byGroup].map(([group, members]) => (members.length > 0 ? mostOn(limits, group) : 0));
  const span = Math.min(
    limits.budget,
    spends.reduce((sum, spend) => sum + spend),
  );
  const stepsFor = (cells: number): number =>
    [...byGroup.values()].reduce((steps, members, at) => {
      const own = Math.ceil((cells * spends[at]) / span);
      const ofItems = members.reduce((sum, { least, most }) => sum + Math.min(own, most - least + 1), 0);
      return steps + own * (ofItems + STEPS_FOR_MEMORY * members.length + (at > 0 ? cells : 0));
    }, 0);
  const divisor = commonDivisor(responses);
  const cellsIfExact = span / divisor;
  const isExact = cellsIfExact <= MOST_CELLS && stepsFor(cellsIfExact) <= WORTH_OF_EXACTNESS * work;
  let cells = MOST_CELLS;
  while (cells > 1 && stepsFor(cells) > work) cells = Math.floor(0.8 * cells);
  if (span === 0 || (!isExact && cells < Math.min(LEAST_CELLS_AN_ITEM * responses.length, enoughCells)))
    return undefined;
  const width = isExact ? divisor : span / cells;
  const cellsWithin = (amount: number): number => Math.floor((amount / width) * ROOM);

  let all: Table = { values: Float64Array.of(0) };
  for (const [group, members] of byGroup) {
    const most = cellsWithin(mostOn(limits, group));
    let own: Table = { values: Float64Array.of(0) };
    for (const one of members) {
      own = joined(own, tableOf(one, width), most);
      yield;
    }
    const least = Math.ceil((limits.minimums.get(group as string) ?? 0) / width / ROOM);
    own.values.fill(Number.NEGATIVE_INFINITY, 0, Math.max(least - (isExact ? 0 : members.length), 0));
    all = joined(own, all, cellsWithin(limits.budget));
    yield;
  }
  const best = all.values.reduce((most, value) => Math.max(most, value));
  return best >= 0 ? { bound: best * (1 + 1e-11), shares: sharesAt(all, all.values.indexOf(best)) } : undefined;
}

/** Of all costs. 0 if they have none. */
function commonDivisor(responses: readonly Response[]): number {
  let divisor = 0;
  for (const { of } of responses) {
    let rest = Math.round(of.terms.cost * FINEST);
    if (!Number.isSafeInteger(rest) || rest / FINEST !== onPaper(of.terms.cost)) return 0;
    while (rest > 0) [divisor, rest] = [rest, divisor % rest];
  }
  return divisor / FINEST;
}

/** Value never falls with the count, so the largest count in each cell stands for the others. */
function tableOf(response: Response, width: number): Table {
  const { least, most, of } = response;
  const cellOf = (count: number): number => Math.floor(((count * of.terms.cost) / width) * NUDGE);
  function largestIn(cell: number): number {
    let [last, beyond] = [least, most + 1];
    while (beyond - last > 1) {
      const middle = last + Math.floor((beyond - last) / 2);
      if (cellOf(middle) <= cell) last = middle;
      else beyond = middle;
    }
    return last;
  }
  const values = new Float64Array(cellOf(most) + 1).fill(Number.NEGATIVE_INFINITY);
  for (let count = least; count <= most; count++) {
    count = largestIn(cellOf(count));
    values[cellOf(count)] = response.gain(0, count);
  }
  return { values, shareAt: (cell) => ({ of, count: largestIn(cell) }) };
}

/** The best of every pair that takes at most `most` cells. It is quickest if `other` is the sparser. */
function joined(one: Table, other: Table, most: number): Table {
  const [first, second] = [one.values, other.values];
  const sums = new Float64Array(Math.min(first.length + second.length - 2, most) + 1).fill(Number.NEGATIVE_INFINITY);
  for (let shift = 0; shift < second.length; shift++) {
    const added = second[shift];
    const end = added >= 0 ? Math.min(first.length, sums.length - shift) : 0;
    for (let at = 0; at < end; at++) if (first[at] + added > sums[at + shift]) sums[at + shift] = first[at] + added;
  }
  return { values: sums, parts: [one, other] };
}

function sharesAt({ values, shareAt, parts }: Table, cell: number): Share[] {
  if (!parts) return shareAt ? [shareAt(cell)].filter(({ count }) => count > 0) : [];
  const [one, other] = parts;
  const shift = other.values.findIndex((added, at) => one.values[cell - at] + added === values[cell]);
  return [...sharesAt(one, cell - shift), ...sharesAt(other, shift)];
}
