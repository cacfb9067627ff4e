// A separable sum of response curves: tables, and the Hill function of dose–response and media-mix models.
import { Item } from '../model/item.ts';
import { State } from '../model/kernel.ts';
import { pow } from '../vec/vector.ts';
import { SeparableKernel } from './shared/separable.ts';

export const CURVES = 2;

// An item is [HILL, max, half, shape] or [TABLE, …values]. TABLE is 0, so it is also the value for no units.
export const TABLE: f64 = 0;
export const HILL: f64 = 1;

export class CurvesKernel extends SeparableKernel {
  constructor() {
    super(false);
  }

  gain(_state: State, held: f64, count: f64): f64 {
    const data = this.item.data;
    const start = this.item.start;
    if (data[start] === TABLE) {
      const last = (this.item.length - 1) as f64;
      return data[start + (Math.min(held + count, last) as i32)] - data[start + (Math.min(held, last) as i32)];
    }
    const half = data[start + 2];
    const shape = data[start + 3];
    // The share reached is 1 / (1 + odds). Past the half-way point, the shares still to go differ more precisely.
    const before = held === 0 ? Infinity : pow(half / held, shape);
    const after = pow(half / (held + count), shape);
    const rise = before < 1 ? before / (1 + before) - after / (1 + after) : 1 / (1 + after) - 1 / (1 + before);
    return data[start + 1] * Math.max(rise, 0);
  }

  slopeOf(item: Item): f64 {
    const data = item.data;
    const start = item.start;
    if (data[start] === TABLE) {
      let best: f64 = 0;
      for (let count = 1; count < item.length; count++) best = Math.max(best, data[start + count] / count);
      return best;
    }
    const half = data[start + 2];
    const shape = data[start + 3];
    const count = shape > 1 ? Math.max(half * pow(shape - 1, 1 / shape), 1) : 1.0;
    return data[start + 1] / (1 + pow(half / count, shape)) / count;
  }

  override bend(): f64 {
    const data = this.item.data;
    const start = this.item.start;
    if (data[start] === HILL) {
      const shape = data[start + 3];
      return shape > 1 ? Math.ceil(data[start + 2] * pow((shape - 1) / (shape + 1), 1 / shape)) : 0;
    }
    let at = start + this.item.length - 2;
    while (at > start && data[at + 1] - data[at] <= data[at] - data[at - 1]) at--;
    return at > start ? at - start : 0;
  }

  override risesToBend(): bool {
    return this.item.data[this.item.start] === HILL;
  }
}
