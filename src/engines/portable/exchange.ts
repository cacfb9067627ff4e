// Local search by exchanges: add a unit, remove the least useful until the limits hold, and fill up. It runs in
// rounds of two kinds. One climbs and is then kicked (iterated local search). The other takes every move, forbids
// undoing the latest (Glover's tabu search), and lets the objective stress its weak spots.
import { Basket } from './basket.ts';
import { copyInto, Native } from './native.ts';
import { Part } from './parts/part.ts';
import { Queue } from './queue.ts';
import { Sheet } from './sheet.ts';

// These were tuned on generated covers, medians and designs.

/** An exchange that needs more moves than this is given up. */
const MOST_MOVES = 64;
const MOST_PROPOSALS = 96;
/** A climb ends after this many steps without a gain, and one more for each item in the allocation. */
const CLIMB_PATIENCE = 60;
/** Stress starts afresh after this many steps without a new best. */
const STRESS_PATIENCE = 20_000;
/** Looking at an item takes about this many plain steps, apart from its gain. */
const LOOK_STEPS: f64 = 6;
/** The same allocation, summed in another order, is no better. */
const CLEARLY: f64 = 1e-11;

export class Exchange {
  readonly best: Float64Array;
  bestNet: f64 = 0;
  private readonly basket: Basket;
  /** The items by their worth for their cost, best first. Samples favour the head. */
  private readonly ranking: Int32Array;
  private readonly proposals: Int32Array = new Int32Array(MOST_PROPOSALS);
  private readonly movedAt: Int32Array;
  /** The step's moves: a place for a unit added, and its complement for one removed. */
  private readonly journal: Int32Array = new Int32Array(MOST_MOVES);
  private moves: i32 = 0;
  private steps: i32 = 0;
  private stale: i32 = 0;
  private kicks: i32 = 0;
  private stresses: bool = false;

  constructor(
    private readonly native: Native,
    private readonly sheet: Sheet,
    private readonly parts: Part[],
  ) {
    this.best = new Float64Array(sheet.size);
    this.basket = new Basket(sheet, parts);
    this.ranking = new Int32Array(sheet.size);
    this.movedAt = new Int32Array(sheet.size);
  }

  /** Puts a feasible allocation into the parts, as the best so far. */
  load(counts: Float64Array): void {
    copyInto(this.best, counts);
    this.basket.load(counts);
    this.bestNet = this.basket.net;
    this.stale = 0;
    this.kicks = 0;
    this.stresses = this.parts.length === 1 && this.sheet.minRate === 0 && this.parts[0].canStress();
  }

  rank(worths: Float64Array): void {
    const sheet = this.sheet;
    const queue = new Queue(sheet.size);
    for (let place = 0; place < sheet.size; place++)
      queue.rates[place] = sheet.caps[place] > sheet.mins[place] ? worths[place] / sheet.costs[place] : -1;
    queue.rebuild();
    for (let at = 0; at < sheet.size; at++, queue.dropTop()) this.ranking[at] = queue.top;
    for (let at = 0; at < this.parts.length; at++) this.parts[at].favour(this.ranking);
  }

  step(): void {
    const basket = this.basket;
    const before = basket.net;
    const isKick = this.kicks > 0;
    this.steps++;
    this.moves = 0;
    if (isKick) this.kicks--;
    const isFeasible = this.exchange(isKick);
    const margin = CLEARLY * Math.abs(this.bestNet);
    if (!isFeasible || !(this.stresses || isKick || basket.net >= before - margin)) this.undo();

    const net = basket.net;
    const isRecord = net > this.bestNet + margin;
    if (isRecord) {
      this.bestNet = net;
      copyInto(this.best, basket.counts);
    }
    if (this.stresses) this.parts[0].stress();
    if (this.stresses ? isRecord : net > before + margin) this.stale = 0;
    else if (++this.stale > (this.stresses ? STRESS_PATIENCE : CLIMB_PATIENCE + basket.size)) this.startRound();
  }

  private startRound(): void {
    const native = this.native;
    const basket = this.basket;
    // Half of the climbs go on from where the last one ended, so that the search can leave the best one's valley.
    basket.load(this.stresses || native.random() < 0.5 ? this.best : basket.counts);
    native.work += this.sheet.size;
    this.stale = 0;
    this.stresses = this.parts.length === 1 && this.sheet.minRate === 0 && this.parts[0].canStress();
    this.kicks = this.stresses ? 0 : 1 + native.below(4);
  }

