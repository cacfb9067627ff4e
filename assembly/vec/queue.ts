import { Doubles, doubles, Ints, ints } from './vector.ts';

/** A binary heap of places, with the highest rate on top. On a tie the earlier place wins. */
export class Queue {
  readonly rates: Doubles;
  private readonly heap: Ints;
  /** The rates in the heap's own order, where a parent's two children lie side by side. */
  private readonly keys: Doubles;

  constructor(size: i32) {
    const heap = ints(size);
    for (let place = 0; place < size; place++) heap[place] = place;
    this.rates = doubles(size);
    this.keys = doubles(size);
    this.heap = heap;
  }

  get top(): i32 {
    return this.heap[0];
  }

  /** Call it when any rates have changed. */
  rebuild(): void {
    for (let node = 0; node < this.heap.length; node++) this.keys[node] = this.rates[this.heap[node]];
    for (let node = (this.heap.length >> 1) - 1; node >= 0; node--) this.sink(node);
  }

  /** Sends the top to the bottom, with a rate of minus infinity. */
  dropTop(): void {
    this.rates[this.heap[0]] = -Infinity;
    this.sink(0);
  }

  /** Call it with 0 when the top's rate has changed. */
  sink(from: i32): void {
    const heap = this.heap;
    const keys = this.keys;
    const size = heap.length;
    const place = heap[from];
    const rate = this.rates[place];
    let node = from;
    for (let child = 2 * node + 1; child < size; child = 2 * node + 1) {
      if (child + 1 < size) {
        const left = keys[child];
        const right = keys[child + 1];
        // Arithmetic, because a branch here would be a coin toss.
        child += left === right ? +(heap[child + 1] < heap[child]) : +(right > left);
      }
      const rival = heap[child];
      const key = keys[child];
      if (key < rate || (key === rate && rival > place)) break;
      heap[node] = rival;
      keys[node] = key;
      node = child;
    }
    heap[node] = place;
    keys[node] = rate;
  }
}
