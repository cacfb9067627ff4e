import { Constraints } from './constraints.ts';
import { Item } from './item.ts';
import { Solution } from './solution.ts';
import { Allocation, Store } from './store.ts';

/** Candidates under constraints, and the one solution that is being built from them, with its gains. */
export class Problem {
  readonly solution: Solution;
  /** The solution's steps, in order. */
  allocation: Allocation = new Allocation();
  /** The candidate of each step. */
  readonly steps: i32[] = [];
  queries: f64 = 0;

  /** It holds its items until it is closed, whatever the stream lets go in the meantime. */
  constructor(
    readonly store: Store,
    readonly items: Item[],
    readonly constraints: Constraints,
  ) {
    this.solution = new Solution(constraints);
    for (let place = 0; place < items.length; place++) items[place].references++;
  }

  restart(): void {
    this.store.release(this.allocation);
    this.allocation = new Allocation();
    this.steps.length = 0;
    this.solution.clear();
  }

  /** What more units of a candidate would add, on top of all that it has. */
  gain(place: i32, count: f64): f64 {
    this.queries++;
    return this.store.gain(this.allocation, this.items[place], this.solution.counts[place], count);
  }

  take(place: i32, count: f64, gain: f64): void {
    this.store.add(this.allocation, this.items[place], this.solution.counts[place], count, gain);
    this.steps.push(place);
    this.solution.change(place, count);
  }

  /** The candidates, and then what is in place. */
  withStart(): Item[] {
    const all = this.items.slice(0);
    const start = this.store.start.picks;
    for (let at = 0; at < start.length; at++) all.push(start[at].item);
    return all;
  }

  /** What is in place is worth this on its own. */
  startValue(): f64 {
    const store = this.store;
    const start = store.start.picks;
    if (start.length === 0) return 0;
    const state = store.kernel.createState();
    let value: f64 = 0;
    store.unselect();
    for (let at = 0; at < start.length; at++) {
      store.select(start[at].item);
      value += store.kernel.gain(state, 0, start[at].count);
      store.kernel.add(state, 0, start[at].count);
    }
    store.kernel.dropState(state);
    store.unselect();
    return value;
  }

  close(): void {
    this.store.release(this.allocation);
    for (let place = 0; place < this.items.length; place++) this.store.releaseItem(this.items[place]);
  }
}
