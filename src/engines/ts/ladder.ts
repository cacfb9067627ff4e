// The sieve of Badanidiyuru, Mirzasoleiman, Karbasi and Krause (KDD 2014), on the lattice as Tan, Sun, Xu and Zou have it.
import type { Plan } from '../engine.js';
import { slackOf } from '../portable/money.js';
import { Allocation, type Store } from './store.js';

export class Rung {
  allocation = new Allocation();
  /** τ: the gain per cost that would just reach the target. */
  threshold = 0;
  room = 0;
  // What the rung has decided to take of the arriving item.
  count = 0;
  gain = 0;

  constructor(
    readonly level: number,
    readonly guess: number,
    readonly target: number,
  ) {}
}

/** The rungs between a floor and a ceiling, both of which only rise. */
export class Ladder {
  readonly rungs: Rung[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly store: Store,
  ) {}

  floor(peak: number, best: number): number {
    return (this.plan.followsBest ? best : peak) / this.plan.divisor;
  }

  extend(floor: number, peak: number): void {
    const { ratio, headroom, targetShare } = this.plan;
    const ceiling = Math.min(headroom * peak, Number.MAX_VALUE);
    if (ceiling === 0 || floor > ceiling) return;
    const top = this.rungs.at(-1);
    let level = top && top.guess >= floor ? top.level + 1 : this.lowestLevel(floor);
    for (let guess = ratio ** level; guess <= ceiling; guess = ratio ** ++level) {
      const rung = new Rung(level, guess, targetShare * guess);
      this.update(rung);
      this.rungs.push(rung);
    }
  }

  private lowestLevel(floor: number): number {
    const { ratio } = this.plan;
    let level = Math.ceil(Math.log(floor) / Math.log(ratio));
    while (ratio ** (level - 1) >= floor) level--;
    while (ratio ** level < floor) level++;
    return level;
  }

  /** Takes back an `extend`. */
  truncate(length: number): void {
    for (const rung of this.rungs.splice(length)) this.store.retire(rung.allocation);
  }

  dropBelow(floor: number): void {
    while (this.rungs.length > 0 && this.rungs[0].guess < floor) {
      this.store.retire(this.rungs[0].allocation);
      this.rungs.shift();
    }
  }

  /** Call it when the rung's allocation has changed. */
  update(rung: Rung): void {
    const room = this.plan.budget - rung.allocation.spent - rung.allocation.lost;
    rung.room = room > slackOf(this.plan.budget) ? room : 0;
    rung.threshold = (rung.target - rung.allocation.value) / rung.room;
    if (rung.room === 0) this.store.dropState(rung.allocation);
  }
}
