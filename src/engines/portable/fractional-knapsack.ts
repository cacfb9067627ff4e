// Dantzig's greedy rule. It stays exact with limits on groups that do not overlap, as they form a polymatroid.
import { slackOf, unitsWithin } from './money.ts';
import { copyInto, setAll } from './native.ts';
import { Queue } from './queue.ts';
import { Sheet } from './sheet.ts';

/** The most worth that the limits allow, if units could be cut. */
export class FractionalKnapsack {
  readonly counts: Float64Array;
  /** The worth for each unit of cost at which the budget runs out. */
  marginal: f64 = 0;
  /** The same for each group that a limit holds back or up, and else NaN. */
  readonly groupMarginals: Float64Array;
  private readonly groupSpent: Float64Array;
  private readonly queue: Queue;

  constructor(private readonly sheet: Sheet) {
    this.counts = new Float64Array(sheet.size);
    this.groupMarginals = new Float64Array(sheet.groupMins.length);
    this.groupSpent = new Float64Array(sheet.groupMins.length);
    this.queue = new Queue(sheet.size);
  }

  /** Returns the worth less `minRate` times the cost. */
  solve(worths: Float64Array, caps: Float64Array): f64 {
    const sheet = this.sheet;
    const queue = this.queue;
    const groupSpent = this.groupSpent;
    let free = sheet.budget + slackOf(sheet.budget) - this.payFloors(worths);
    let owing = 0;
    for (let group = 0; group < groupSpent.length; group++) {
      if (groupSpent[group] >= sheet.groupMins[group]) continue;
      free -= sheet.groupMins[group] - groupSpent[group];
      owing++;
    }
    free = Math.max(free, 0);
    this.marginal = sheet.minRate;
    setAll(this.groupMarginals, NaN);

    for (; sheet.size > 0; queue.dropTop()) {
      const place = queue.top;
      const rate = queue.rates[place];
      if (rate <= sheet.minRate) free = 0;
      if (rate === -Infinity || (free === 0 && owing === 0)) break;
      const cost = sheet.costs[place];
      const group = sheet.groups[place];
      const most = Math.min(caps[place], unitsWithin(sheet.budget, cost, sheet.budget));
      const owed = group < 0 ? 0.0 : Math.max(sheet.groupMins[group] - groupSpent[group], 0);
      const room = group < 0 ? Infinity : sheet.groupMaxes[group] - groupSpent[group];
      const amount = Math.min(Math.min((most - sheet.mins[place]) * cost, room), owed + free);
      if (amount <= 0) continue;
      this.counts[place] += amount / cost;
      if (amount > owed) {
        free = amount === owed + free ? 0 : Math.max(free - (amount - owed), 0);
        if (free === 0) this.marginal = rate;
      }
      if (group < 0) continue;
      groupSpent[group] += amount;
      if (amount >= owed) groupSpent[group] = Math.max(groupSpent[group], sheet.groupMins[group]);
      if (owed > 0 && amount >= owed) owing--;
      if (amount === room || amount <= owed) this.groupMarginals[group] = rate;
      else this.groupMarginals[group] = NaN;
    }

    let total: f64 = 0;
    for (let place = 0; place < sheet.size; place++) {
      if (this.counts[place] > 0) total += this.counts[place] * (worths[place] - sheet.minRate * sheet.costs[place]);
    }
    return total;
  }

  /** Also ranks the items that can take more. */
  private payFloors(worths: Float64Array): f64 {
    const sheet = this.sheet;
    let spent: f64 = 0;
    copyInto(this.counts, sheet.mins);
    setAll(this.groupSpent, 0);
    for (let place = 0; place < sheet.size; place++) {
      const amount = sheet.mins[place] * sheet.costs[place];
      spent += amount;
      if (sheet.groups[place] >= 0) this.groupSpent[sheet.groups[place]] += amount;
      this.queue.rates[place] = sheet.caps[place] > sheet.mins[place] ? worths[place] / sheet.costs[place] : -Infinity;
    }
    this.queue.rebuild();
    return spent;
  }
}
