// The sieve of Badanidiyuru, Mirzasoleiman, Karbasi and Krause (KDD 2014), on the lattice as Tan, Sun, Xu and Zou have it.
import { slackOf } from '../src/engines/portable/money';
import { log, pow } from './math';
import { discard, List } from './memory';
import { Plan } from './plan';
import { Allocation, Store } from './store';
import { Watch } from './watches';

@unmanaged
export class Rung {
  /** τ: the gain per cost that would just reach the target. */
  threshold: f64 = 0;
  room: f64 = 0;
  // What the rung has decided to take of the arriving item.
  count: f64 = 0;
  gain: f64 = 0;
  allocation: Allocation = new Allocation();
  watch: Watch | null = null;

  constructor(
    public level: f64,
    public guess: f64,
    public target: f64,
  ) {}
}

/** The rungs between a floor and a ceiling, both of which only rise. */
export class Ladder {
  rungs: List<Rung> = new List<Rung>();

  constructor(
    private plan: Plan,
    private store: Store,
  ) {}

  floor(peak: f64, best: f64): f64 {
    return (this.plan.followsBest ? best : peak) / this.plan.divisor;
  }

  extend(floor: f64, peak: f64): void {
    const plan = this.plan;
    const rungs = this.rungs;
    const ceiling = min(plan.headroom * peak, f64.MAX_VALUE);
    if (ceiling === 0 || floor > ceiling) return;
    const keepsTop = rungs.length > 0 && rungs.at(rungs.length - 1).guess >= floor;
    let level = keepsTop ? rungs.at(rungs.length - 1).level + 1 : this.lowestLevel(floor);
    for (let guess = pow(plan.ratio, level); guess <= ceiling; guess = pow(plan.ratio, ++level)) {
      const rung = new Rung(level, guess, plan.targetShare * guess);
      this.update(rung);
      rungs.push(rung);
    }
  }

  private lowestLevel(floor: f64): f64 {
    const ratio = this.plan.ratio;
    let level = ceil(log(floor) / log(ratio));
    while (pow(ratio, level - 1) >= floor) level--;
    while (pow(ratio, level) < floor) level++;
    return level;
  }

  /** Takes back an `extend`. */
  truncate(length: i32): void {
    while (this.rungs.length > length) this.drop(this.rungs.pop());
  }

  dropBelow(floor: f64): void {
    const rungs = this.rungs;
    let dropped = 0;
    while (dropped < rungs.length && rungs.at(dropped).guess < floor) this.drop(rungs.at(dropped++));
    if (dropped === 0) return;
    rungs.length -= dropped;
    rungs.data.copyFrom(rungs.data.from(dropped), rungs.length);
  }

  private drop(rung: Rung): void {
    this.store.retire(rung.allocation);
    discard(rung);
  }

  /** Call it when the rung's allocation has changed. */
  update(rung: Rung): void {
    const room = this.plan.budget - rung.allocation.spent - rung.allocation.lost;
    rung.room = room > slackOf(this.plan.budget) ? room : 0;
    rung.threshold = (rung.target - rung.allocation.value) / rung.room;
    if (rung.room === 0) this.store.dropState(rung.allocation);
  }
}
