const BITS = new Float64Array(1);
const WORDS = new Int32Array(BITS.buffer);
/** 2³² over the golden ratio, which spreads keys that follow each other. */
const SPREAD = 0x9e3779b1;

/** Its high bits are the good ones. */
export function hashOf(key: string | number): number {
  if (typeof key === 'number') {
    // Adding 0 turns −0 into 0.
    BITS[0] = key + 0;
    return Math.imul(Math.imul(WORDS[1], SPREAD) ^ WORDS[0] ^ (WORDS[0] >>> 15), SPREAD);
  }
  let hash = 0;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ key.charCodeAt(at), SPREAD);
  return hash;
}

/** Numbers keys in the order of their first appearance. A `Map` takes several times as long to miss a key. */
export class KeyIndex<Key extends string | number = number> {
  readonly keys: Key[] = [];
  /** Open addressing, at most half full. A slot is two entries: the key's place plus 1, and its hash. */
  private slots: Int32Array;

  constructor(expected = 16) {
    this.slots = new Int32Array(4 << (32 - Math.clz32(expected)));
  }

  private slotOf(key: Key | undefined, hash: number): number {
    const { slots, keys } = this;
    const mask = slots.length - 2;
    let slot = (hash >>> Math.clz32(mask)) & mask;
    while (slots[slot] > 0 && (slots[slot + 1] !== hash || keys[slots[slot] - 1] !== key)) slot = (slot + 2) & mask;
    return slot;
  }

  /** -1 for a key that was not added. */
  find(key: Key, hash = hashOf(key)): number {
    return this.slots[this.slotOf(key, hash)] - 1;
  }

  add(key: Key, hash = hashOf(key)): number {
    if (4 * this.keys.length >= this.slots.length) this.grow();
    const { slots } = this;
    const slot = this.slotOf(key, hash);
    slots[slot] ||= this.keys.push(key);
    slots[slot + 1] = hash;
    return slots[slot] - 1;
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    this.slots = slots;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at] === 0) continue;
      const slot = this.slotOf(undefined, old[at + 1]);
      slots[slot] = old[at];
      slots[slot + 1] = old[at + 1];
    }
  }
}
