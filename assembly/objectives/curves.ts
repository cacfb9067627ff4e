// A separable sum of response curves: tables, and the Hill function. A gain costs two powers at most.
import { Item } from '../item';
import { pow } from '../math';
import { Kernel } from './kernel';

// An item is [1, max, half, shape] or [TABLE, …values]. TABLE is 0, so it is also the value for no units.
const TABLE: f64 = 0;

/** Items do not interact, so `held` says all that a state could. */
export class CurvesKernel extends Kernel {
  private item: Item = changetype<Item>(0);

  createState(): usize {
    return 0;
  }

  dropState(_state: usize): void {}

  select(item: Item): void {
    this.item = item;
  }

  gain(_state: usize, held: f64, count: f64): f64 {
    const data = this.item.data;
    if (data.at(0) === TABLE) {
      const last = f64(this.item.length - 1);
      return data.at(i32(min(held + count, last))) - data.at(i32(min(held, last)));
    }
    const half = data.at(2);
    const shape = data.at(3);
    // The share reached is 1 / (1 + odds). Past the half-way point, the shares still to go differ more precisely.
    const before = held === 0 ? f64.POSITIVE_INFINITY : pow(half / held, shape);
    const after = pow(half / (held + count), shape);
    const rise = before < 1 ? before / (1 + before) - after / (1 + after) : 1 / (1 + after) - 1 / (1 + before);
    return data.at(1) * max(rise, 0);
  }

  add(_state: usize, _held: f64, _count: f64): void {}
}
