import { setAll } from '../vec/lists.ts';
import { Doubles, doubles, Ints, ints } from '../vec/vector.ts';
import { BUDGET, Constraints } from './constraints.ts';
import { lostInSum, slackOf, unitsWithin } from './money.ts';

/**
 * Counts that go up and down, with what they use of each row. Every search asks it what still fits, so it alone
 * enforces the constraints. It keeps back from the budget what the groups still lack of their minimums.
 */
export class Solution {
  readonly counts: Doubles;
  /** The first `size` are the candidates that have units. */
  readonly members: Ints;
  size: i32 = 0;
  /** How many rows are under their minimums. */
  owing: i32 = 0;
  private hasMinimums: bool = false;
  private readonly slots: Ints;
  // A row's total is `used + lost`, so that rounding errors do not pile up. The last entry is what is owed.
  private readonly used: Doubles;
  private readonly lost: Doubles;

  constructor(readonly constraints: Constraints) {
    this.counts = doubles(constraints.size);
    this.members = ints(constraints.size);
    this.slots = ints(constraints.size);
    this.used = doubles(constraints.maxes.length + 1);
    this.lost = doubles(constraints.maxes.length + 1);
    this.clear();
  }

  clear(): void {
    const mins = this.constraints.mins;
    while (this.size > 0) this.counts[this.members[--this.size]] = 0;
    setAll(this.used, 0);
    setAll(this.lost, 0);
    this.owing = 0;
    for (let row = 0; row < mins.length; row++) {
      if (mins[row] === 0) continue;
      this.owing++;
      this.hasMinimums = true;
      if (row < this.constraints.groupsEnd) this.addTo(mins.length, mins[row]);
    }
  }

  private addTo(account: i32, amount: f64): void {
    this.lost[account] += lostInSum(this.used[account], amount);
    this.used[account] += amount;
  }

  totalOf(row: i32): f64 {
    return this.used[row] + this.lost[row];
  }

  /** Negative units are taken back. It may go over a limit, as between the two halves of an exchange. */
  change(place: i32, units: f64): void {
    const constraints = this.constraints;
    const held = this.counts[place];
    this.counts[place] = held + units;
    if (held === 0 && units > 0) {
      this.slots[place] = this.size;
      this.members[this.size++] = place;
    } else if (held > 0 && held + units === 0) {
      const last = this.members[--this.size];
      this.members[this.slots[place]] = last;
      this.slots[last] = this.slots[place];
    }
    this.addTo(BUDGET, units * constraints.costs[place]);
    for (let at = constraints.starts[place]; at < constraints.starts[place + 1]; at++) {
      const row = constraints.rows[at];
      const before = this.owedTo(row);
      this.addTo(row, constraints.use(at, held, units));
      const after = this.owedTo(row);
      this.owing += (after > 0 ? 1 : 0) - (before > 0 ? 1 : 0);
      if (row >= constraints.groupsEnd) continue;
      this.addTo(constraints.mins.length, -before);
      this.addTo(constraints.mins.length, after);
    }
  }

  /** What a row lacks of its minimum. */
  owedTo(row: i32): f64 {
    const least = this.constraints.mins[row];
    const lacking = least - this.totalOf(row);
    return least > 0 && lacking > slackOf(least) ? lacking : 0;
  }

  /** What is left of a row's maximum. */
  leftOf(row: i32): f64 {
    return this.constraints.maxes[row] - this.totalOf(row);
  }

  isOver(row: i32): bool {
    return this.leftOf(row) + slackOf(this.constraints.maxes[row]) < 0;
  }

  /** Of the budget, for a candidate of this group. */
  roomFor(group: i32): f64 {
    const left = this.leftOf(BUDGET);
    if (this.owing === 0) return left;
    const own = this.owedTo(group);
    return this.owing === 1 && own > 0 ? left : left - (this.totalOf(this.constraints.mins.length) - own);
  }

  /** How many more units of a candidate fit. */
  unitsOf(place: i32): f64 {
    const constraints = this.constraints;
    const cost = constraints.costs[place];
    const held = this.counts[place];
    const affordable = unitsWithin(this.roomFor(constraints.groupOf(place)), cost, constraints.budget);
    let units = Math.min(constraints.caps[place] - held, affordable);
    for (let at = constraints.starts[place]; at < constraints.starts[place + 1]; at++) {
      const row = constraints.rows[at];
      if (row < constraints.limitsEnd)
        units = Math.min(units, unitsWithin(this.leftOf(row), constraints.amounts[at], constraints.maxes[row]));
      else if (held === 0 && this.leftOf(row) < 1) return 0;
    }
    return units;
  }

  /** The fewest more units that would bring the candidate's rows to their minimums. */
  unitsOwed(place: i32): f64 {
    const constraints = this.constraints;
    let units: f64 = 0;
    for (let at = constraints.starts[place]; at < constraints.starts[place + 1]; at++) {
      const row = constraints.rows[at];
      const owed = this.owedTo(row);
      if (owed > 0)
        units = Math.max(units, Math.ceil((owed - slackOf(constraints.mins[row])) / constraints.amounts[at]));
    }
    return units;
  }

  /** Whether the candidate's floor and its rows' minimums hold without one of its units. */
  canSpare(place: i32): bool {
    const constraints = this.constraints;
    if (this.counts[place] <= constraints.floors[place]) return false;
    for (let at = constraints.starts[place]; this.hasMinimums && at < constraints.starts[place + 1]; at++) {
      const least = constraints.mins[constraints.rows[at]];
      if (least > 0 && this.totalOf(constraints.rows[at]) - constraints.amounts[at] < least - slackOf(least))
        return false;
    }
    return true;
  }

  /** Whether all that it keeps up step by step is what the counts alone give, and no cap or maximum is passed. */
  isSound(): bool {
    const constraints = this.constraints;
    const afresh = new Solution(constraints);
    for (let place = 0; place < constraints.size; place++) {
      const count = this.counts[place];
      if (count === 0) continue;
      const isListed = this.slots[place] < this.size && this.members[this.slots[place]] === place;
      if (!isListed || !(count > 0 && count <= constraints.caps[place]) || Math.floor(count) !== count) return false;
      afresh.change(place, count);
    }
    for (let row = 0; row < constraints.maxes.length; row++) {
      if (afresh.isOver(row) || Math.abs(afresh.totalOf(row) - this.totalOf(row)) > 1e-9 * (1 + afresh.totalOf(row))) {
        return false;
      }
    }
    return afresh.size === this.size && afresh.owing === this.owing;
  }
}
