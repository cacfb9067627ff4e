// A feature-based function (Kirchhoff and Bilmes, "Submodularity for Data Selection in Machine Translation", 2014) of
// dense rows. A concave function lies under its tangents, so the screen is a dot product.
import { Item } from '../item';
import { Doubles, Floats } from '../memory';
import { Row } from '../row';
import { Watches } from '../watches';
import { Kernel } from './kernel';
import { concaveGain } from './shared/concave';
import { ConcaveBounds, Totals } from './shared/concave-bounds';
import { addScaled } from './shared/linear-algebra';

/** A state holds each feature's total. */
export class FeaturesKernel extends Kernel {
  private x: Doubles = changetype<Doubles>(0);
  private bounds: ConcaveBounds;

  constructor(
    private concave: i32,
    private width: i32,
  ) {
    super();
    this.screens = true;
    this.hasBounds = true;
    this.skips = (width & 3) === 0;
    this.bounds = new ConcaveBounds(concave, width);
  }

  createState(): usize {
    return changetype<usize>(new Totals(this.width));
  }

  dropState(state: usize): void {
    changetype<Totals>(state).dispose();
  }

  select(item: Item): void {
    this.x = item.data;
  }

  gain(state: usize, _held: f64, count: f64): f64 {
    const totals = changetype<Totals>(state);
    return concaveGain(this.concave, totals.totals, totals.roots, this.x, this.width, count);
  }

  add(state: usize, _held: f64, count: f64): void {
    const totals = changetype<Totals>(state);
    addScaled(totals.totals, this.x, count, this.width);
    for (let at = 0; at < this.width; at += 2) totals.roots.setLanes(at, f64x2.sqrt(totals.totals.lanes(at)));
    totals.anchorVersion = 0;
    totals.slopesAreReady = false;
  }

  screen(row: Row, watches: Watches): bool {
    const x = row.narrow();
    return row.overflowed ? watches.passAll() : this.bounds.screen(x, watches);
  }

  skip(rows: Floats, count: i32, costs: Doubles, watches: Watches): i32 {
    return this.bounds.skip(rows, count, costs, watches);
  }

  bound(row: Row, watches: Watches, out: Doubles): bool {
    const x = row.narrow();
    if (!row.overflowed) this.bounds.bound(x, watches, out);
    return !row.overflowed;
  }

  dispose(): void {
    this.bounds.dispose();
  }
}
