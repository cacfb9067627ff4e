import { cast, copy, Doubles, doubles } from '../vec/vector.ts';
import { Host } from './host.ts';
import { Item, NO_ITEM } from './item.ts';
import { Kernel, NO_STATE, State } from './kernel.ts';
import { lostInSum } from './money.ts';

/** Units of an item, on top of `held` units of it, and what they gained. */
export class Pick {
  constructor(
    readonly item: Item,
    readonly held: f64,
    readonly count: f64,
    readonly gain: f64,
  ) {}
}

/** A sparse count vector: only the items with units are listed, in the order picked. */
export class Allocation {
  readonly picks: Pick[] = [];
  used: f64 = 0;
  /** The cost of the picks is `spent + lost`. */
  spent: f64 = 0;
  lost: f64 = 0;
  value: f64 = 0;
  references: i32 = 1;
  /** It can be dropped, and built again from the picks. */
  state: State = NO_STATE;
  hasState: bool = false;
}

/** Owns the retained items and the allocations, and tells the host and the kernel when nothing refers to them. */
export class Store {
  retained: i32 = 0;
  /** What is in place before any allocation. */
  readonly start: Allocation = new Allocation();
  private keptStart: State | null = null;
  private selected: Item = NO_ITEM;

  constructor(
    readonly kernel: Kernel,
    readonly host: Host,
  ) {}

  /** A copy with one reference, which is the caller's. */
  retain(index: f64, cost: f64, data: Doubles, start: i32, length: i32): Item {
    const item = new Item();
    item.index = index;
    item.cost = cost;
    item.data = doubles(length);
    copy(item.data, 0, data, start, length);
    item.length = length;
    item.references = 1;
    item.isRetained = true;
    this.retained++;
    this.kernel.adopt(item);
    return item;
  }

  releaseItem(item: Item): void {
    if (--item.references > 0) return;
    this.retained--;
    this.unselect();
    this.kernel.forget(item);
    this.host.released(item.index);
  }

  select(item: Item): void {
    if (item.isRetained && item === this.selected) return;
    this.kernel.select(item);
    this.selected = item;
  }

  unselect(): void {
    this.selected = NO_ITEM;
  }

  /** May select other items. */
  stateOf(allocation: Allocation): State {
    if (allocation.hasState) return allocation.state;
    const state = this.startState();
    allocation.state = state;
    allocation.hasState = true;
    this.replay(allocation, state);
    if (this.host.failed) this.dropState(allocation);
    return state;
  }

  private startState(): State {
    const kept = this.keptStart;
    this.unselect();
    if (kept) return cast<State>(this.kernel.fork(kept));
    const state = this.kernel.createState();
    this.replay(this.start, state);
    if (this.start.picks.length > 0) this.keptStart = this.kernel.fork(state);
    return state;
  }

  private replay(allocation: Allocation, state: State): void {
    for (let place = 0; place < allocation.picks.length; place++) {
      const pick = allocation.picks[place];
      if (pick.count === 0) continue;
      this.select(pick.item);
      this.kernel.add(state, pick.held, pick.count);
    }
  }

  dropState(allocation: Allocation): void {
    if (allocation.hasState) this.kernel.dropState(allocation.state);
    allocation.hasState = false;
    this.unselect();
  }

  gain(allocation: Allocation, item: Item, held: f64, count: f64): f64 {
    const state = this.stateOf(allocation);
    if (!allocation.hasState) return 0;
    this.select(item);
    return this.kernel.gain(state, held, count);
  }

  /** Lists units, and puts them into the state if there is one. */
  add(allocation: Allocation, item: Item, held: f64, count: f64, gain: f64): void {
    if (count > 0 && allocation.hasState) {
      this.select(item);
      this.kernel.add(allocation.state, held, count);
      if (this.host.failed) this.dropState(allocation);
    }
    this.append(allocation, item, held, count, gain);
  }

  /** Lists units. The caller keeps the state in step. */
  append(allocation: Allocation, item: Item, held: f64, count: f64, gain: f64): void {
    allocation.picks.push(new Pick(item, held, count, gain));
    item.references++;
    allocation.used += count;
    allocation.lost += lostInSum(allocation.spent, count * item.cost);
    allocation.spent += count * item.cost;
    allocation.value += gain;
  }

  release(allocation: Allocation): void {
    if (--allocation.references > 0) return;
    this.dropState(allocation);
    while (allocation.picks.length > 0) this.releaseItem((allocation.picks.pop() as Pick).item);
  }

  /** Releases an allocation that will get no more queries, though it may live on as the best. */
  retire(allocation: Allocation): void {
    this.dropState(allocation);
    this.release(allocation);
  }
}
