// Sums the gains of all states at once, with one look-up for each edge. A repeated target counts in full each time,
// which only raises the bound.
import { Row } from '../../model/item.ts';
import { Screen, Tests } from '../../model/screen.ts';
import { KeyedTable } from '../../vec/keyed-table.ts';
import { NO_DOUBLES, withRoom } from '../../vec/lists.ts';
import { addScaled, cast, Doubles, fill } from '../../vec/vector.ts';
import { EDGE } from './edges.ts';
import { Missed } from './reach.ts';

/**
 * Covers the rounding of a sum in another order, underflow included. Each of two sums errs by 1.1e-16 for each edge,
 * and a block of memory holds fewer than 5e7 edges.
 */
function padded(sum: f64): f64 {
  return sum * (1 + 1e-7) + 1e-300;
}

export class ReachScreen extends Screen {
  /** The gain for each column. */
  private sums: Doubles = NO_DOUBLES;

  constructor(private missed: KeyedTable) {
    super();
    this.testsDuals = false;
  }

  answer(row: Row, tests: Tests): bool {
    const data = row.source;
    const end = row.start + row.length;
    let alone: f64 = 0;
    for (let at = row.start; at < end; at += EDGE) alone += data[at + 1] * data[at + 2];
    if (padded(alone) < tests.lowestThreshold * tests.stretch) return false;

    const missed = this.missed;
    const sums = withRoom(this.sums, missed.columns);
    this.sums = sums;
    fill(sums, 0, missed.columns);
    let untouched: f64 = 0;
    for (let at = row.start; at < end; at += EDGE) {
      const worth = data[at + 1] * data[at + 2];
      const found = missed.rowOf(data[at]);
      if (found === 0) untouched += worth;
      else addScaled(sums, 0, missed.cells, found * missed.columns, worth, missed.columns);
    }
    let any = false;
    for (let place = 0; place < tests.length; place++) {
      const test = tests.at(place);
      if (test.settle(padded(untouched + sums[cast<Missed>(test.state).column]))) any = true;
    }
    return any;
  }
}
