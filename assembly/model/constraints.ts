import { intsOf } from '../vec/lists.ts';
import { Doubles, Ints } from '../vec/vector.ts';
import { unitsWithin } from './money.ts';

/** The row that every unit uses, by its cost. */
export const BUDGET = 0;

/**
 * Every limit on the candidates of a problem, which are known by their places. Each has a floor and a cap, and uses
 * rows: resources whose total must lie between a minimum and a maximum. The rows come in this order:
 * the budget; either groups, which are parts of the budget and do not overlap, or any other limits; and sets of rivals,
 * which count each candidate once however many units it has.
 */
export class Constraints {
  readonly size: i32;
  /** Beside the budget, a candidate uses the rows listed from `starts[place]` up to `starts[place + 1]`. */
  readonly starts: Ints;
  readonly rows: Ints;
  /** What a unit must return for its cost. */
  minRate: f64 = 0;
  /** What searches divide a unit's gain by: its cost, or else all that it uses, in the budget's money. */
  weights: Doubles;

  constructor(
    readonly caps: Doubles,
    readonly floors: Doubles,
    readonly costs: Doubles,
    starts: Doubles,
    rows: Doubles,
    /** What a unit uses of each of those rows. */
    readonly amounts: Doubles,
    readonly mins: Doubles,
    readonly maxes: Doubles,
    /** The first row after the groups, and the first of the rivals. */
    readonly groupsEnd: i32,
    readonly limitsEnd: i32,
  ) {
    this.size = caps.length;
    this.starts = intsOf(starts);
    this.rows = intsOf(rows);
    this.weights = costs;
  }

  get budget(): f64 {
    return this.maxes[BUDGET];
  }

  /** Whether it has limits other than groups. */
  get isGeneral(): bool {
    return this.limitsEnd > this.groupsEnd;
  }

  /** The row of the candidate's group, or the budget's if it has none. */
  groupOf(place: i32): i32 {
    const first = this.starts[place];
    return first < this.starts[place + 1] && this.rows[first] < this.groupsEnd ? this.rows[first] : BUDGET;
  }

  uses(place: i32, row: i32): bool {
    for (let at = this.starts[place]; at < this.starts[place + 1]; at++) if (this.rows[at] === row) return true;
    return row === BUDGET;
  }

  /** The most units of a candidate that the maximums allow, if it is alone. */
  mostOf(place: i32): f64 {
    let units = unitsWithin(this.budget, this.costs[place], this.budget);
    for (let at = this.starts[place]; at < this.starts[place + 1] && this.rows[at] < this.limitsEnd; at++)
      units = Math.min(units, unitsWithin(this.maxes[this.rows[at]], this.amounts[at], this.maxes[this.rows[at]]));
    return units;
  }

  /** What `units` more, on top of `held`, take of the row that is listed at `at`. */
  use(at: i32, held: f64, units: f64): f64 {
    if (this.rows[at] < this.limitsEnd) return units * this.amounts[at];
    return (held + units > 0 ? 1.0 : 0.0) - (held > 0 ? 1.0 : 0.0);
  }
}
