// Where items do not interact, each lies under the steepest line from the origin that touches its own curve.
import { Item, NO_ITEM } from '../../model/item.ts';
import { Kernel } from '../../model/kernel.ts';
import { Duals, Moves, Relaxation } from '../../model/relaxation.ts';
import { NO_DOUBLES } from '../../vec/lists.ts';
import { Meter } from '../../vec/meter.ts';
import { addScaled, Doubles, doubles } from '../../vec/vector.ts';

export abstract class SeparableKernel extends Kernel {
  protected item: Item = NO_ITEM;

  /** `isLinear` says that every item is its own line. */
  constructor(readonly isLinear: bool) {
    super();
  }

  /** The most that any count of the item gains for each unit. */
  abstract slopeOf(item: Item): f64;

  select(item: Item): void {
    this.item = item;
  }

  override workOfDuals(items: f64): f64 {
    return items;
  }

  override relax(items: Item[], _picks: f64, _ranks: bool, meter: Meter): Relaxation | null {
    return new Lines(meter, this, items);
  }

  override dualsFrom(_numbers: Doubles, _items: Item[]): Duals | null {
    return new Slopes(this);
  }
}

/** There is nothing to choose, so these are the only duals. */
class Slopes extends Duals {
  constructor(private readonly kernel: SeparableKernel) {
    super();
  }

  worth(item: Item): f64 {
    return this.kernel.slopeOf(item);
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
  private readonly slopes: Doubles;

  constructor(
    meter: Meter,
    private readonly kernel: SeparableKernel,
    items: Item[],
  ) {
    super(meter);
    const slopes = doubles(items.length);
    for (let place = 0; place < items.length; place++) slopes[place] = kernel.slopeOf(items[place]);
    this.slopes = slopes;
    this.isLoose = !kernel.isLinear;
  }

  moves(): Moves | null {
    return this.isLoose ? null : new LinearMoves(this.slopes);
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
    return new Slopes(this.kernel);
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
