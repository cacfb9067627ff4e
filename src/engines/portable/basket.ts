import { lostInSum, slackOf } from './money.ts';
import { setAll } from './native.ts';
import { Part } from './parts/part.ts';
import { Sheet } from './sheet.ts';

/** An allocation that units go into and out of, with what it spends. It may be over a limit between two moves. */
export class Basket {
  readonly counts: Float64Array;
  /** The first `size` are the items with units above their floors. */
  readonly loose: Int32Array;
  size: i32 = 0;
  private readonly slots: Int32Array;
  // The whole budget is account 0, and a group the one after its place.
  private readonly spent: Float64Array;
  private readonly lost: Float64Array;

  constructor(
    private readonly sheet: Sheet,
    private readonly parts: Part[],
  ) {
    this.counts = new Float64Array(sheet.size);
    this.loose = new Int32Array(sheet.size);
    this.slots = new Int32Array(sheet.size);
    this.spent = new Float64Array(sheet.groupMins.length + 1);
    this.lost = new Float64Array(sheet.groupMins.length + 1);
  }

  /** Also rids the parts of stress, and of the rounding errors that moves have piled up. */
  load(counts: Float64Array): void {
    for (let at = 0; at < this.parts.length; at++) this.parts[at].clear();
    setAll(this.spent, 0);
    setAll(this.lost, 0);
    this.size = 0;
    for (let place = 0; place < counts.length; place++) {
      const count = counts[place];
      this.counts[place] = 0;
      if (count > 0) this.change(place, count);
    }
  }

  change(place: i32, units: f64): void {
    const sheet = this.sheet;
    const wasLoose = this.counts[place] > sheet.mins[place];
    this.counts[place] += units;
    const isLoose = this.counts[place] > sheet.mins[place];
    if (isLoose && !wasLoose) {
      this.slots[place] = this.size;
      this.loose[this.size++] = place;
    } else if (wasLoose && !isLoose) {
      const last = this.loose[--this.size];
      this.loose[this.slots[place]] = last;
      this.slots[last] = this.slots[place];
    }
    this.pay(0, units * sheet.costs[place]);
    if (sheet.groups[place] >= 0) this.pay(sheet.groups[place] + 1, units * sheet.costs[place]);
    for (let at = 0; at < this.parts.length; at++) this.parts[at].change(place, units);
  }

  private pay(account: i32, amount: f64): void {
    this.lost[account] += lostInSum(this.spent[account], amount);
    this.spent[account] += amount;
  }

  /** What is left of a group's limit, or with -1 of the budget. */
  room(group: i32): f64 {
    const limit = group < 0 ? this.sheet.budget : this.sheet.groupMaxes[group];
    return limit - this.spent[group + 1] - this.lost[group + 1] + slackOf(limit);
  }

  fits(place: i32): bool {
    const cost = this.sheet.costs[place];
    return cost <= this.room(-1) && cost <= this.room(this.sheet.groups[place]);
  }

  /** Whether the item's group keeps its minimum without one of its units. */
  canSpare(place: i32): bool {
    const group = this.sheet.groups[place];
    if (group < 0) return true;
    const least = this.sheet.groupMins[group];
    return (
      least === 0 || this.spent[group + 1] + this.lost[group + 1] - this.sheet.costs[place] >= least - slackOf(least)
    );
  }

  /** The value less `minRate` times the cost. */
  get net(): f64 {
    let net = -this.sheet.minRate * this.spent[0];
    for (let at = 0; at < this.parts.length; at++) net += this.parts[at].weight * this.parts[at].value;
    return net;
  }

  /** What one unit more would add for each unit of cost, or with `less`, what one unit less would lose. */
  rate(place: i32, less: bool): f64 {
    let change: f64 = 0;
    for (let at = 0; at < this.parts.length; at++) {
      const part = this.parts[at];
      change += part.weight * (less ? part.loss(place) : part.gain(place));
    }
    return change / this.sheet.costs[place];
  }
}
