import { intsOf } from '../vec/lists.ts';
import { Doubles, Ints } from '../vec/vector.ts';

/** The row that every unit uses, by its cost. */
export const BUDGET = 0;

/**
 * Every limit on the candidates of a problem, which are known by their places. Each has a floor and a cap, and uses
 * rows: resources whose total must lie between a minimum and a maximum. The rows come in this order:
 * the budget; the groups, which are parts of the budget and do not overlap; and sets of rivals, which count each
 * candidate once however many units it has.
 */
export class Constraints {
  readonly size: i32;
  /** Beside the budget, a candidate uses the rows listed from `starts[place]` up to `starts[place + 1]`. */
  readonly starts: Ints;
  readonly rows: Ints;
  /** What a unit must return for its cost. */
  minRate: f64 = 0;

  constructor(
    readonly caps: Doubles,
    readonly floors: Doubles,
    readonly costs: Doubles,
    starts: Doubles,
    rows: Doubles,
    readonly mins: Doubles,
    readonly maxes: Doubles,
    /** The first row after the groups. */
    readonly groupsEnd: i32,
  ) {
    this.size = caps.length;
    this.starts = intsOf(starts);
    this.rows = intsOf(rows);
  }

  get budget(): f64 {
    return this.maxes[BUDGET];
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

  /** What `units` more, on top of `held`, take of one of the candidate's rows. */
  use(place: i32, row: i32, held: f64, units: f64): f64 {
    if (row < this.groupsEnd) return units * this.costs[place];
    return (held + units > 0 ? 1.0 : 0.0) - (held > 0 ? 1.0 : 0.0);
  }
}
