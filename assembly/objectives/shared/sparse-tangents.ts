// The relaxation of a sum over keys. Rare keys, which one entry can carry past their tangents, move their duals by
// subgradient steps. At the corners of a polygon, duals move as the multipliers of an augmented Lagrangian do.
import { Item } from '../../model/item.ts';
import { Duals, MOMENTUM, Moves } from '../../model/relaxation.ts';
import { KeyIndex } from '../../vec/key-index.ts';
import { copyAll, setAll } from '../../vec/lists.ts';
import { Meter } from '../../vec/meter.ts';
import { SparseRows } from '../../vec/sparse-rows.ts';
import { addScaled, Doubles, doubles } from '../../vec/vector.ts';
import { Response } from './response.ts';
import { SparseDuals, SparseKernel } from './sparse-duals.ts';
import { SparseMoves } from './sparse-moves.ts';
import { CURVE_STEPS, MARGIN, Tangents } from './tangents.ts';

/** A key is common, and keeps to Frank–Wolfe steps, if its total is this many times its largest entry. */
const COMMON: f64 = 4;
/** Each step moves a polygon's dual by this share of the way from where its tangent touches to its total. */
const PULL: f64 = 0.06;

export class SparseTangents extends Tangents {
  private readonly rows: SparseRows;
  /** For each entry: the envelope's height at its amount. */
  private readonly alone: Doubles;
  /** For each key: its largest entry, or 0 if it keeps to Frank–Wolfe steps. */
  private readonly largest: Doubles;
  private readonly gradient: Doubles;
  /** For each key: the point's total, and the total at which the tangent touches. */
  private readonly totals: Doubles;
  private readonly touches: Doubles;

  constructor(
    meter: Meter,
    protected readonly kernel: SparseKernel,
    items: Item[],
    protected readonly keys: KeyIndex,
    /** For any total, whatever `confine` does. */
    protected readonly unconfined: Response[],
    ranks: bool,
  ) {
    super(meter, unconfined.slice(0));
    let entries: f64 = 0;
    for (let place = 0; place < items.length; place++) entries += kernel.sizeOf(items[place]);
    this.rows = new SparseRows(items.length, entries);
    this.alone = doubles(entries);
    this.largest = doubles(keys.size);
    this.gradient = doubles(keys.size);
    this.totals = doubles(keys.size);
    this.touches = doubles(keys.size);
    this.averages = ranks;
    this.ceiling = 0;
    for (let column = 0; column < keys.size; column++) {
      this.ceiling += unconfined[column].top;
      if (unconfined[column].isRugged) this.isRugged = true;
    }
    this.read(items);
    this.findAlone();
  }

  private read(items: Item[]): void {
    const rows = this.rows;
    let end = 0;
    for (let place = 0; place < items.length; place++) {
      const item = items[place];
      for (let entry = 0, size = this.kernel.sizeOf(item); entry < size; entry++, end++) {
        rows.columns[end] = this.keys.find(this.kernel.keyOf(item, size, entry));
        rows.values[end] = this.kernel.amountOf(item, entry);
      }
      rows.starts[place + 1] = end;
    }
  }

  private findAlone(): void {
    const rows = this.rows;
    for (let at = 0; at < rows.entries; at++) this.alone[at] = this.responses[rows.columns[at]].height(rows.values[at]);
  }

  override confine(least: Doubles, most: Doubles): void {
    if (!this.isRugged) return;
    const lows = doubles(this.keys.size);
    const highs = doubles(this.keys.size);
    this.sumInto(lows, least);
    this.sumInto(highs, most);
    for (let column = 0; column < lows.length; column++)
      this.responses[column] = this.unconfined[column].within(
        lows[column] * (1 - MARGIN),
        highs[column] * (1 + MARGIN),
      );
    this.findAlone();
  }

