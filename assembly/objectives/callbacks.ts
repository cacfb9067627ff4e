import { add, createState, dropState, gain } from '../host';
import { Item } from '../item';
import { Kernel } from './kernel';

const NO_STATE = -1;

/** The host's own objective. Items stay with the host, which knows them by their index. */
export class CallbackKernel extends Kernel {
  private index: f64 = 0;

  createState(): usize {
    const state = this.failed ? NO_STATE : createState();
    if (state < 0) this.failed = true;
    return usize(state);
  }

  dropState(state: usize): void {
    if (i32(state) >= 0) dropState(i32(state));
  }

  select(item: Item): void {
    this.index = item.index;
  }

  gain(state: usize, held: f64, count: f64): f64 {
    if (this.failed) return 0;
    const gained = gain(i32(state), this.index, held, count);
    if (gained >= 0 && gained <= f64.MAX_VALUE) return gained;
    this.failed = true;
    return 0;
  }

  add(state: usize, held: f64, count: f64): void {
    if (!this.failed && !add(i32(state), this.index, held, count)) this.failed = true;
  }
}
