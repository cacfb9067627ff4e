// Multicover with chances. The number of times that a target is reached has a Poisson binomial distribution, which is
// built by convolution, cut off at `atLeast`. A gain costs O(atLeast² · log count) for each edge.
import { Item } from '../../model/item.ts';
import { State } from '../../model/kernel.ts';
import { KeyedTable } from '../../vec/keyed-table.ts';
import { NO_DOUBLES, setAll, withRoom } from '../../vec/lists.ts';
import { cast, copy, Doubles, doubles } from '../../vec/vector.ts';
import { EdgeKernel } from './reach.ts';

export const REACH_AT_LEAST = 11;

// Tails describe a number of hits: entry j is the chance of more than j. So the smallest chances keep their digits.

/** What the hits that start at `from` in `added` do to entry `last` of `tails`: they make up what each number lacks. */
function rise(tails: Doubles, added: Doubles, from: i32, last: i32): f64 {
  let sum = (1 - tails[0]) * added[from + last];
  for (let hits = 1; hits <= last; hits++) {
    // In WASM a comparison is far quicker than `Math.max`, which must look out for NaN.
    const exactly = tails[hits - 1] - tails[hits];
    if (exactly > 0) sum += exactly * added[from + last - hits];
  }
  return sum;
}

function addHits(tails: Doubles, added: Doubles, from: i32): void {
  for (let last = tails.length - 1; last >= 0; last--) {
    const tail = tails[last] + rise(tails, added, from, last);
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
  /** The tails of 1, 2, 4, … units of the selected item, for each of its targets. A search for a block asks for many counts. */
  private doubled: Doubles = NO_DOUBLES;
  private levels: i32 = 0;

  constructor(atLeast: i32) {
    super(new KeyedTable(0), atLeast);
    this.before = doubles(atLeast);
    this.added = doubles(atLeast);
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

  override select(item: Item): void {
    super.select(item);
    this.levels = 0;
  }

  protected addEdge(place: i32, chance: f64, isNew: bool): void {
    const needed = this.needed;
    setAll(this.added, 0);
    this.added[0] = chance;
    if (!isNew) {
      copy(this.before, 0, this.chances, place * needed, needed);
      addHits(this.before, this.added, 0);
    }
    copy(this.chances, place * needed, isNew ? this.added : this.before, 0, needed);
  }

  private doubleUpTo(count: f64): void {
    const needed = this.needed;
    const length = this.size * needed;
    let levels = 0;
    for (let left = count; left >= 1; left /= 2) levels++;
    this.doubled = withRoom(this.doubled, 1.0 * levels * length);
    if (this.levels === 0 && levels > 0) copy(this.doubled, 0, this.chances, 0, length);
    for (let at = this.levels > 1 ? this.levels * length : length; at < levels * length; at += needed) {
      for (let hits = 0; hits < needed; hits++) this.added[hits] = this.doubled[at - length + hits];
      addHits(this.added, this.doubled, at - length);
      for (let hits = 0; hits < needed; hits++) this.doubled[at + hits] = this.added[hits];
    }
    if (levels > this.levels) this.levels = levels;
  }

  /** After `doubleUpTo`, as for one hit. */
  private tailsOfUnits(place: i32, count: f64): Doubles {
    const added = this.added;
    let isFirst = true;
    for (let left = count, at = place * this.needed; left > 0; at += this.size * this.needed) {
      const half = Math.floor(left / 2);
      if (left > 2 * half) {
        if (isFirst) for (let hits = 0; hits < added.length; hits++) added[hits] = this.doubled[at + hits];
        else addHits(added, this.doubled, at);
        isFirst = false;
      }
      left = half;
    }
    if (isFirst) setAll(added, 0);
    return added;
  }

  private tailsIn(state: State, place: i32): Doubles {
    const row = this.rows[place] * this.table.columns;
    for (let at = 0; at < this.needed; at++) this.before[at] = this.table.cells[row + cast<Hits>(state).columns[at]];
    return this.before;
  }

  gain(state: State, _held: f64, count: f64): f64 {
    let gain: f64 = 0;
    this.doubleUpTo(count);
    for (let place = 0; place < this.size; place++) {
      gain +=
        this.weights[place] * rise(this.tailsIn(state, place), this.tailsOfUnits(place, count), 0, this.needed - 1);
    }
    return gain;
  }

  override add(state: State, _held: f64, count: f64): void {
    const columns = cast<Hits>(state).columns;
    this.doubleUpTo(count);
    for (let place = 0; place < this.size; place++) {
      const tails = this.tailsIn(state, place);
      addHits(tails, this.tailsOfUnits(place, count), 0);
      for (let at = 0; at < this.needed; at++) {
        this.rows[place] = this.table.write(this.rows[place], this.keys.listed[place], columns[at], tails[at]);
      }
    }
  }
}
