// A row whose minimum is close to its maximum poses a subset sum, which rounding misses and branching is slow to find.
// A random walk of exchanges does: it seldom accepts a greater miss, and never a new one.
import type { Solution } from '../../assembly/model/solution.ts';
import type { Meter } from '../../assembly/vec/meter.ts';

/** A miss counts 1, and its size in units of the row's largest use. One that is this much greater stands half of the time. */
const LENIENCY = 0.06;
/** In plain steps. */
const TRIAL_STEPS = 400;

/** `order` has the candidates, the most promising first. The walk returns whether the solution then meets every limit. */
export function mender(solution: Solution, order: readonly number[], meter: Meter): (trials: number) => boolean {
  const { starts, rows, amounts, caps, floors, costs, maxes } = solution.constraints;
  const members = Array.from(maxes, (): number[] => []);
  const scales = new Float64Array(maxes.length);
  const rowsOf = Array.from(costs, (_, place) => [0, ...rows.subarray(starts[place], starts[place + 1])]);
  for (const place of order) {
    for (const [at, row] of rowsOf[place].entries()) {
      members[row].push(place);
      scales[row] = Math.max(scales[row], at === 0 ? costs[place] : amounts[starts[place] + at - 1]);
    }
  }
  function missOf(row: number): number {
    const miss = solution.isOver(row) ? -solution.leftOf(row) : solution.owedTo(row);
    return miss > 0 ? 1 + miss / scales[row] : 0;
  }
  /** Returns by how much the misses have grown. */
  function move(place: number | undefined, units: number): number {
    if (place === undefined) return 0;
    const misses = (): number => rowsOf[place].reduce((sum, row) => sum + missOf(row), 0);
    const before = misses();
    solution.change(place, units);
    return misses() - before;
  }
  function drawn(row: number, mayMove: (place: number) => boolean): number | undefined {
    for (let tries = 0; tries < 8 && meter.random() < 0.8; tries++) {
      const place = members[row][Math.floor(meter.random() ** 2 * members[row].length)];
      if (place !== undefined && mayMove(place)) return place;
    }
    return undefined;
  }
  return (trials) => {
    const { counts } = solution;
    for (let trial = 0, row = 0; trial < trials; trial++) {
      // It stays with a row for some trials, and then goes on to the next that is missed.
      if (trial % 16 === 0) row++;
      for (let looks = 0; missOf(row % maxes.length) === 0; row++) if (++looks > maxes.length) return true;
      const added = drawn(row % maxes.length, (place) => counts[place] < caps[place]);
      const removed = drawn(row % maxes.length, (place) => counts[place] > floors[place]);
      meter.work += TRIAL_STEPS + maxes.length / 4;
      if (move(added, 1) + move(removed, -1) <= LENIENCY * (1 / (meter.random() + 0.1) - 0.9)) continue;
      move(removed, 1);
      move(added, -1);
    }
    return false;
  };
}
