import { Meter } from '../vec/meter.ts';
import { Doubles } from '../vec/vector.ts';
import { Item, Memo } from './item.ts';
import { Duals, Relaxation, Targets } from './relaxation.ts';

/** An objective's summary of one allocation, from which gains follow. */
export class State {
  /** A screen's. The kernel clears it when the state changes. */
  memo: Memo | null = null;
}

/** For objectives whose items do not interact, and until there is a state. */
export const NO_STATE: State = new State();

/**
 * An objective's mathematics. `gain` and `add` speak of `count` more units of the selected item, of which the state
 * has `held` already. Only `select` and `gain` must be given.
 */
export abstract class Kernel {
  /** Whether a memo may change a gain's last digits. Those decide ties, and `greedy` and the paper's three keep their results. */
  mayRound: bool = true;

  /** No allocation is worth more, whatever the items. */
  ceiling(): f64 {
    return Infinity;
  }

  createState(): State {
    return NO_STATE;
  }

  dropState(_state: State): void {}

  /** A copy that can be added to, where that is quicker than building the state again. */
  fork(_state: State): State | null {
    return null;
  }

  /** Does the work that all states share. */
  abstract select(item: Item): void;

  abstract gain(state: State, held: f64, count: f64): f64;

  add(_state: State, _held: f64, _count: f64): void {}

  /** The gain of the selected item's first unit on each of the first `count` states. */
  firstGains(states: State[], count: i32, out: Doubles): void {
    for (let place = 0; place < count; place++) out[place] = this.gain(states[place], 0, 1);
  }

  /** The item has just been retained, most often right after it was selected as it arrived. */
  adopt(_item: Item): void {}

  /** The item is no longer retained. */
  forget(_item: Item): void {}

  /** Where items do not interact: the count from which the selected item's units gain less and less. */
  bend(): f64 {
    return 0;
  }

  /** Where items do not interact: a count above `held`, up to which no unit gains less than the one before. */
  cornerAfter(_held: f64): f64 {
    return Infinity;
  }

  /** About how many plain steps each of an item's numbers adds to a gain of so many units. */
  stepsPerNumber(_count: f64): f64 {
    return 8;
  }

  /** The plain steps that rough duals take on so many items. Infinity for an objective with no relaxation. */
  workOfDuals(_items: f64): f64 {
    return Infinity;
  }

  /**
   * The relaxation on these items, of which an allocation holds about `picks`. With `ranks`, its duals are to judge
   * items that are yet to come, and need not give the least bound.
   */
  relax(_items: Item[], _picks: f64, _ranks: bool, _meter: Meter): Relaxation | null {
    return null;
  }

  /** Reads what `Duals.toNumbers` wrote for the same items. */
  dualsFrom(_numbers: Doubles, _items: Item[]): Duals | null {
    return null;
  }

  /** For an objective that can be used up: what these items could cover between them. */
  targetsOf(_items: Item[]): Targets | null {
    return null;
  }

  /** Does work ahead that targets or duals of a list which begins with these items need. False if there is none. */
  gather(_items: Item[]): bool {
    return false;
  }
}
