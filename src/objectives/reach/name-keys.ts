import { hashOf, KeyIndex } from '../shared/key-index.js';

/** Few enough that most names die in the garbage collector's young generation. */
const NAMES_BETWEEN_PRUNES = 4096;
/** A prune reads every retained key, so it waits for a new name for each this many of them. */
const KEYS_PER_NAME = 16;

/** Gives each name a negative key, and remembers it only while a retained item has it. */
export class NameKeys<Name extends string | number> {
  private settled = new KeyIndex<Name>();
  private settledKeys: number[] = [];
  /** Names first seen since the last prune. Their keys count down from `firstRecent`. */
  private recent = new KeyIndex<Name>();
  private firstRecent = -1;
  private pruneAt = NAMES_BETWEEN_PRUNES;

  keyOf(name: Name): number {
    const hash = hashOf(name);
    const place = this.settled.find(name, hash);
    return place < 0 ? this.firstRecent - this.recent.add(name, hash) : this.settledKeys[place];
  }

  /** In each retained item's numbers, every `stride`th is a key. */
  prune(retained: () => Iterable<Float64Array>, stride: number): void {
    const { recent, firstRecent } = this;
    if (recent.keys.length < this.pruneAt) return;
    let keys = 0;
    for (const data of retained()) {
      for (let at = 0; at < data.length; at += stride, keys++) {
        if (data[at] <= firstRecent) this.settle(recent.keys[firstRecent - data[at]], data[at]);
      }
    }
    this.firstRecent -= recent.keys.length;
    this.pruneAt = NAMES_BETWEEN_PRUNES + keys / KEYS_PER_NAME;
    this.recent = new KeyIndex(this.pruneAt);
    if (this.settledKeys.length > 2 * keys + NAMES_BETWEEN_PRUNES) this.dropUnused(retained(), stride);
  }

  private settle(name: Name, key: number): void {
    this.settledKeys[this.settled.add(name)] = key;
  }

  private dropUnused(retained: Iterable<Float64Array>, stride: number): void {
    const { settled, settledKeys } = this;
    const inUse = new KeyIndex();
    for (const data of retained) for (let at = 0; at < data.length; at += stride) inUse.add(data[at]);
    this.settled = new KeyIndex();
    this.settledKeys = [];
    for (const [place, key] of settledKeys.entries()) if (inUse.find(key) >= 0) this.settle(settled.keys[place], key);
  }
}
