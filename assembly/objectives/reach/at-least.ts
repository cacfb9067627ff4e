// Multicover with chances. The number of times that a target is reached has a Poisson binomial distribution, which is
// built by convolution, cut off at `atLeast`. A gain costs O(atLeast² · log count) for each edge.
import { State } from '../../model/kernel.ts';
import { KeyedTable } from '../../vec/keyed-table.ts';
import { setAll } from '../../vec/lists.ts';
import { cast, copy, Doubles, doubles } from '../../vec/vector.ts';
import { EdgeKernel } from './reach.ts';

export const REACH_AT_LEAST = 11;

// Tails describe a number of hits: entry j is the chance of more than j. So the smallest chances keep their digits.

/** What the hits of `added` do to entry `last` of `tails`: for each number of hits so far, `added` makes up the rest. */
function rise(tails: Doubles, added: Doubles, last: i32): f64 {
  let sum = (1 - tails[0]) * added[last];
  for (let hits = 1; hits <= last; hits++) {
    // In WASM a comparison is far quicker than `Math.max`, which must look out for NaN.
    const exactly = tails[hits - 1] - tails[hits];
    if (exactly > 0) sum += exactly * added[last - hits];
  }
  return sum;
}

/** From the top down, so that `added` may be `tails` itself. */
function addHits(tails: Doubles, added: Doubles): void {
  for (let last = tails.length - 1; last >= 0; last--) {
    const tail = tails[last] + rise(tails, added, last);
    tails[last] = tail < 1 ? tail : 1;
  }
}

/** A column of the table for each entry of the tails. */
class Hits extends State {
  readonly columns: i32[] = [];
}

export class ReachAtLeastKernel extends EdgeKernel {
  private readonly before: Doubles;
  private readonly added: Doubles;
  private readonly doubled: Doubles;

  constructor(atLeast: i32) {
    super(new KeyedTable(0), atLeast);
    this.before = doubles(atLeast);
    this.added = doubles(atLeast);
    this.doubled = doubles(atLeast);
  }

  override createState(): State {
    const state = new Hits();
    for (let at = 0; at < this.needed; at++) state.columns.push(this.table.openColumn());
    return state;
  }

  override dropState(state: State): void {
    for (let at = 0; at < this.needed; at++) this.table.closeColumn(cast<Hits>(state).columns[at]);
  }

  override stepsPerNumber(count: f64): f64 {
    return 8 + 2 * this.needed + (count > 1 ? 2 * this.needed * this.needed : 0);
  }

  protected addEdge(place: i32, chance: f64, isNew: bool): void {
    const needed = this.needed;
    setAll(this.added, 0);
    this.added[0] = chance;
    if (!isNew) {
      copy(this.before, 0, this.chances, place * needed, needed);
      addHits(this.before, this.added);
    }
    copy(this.chances, place * needed, isNew ? this.added : this.before, 0, needed);
  }

  /** By doubling, as for one hit. */
  private tailsOfUnits(place: i32, count: f64): Doubles {
    for (let at = 0; at < this.needed; at++) this.doubled[at] = this.chances[place * this.needed + at];
    if (count === 1) return this.doubled;
    setAll(this.added, 0);
    for (let left = count; left > 0; left = Math.floor(left / 2)) {
      if (left > 2 * Math.floor(left / 2)) addHits(this.added, this.doubled);
      if (left > 1) addHits(this.doubled, this.doubled);
    }
    return this.added;
  }

  private tailsIn(state: State, place: i32): Doubles {
    const row = this.rows[place] * this.table.columns;
    for (let at = 0; at < this.needed; at++) this.before[at] = this.table.cells[row + cast<Hits>(state).columns[at]];
    return this.before;
  }

  gain(state: State, _held: f64, count: f64): f64 {
    let gain: f64 = 0;
    for (let place = 0; place < this.size; place++) {
      gain += this.weights[place] * rise(this.tailsIn(state, place), this.tailsOfUnits(place, count), this.needed - 1);
    }
    return gain;
  }

  override add(state: State, _held: f64, count: f64): void {
    const columns = cast<Hits>(state).columns;
    for (let place = 0; place < this.size; place++) {
      const tails = this.tailsIn(state, place);
      addHits(tails, this.tailsOfUnits(place, count));
      for (let at = 0; at < this.needed; at++) {
        this.rows[place] = this.table.write(this.rows[place], this.keys[place], columns[at], tails[at]);
      }
    }
  }
}
