// The relaxation of sparse features. Rare features, which one entry can carry past their tangents, move their duals by
// subgradient steps.
import { Item } from '../../model/item.ts';
import { Duals, MOMENTUM, Moves } from '../../model/relaxation.ts';
import { KeyIndex } from '../../vec/key-map.ts';
import { copyAll, setAll } from '../../vec/lists.ts';
import { Meter } from '../../vec/meter.ts';
import { SparseRows } from '../../vec/sparse-rows.ts';
import { addScaled, Doubles, doubles } from '../../vec/vector.ts';
import { ENTRY, KeyedDuals } from '../shared/keyed-duals.ts';
import { bentWorth, heightOf, offsetOf, slopeOf, steeperTotal } from './concave.ts';
import { CURVE_STEPS, Tangents } from './tangents.ts';

/** A feature is common, and keeps to Frank–Wolfe steps, if its total is this many times its largest entry. */
const COMMON: f64 = 4;

export function indicesOf(items: Item[]): KeyIndex {
  const indices = new KeyIndex();
  for (let place = 0; place < items.length; place++) {
    const item = items[place];
    for (let at = item.length >> 1; at < item.length; at++) indices.placeOf(item.data[item.start + at]);
  }
  return indices;
}

/**
 * An entry is a total, with its slope and offset. If one slope is at most a factor ≥ 1 times another, so is every
 * bent worth, so the lesser slope lies under both.
 */
export class SparseDuals extends KeyedDuals {
  constructor(private readonly concave: i32) {
    super();
  }

  /** `totals` may end with `leftOut`. */
  static at(concave: i32, indices: KeyIndex, totals: Doubles): SparseDuals {
    const duals = new SparseDuals(concave);
    for (let place = 0; place < indices.size; place++) duals.lower(indices.listed[place], totals, place, 1);
    if (totals.length > indices.size) duals.leftOut = totals[indices.size];
    return duals;
  }

  protected blank(): KeyedDuals {
    return new SparseDuals(this.concave);
  }

  protected keysOf(items: Item[]): KeyIndex {
    return indicesOf(items);
  }

  protected restAt(at: i32): f64 {
    return this.entries[at + 2];
  }

  protected lower(key: f64, entries: Doubles, at: i32, factor: f64): void {
    const total = steeperTotal(this.concave, entries[at], factor);
    if (total < 1e-290) return;
    const own = this.entryOf(key);
    if (total <= this.entries[own]) return;
    this.entries[own] = total;
    this.entries[own + 1] = slopeOf(this.concave, total);
    this.entries[own + 2] = offsetOf(this.concave, total);
  }

  worth(item: Item): f64 {
    const entries = this.entries;
    const size = item.length >> 1;
    let worth: f64 = 0;
    for (let at = item.start; at < item.start + size; at++) {
      const own = ENTRY * this.keys.find(item.data[at + size]);
      if (own < 0) worth += heightOf(this.concave, item.data[at]);
      else worth += bentWorth(this.concave, item.data[at], entries[own], entries[own + 1], entries[own + 2]);
    }
    return worth;
  }

  toNumbers(items: Item[]): Doubles {
    const indices = indicesOf(items);
    const totals = doubles(indices.size + 1);
    for (let place = 0; place < indices.size; place++) {
      const own = this.keys.find(indices.listed[place]);
      if (own >= 0) totals[place] = this.entries[ENTRY * own];
    }
    totals[indices.size] = this.leftOut;
    return totals;
  }
}

export class SparseTangents extends Tangents {
  private readonly rows: SparseRows;
  /** φ of each entry. */
  private readonly alone: Doubles;
  /** For each feature: its largest entry, or 0 if it keeps to Frank–Wolfe steps. */
  private readonly largest: Doubles;
  private readonly gradient: Doubles;
  /** Only for ranking: the totals of the point. */
  private readonly totals: Doubles;

  constructor(
    meter: Meter,
    concave: i32,
    items: Item[],
    private readonly indices: KeyIndex,
    ranks: bool,
  ) {
    super(meter, concave, indices.size);
    let entries: f64 = 0;
    for (let place = 0; place < items.length; place++) entries += items[place].length >> 1;
    this.rows = new SparseRows(items.length, entries);
    this.alone = doubles(entries);
    this.largest = doubles(indices.size);
    this.gradient = doubles(indices.size);
    this.totals = doubles(ranks ? indices.size : 0);
    this.averages = ranks;
    this.read(items);
  }

  private read(items: Item[]): void {
    const rows = this.rows;
    let end = 0;
    for (let place = 0; place < items.length; place++) {
      const item = items[place];
      for (let at = item.start, size = item.length >> 1; at < item.start + size; at++, end++) {
        rows.columns[end] = this.indices.find(item.data[at + size]);
        rows.values[end] = item.data[at];
        this.alone[end] = heightOf(this.concave, item.data[at]);
      }
      rows.starts[place + 1] = end;
    }
  }

  moves(): Moves | null {
    return new SparseMoves(this.meter, this.concave, this.rows, this.indices.size);
  }