  /** Returns whether all limits hold. */
  private exchange(isKick: bool): bool {
    const sheet = this.sheet;
    const basket = this.basket;
    // Two cheap units may be needed to free a dear one from its group's minimum.
    const additions = sheet.groupMins.length > 0 && this.native.random() < 0.2 ? 2 : 1;
    for (let added = 0; added < additions; added++) {
      const place = this.addition(false, isKick);
      if (place >= 0) this.move(place, 1);
    }
    for (let at = 0, added = this.moves; at < added; at++)
      if (!this.makeRoom(sheet.groups[this.journal[at]])) return false;
    if (sheet.minRate > 0) this.dropUnprofitable();
    while (this.moves < MOST_MOVES && basket.room(-1) > 0) {
      const place = this.addition(true, false);
      if (place < 0) break;
      this.move(place, 1);
    }
    return this.makeRoom(-1);
  }

  /** In the group, and then in the budget. */
  private makeRoom(group: i32): bool {
    while (this.basket.room(group) < 0) {
      const place = this.removal(group);
      if (place < 0 || this.moves === MOST_MOVES) return false;
      this.move(place, -1);
    }
    return group < 0 || this.makeRoom(-1);
  }

  private dropUnprofitable(): void {
    while (this.moves < MOST_MOVES) {
      const place = this.removal(-1);
      if (place < 0 || this.basket.rate(place, true) >= this.sheet.minRate) return;
      this.move(place, -1);
    }
  }

  private move(place: i32, units: f64): void {
    this.basket.change(place, units);
    this.movedAt[place] = this.steps;
    this.journal[this.moves++] = units > 0 ? place : ~place;
  }

  private undo(): void {
    for (let at = this.moves - 1; at >= 0; at--) if (this.journal[at] < 0) this.basket.change(~this.journal[at], 1);
    for (let at = this.moves - 1; at >= 0; at--) if (this.journal[at] >= 0) this.basket.change(this.journal[at], -1);
  }

  private propose(isKick: bool): i32 {
    const native = this.native;
    if (!isKick && (this.stresses || native.random() < 0.5)) {
      const count = this.parts[native.below(this.parts.length)].propose(this.proposals);
      if (count > 0) return count;
    }
    // About as many as a removal looks at, so that neither takes all the time.
    const count = isKick
      ? 1
      : 1 + native.below(this.basket.size + 4 < MOST_PROPOSALS ? this.basket.size + 4 : MOST_PROPOSALS);
    for (let at = 0; at < count; at++) {
      const share = native.random();
      this.proposals[at] = this.ranking[Math.floor(share * share * share * this.sheet.size) as i32];
    }
    return count;
  }

  /** The best of some items to add a unit of, or -1. On a tie, the one that has rested longest. */
  private addition(mustFit: bool, isKick: bool): i32 {
    const sheet = this.sheet;
    const basket = this.basket;
    const count = this.propose(isKick);
    const latest = this.stresses ? this.steps - 2 - this.native.below(3) : this.steps - 1;
    let best = -1;
    let bestRate = mustFit ? sheet.minRate : -1.0;
    for (let at = 0; at < count; at++) {
      const place = this.proposals[at];
      if (basket.counts[place] >= sheet.caps[place] || (mustFit && !basket.fits(place))) continue;
      if (this.movedAt[place] > latest && this.movedAt[place] > 0) continue;
      const rate = basket.rate(place, false);
      if (rate > bestRate || (rate === bestRate && best >= 0 && this.movedAt[place] < this.movedAt[best])) {
        best = place;
        bestRate = rate;
      }
    }
    this.native.work += LOOK_STEPS * (count + 4);
    return best;
  }

  /** The least useful item to take a unit of, within a group if one is given, or -1. */
  private removal(group: i32): i32 {
    const basket = this.basket;
    let best = -1;
    let bestRate: f64 = Infinity;
    for (let at = 0; at < basket.size; at++) {
      const place = basket.loose[at];
      if (place === this.journal[0] && this.moves > 0) continue;
      if ((group >= 0 && this.sheet.groups[place] !== group) || !basket.canSpare(place)) continue;
      const rate = basket.rate(place, true);
      if (rate < bestRate || (rate === bestRate && best >= 0 && this.movedAt[place] < this.movedAt[best])) {
        best = place;
        bestRate = rate;
      }
    }
    this.native.work += LOOK_STEPS * basket.size;
    return best;
  }
}
