// A screen answers many threshold tests about an arriving item at once, from upper bounds in 32-bit floats. The bounds
// err upward, rounding included, so a screen changes no result. Only the WASM engine has screens.
import { Doubles } from '../vec/vector.ts';
import { Row } from './item.ts';
import { NO_STATE, State } from './kernel.ts';
import { Duals } from './relaxation.ts';

/** Might one unit gain `threshold`, stretched, on top of `state`? With `duals`: might it be worth that much? */
export class Test {
  threshold: f64 = 0;
  state: State = NO_STATE;
  duals: Duals | null = null;
  /** Whether no gain on its state exceeds that on the state of the test before it. */
  isNested: bool = false;
  /** The screen's own note about the threshold. NaN until it writes one. */
  memo: f64 = 0;
  /** The answer. False is a proof; true only asks for an exact look. */
  passed: bool = true;

  constructor(readonly list: Tests) {}

  /** Answers from an upper bound. A bound that is NaN passes. */
  settle(bound: f64): bool {
    this.passed = !(bound < this.threshold * this.list.stretch);
    return this.passed;
  }
}

export class Tests {
  length: i32 = 0;
  /** Changes with the list. */
  version: f64 = 0;
  lowestThreshold: f64 = 0;
  /** The thresholds are for an item of one cost. The arriving item must gain this many times as much. */
  stretch: f64 = 1;
  /** That one cost, for `Screen.skip`. */
  lowCost: f64 = 1;
  private readonly all: Test[] = [];

  at(place: i32): Test {
    return this.all[place];
  }

  clear(): void {
    this.length = 0;
    this.version++;
    this.lowestThreshold = Infinity;
  }

  add(state: State, duals: Duals | null, threshold: f64): Test {
    if (this.length === this.all.length) this.all.push(new Test(this));
    const test = this.all[this.length++];
    test.state = state;
    test.duals = duals;
    test.threshold = threshold;
    test.isNested = false;
    test.memo = NaN;
    test.passed = true;
    this.lowestThreshold = Math.min(this.lowestThreshold, threshold);
    return test;
  }

  passAll(): bool {
    for (let place = 0; place < this.length; place++) this.all[place].passed = true;
    return true;
  }
}

export abstract class Screen {
  /** Whether it answers tests with duals. */
  testsDuals: bool = true;
  /** Whether `skip` is worth calling. */
  skips: bool = false;
  /** Whether `bound` is. */
  hasBounds: bool = false;
  /** What every item gains alone, to the bit, where all gain the same. No bound could tell that from a record. */
  gainAlone: f64 = Infinity;

  /** Answers every test, and returns whether any passed. It may disturb the kernel's selection. */
  abstract answer(row: Row, tests: Tests): bool;

  /** Of `count` narrow rows from `first` on, this many pass no test. It may stop short. `costs` are by row. */
  skip(_rows: Doubles, _first: i32, _count: i32, _costs: Doubles | null, _tests: Tests): i32 {
    return 0;
  }

  /** For a mix: writes an upper bound for each test, whatever its threshold, or returns false. */
  bound(_row: Row, _tests: Tests, _out: Doubles): bool {
    return false;
  }
}
