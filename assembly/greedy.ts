// Lazy greedy over a run's items, for the wrapper alone. These exports are no part of the stable ABI.
import { Column, LazyGreedy, rowAt } from '../src/engines/portable/lazy-greedy';
import { Item } from './item';
import { Run } from './run';
import { Allocation } from './store';

class RunGreedy extends LazyGreedy {
  queries: f64 = 0;
  /** The place and the gain of each step. */
  steps: f64[] = [];

  constructor(
    brief: Float64Array,
    private run: Run,
    private allocation: Allocation,
  ) {
    super(brief);
  }

  @inline
  private itemAt(place: i32): Item {
    return changetype<Item>(usize(this.brief[rowAt(place) + Column.Handle]));
  }

  protected gain(place: i32, held: f64, count: f64): f64 {
    this.queries++;
    return this.run.gain(this.allocation, this.itemAt(place), held, count);
  }

  protected add(place: i32, held: f64, count: f64, gain: f64): void {
    this.run.add(this.allocation, this.itemAt(place), held, count, gain);
    this.steps.push(place);
    this.steps.push(gain);
  }
}

/** For objectives that call nothing back, and so cannot fail. */
export function openGreedy(run: Run, allocation: Allocation, brief: Float64Array): usize {
  return __pin(changetype<usize>(new RunGreedy(brief, run, allocation)));
}

export function advanceGreedy(greedy: RunGreedy, moves: i32): bool {
  return greedy.advance(moves);
}

/** The queries, whether it was exact, and the steps. */
export function greedyOutcome(greedy: RunGreedy): Float64Array {
  const outcome = new Float64Array(2 + greedy.steps.length);
  outcome[0] = greedy.queries;
  outcome[1] = greedy.exact ? 1 : 0;
  for (let at = 0; at < greedy.steps.length; at++) outcome[2 + at] = greedy.steps[at];
  return outcome;
}

export function closeGreedy(greedy: usize): void {
  __unpin(greedy);
  __collect();
}
