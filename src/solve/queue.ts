/** A binary heap of places, with the highest rate on top. On a tie the earlier place wins. */
export class Queue {
  readonly rates: Float64Array;
  private readonly heap: Int32Array;

  constructor(size: number) {
    this.rates = new Float64Array(size);
    this.heap = new Int32Array(size);
    for (let place = 0; place < size; place++) this.heap[place] = place;
  }

  get top(): number {
    return this.heap[0];
  }

  /** Call it when any rates have changed. */
  rebuild(): void {
    for (let node = (this.heap.length >> 1) - 1; node >= 0; node--) this.sink(node);
  }

  /** Call it when the top's rate has changed. */
  sink(from = 0): void {
    const { heap, rates } = this;
    const place = heap[from];
    const rate = rates[place];
    let node = from;
    for (let child = 2 * node + 1; child < heap.length; child = 2 * node + 1) {
      if (child + 1 < heap.length) {
        const left = rates[heap[child]];
        const right = rates[heap[child + 1]];
        // Arithmetic, because a branch here would be a coin toss.
        child += left === right ? +(heap[child + 1] < heap[child]) : +(right > left);
      }
      const rival = heap[child];
      if (rates[rival] < rate || (rates[rival] === rate && rival > place)) break;
      heap[node] = rival;
      node = child;
    }
    heap[node] = place;
  }
}