  moves(): Moves | null {
    return new SparseMoves(this.meter, this.responses, this.rows);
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
    copyAll(this.totals, this.current);
    if (this.averages) {
      this.leaveOneOut();
      return;
    }
    let hasBlocks = false;
    for (let place = 0; place < counts.length; place++) if (counts[place] >= COMMON) hasBlocks = true;
    for (let column = 0; column < largest.length; column++) {
      const response = this.responses[column];
      if (hasBlocks || response.isRugged || this.current[column] >= COMMON * largest[column]) largest[column] = 0;
      this.current[column] = response.dualAt(this.current[column]);
    }
  }

  /** A key that only one chosen item has says nothing of later items, and so keeps its highest dual. */
  private leaveOneOut(): void {
    for (let column = 0; column < this.totals.length; column++) {
      const response = this.responses[column];
      const total = Math.max(this.totals[column] - this.largest[column], 0);
      // Later items may move the total past a corner, so the slopes on both sides of one count.
      this.current[column] = response.hasCorners
        ? (response.dualAt(0.6 * total) + response.dualAt(total) + response.dualAt(1.4 * total)) / 3
        : total;
    }
  }

  evaluate(worths: Doubles, weight: f64): f64 {
    const rows = this.rows;
    const rest = this.findTangents();
    const touches = this.touches;
    for (let column = 0; column < touches.length; column++)
      touches[column] = this.responses[column].touch(this.current[column]);
    for (let place = 0; place < rows.size; place++) {
      let worth: f64 = 0;
      for (let at = rows.starts[place]; at < rows.starts[place + 1]; at++) {
        const column = rows.columns[at];
        const entry = rows.values[at];
        worth += entry > touches[column] ? this.alone[at] - this.offsets[column] : this.slopes[column] * entry;
      }
      worths[place] += weight * worth;
    }
    this.meter.work += rows.entries;
    return rest;
  }

  measure(counts: Doubles): f64 {
    const rows = this.rows;
    const gradient = this.gradient;
    this.sumInto(this.way, counts);
    addScaled(this.way, 0, this.totals, 0, -1, this.way.length);
    if (this.averages) return 0;
    for (let column = 0; column < gradient.length; column++) gradient[column] = MOMENTUM * gradient[column] + 1;
    for (let place = 0; place < rows.size; place++) {
      for (let at = rows.starts[place]; counts[place] > 0 && at < rows.starts[place + 1]; at++) {
        const total = this.current[rows.columns[at]];
        if (rows.values[at] > 0) gradient[rows.columns[at]] -= counts[place] * Math.min(rows.values[at] / total, 1);
      }
    }
    this.steepness = 0;
    for (let column = 0; column < gradient.length; column++) {
      if (this.largest[column] === 0) continue;
      this.way[column] = 0;
      if (gradient[column] > 0 && this.current[column] <= this.leastTotal) gradient[column] = 0;
      // A step of 1 moves the offset by about that of a total one entry higher.
      this.steepness +=
        gradient[column] *
        gradient[column] *
        this.responses[column].offset(this.current[column] + this.largest[column]);
    }
    this.meter.work += 4 * CURVE_STEPS * gradient.length;
    return this.curvature();
  }

  override step(share: f64, stride: f64): void {
    addScaled(this.totals, 0, this.way, 0, share, this.way.length);
    if (this.averages) {
      this.leaveOneOut();
      return;
    }
    super.step(share, stride);
    const totals = this.current;
    for (let column = 0; column < totals.length; column++) {
      if (this.responses[column].hasCorners)
        totals[column] = Math.max(totals[column] + PULL * (this.totals[column] - this.touches[column]), 0);
      if (this.largest[column] === 0) continue;
      const step =
        Math.max(-1, Math.min(stride * this.gradient[column], 1)) * Math.sqrt(totals[column] + this.largest[column]);
      const root = Math.max(Math.sqrt(totals[column]) - step, 0);
      totals[column] = root * root;
    }
  }

  duals(): Duals {
    return new SparseDuals(this.kernel).set(this.keys, this.unconfined, this.kept);
  }
}
