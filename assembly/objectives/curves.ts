// A separable sum of response curves. An item is one curve.
import { Item } from '../model/item.ts';
import { State } from '../model/kernel.ts';
import { pow } from '../vec/vector.ts';
import { bendOf, HILL, POINTS, pointBefore, riseOf, TABLE } from './shared/curve.ts';
import { SeparableKernel } from './shared/separable.ts';

export const CURVES = 2;

export class CurvesKernel extends SeparableKernel {
  constructor() {
    super(false);
  }

  gain(_state: State, held: f64, count: f64): f64 {
    const data = this.item.data;
    const start = this.item.start;
    if (data[start] !== TABLE) return riseOf(data, start, this.item.length, held, count);
    const last = (this.item.length - 1) as f64;
    return data[start + (Math.min(held + count, last) as i32)] - data[start + (Math.min(held, last) as i32)];
  }

  slopeOf(item: Item): f64 {
    const data = item.data;
    const start = item.start;
    let best: f64 = 0;
    if (data[start] === TABLE) {
      for (let count = 1; count < item.length; count++) best = Math.max(best, data[start + count] / count);
      return best;
    }
    if (data[start] === POINTS) {
      for (let at = start + 3; at < start + item.length; at += 2)
        if (data[at] > 1) best = Math.max(best, data[at + 1] / data[at]);
      return Math.max(best, riseOf(data, start, item.length, 0, 1));
    }
    const half = data[start + 2];
    const shape = data[start + 3];
    const count = shape > 1 ? Math.max(half * pow(shape - 1, 1 / shape), 1) : 1.0;
    return data[start + 1] / (1 + pow(half / count, shape)) / count;
  }

  override bend(): f64 {
    const data = this.item.data;
    const start = this.item.start;
    if (data[start] !== TABLE) return Math.ceil(bendOf(data, start, this.item.length));
    let at = start + this.item.length - 2;
    while (at > start && data[at + 1] - data[at] <= data[at] - data[at - 1]) at--;
    return at > start ? at - start : 0;
  }

  override cornerAfter(held: f64): f64 {
    const item = this.item;
    if (item.data[item.start] === TABLE) return held + 1;
    if (item.data[item.start] === HILL) return Math.max(this.bend() - 1, held + 1);
    const next = pointBefore(item.data, item.start, item.length, held) + 2;
    return next < item.start + item.length ? Math.max(Math.floor(item.data[next]), held + 1) : Infinity;
  }
}
