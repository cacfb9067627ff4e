import type { Retained } from '../definition.js';
import { hashOf, KeyIndex } from '../shared/key-index.js';

/** Few enough that most names die in the garbage collector's young generation. */
const NAMES_BETWEEN_PRUNES = 8192;

/** Gives each name a negative key, and remembers it only while a retained item has it. */
export class NameKeys<Name extends string | number> {
  private settled = new KeyIndex<Name>();
  private settledKeys: number[] = [];
  /** With more settled names than this, those that no item has any longer are dropped. */
  private mostSettled = NAMES_BETWEEN_PRUNES;
  /** Names first seen since the last prune. Their keys count down from `firstRecent`. */
  private recent = new KeyIndex<Name>();
  private firstRecent = -1;
  /** No item before this position has one of them. */
  private recentFrom = Number.POSITIVE_INFINITY;

  /** `position` is that of the item which has the name. */
  keyOf(name: Name, position: number): number {
    const hash = hashOf(name);
    const place = this.settled.find(name, hash);
    if (place >= 0) return this.settledKeys[place];
    if (position < this.recentFrom) this.recentFrom = position;
    return this.firstRecent - this.recent.add(name, hash);
  }

  /** In each retained item's numbers, every `stride`th is a key. */
  prune(retained: Retained, stride: number): void {
    const { recent, firstRecent } = this;
    if (recent.keys.length < NAMES_BETWEEN_PRUNES) return;
    for (const data of retained(this.recentFrom)) {
      for (let at = 0; at < data.length; at += stride) {
        if (data[at] <= firstRecent) this.settle(recent.keys[firstRecent - data[at]], data[at]);
      }
    }
    this.firstRecent -= recent.keys.length;
    this.recentFrom = Number.POSITIVE_INFINITY;
    this.recent = new KeyIndex(NAMES_BETWEEN_PRUNES);
    if (this.settledKeys.length > this.mostSettled) this.dropUnused(retained(Number.NEGATIVE_INFINITY), stride);
  }

  private settle(name: Name, key: number): void {
    this.settledKeys[this.settled.add(name)] = key;
  }

  private dropUnused(retained: Iterable<Float64Array>, stride: number): void {
    const { settled, settledKeys } = this;
    const inUse = new KeyIndex();
    let keys = 0;
    for (const data of retained) for (let at = 0; at < data.length; at += stride, keys++) inUse.add(data[at]);
    this.settled = new KeyIndex(inUse.keys.length);
    this.settledKeys = [];
    for (const [place, key] of settledKeys.entries()) if (inUse.find(key) >= 0) this.settle(settled.keys[place], key);
    // The next drop waits for new names in proportion to the keys that it must read.
    this.mostSettled = this.settledKeys.length + Math.max(keys / 2, NAMES_BETWEEN_PRUNES);
  }
}
