// Dantzig's greedy rule. It stays exact with limits on groups that do not overlap, as they form a polymatroid.
// Other limits take the simplex method. Both leave out the rivals, which only raises the bound.
import { BUDGET, Constraints } from '../model/constraints.ts';
import { slackOf, unitsWithin } from '../model/money.ts';
import { copyAll, setAll } from '../vec/lists.ts';
import { Meter } from '../vec/meter.ts';
import { Queue } from '../vec/queue.ts';
import { copy, Doubles, doubles } from '../vec/vector.ts';
import { Simplex } from './simplex.ts';

/** The most worth that the limits allow, if units could be cut. */
export class FractionalKnapsack {
  readonly counts: Doubles;
  /** For the budget and each group: the worth for its cost at which a candidate just gets units. Else a row's multiplier. */
  readonly cutoffs: Doubles;
  /** For each row: the rate at which items outside the problem could take any amount. */
  readonly outside: Doubles;
  /** The counts that it starts from. */
  floors: Doubles;
  private readonly spent: Doubles;
  private readonly queue: Queue;
  private readonly simplex: Simplex | null;

  constructor(
    private readonly constraints: Constraints,
    meter: Meter,
  ) {
    const outside = doubles(constraints.limitsEnd);
    setAll(outside, -Infinity);
    this.outside = outside;
    this.floors = constraints.floors;
    this.counts = doubles(constraints.size);
    this.cutoffs = doubles(constraints.limitsEnd);
    this.spent = doubles(constraints.groupsEnd);
    this.queue = new Queue(constraints.size + constraints.groupsEnd);
    this.simplex = constraints.isGeneral ? new Simplex(constraints, meter) : null;
  }

  /** Returns the worth less `minRate` times the cost. */
  solve(worths: Doubles, caps: Doubles, minRate: f64): f64 {
    const simplex = this.simplex;
    if (!simplex) return this.byRate(worths, caps, minRate);
    const total = simplex.solve(worths, this.floors, caps, this.outside, minRate);
    copy(this.counts, 0, simplex.values, 0, this.counts.length);
    copyAll(this.cutoffs, simplex.multipliers);
    this.cutoffs[BUDGET] += minRate;
    return total;
  }

  private byRate(worths: Doubles, caps: Doubles, minRate: f64): f64 {
    const constraints = this.constraints;
    const queue = this.queue;
    const spent = this.spent;
    const budget = constraints.budget;
    let total = this.payFloors(worths, caps, minRate);
    let free = budget + slackOf(budget) - spent[BUDGET];
    let owing = 0;
    for (let group = 1; group < spent.length; group++) {
      if (spent[group] >= constraints.mins[group]) continue;
      free -= constraints.mins[group] - spent[group];
      owing++;
    }
    free = Math.max(free, 0);
    setAll(this.cutoffs, NaN);
    this.cutoffs[BUDGET] = minRate;

    for (; ; queue.dropTop()) {
      const place = queue.top;
      const rate = queue.rates[place];
      if (rate <= minRate) free = 0;
      if (rate === -Infinity || (free === 0 && owing === 0)) break;
      const isOutside = place >= constraints.size;
      const cost = isOutside ? 1.0 : constraints.costs[place];
      const group = isOutside ? place - constraints.size : constraints.groupOf(place);
      const units = isOutside
        ? Infinity
        : Math.min(caps[place], unitsWithin(budget, cost, budget)) - this.counts[place];
      const owed = group === BUDGET ? 0.0 : Math.max(constraints.mins[group] - spent[group], 0);
      const room = group === BUDGET ? Infinity : constraints.maxes[group] - spent[group];
      const amount = Math.min(Math.min(units * cost, room), owed + free);
      if (amount <= 0) continue;
      total += amount * (rate - minRate);
      if (!isOutside) this.counts[place] += amount / cost;
      if (amount > owed) {
        free = amount === owed + free ? 0 : Math.max(free - (amount - owed), 0);
        if (free === 0) this.cutoffs[BUDGET] = rate;
      }
      if (group === BUDGET) continue;
      spent[group] += amount;
      if (amount >= owed) spent[group] = Math.max(spent[group], constraints.mins[group]);
      if (owed > 0 && amount >= owed) owing--;
      this.cutoffs[group] = amount === room || amount <= owed ? rate : NaN;
    }
    // A group that no limit holds back or up has the budget's cutoff.
    for (let group = 1; group < spent.length; group++)
      if (isNaN(this.cutoffs[group])) this.cutoffs[group] = this.cutoffs[BUDGET];
    return total;
  }

  /** Returns their net worth, and ranks the candidates that can take more. */
  private payFloors(worths: Doubles, caps: Doubles, minRate: f64): f64 {
    const constraints = this.constraints;
    const rates = this.queue.rates;
    let total: f64 = 0;
    copyAll(this.counts, this.floors);
    setAll(this.spent, 0);
    for (let place = 0; place < constraints.size; place++) {
      const floor = this.floors[place];
      const cost = constraints.costs[place];
      rates[place] = caps[place] > floor ? worths[place] / cost : -Infinity;
      if (floor === 0) continue;
      total += floor * (worths[place] - minRate * cost);
      this.spent[BUDGET] += floor * cost;
      if (constraints.groupOf(place) !== BUDGET) this.spent[constraints.groupOf(place)] += floor * cost;
    }
    for (let group = 0; group < this.outside.length; group++) rates[constraints.size + group] = this.outside[group];
    this.queue.rebuild();
    return total;
  }
}
