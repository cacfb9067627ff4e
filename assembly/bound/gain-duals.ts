import { Item } from '../model/item.ts';
import { Duals } from '../model/relaxation.ts';
import { Allocation, Store } from '../model/store.ts';
import { NO_DOUBLES } from '../vec/lists.ts';
import { Doubles } from '../vec/vector.ts';

/**
 * For an objective with no relaxation: an item is worth what its first unit gains on top of one allocation. Only
 * divided by γ do such worths bound the objective, so these duals rank items and meet no others.
 */
export class GainDuals extends Duals {
  constructor(
    private readonly store: Store,
    readonly base: Allocation,
  ) {
    super();
    this.isOwn = false;
  }

  worth(item: Item): f64 {
    return this.store.gain(this.base, item, 0, 1);
  }

  rest(): f64 {
    return Infinity;
  }

  meet(_factor: f64, _other: Duals, _otherFactor: f64): Duals | null {
    return null;
  }

  toNumbers(_items: Item[]): Doubles {
    return NO_DOUBLES;
  }
}
