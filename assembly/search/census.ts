import { Solution } from '../model/solution.ts';

/** Looking at a candidate that no longer fits takes time too, so it may look at this many for each allocation. */
const LOOKS: f64 = 64;

/** Counts the allocations on top of a solution, up to `most`. It asks for no gains, and leaves the solution changed. */
export class Census {
  private allocations: f64 = 0;
  private looks: f64 = 0;
  private readonly open: i32[] = [];

  constructor(
    private readonly solution: Solution,
    private readonly most: f64,
  ) {}

  areFew(): bool {
    for (let place = 0; place < this.solution.counts.length; place++)
      if (this.solution.unitsOf(place) > 0) this.open.push(place);
    return this.countFrom(0);
  }

  private countFrom(from: i32): bool {
    const solution = this.solution;
    this.looks += this.open.length - from;
    for (let at = from; at < this.open.length; at++) {
      const place = this.open[at];
      const units = solution.unitsOf(place);
      this.allocations += units;
      if (this.allocations > this.most || this.looks > LOOKS * this.most) return false;
      if (units === 0) continue;
      for (let taken = 1; taken <= units; taken++) {
        solution.change(place, 1);
        if (!this.countFrom(at + 1)) return false;
      }
      solution.change(place, -units);
    }
    return true;
  }
}