  protected sumInto(out: Doubles, counts: Doubles): void {
    const rows = this.rows;
    setAll(out, 0);
    for (let place = 0; place < rows.size; place++) {
      const count = counts[place];
      for (let at = rows.starts[place]; count > 0 && at < rows.starts[place + 1]; at++) {
        out[rows.columns[at]] += count * rows.values[at];
      }
    }
  }

  override aim(counts: Doubles, point: Doubles): void {
    super.aim(counts, point);
    const rows = this.rows;
    const largest = this.largest;
    setAll(this.gradient, 0);
    for (let at = 0; at < rows.entries; at++)
      largest[rows.columns[at]] = Math.max(largest[rows.columns[at]], rows.values[at]);
    if (this.averages) {
      copyAll(this.totals, this.current);
      this.leaveOneOut();
      return;
    }
    for (let column = 0; column < largest.length; column++)
      if (this.current[column] >= COMMON * largest[column]) largest[column] = 0;
  }

  /** A feature that only one chosen item has says nothing of later items, and so keeps its full price. */
  private leaveOneOut(): void {
    for (let column = 0; column < this.totals.length; column++) {
      this.current[column] = Math.max(this.totals[column] - this.largest[column], 0);
    }
  }

  evaluate(worths: Doubles, weight: f64): f64 {
    const rows = this.rows;
    const rest = this.findTangents();
    for (let place = 0; place < rows.size; place++) {
      let worth: f64 = 0;
      for (let at = rows.starts[place]; at < rows.starts[place + 1]; at++) {
        const column = rows.columns[at];
        const entry = rows.values[at];
        worth += entry > this.current[column] ? this.alone[at] - this.offsets[column] : this.slopes[column] * entry;
      }
      worths[place] += weight * worth;
    }
    this.meter.work += rows.entries;
    return rest;
  }

  measure(counts: Doubles): f64 {
    const rows = this.rows;
    const gradient = this.gradient;
    if (this.averages) {
      this.sumInto(this.way, counts);
      addScaled(this.way, 0, this.totals, 0, -1, this.way.length);
      return 0;
    }
    for (let column = 0; column < gradient.length; column++) gradient[column] = MOMENTUM * gradient[column] + 1;
    for (let place = 0; place < rows.size; place++) {
      for (let at = rows.starts[place]; counts[place] > 0 && at < rows.starts[place + 1]; at++) {
        const total = this.current[rows.columns[at]];
        if (rows.values[at] > 0) gradient[rows.columns[at]] -= counts[place] * Math.min(rows.values[at] / total, 1);
      }
    }
    this.findWay(counts);
    this.steepness = 0;
    for (let column = 0; column < gradient.length; column++) {
      if (this.largest[column] === 0) continue;
      this.way[column] = 0;
      if (gradient[column] > 0 && this.current[column] <= this.leastTotal) gradient[column] = 0;
      // A step of 1 moves the offset by about that of a total one entry higher.
      this.steepness +=
        gradient[column] * gradient[column] * offsetOf(this.concave, this.current[column] + this.largest[column]);
    }
    this.meter.work += 4 * CURVE_STEPS * gradient.length;
    return this.curvature();
  }

  override step(share: f64, stride: f64): void {
    if (this.averages) {
      addScaled(this.totals, 0, this.way, 0, share, this.way.length);
      this.leaveOneOut();
      return;
    }
    super.step(share, stride);
    const totals = this.current;
    for (let column = 0; column < totals.length; column++) {
      if (this.largest[column] === 0) continue;
      const step =
        Math.max(-1, Math.min(stride * this.gradient[column], 1)) * Math.sqrt(totals[column] + this.largest[column]);
      const root = Math.max(Math.sqrt(totals[column]) - step, 0);
      totals[column] = root * root;
    }
  }

  duals(): Duals {
    return SparseDuals.at(this.concave, this.indices, this.kept);
  }
}

class SparseMoves extends Moves {
  private readonly totals: Doubles;
  private readonly heights: Doubles;

  constructor(
    private readonly meter: Meter,
    private readonly concave: i32,
    private readonly rows: SparseRows,
    width: i32,
  ) {
    super();
    this.totals = doubles(width);
    this.heights = doubles(width);
  }

  clear(): void {
    setAll(this.totals, 0);
    setAll(this.heights, 0);
    this.value = 0;
  }

  private rise(place: i32, units: f64, keeps: bool): f64 {
    const rows = this.rows;
    let rise: f64 = 0;
    for (let at = rows.starts[place]; at < rows.starts[place + 1]; at++) {
      const column = rows.columns[at];
      const total = Math.max(this.totals[column] + units * rows.values[at], 0);
      const height = heightOf(this.concave, total);
      rise += height - this.heights[column];
      if (!keeps) continue;
      this.totals[column] = total;
      this.heights[column] = height;
    }
    this.meter.work += CURVE_STEPS * (rows.starts[place + 1] - rows.starts[place]);
    return rise;
  }

  gain(place: i32): f64 {
    return this.rise(place, 1, false);
  }

  loss(place: i32): f64 {
    return -this.rise(place, -1, false);
  }

  change(place: i32, units: f64): void {
    this.value += this.rise(place, units, true);
  }
}
