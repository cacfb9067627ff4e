// Searches over how many units of one candidate to take in one step.
import { Problem } from '../model/problem.ts';

/** Up to this size every block is tried. Larger ones are tried on a geometric grid. */
const DENSE_COUNTS: f64 = 16;
const GRID: f64 = 0.8;
/** A block's size is refined to this share of itself. */
const PRECISION: f64 = 1e-3;

/** Some units of one candidate, and what they would gain. */
export class Block {
  count: f64 = 0;
  gain: f64 = 0;
  private place: i32 = 0;

  constructor(private readonly problem: Problem) {}

  set(place: i32, count: f64, gain: f64): void {
    this.place = place;
    this.count = count;
    this.gain = gain;
  }

  measure(place: i32, count: f64): void {
    this.set(place, count, count > 0 ? this.problem.gain(place, count) : 0);
  }

  private consider(count: f64): f64 {
    const gain = this.problem.gain(this.place, count);
    if (gain / count > this.gain / this.count) this.set(this.place, count, gain);
    return gain;
  }

  /** Grows to the count, up to `most`, with the best gain per unit. */
  growToBest(most: f64): void {
    const least = this.count;
    for (let count = most; count > least; ) {
      const gain = this.consider(count);
      if (gain === 0) break;
      // A smaller block gains no more, so to win it must be small enough to beat the best rate with this gain.
      const useful = Math.ceil((gain / this.gain) * this.count) - 1;
      count = Math.min(useful, count <= DENSE_COUNTS ? count - 1 : Math.floor(count * GRID));
    }
    if (this.count === least || most <= DENSE_COUNTS) return;
    let step: f64 = 0.25;
    while (8 * step < this.count) step *= 2;
    for (const finest = Math.max(1, this.count * PRECISION); step >= finest; step /= 2) {
      const centre = this.count;
      if (centre - step >= least) this.consider(centre - step);
      if (this.count === centre && centre + step <= most) this.consider(centre + step);
    }
  }

  /** Halves until its last unit gains `least`, so that the strides close in on the last unit that pays. */
  shrinkWhileLosing(least: f64): void {
    while (this.count > 1 && this.gain - this.problem.gain(this.place, this.count - 1) < least) {
      this.measure(this.place, Math.floor(this.count / 2));
    }
  }

  /** Shrinks to the fewest units that gain as much. */
  dropIdleUnits(): void {
    const gain = this.gain;
    let tooFew: f64 = 0;
    // Most blocks have no idle unit, and one query shows it.
    for (let tried = this.count - 1; tried > tooFew; tried = Math.floor((tooFew + this.count) / 2)) {
      const reached = this.problem.gain(this.place, tried);
      if (reached >= gain) this.set(this.place, tried, reached);
      else tooFew = tried;
    }
  }
}
