import type { Encoded, Kernel } from '../../objectives/objective.js';
import type { Listener } from '../engine.js';
import { lostInSum } from '../portable/money.js';

export interface Retained extends Encoded {
  cost: number;
  /** Picks that refer to it. */
  references: number;
}

interface Entry {
  item: Retained;
  held: number;
  count: number;
  gain: number;
}

/** A sparse count vector: only the items with units are listed, in the order picked. */
export class Allocation {
  readonly entries: Entry[] = [];
  used = 0;
  /** The cost of the entries is `spent + lost`. */
  spent = 0;
  lost = 0;
  value = 0;
  references = 1;
  /** The objective's summary of the entries. It can be dropped, and built again from them. */
  state: unknown;
  hasState = false;
}

/** Owns the retained items and the allocations, and gives their memory back when nothing refers to them. */
export class Store {
  retained = 0;
  /** What is in place before any allocation. */
  start = new Allocation();
  private selected: Encoded | undefined;

  constructor(
    readonly kernel: Kernel,
    private readonly listener: Listener<Retained>,
  ) {}

  /** The item starts with no references: list it, or release it after `references++`. */
  retain(index: number, data: Float64Array, cost: number): Retained {
    const item = { index, data, start: 0, length: data.length, retained: true, cost, references: 0 };
    this.listener.retained(index, item);
    this.retained++;
    return item;
  }

  releaseItem(item: Retained): void {
    if (--item.references > 0) return;
    this.retained--;
    this.kernel.forget?.(item);
    this.listener.released(item.index);
  }

  select(item: Encoded): void {
    if (item.retained && item === this.selected) return;
    this.selected = undefined;
    this.kernel.select(item);
    this.selected = item;
  }

  /** May select other items. */
  stateOf(allocation: Allocation): unknown {
    if (allocation.hasState) return allocation.state;
    allocation.state = this.kernel.createState();
    this.replay(this.start, allocation.state);
    this.replay(allocation, allocation.state);
    allocation.hasState = true;
    return allocation.state;
  }

  private replay({ entries }: Allocation, state: unknown): void {
    for (const { item, held, count } of entries) {
      this.select(item);
      this.kernel.add(state, held, count);
    }
  }

  dropState(allocation: Allocation): void {
    if (allocation.hasState) this.kernel.dropState?.(allocation.state);
    allocation.state = undefined;
    allocation.hasState = false;
    this.selected = undefined;
  }

  /** Lists units. The caller keeps the state in step. */
  append(allocation: Allocation, item: Retained, held: number, count: number, gain: number): void {
    item.references++;
    allocation.entries.push({ item, held, count, gain });
    allocation.used += count;
    allocation.lost += lostInSum(allocation.spent, count * item.cost);
    allocation.spent += count * item.cost;
    allocation.value += gain;
  }

  release(allocation: Allocation): void {
    if (--allocation.references > 0) return;
    this.dropState(allocation);
    for (const { item } of allocation.entries) this.releaseItem(item);
  }

  /** Releases an allocation that will get no more queries, though it may live on as the best. */
  retire(allocation: Allocation): void {
    this.dropState(allocation);
    this.release(allocation);
  }
}
