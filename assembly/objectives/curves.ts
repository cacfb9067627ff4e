// A separable sum of response curves. An item is one curve. To the relaxation it is a key of its own, its index.
import { Item, NO_ITEM } from '../model/item.ts';
import { State } from '../model/kernel.ts';
import { Duals, Relaxation } from '../model/relaxation.ts';
import { NO_DOUBLES } from '../vec/lists.ts';
import { Meter } from '../vec/meter.ts';
import { Doubles, pow } from '../vec/vector.ts';
import { bendOf, HILL, POINTS, pointBefore, riseOf, TABLE } from './shared/curve.ts';
import { KeyedDuals } from './shared/keyed-duals.ts';
import { Response, responseOf } from './shared/response.ts';
import { SparseDuals, SparseKernel } from './shared/sparse-duals.ts';
import { SparseTangents } from './shared/sparse-tangents.ts';

export const CURVES = 2;

/** A merge changes indices. So these duals are stored at their highest, and only those ever turn an item away. */
class CurveDuals extends SparseDuals {
  protected override blank(): KeyedDuals {
    return new CurveDuals(this.kernel);
  }

  override toNumbers(_items: Item[]): Doubles {
    return NO_DOUBLES;
  }
}

class CurveTangents extends SparseTangents {
  ranks: bool = false;

  override duals(): Duals {
    const duals = new CurveDuals(this.kernel);
    return this.ranks ? duals : duals.set(this.keys, this.unconfined, this.kept);
  }
}

export class CurvesKernel extends SparseKernel {
  private item: Item = NO_ITEM;

  select(item: Item): void {
    this.item = item;
  }

  gain(_state: State, held: f64, count: f64): f64 {
    return riseOf(this.item.data, this.item.start, this.item.length, held, count);
  }

  sizeOf(_item: Item): i32 {
    return 1;
  }

  override amountOf(_item: Item, _entry: i32): f64 {
    return 1;
  }

  override keyOf(item: Item, _size: i32, _entry: i32): f64 {
    return item.index;
  }

  responseOf(item: Item, _entry: i32): Response {
    return responseOf(item.data, item.start, item.length);
  }

  override relax(items: Item[], _picks: f64, ranks: bool, meter: Meter): Relaxation | null {
    const responses: Response[] = [];
    const tangents = new CurveTangents(meter, this, items, this.keysOf(items, responses), responses, false);
    tangents.ranks = ranks;
    return tangents;
  }

  override dualsFrom(_numbers: Doubles, _items: Item[]): Duals | null {
    return new CurveDuals(this);
  }

  /** The most that any count gains for each unit. A long stream asks this of every item. */
  override aloneOf(item: Item, _entry: i32): f64 {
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
    return Math.ceil(bendOf(this.item.data, this.item.start, this.item.length));
  }

  override cornerAfter(held: f64): f64 {
    const item = this.item;
    if (item.data[item.start] === TABLE) return held + 1;
    if (item.data[item.start] === HILL) return Math.max(this.bend() - 1, held + 1);
    const next = pointBefore(item.data, item.start, item.length, held) + 2;
    return next < item.start + item.length ? Math.max(Math.floor(item.data[next]), held + 1) : Infinity;
  }
}
