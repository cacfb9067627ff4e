// Local search by exchanges: add a unit, remove the least useful until the limits hold, and fill up. It runs in
// rounds of two kinds. One climbs and is then kicked (iterated local search). The other takes every move, forbids
// undoing the latest (Glover's tabu search), and lets the objective stress its weak spots.
import { BUDGET, Constraints } from '../model/constraints.ts';
import { Problem } from '../model/problem.ts';
import { Moves } from '../model/relaxation.ts';
import { Solution } from '../model/solution.ts';
import { copyAll, copyOf } from '../vec/lists.ts';
import { Meter } from '../vec/meter.ts';
import { Queue } from '../vec/queue.ts';
import { Doubles, Ints, ints } from '../vec/vector.ts';

// These were tuned on generated covers, medians and designs.

/** An exchange that needs more moves than this is given up. */
export const MOST_MOVES = 64;
const MOST_PROPOSALS = 96;
/** A climb ends after this many steps without a gain, and one more for each item in the allocation. */
const CLIMB_PATIENCE = 60;
/** Stress starts afresh after this many steps without a new best. */
const STRESS_PATIENCE = 20_000;
/** Looking at an item takes about this many plain steps, apart from its gain. */
export const LOOK_STEPS: f64 = 6;
/** The same allocation, summed in another order, is no better. */
export const CLEARLY: f64 = 1e-11;

export class Exchange {
  readonly best: Doubles;
  /** What the best counts add to the start, less `minRate` times their cost. */
  bestNet: f64 = 0;
  protected readonly constraints: Constraints;
  protected readonly solution: Solution;
  /** The items by their worth for their weight, best first. Samples favour the head. */
  private readonly ranking: Ints;
  protected readonly proposals: Ints = ints(MOST_PROPOSALS);
  protected readonly movedAt: Ints;
  /** The step's moves: a place for a unit added, and its complement for one removed. */
  protected readonly journal: Ints = ints(MOST_MOVES);
  protected startValue: f64 = 0;
  protected moveCount: i32 = 0;
  protected steps: i32 = 0;
  protected stale: i32 = 0;
  protected kicks: i32 = 0;
  private stresses: bool = false;

  /** It starts from the problem's solution, which must be feasible, and works on that. */
  constructor(
    private readonly problem: Problem,
    protected readonly moves: Moves,
    protected readonly meter: Meter,
    worths: Doubles,
  ) {
    const constraints = problem.constraints;
    this.constraints = constraints;
    this.solution = problem.solution;
    this.best = copyOf(problem.solution.counts);
    this.ranking = ints(constraints.size);
    this.movedAt = ints(constraints.size);
    this.rank(worths);
    this.load(this.best);
    this.bestNet = this.net();
  }

  private rank(worths: Doubles): void {
    const constraints = this.constraints;
    const queue = new Queue(constraints.size);
    for (let place = 0; place < constraints.size; place++) {
      const isFixed = constraints.caps[place] <= constraints.floors[place];
      queue.rates[place] = isFixed ? -1 : worths[place] / constraints.weights[place];
    }
    queue.rebuild();
    for (let at = 0; at < constraints.size; at++, queue.dropTop()) this.ranking[at] = queue.top;
    this.moves.favour(this.ranking);
  }

  /** Also rids the objective of stress, and of the rounding errors that moves have piled up. */
  private load(counts: Doubles): void {
    const start = this.problem.store.start.picks;
    this.solution.clear();
    this.moves.clear();
    for (let at = 0; at < start.length; at++) this.moves.change(counts.length + at, start[at].count);
    this.startValue = this.moves.value;
    for (let place = 0; place < counts.length; place++) if (counts[place] > 0) this.change(place, counts[place]);
    this.stale = 0;
    this.stresses = this.constraints.minRate === 0 && this.moves.canStress();
  }

  protected net(): f64 {
    return this.moves.value - this.startValue - this.constraints.minRate * this.solution.totalOf(BUDGET);
  }

  step(): void {
    const before = this.net();
    const isKick = this.kicks > 0;
    this.steps++;
    this.moveCount = 0;
    if (isKick) this.kicks--;
    const isFeasible = this.exchange(isKick);
    const margin = CLEARLY * Math.abs(this.bestNet + this.startValue);
    if (!isFeasible || !(this.stresses || isKick || this.net() >= before - margin)) this.undo();
    const net = this.net();
    const isRecord = this.recordsBest(margin);
    if (this.stresses) this.moves.stress();
    if (this.stresses ? isRecord : net > before + margin) this.stale = 0;
    else if (++this.stale > (this.stresses ? STRESS_PATIENCE : CLIMB_PATIENCE + this.solution.size)) this.startRound();
  }

  /** Returns whether the solution is the best so far. */
  protected recordsBest(margin: f64): bool {
    if (!(this.net() > this.bestNet + margin)) return false;
    this.bestNet = this.net();
    copyAll(this.best, this.solution.counts);
    return true;
  }

  private startRound(): void {
    const meter = this.meter;
    // Half of the climbs go on from where the last one ended, so that the search can leave the best one's valley.
    this.load(this.stresses || meter.random() < 0.5 ? this.best : copyOf(this.solution.counts));
    meter.work += this.constraints.size;
    this.kicks = this.stresses ? 0 : 1 + meter.below(4);
  }

