/** Few enough that most names die in the garbage collector's young generation. */
const NAMES_BETWEEN_PRUNES = 4096;
/** A prune reads every retained key, so it waits for a new name for each this many of them. */
const KEYS_PER_NAME = 16;

/** Gives each name a negative key, and remembers it only while a retained item has it. */
export class NameKeys<Name> {
  private settled = new Map<Name, number>();
  /** Names first seen since the last prune. Their keys count down to `lastKey`. */
  private recent = new Map<Name, number>();
  private lastKey = 0;
  private pruneAt = NAMES_BETWEEN_PRUNES;

  keyOf(name: Name): number {
    const known = this.settled.get(name) ?? this.recent.get(name);
    if (known !== undefined) return known;
    this.recent.set(name, --this.lastKey);
    return this.lastKey;
  }

  /** In each retained item's numbers, every `stride`th is a key. */
  prune(retained: () => Iterable<Float64Array>, stride: number): void {
    const { recent, settled } = this;
    if (recent.size < this.pruneAt) return;
    const recentNames = [...recent.keys()];
    const firstRecent = this.lastKey + recentNames.length - 1;
    let keys = 0;
    for (const data of retained()) {
      for (let at = 0; at < data.length; at += stride, keys++) {
        if (data[at] <= firstRecent) settled.set(recentNames[firstRecent - data[at]], data[at]);
      }
    }
    this.recent = new Map();
    this.pruneAt = NAMES_BETWEEN_PRUNES + keys / KEYS_PER_NAME;
    if (settled.size > 2 * keys + NAMES_BETWEEN_PRUNES) this.dropUnused(retained(), stride);
  }

  private dropUnused(retained: Iterable<Float64Array>, stride: number): void {
    const inUse = new Set<number>();
    for (const data of retained) for (let at = 0; at < data.length; at += stride) inUse.add(data[at]);
    this.settled = new Map([...this.settled].filter(([, key]) => inUse.has(key)));
  }
}
