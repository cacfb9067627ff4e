// The mirror of the exchanges, for the least spend that reaches a goal: remove a unit or two, add others until the goal
// is reached again, and drop what has become needless. A step stands if it costs no more.
import { BUDGET } from '../model/constraints.ts';
import { Problem } from '../model/problem.ts';
import { Moves } from '../model/relaxation.ts';
import { copyAll } from '../vec/lists.ts';
import { Meter } from '../vec/meter.ts';
import { Doubles } from '../vec/vector.ts';
import { CLEARLY, Exchange, LOOK_STEPS, MOST_MOVES } from './exchange.ts';

/** An addition's rate counts for as little as 1 less this, by chance, so that a repair can go several ways. */
const NOISE: f64 = 0.9;

/** Its net value is minus the spend. */
export class Descent extends Exchange {
  /** The solution adds `goal` or more to the start. */
  constructor(
    problem: Problem,
    moves: Moves,
    meter: Meter,
    worths: Doubles,
    private readonly goal: f64,
  ) {
    super(problem, moves, meter, worths);
    this.bestNet = -problem.solution.totalOf(BUDGET);
  }

  /** Of the value over the goal. Rounding errors pile up in the value, so the caller must check what comes of it. */
  private surplus(): f64 {
    return this.moves.value * (1 + CLEARLY) - this.startValue - this.goal;
  }

  override step(): void {
    const solution = this.solution;
    const before = solution.totalOf(BUDGET);
    this.moveCount = 0;
    if (this.steps++ === 0) this.shed();
    else if (!this.replace() || solution.totalOf(BUDGET) > before * (1 + CLEARLY)) this.undo();
    if (-solution.totalOf(BUDGET) <= this.bestNet * (1 - CLEARLY)) return;
    this.bestNet = -solution.totalOf(BUDGET);
    copyAll(this.best, solution.counts);
  }

  private shed(): void {
    for (let at = this.solution.size - 1; at >= 0; at--) {
      const place = this.solution.members[at];
      while (this.solution.canSpare(place) && this.drops(place, 1)) {
        for (let units: f64 = 2; this.drops(place, units); ) units *= 2;
      }
    }
  }

  private drops(place: i32, units: f64): bool {
    if (this.solution.counts[place] - units < this.constraints.floors[place]) return false;
    this.change(place, -units);
    if (this.surplus() >= 0 && this.solution.owing === 0) return true;
    this.change(place, units);
    return false;
  }

  /** Returns whether the goal is reached. */
  private replace(): bool {
    const solution = this.solution;
    this.meter.work += LOOK_STEPS;
    for (let removals = this.meter.random() < 0.8 ? 1 : 2; removals > 0 && solution.size > 0; removals--) {
      const place = solution.members[this.meter.below(solution.size)];
      if (solution.canSpare(place)) this.move(place, -1);
    }
    while (this.surplus() < 0) {
      const place = this.repair();
      if (place < 0 || this.moveCount === MOST_MOVES) return false;
      this.move(place, 1);
    }
    for (let place = this.needless(); place >= 0 && this.moveCount < MOST_MOVES; place = this.needless()) {
      if (!this.drops(place, 1)) break;
      this.journal[this.moveCount++] = ~place;
    }
    return true;
  }

  /** The best of some items to add a unit of, or -1. What it gains beyond the goal does not count. */
  private repair(): i32 {
    const proposed = this.moves.propose(this.proposals);
    const count = proposed > 0 ? proposed : this.propose(false);
    const lacking = -this.surplus();
    let best = -1;
    let bestRate: f64 = 0;
    for (let at = 0; at < count; at++) {
      const place = this.proposals[at];
      if (~place === this.journal[0] || this.solution.unitsOf(place) === 0) continue;
      const useful = Math.min(this.moves.gain(place), lacking);
      const rate = ((1 - NOISE * this.meter.random()) * useful) / this.constraints.costs[place];
      if (!(rate > bestRate)) continue;
      best = place;
      bestRate = rate;
    }
    this.meter.work += LOOK_STEPS * (count + 4);
    return best;
  }

  /** The dearest item that seems able to spare a unit, or -1. */
  private needless(): i32 {
    const solution = this.solution;
    const costs = this.constraints.costs;
    const surplus = this.surplus();
    let best = -1;
    for (let at = 0; at < solution.size; at++) {
      const place = solution.members[at];
      if (this.moves.loss(place) <= surplus && (best < 0 || costs[place] > costs[best]) && solution.canSpare(place))
        best = place;
    }
    this.meter.work += (LOOK_STEPS / 2) * solution.size;
    return best;
  }
}
