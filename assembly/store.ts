import { lostInSum } from '../src/engines/portable/money';
import { released, retained } from './host';
import { Item } from './item';
import { Doubles, discard, doubles, List } from './memory';
import { Kernel } from './objectives/kernel';

@unmanaged
export class Entry {
  constructor(
    public held: f64,
    public count: f64,
    public gain: f64,
    public item: Item,
  ) {}
}

/** A sparse count vector: only the items with units are listed, in the order picked. */
@unmanaged
export class Allocation {
  used: f64 = 0;
  /** The cost of the entries is `spent + lost`. */
  spent: f64 = 0;
  lost: f64 = 0;
  value: f64 = 0;
  entries: List<Entry> = new List<Entry>();
  references: i32 = 1;
  /** The objective's summary of the entries. It can be dropped, and built again from them. */
  state: usize = 0;
  hasState: bool = false;
}

/** Owns the retained items and the allocations, and gives their memory back when nothing refers to them. */
export class Store {
  retained: i32 = 0;
  /** What is in place before any allocation. */
  start: Allocation = new Allocation();
  private selected: Item | null = null;

  constructor(public kernel: Kernel) {}

  /** The item starts with no references: list it, or release it after `references++`. */
  retain(index: f64, data: Doubles, length: i32): Item {
    const item = new Item();
    item.index = index;
    item.data = doubles(length);
    item.data.copyFrom(data, length);
    item.length = length;
    item.retained = true;
    this.retained++;
    if (!retained(index, changetype<usize>(item))) this.kernel.failed = true;
    return item;
  }

  releaseItem(item: Item): void {
    if (--item.references > 0) return;
    this.retained--;
    this.unselect();
    this.kernel.forget(item);
    released(item.index);
    discard(item.data);
    discard(item);
  }

  select(item: Item): void {
    if (item.retained && changetype<usize>(item) === changetype<usize>(this.selected)) return;
    this.kernel.select(item);
    this.selected = item;
  }

  @inline
  unselect(): void {
    this.selected = null;
  }

  /** May select other items. */
  stateOf(allocation: Allocation): usize {
    if (allocation.hasState) return allocation.state;
    allocation.state = this.kernel.createState();
    allocation.hasState = true;
    this.unselect();
    this.replay(this.start, allocation.state);
    this.replay(allocation, allocation.state);
    if (this.kernel.failed) this.dropState(allocation);
    return allocation.state;
  }

  private replay(allocation: Allocation, state: usize): void {
    for (let place = 0; place < allocation.entries.length; place++) {
      const entry = allocation.entries.at(place);
      this.select(entry.item);
      this.kernel.add(state, entry.held, entry.count);
    }
  }

  dropState(allocation: Allocation): void {
    if (allocation.hasState) this.kernel.dropState(allocation.state);
    allocation.hasState = false;
    this.unselect();
  }

  /** Lists units. The caller keeps the state in step. */
  append(allocation: Allocation, item: Item, held: f64, count: f64, gain: f64): void {
    allocation.entries.push(new Entry(held, count, gain, item));
    item.references++;
    allocation.used += count;
    allocation.lost += lostInSum(allocation.spent, count * item.cost);
    allocation.spent += count * item.cost;
    allocation.value += gain;
  }

  release(allocation: Allocation): void {
    if (--allocation.references > 0) return;
    this.dropState(allocation);
    while (allocation.entries.length > 0) {
      const entry = allocation.entries.pop();
      this.releaseItem(entry.item);
      discard(entry);
    }
    allocation.entries.dispose();
    discard(allocation);
  }

  /** Releases an allocation that will get no more queries, though it may live on as the best. */
  retire(allocation: Allocation): void {
    this.dropState(allocation);
    this.release(allocation);
  }
}
