import { Item, Row } from '../model/item.ts';
import { Duals, Targets } from '../model/relaxation.ts';
import { Store } from '../model/store.ts';

/**
 * The items that are held for the final solve. It takes every item until it is first full. From then on an item gets
 * in if its worth under the pool's duals, for its cost, is above a threshold, and the certificate answers for all
 * that did not. A pool with no duals takes what the incumbent's buffer takes.
 */
export class Pool {
  /** In the order of the stream. */
  items: Item[] = [];
  /** It is full at so many items, or so many numbers in them. With 0 items there is no pool. */
  mostItems: f64 = 0;
  mostNumbers: f64 = 0;
  takesAll: bool = true;
  duals: Duals | null = null;
  /** Duals that lie under all that have ever turned an item away. */
  certificate: Duals | null = null;
  /** What its items cover, as long as `lostWeight` is small enough to be worth counting. */
  targets: Targets | null = null;
  /** No less than the weight of the targets that only items outside the pool have. */
  lostWeight: f64 = 0;
  /** An item that costs no more than this gets in if it brings a new target, whatever it is worth. */
  spareMoney: f64 = 0;
  private numbers: f64 = 0;

  constructor(private readonly store: Store) {}

  get isFull(): bool {
    return this.mostItems > 0 && (this.items.length >= this.mostItems || this.numbers >= this.mostNumbers);
  }

  /** Whether the arriving item's worth exceeds `least`. */
  isWorth(duals: Duals, row: Row, least: f64): bool {
    const item = row.item();
    if (duals.roughWorth(item) <= least) return false;
    const worth = duals.worth(item);
    this.store.unselect();
    return !(worth <= least);
  }

  /** The weight of the arriving item's targets that no item here has, if that is counted. */
  newWeight(row: Row): f64 {
    const targets = this.targets;
    return targets ? targets.weightOutside(row.item()) : 0;
  }

  lose(weight: f64): void {
    const targets = this.targets;
    this.lostWeight += weight;
    // Once more is lost than held, counting it would prove little.
    if (!targets || this.lostWeight <= targets.weight) return;
    this.targets = null;
    this.lostWeight = Infinity;
  }

  add(item: Item): void {
    const targets = this.targets;
    if (targets) targets.include(item);
    item.references++;
    this.items.push(item);
    this.numbers += item.length;
  }

  /** Lets go of all other items, and stops counting targets. */
  keepOnly(items: Item[]): void {
    const before = this.items;
    this.items = [];
    this.targets = null;
    this.numbers = 0;
    for (let place = 0; place < items.length; place++) this.add(items[place]);
    for (let place = 0; place < before.length; place++) this.store.releaseItem(before[place]);
  }
}
