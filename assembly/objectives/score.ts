// A modular (linear) function. An item is its one number.
import { Item } from '../model/item.ts';
import { State } from '../model/kernel.ts';
import { SeparableKernel } from './shared/separable.ts';

export const SCORE = 9;

export class ScoreKernel extends SeparableKernel {
  constructor() {
    super(true);
  }

  slopeOf(item: Item): f64 {
    return item.data[item.start];
  }

  gain(_state: State, _held: f64, count: f64): f64 {
    return count * this.slopeOf(this.item);
  }
}
