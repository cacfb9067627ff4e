import { Item } from '../item';
import { Doubles, Floats, List } from '../memory';
import { Row } from '../row';
import { Watches } from '../watches';

/**
 * The relative error of one f32 operation is 2⁻²⁴, or 5.96e-8. The 2% more lets n errors be added where they in fact
 * multiply, up to n = 380,000 (Higham, "Accuracy and Stability of Numerical Algorithms", lemma 3.1).
 */
export const FLOAT_ERROR: f64 = 6.1e-8;

/**
 * An objective's mathematics. `gain` and `add` speak of `count` more units of the selected item, of which the state
 * has `held` already. They round exactly as their twins in src/objectives/ do.
 */
export abstract class Kernel {
  /** The host's objective has failed. Until this is cleared, it is not called, and all gains are 0. */
  failed: bool = false;
  /** Whether `screen` is worth calling. */
  screens: bool = false;
  /** Whether `skip` is. */
  skips: bool = false;
  /** Whether `bound` is. */
  hasBounds: bool = false;

  abstract createState(): usize;
  abstract dropState(state: usize): void;
  /** Does the work that all states share. */
  abstract select(item: Item): void;
  abstract gain(state: usize, held: f64, count: f64): f64;
  abstract add(state: usize, held: f64, count: f64): void;

  /** The gain of the selected item's first unit on each of the states. */
  firstGains(states: List<usize>, out: Doubles): void {
    for (let place = 0; place < states.length; place++) out.set(place, this.gain(states.at(place), 0, 1));
  }

  /** The item is no longer retained. */
  forget(_item: Item): void {}

  /**
   * Answers every watch, and returns whether any passed. Its bounds err upward, rounding included, so it changes
   * no result. It may disturb the selection.
   */
  screen(_row: Row, watches: Watches): bool {
    return watches.passAll();
  }

  /** A screen for many rows at once: this many of them, from the first, pass no watch. It may stop short. `costs` may be 0. */
  skip(_rows: Floats, _count: i32, _costs: Doubles, _watches: Watches): i32 {
    return 0;
  }

  /**
   * For a mix: writes an upper bound on one unit's gain for each watch, whatever its threshold, or returns false.
   * It may disturb the selection.
   */
  bound(_row: Row, _watches: Watches, _out: Doubles): bool {
    return false;
  }

  dispose(): void {}
}
