// The sieve of Badanidiyuru, Mirzasoleiman, Karbasi and Krause (KDD 2014), on the lattice as Tan, Sun, Xu and Zou have it.
import { slackOf } from '../model/money.ts';
import { Test } from '../model/screen.ts';
import { Allocation, Pick, Store } from '../model/store.ts';
import { log, pow } from '../vec/vector.ts';
import { Plan } from './plan.ts';

export class Rung {
  /** τ: the gain per cost that it asks for. */
  threshold: f64 = 0;
  room: f64 = 0;
  // What the rung has decided to take of the arriving item.
  count: f64 = 0;
  gain: f64 = 0;
  allocation: Allocation = new Allocation();
  /** Whether it has every unit that the rung above it has. */
  isNested: bool = true;
  test: Test | null = null;

  constructor(
    readonly level: f64,
    readonly guess: f64,
    readonly target: f64,
  ) {}

  get isScreenedOut(): bool {
    const test = this.test;
    return test !== null && !test.passed;
  }
}

/** Both lists are in the order of the stream. */
function contains(all: Pick[], some: Pick[]): bool {
  let found = 0;
  for (let at = 0; at < all.length && found < some.length; at++) {
    if (all[at].item === some[found].item && all[at].count >= some[found].count) found++;
  }
  return found === some.length;
}

/** The rungs between a floor and a ceiling, both of which only rise. */
export class Ladder {
  readonly rungs: Rung[] = [];
  /** No guess is higher. */
  highest: f64;

  constructor(
    private readonly plan: Plan,
    private readonly store: Store,
  ) {
    // A target that no allocation can reach adds nothing to the guarantee. The paper's ladders keep all their rungs.
    this.highest = Math.min(plan.targetShare === 1 ? store.kernel.ceiling() : Infinity, Number.MAX_VALUE);
  }

  floor(peak: f64, best: f64): f64 {
    return (this.plan.followsBest ? best : peak) / this.plan.divisor;
  }

  extend(floor: f64, peak: f64): void {
    const plan = this.plan;
    const rungs = this.rungs;
    const ceiling = Math.min(plan.headroom * peak, this.highest);
    if (ceiling === 0 || floor > ceiling) return;
    const keepsTop = rungs.length > 0 && rungs[rungs.length - 1].guess >= floor;
    let level = keepsTop ? rungs[rungs.length - 1].level + 1 : this.lowestLevel(floor);
    for (let guess = pow(plan.ratio, level); guess <= ceiling; guess = pow(plan.ratio, ++level)) {
      const rung = new Rung(level, guess, plan.targetShare * guess);
      this.update(rung);
      rungs.push(rung);
    }
  }

  private lowestLevel(floor: f64): f64 {
    const ratio = this.plan.ratio;
    let level = Math.ceil(log(floor) / log(ratio));
    while (pow(ratio, level - 1) >= floor) level--;
    while (pow(ratio, level) < floor) level++;
    return level;
  }

  /** Takes back an `extend`. */
  truncate(length: i32): void {
    while (this.rungs.length > length) this.store.retire((this.rungs.pop() as Rung).allocation);
  }

  dropBelow(floor: f64): void {
    const rungs = this.rungs;
    while (rungs.length > 0 && rungs[0].guess < floor) this.store.retire((rungs.shift() as Rung).allocation);
  }

  /** After the rungs have taken their counts of an item. */
  followNesting(): void {
    const rungs = this.rungs;
    for (let place = 1; place < rungs.length; place++) {
      if (rungs[place - 1].count < rungs[place].count) rungs[place - 1].isNested = false;
    }
  }

  /** After allocations were put in from outside. */
  findNesting(): void {
    const rungs = this.rungs;
    for (let place = 1; place < rungs.length; place++) {
      rungs[place - 1].isNested = contains(rungs[place - 1].allocation.picks, rungs[place].allocation.picks);
    }
  }

  /** Call it when the rung's allocation has changed. */
  update(rung: Rung): void {
    const room = this.plan.budget - rung.allocation.spent - rung.allocation.lost;
    rung.room = room > slackOf(this.plan.budget) ? room : 0;
    // What a nested rung gains beyond its share is saved up, to pay for the picks of the rung above.
    rung.threshold = this.plan.nests
      ? rung.target / this.plan.budget
      : (rung.target - rung.allocation.value) / rung.room;
    if (rung.room === 0) this.store.dropState(rung.allocation);
  }
}
