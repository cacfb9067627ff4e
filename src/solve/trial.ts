import type { Engine, Step } from '../engines/engine.js';
import type { Kept } from '../stream/kept.js';

/** An allocation being built from retained items. It changes nothing in the run unless it is installed. */
export class Trial {
  readonly allocation: unknown;
  /** Units of each item, in the order first picked. */
  readonly counts = new Map<Kept, number>();
  used = 0;
  value = 0;

  constructor(
    private readonly engine: Engine,
    readonly tally: { queries: number },
  ) {
    this.allocation = engine.createAllocation();
  }

  heldOf(kept: Kept): number {
    return this.counts.get(kept) ?? 0;
  }

  gain(kept: Kept, held: number, count: number): number {
    this.tally.queries++;
    return this.engine.gain(this.allocation, kept.handle, held, count);
  }

  add(kept: Kept, count: number, gain: number): void {
    const held = this.heldOf(kept);
    this.engine.add(this.allocation, kept.handle, held, count, gain);
    this.counts.set(kept, held + count);
    this.used += count;
    this.value += gain;
  }

  picks(): Step[] {
    return this.engine.picks(this.allocation);
  }

  release(): void {
    this.engine.release(this.allocation);
  }
}
