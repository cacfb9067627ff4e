// Multicover with chances. The number of times that a target is reached has a Poisson binomial distribution, which is
// built by convolution, cut off at `atLeast`. A gain costs O(atLeast² · log count) for each edge.
import { Item } from '../item';
import { Doubles, discard, doubles, List, Numbers } from '../memory';
import { Kernel } from './kernel';
import { EDGE, EdgePlaces } from './shared/edge-places';
import { Column, KeyedRow, KeyedTable } from './shared/keyed-table';

// Tails describe a number of hits: entry j is the chance of more than j.

/** What the hits of `added` do to entry `last` of `tails`. */
function rise(tails: Doubles, added: Doubles, last: i32): f64 {
  let sum = (1 - tails.at(0)) * added.at(last);
  for (let hits = 1; hits <= last; hits++) sum += max(tails.at(hits - 1) - tails.at(hits), 0) * added.at(last - hits);
  return sum;
}

/** From the top down, so that `added` may be `tails` itself. */
function addHits(tails: Doubles, added: Doubles, length: i32): void {
  for (let last = length - 1; last >= 0; last--) tails.set(last, min(tails.at(last) + rise(tails, added, last), 1));
}

/** A state is a column of the table for each entry of the tails. */
export class ReachAtLeastKernel extends Kernel {
  private table: KeyedTable = new KeyedTable(0);
  private places: EdgePlaces = new EdgePlaces();
  // The selected item's targets, each once: its key and weight, its row, and the tails of one unit.
  private keys: List<f64> = new List<f64>();
  private weights: List<f64> = new List<f64>();
  private rows: List<KeyedRow> = new List<KeyedRow>();
  private ofOneUnit: List<f64> = new List<f64>();
  private before: Doubles;
  private added: Doubles;
  private doubled: Doubles;

  constructor(private atLeast: i32) {
    super();
    this.before = doubles(atLeast);
    this.added = doubles(atLeast);
    this.doubled = doubles(atLeast);
  }

  createState(): usize {
    const columns = Numbers.zeroed<usize>(this.atLeast);
    for (let at = 0; at < this.atLeast; at++) columns.set(at, changetype<usize>(this.table.openColumn()));
    return changetype<usize>(columns);
  }

  dropState(state: usize): void {
    for (let at = 0; at < this.atLeast; at++) this.table.closeColumn(changetype<Numbers<Column>>(state).at(at));
    heap.free(state);
  }

  select(item: Item): void {
    const atLeast = this.atLeast;
    this.places.reset(item.length);
    this.keys.length = 0;
    this.weights.length = 0;
    this.rows.length = 0;
    this.added.clear(atLeast);
    for (let at = 0; at < item.length; at += EDGE) {
      const key = item.data.at(at);
      const place = this.places.placeOf(key, this.keys.data, 1, this.keys.length);
      const tails = this.ofOneUnit.reserve((place + 1) * atLeast).from(place * atLeast);
      this.added.set(0, item.data.at(at + 1));
      if (place < this.keys.length) {
        addHits(tails, this.added, atLeast);
        continue;
      }
      tails.copyFrom(this.added, atLeast);
      this.keys.push(key);
      this.weights.push(item.data.at(at + 2));
      this.rows.push(this.table.find(key));
    }
  }

  /** By doubling, as for `chanceIn`. */
  private tailsOfUnits(place: i32, count: f64): Doubles {
    const atLeast = this.atLeast;
    const one = this.ofOneUnit.data.from(place * atLeast);
    if (count === 1) return one;
    this.added.clear(atLeast);
    this.doubled.copyFrom(one, atLeast);
    for (let left = i64(count); left > 0; left >>= 1) {
      if (left & 1) addHits(this.added, this.doubled, atLeast);
      addHits(this.doubled, this.doubled, atLeast);
    }
    return this.added;
  }

  private tailsIn(state: usize, row: KeyedRow): Doubles {
    const columns = changetype<Numbers<Column>>(state);
    for (let at = 0; at < this.atLeast; at++) this.before.set(at, row.cells.at(columns.at(at).slot));
    return this.before;
  }

  gain(state: usize, _held: f64, count: f64): f64 {
    let gain: f64 = 0;
    for (let place = 0; place < this.rows.length; place++) {
      const before = this.tailsIn(state, this.rows.at(place));
      gain += this.weights.at(place) * rise(before, this.tailsOfUnits(place, count), this.atLeast - 1);
    }
    return gain;
  }

  add(state: usize, _held: f64, count: f64): void {
    const columns = changetype<Numbers<Column>>(state);
    for (let place = 0; place < this.rows.length; place++) {
      const key = this.keys.at(place);
      // A new state may have moved the rows since the item was selected.
      const tails = this.tailsIn(state, this.table.find(key));
      addHits(tails, this.tailsOfUnits(place, count), this.atLeast);
      for (let at = 0; at < this.atLeast; at++) {
        this.rows.data.set(place, this.table.write(columns.at(at), key, tails.at(at)));
      }
    }
  }

  dispose(): void {
    this.table.dispose();
    this.places.dispose();
    this.keys.dispose();
    this.weights.dispose();
    this.rows.dispose();
    this.ofOneUnit.dispose();
    discard(this.before);
    discard(this.added);
    discard(this.doubled);
  }
}