  /** Returns whether all limits hold. */
  private exchange(isKick: bool): bool {
    const constraints = this.constraints;
    // Two cheap units may be needed to free a dear one from its group's minimum.
    const additions = constraints.limitsEnd > 1 && this.meter.random() < 0.2 ? 2 : 1;
    for (let added = 0; added < additions; added++) {
      const place = this.addition(false, isKick);
      if (place >= 0) this.move(place, 1);
    }
    for (let added = 0, end = this.moveCount; added < end; added++) {
      const place = this.journal[added];
      for (let at = constraints.starts[place]; at < constraints.starts[place + 1]; at++) {
        if (!this.makeRoom(constraints.rows[at])) return false;
      }
      if (!this.makeRoom(BUDGET)) return false;
    }
    if (constraints.minRate > 0) this.dropUnprofitable();
    while (this.moveCount < MOST_MOVES && this.solution.leftOf(BUDGET) > 0) {
      const place = this.addition(true, false);
      if (place < 0) break;
      this.move(place, 1);
    }
    return true;
  }

  private makeRoom(row: i32): bool {
    while (this.solution.isOver(row)) {
      const place = this.removal(row);
      if (place < 0 || this.moveCount === MOST_MOVES) return false;
      this.move(place, -1);
    }
    return true;
  }

  private dropUnprofitable(): void {
    const constraints = this.constraints;
    while (this.moveCount < MOST_MOVES) {
      const place = this.removal(BUDGET);
      if (place < 0 || this.moves.loss(place) >= constraints.minRate * constraints.costs[place]) return;
      this.move(place, -1);
    }
  }

  protected change(place: i32, units: f64): void {
    this.solution.change(place, units);
    this.moves.change(place, units);
  }

  protected move(place: i32, units: f64): void {
    this.change(place, units);
    this.movedAt[place] = this.steps;
    this.journal[this.moveCount++] = units > 0 ? place : ~place;
  }

  protected undo(): void {
    for (let at = this.moveCount - 1; at >= 0; at--) if (this.journal[at] < 0) this.change(~this.journal[at], 1);
    for (let at = this.moveCount - 1; at >= 0; at--) if (this.journal[at] >= 0) this.change(this.journal[at], -1);
  }

  protected propose(isKick: bool): i32 {
    const meter = this.meter;
    if (!isKick && (this.stresses || meter.random() < 0.5)) {
      const count = this.moves.propose(this.proposals);
      if (count > 0) return count;
    }
    // About as many as a removal looks at, so that neither takes all the time.
    const most = this.solution.size + 4 < MOST_PROPOSALS ? this.solution.size + 4 : MOST_PROPOSALS;
    const count = isKick ? 1 : 1 + meter.below(most);
    for (let at = 0; at < count; at++) {
      const share = meter.random();
      this.proposals[at] = this.ranking[Math.floor(share * share * share * this.constraints.size) as i32];
    }
    return count;
  }

  /** The best of some items to add a unit of, or -1. On a tie, the one that has rested longest. */
  private addition(mustFit: bool, isKick: bool): i32 {
    const constraints = this.constraints;
    const solution = this.solution;
    const minRate = constraints.minRate;
    const count = this.propose(isKick);
    const latest = this.stresses ? this.steps - 2 - this.meter.below(3) : this.steps - 1;
    const room = solution.leftOf(BUDGET) + 1e-12 * constraints.budget;
    let best = -1;
    let bestRate: f64 = mustFit ? 0 : -1;
    for (let at = 0; at < count; at++) {
      const place = this.proposals[at];
      if (solution.counts[place] >= constraints.caps[place]) continue;
      if (mustFit && (constraints.costs[place] > room || solution.unitsOf(place) === 0)) continue;
      if (this.movedAt[place] > latest && this.movedAt[place] > 0) continue;
      const gain = this.moves.gain(place);
      const rate = gain / constraints.weights[place];
      if (mustFit && minRate > 0 && !(gain / constraints.costs[place] > minRate)) continue;
      if (rate > bestRate || (rate === bestRate && best >= 0 && this.movedAt[place] < this.movedAt[best])) {
        best = place;
        bestRate = rate;
      }
    }
    this.meter.work += LOOK_STEPS * (count + 4);
    return best;
  }

  /** The least useful item to take a unit of, among those that use a row, or -1. */
  private removal(row: i32): i32 {
    const constraints = this.constraints;
    const solution = this.solution;
    let best = -1;
    let bestRate: f64 = Infinity;
    for (let at = 0; at < solution.size; at++) {
      const place = solution.members[at];
      if (place === this.journal[0] && this.moveCount > 0) continue;
      if ((row !== BUDGET && !constraints.uses(place, row)) || !solution.canSpare(place)) continue;
      const rate = this.moves.loss(place) / constraints.weights[place];
      if (rate < bestRate || (rate === bestRate && best >= 0 && this.movedAt[place] < this.movedAt[best])) {
        best = place;
        bestRate = rate;
      }
    }
    this.meter.work += LOOK_STEPS * solution.size;
    return best;
  }
}
