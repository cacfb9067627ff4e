// Σ over targets of each one's own curve at its total. An item is its amounts, its targets' keys, where each target's
// curve starts, those curves, and last the number of its targets. Before each curve stands its length.
import { Item } from '../model/item.ts';
import { State } from '../model/kernel.ts';
import { riseOf } from './shared/curve.ts';
import { Response, responseOf } from './shared/response.ts';
import { TotalsKernel } from './shared/totals.ts';

export const RESPONSES = 12;

export class ResponsesKernel extends TotalsKernel {
  sizeOf(item: Item): i32 {
    return item.data[item.start + item.length - 1] as i32;
  }

  responseOf(item: Item, entry: i32): Response {
    const curve = item.start + (item.data[item.start + 2 * this.sizeOf(item) + entry] as i32);
    return responseOf(item.data, curve, item.data[curve - 1] as i32);
  }

  gain(state: State, _held: f64, count: f64): f64 {
    const totals = this.totalsIn(state);
    const data = this.item.data;
    const start = this.item.start;
    let gain: f64 = 0;
    for (let at = 0; at < this.entries; at++) {
      const curve = start + (data[start + 2 * this.entries + at] as i32);
      gain += riseOf(data, curve, data[curve - 1] as i32, totals[at], count * data[start + at]);
    }
    return gain;
  }
}
