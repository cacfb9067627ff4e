// Multicover with chances. The number of times that a target is reached has a Poisson binomial distribution, which is
// built by convolution, cut off at `atLeast`. A gain costs O(atLeast² · log count) for each edge.
import type { Encoded, Kernel } from '../objective.js';
import { type Column, KeyedTable, type Row } from '../shared/keyed-table.js';
import { EDGE } from './encoder.js';

/** A number of hits: entry j is the chance of more than j. In this form the smallest chances keep their digits. */
type Tails = number[];

/** What the hits of `added` do to entry `last` of `tails`: for each number of hits so far, `added` makes up the rest. */
function rise(tails: Tails, added: Tails, last: number): number {
  let sum = (1 - tails[0]) * added[last];
  for (let hits = 1; hits <= last; hits++) sum += Math.max(tails[hits - 1] - tails[hits], 0) * added[last - hits];
  return sum;
}

/** From the top down, so that `added` may be `tails` itself. */
function addHits(tails: Tails, added: Tails): void {
  for (let last = tails.length - 1; last >= 0; last--)
    tails[last] = Math.min(tails[last] + rise(tails, added, last), 1);
}

/** By doubling, as for `chanceIn`. */
function tailsOfUnits(one: Tails, count: number): Tails {
  if (count === 1) return one;
  const added = one.map(() => 0);
  const doubled = one.slice();
  for (let left = count; left > 0; left = Math.floor(left / 2)) {
    if (left & 1) addHits(added, doubled);
    addHits(doubled, doubled);
  }
  return added;
}

interface Reached {
  weight: number;
  row: Row;
  ofOneUnit: Tails;
}

/** A state is a column of the table for each entry of the tails. */
export class ReachAtLeastKernel implements Kernel<Column[]> {
  private readonly table = new KeyedTable(0);
  private readonly noHits: Tails;
  /** The selected item's targets, by key. */
  private readonly targets = new Map<number, Reached>();

  constructor(private readonly atLeast: number) {
    this.noHits = new Array(atLeast).fill(0);
  }

  createState(): Column[] {
    return this.noHits.map(() => this.table.openColumn());
  }

  dropState(columns: Column[]): void {
    for (const column of columns) this.table.closeColumn(column);
  }

  select({ data, start, length }: Encoded): void {
    this.targets.clear();
    for (let at = start; at < start + length; at += EDGE) {
      const tails = this.noHits.slice();
      tails[0] = data[at + 1];
      const earlier = this.targets.get(data[at]);
      if (earlier) addHits(earlier.ofOneUnit, tails);
      else this.targets.set(data[at], { weight: data[at + 2], row: this.table.find(data[at]), ofOneUnit: tails });
    }
  }

  gain(columns: Column[], _held: number, count: number): number {
    let gain = 0;
    for (const { weight, row, ofOneUnit } of this.targets.values()) {
      const before = columns.map(({ slot }) => row.cells[slot]);
      gain += weight * rise(before, tailsOfUnits(ofOneUnit, count), this.atLeast - 1);
    }
    return gain;
  }

  add(columns: Column[], _held: number, count: number): void {
    for (const [key, target] of this.targets) {
      const tails = columns.map(({ slot }) => target.row.cells[slot]);
      addHits(tails, tailsOfUnits(target.ofOneUnit, count));
      for (const [at, column] of columns.entries()) target.row = this.table.write(column, key, tails[at]);
    }
  }
}
