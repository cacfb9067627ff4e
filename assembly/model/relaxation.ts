// A relaxation puts a linear function above the objective. Whatever its duals are,
//   f(s) ≤ rest + Σ s(e) · worth(e).
// So duals bound the optimum, and an item's worth says how much it promises.
import { copyOf, NO_DOUBLES } from '../vec/lists.ts';
import { Meter } from '../vec/meter.ts';
import { Doubles, Ints } from '../vec/vector.ts';
import { Item, Memo } from './item.ts';

/** Of its last direction, a subgradient step keeps this much. That damps the zigzag (Camerini, Fratta and Maffioli). */
export const MOMENTUM: f64 = 0.7;

/** One set of duals, for any item. It never changes. */
export abstract class Duals {
  /** Whether `meet` takes factors under 1. */
  scalesDown: bool = false;
  /** Whether they are the objective's own kind, which alone its screen can read. */
  isOwn: bool = true;
  /** A screen's. */
  memo: Memo | null = null;

  /** Of one unit. It may disturb the kernel's selection. */
  abstract worth(item: Item): f64;

  /** No less than the worth, and far quicker. */
  roughWorth(_item: Item): f64 {
    return Infinity;
  }

  abstract rest(): f64;

  /**
   * Duals under which no item is worth more than `factor` times its worth here, nor more than `otherFactor` times its
   * worth under `other`. Null if rounding leaves that in doubt.
   */
  abstract meet(factor: f64, other: Duals, otherFactor: f64): Duals | null;

  /** The same, without the entries that none of these items needs. The rest then answers for what those left out. */
  restrictedTo(_items: Item[]): Duals {
    return this;
  }

  /** Entries that belong to keys come in the order in which the items first have them. */
  abstract toNumbers(items: Item[]): Doubles;
}

/** The objective on a list of items, which are known by their places. Unlike a kernel, it can take units away. */
export abstract class Moves {
  /** Of the units that `change` has put in. */
  value: f64 = 0;

  abstract clear(): void;
  /** Of one unit more. */
  abstract gain(place: i32): f64;
  /** Of one unit less. */
  abstract loss(place: i32): f64;
  abstract change(place: i32, units: f64): void;

  /** Learns the items' order of promise, before the first `propose`. */
  favour(_ranking: Ints): void {}

  /** Lists items that would mend one weak spot of the allocation, and returns how many. */
  propose(_out: Ints): i32 {
    return 0;
  }

  /** By chance, an item that could stand in for this one, or -1. It may be one that is in place. */
  neighbourOf(_place: i32): i32 {
    return -1;
  }

  /** Whether `stress` suits the allocation at hand. */
  canStress(): bool {
    return false;
  }

  /** Makes the weak spots count for more in `gain` and `loss`, until the next `clear`. */
  stress(): void {}
}

/** The search for good duals on a list of items, which are known by their places. */
export abstract class Relaxation {
  /** No allocation of these items is worth more. */
  ceiling: f64 = Infinity;
  /** Whether every allocation's value is a whole number. */
  isIntegral: bool = false;
  /** Whether it is so far above the objective that gains may bound it better. */
  isLoose: bool = false;
  /** Whether the objective has corners or S-curves, so that one unit's gain says little of a block's. */
  isRugged: bool = false;
  /** Whether its steps are to be plain averages, whatever `measure` says. */
  averages: bool = false;
  /** After `measure`: the squared length of the subgradient, for duals that move by one. */
  steepness: f64 = 0;
  /** The duals at hand, and those that `keep` has put aside. */
  protected current: Doubles = NO_DOUBLES;
  protected kept: Doubles = NO_DOUBLES;

  constructor(protected readonly meter: Meter) {}

  /** Does some of the work that must come before all else, and returns whether there is more. */
  prepare(): bool {
    return false;
  }

  /** Null if it cannot guide a local search. */
  abstract moves(): Moves | null;

  /** Before `aim`: `evaluate` need only hold for counts between these. `duals` still hold for any. */
  confine(_least: Doubles, _most: Doubles): void {}

  /** Sets the duals by an allocation, and by a point near it that has some of each item. */
  abstract aim(counts: Doubles, point: Doubles): void;
  /** Adds `weight` times each item's worth to `worths`, and returns the rest. */
  abstract evaluate(worths: Doubles, weight: f64): f64;
  /** Looks at the way to the counts of most worth, and returns how fast the slope falls along it. */
  abstract measure(counts: Doubles): f64;
  /** Goes this share of that way where the function is smooth, and `stride` down the subgradient where it is not. */
  abstract step(share: f64, stride: f64): void;

  keep(): void {
    this.kept = copyOf(this.current);
  }

  /** Those that were kept last. */
  abstract duals(): Duals;
}

/** What a list of items could cover between them. */
export abstract class Targets {
  weight: f64 = 0;

  abstract include(item: Item): void;
  /** Of the item's targets that none of them has. */
  abstract weightOutside(item: Item): f64;
}
