// A modular (linear) function. An item is its one number, which is also its worth.
import { Item, NO_ITEM } from '../model/item.ts';
import { Kernel, State } from '../model/kernel.ts';
import { Duals, Moves, Relaxation } from '../model/relaxation.ts';
import { NO_DOUBLES } from '../vec/lists.ts';
import { Meter } from '../vec/meter.ts';
import { addScaled, Doubles, doubles } from '../vec/vector.ts';

export const SCORE = 9;

export class ScoreKernel extends Kernel {
  private item: Item = NO_ITEM;

  select(item: Item): void {
    this.item = item;
  }

  gain(_state: State, _held: f64, count: f64): f64 {
    return count * this.item.data[this.item.start];
  }

  override workOfDuals(items: f64): f64 {
    return items;
  }

  override relax(items: Item[], _picks: f64, _ranks: bool, meter: Meter): Relaxation | null {
    const scores = doubles(items.length);
    for (let place = 0; place < items.length; place++) scores[place] = items[place].data[items[place].start];
    return new Lines(meter, scores);
  }

  override dualsFrom(_numbers: Doubles, _items: Item[]): Duals | null {
    return new Scores();
  }
}

/** There is nothing to choose, so these are the only duals. */
class Scores extends Duals {
  worth(item: Item): f64 {
    return item.data[item.start];
  }

  rest(): f64 {
    return 0;
  }

  meet(_factor: f64, _other: Duals, _otherFactor: f64): Duals | null {
    return this;
  }

  toNumbers(_items: Item[]): Doubles {
    return NO_DOUBLES;
  }
}

class Lines extends Relaxation {
  constructor(
    meter: Meter,
    private readonly slopes: Doubles,
  ) {
    super(meter);
  }

  moves(): Moves | null {
    return new LinearMoves(this.slopes);
  }

  aim(_counts: Doubles, _point: Doubles): void {}

  evaluate(worths: Doubles, weight: f64): f64 {
    addScaled(worths, 0, this.slopes, 0, weight, worths.length);
    return 0;
  }

  measure(_counts: Doubles): f64 {
    return 0;
  }

  step(_share: f64, _stride: f64): void {}

  duals(): Duals {
    return new Scores();
  }
}

class LinearMoves extends Moves {
  constructor(private readonly slopes: Doubles) {
    super();
  }

  clear(): void {
    this.value = 0;
  }

  gain(place: i32): f64 {
    return this.slopes[place];
  }

  loss(place: i32): f64 {
    return this.slopes[place];
  }

  change(place: i32, units: f64): void {
    this.value += units * this.slopes[place];
  }
}
