// Where curves have corners or are S-shaped, one unit says little of the next hundred. So this search moves a block of any
// size from one item to another, and lets small losses stand (Dueck and Scheuer's threshold accepting, 1990).
import { CLEARLY, Exchange, LOOK_STEPS } from './exchange.ts';

/** At first a loss stands up to this share of what the average pick is worth. Tuned on plans with carry-over. */
const LENIENCY: f64 = 0.03;

export class Transfer extends Exchange {
  /** The work and the steps in which leniency falls to nothing, and the work done before. */
  private work: f64 = 0;
  private mostSteps: f64 = 0;
  private startsAt: f64 = 0;

  plan(work: f64, steps: f64): Transfer {
    this.work = work;
    this.mostSteps = steps;
    this.startsAt = this.meter.work;
    return this;
  }

  /** From 1 to `most`: often all, and else of any order of magnitude. */
  private someOf(most: f64): f64 {
    const share = Math.min(1.25 * this.meter.random(), 1);
    return Math.ceil(most * share * share * share * share);
  }

  private anyPick(): i32 {
    return this.solution.size > 0 ? this.solution.members[this.meter.below(this.solution.size)] : 0;
  }

  override step(): void {
    const solution = this.solution;
    const meter = this.meter;
    const before = this.net();
    const giver = this.anyPick();
    const draw = meter.random();
    let taker = draw < 0.5 ? this.moves.neighbourOf(giver) : draw < 0.8 ? this.anyPick() : -1;
    if (taker < 0 && this.propose(true) > 0)
      taker = meter.random() < 0.5 ? this.proposals[0] : meter.below(this.constraints.size);
    const done = Math.max((meter.work - this.startsAt) / this.work, ++this.steps / this.mostSteps);
    meter.work += 8 * LOOK_STEPS;
    if (taker >= this.constraints.size) return;

    const given = this.someOf(solution.counts[giver] - this.constraints.floors[giver]);
    this.change(giver, -given);
    const fitting = Math.max(solution.unitsOf(taker), 0);
    const taken = this.constraints.minRate > 0 && meter.random() < 0.5 ? this.someOf(fitting + 1) - 1 : fitting;
    if (taken > 0) this.change(taker, taken);
    const left = Math.max(1 - done / 0.9, 0);
    const value = Math.abs(this.bestNet + this.startValue);
    const leniency = (LENIENCY * left * left * left * meter.random() * value) / (solution.size + 1);
    if (solution.owing === 0 && this.net() >= before - leniency) {
      this.recordsBest(CLEARLY * value);
      return;
    }
    if (taken > 0) this.change(taker, -taken);
    this.change(giver, given);
  }
}
