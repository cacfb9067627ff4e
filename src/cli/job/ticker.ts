import type { Extent } from '../flags/flag-values.js';

/** The longest that a timer waits. */
const MOST_MS = 2 ** 31 - 1;

/** Calls `tick` after every so many items or so much time, and never while items are pushed. */
export class Ticker {
  private readonly items: number;
  private readonly ms: number;
  private due: number;
  /** The count of items at the latest tick that a count was the cause of. */
  countedAt: number | undefined;

  constructor(
    every: Extent,
    private readonly tick: () => Promise<void>,
    firstMs = Number.POSITIVE_INFINITY,
  ) {
    this.items = 'items' in every ? every.items : Number.POSITIVE_INFINITY;
    this.ms = 'ms' in every ? every.ms : Number.POSITIVE_INFINITY;
    this.due = performance.now() + Math.min(this.ms, firstMs);
  }

  /** How many items may follow these before a tick. */
  roomAfter(items: number): number {
    return this.items - (items % this.items);
  }

  async after(items: number): Promise<void> {
    if (items > (this.countedAt ?? 0) && items % this.items === 0) this.countedAt = items;
    else if (performance.now() < this.due) return;
    await this.tick();
    // Counted from here, so that slow results leave time for reading.
    this.due = performance.now() + this.ms;
  }

  /** The same batches, with ticks while the next one is awaited. */
  async *during<T>(batches: AsyncIterable<T>): AsyncIterable<T> {
    const iterator = batches[Symbol.asyncIterator]();
    try {
      for (;;) {
        const coming = iterator.next();
        while (await this.isDueBefore(coming)) await this.after(0);
        const next = await coming;
        if (next.done) return;
        yield next.value;
      }
    } finally {
      // Not awaited, as it comes only after a read that may never end.
      iterator.return?.().catch(() => undefined);
    }
  }

  private isDueBefore(coming: Promise<unknown>): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.max(0, Math.min(MOST_MS, this.due - performance.now())), true);
      const stop = (): void => {
        clearTimeout(timer);
        resolve(false);
      };
      coming.then(stop, stop);
    });
  }
}
