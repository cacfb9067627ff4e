import { withRoom } from './lists.ts';
import { Doubles, doubles, hashOf, Ints, ints } from './vector.ts';

/** Most look-ups miss, so the table is at most a third full. */
function bucketsFor(keys: i32): i32 {
  let buckets = 16;
  while (buckets <= 3 * keys + 1) buckets *= 2;
  return buckets;
}

/**
 * Gives keys places, in the order of their first appearance. It is a hash table with linear probing, whose buckets hold
 * only the places, so that they stay in the processor's cache.
 */
export class KeyIndex {
  /** How many places it has given out. */
  size: i32 = 0;
  /** The key at each place. */
  listed: Doubles;
  private mask: i32;
  /** Each place plus 1, or 0 in an empty bucket. */
  private buckets: Ints;
  /** The places of removed keys, which are given out again. */
  private readonly vacant: i32[] = [];

  constructor(expected: i32 = 4) {
    const buckets = bucketsFor(expected);
    this.listed = doubles(expected);
    this.mask = buckets - 1;
    this.buckets = ints(buckets);
  }

  /** The bucket that holds the key, or the empty one where it belongs. */
  private bucketOf(key: f64): i32 {
    const buckets = this.buckets;
    let bucket = hashOf(key) & this.mask;
    while (buckets[bucket] !== 0 && this.listed[buckets[bucket] - 1] !== key) bucket = (bucket + 1) & this.mask;
    return bucket;
  }

  /** -1 for a key that is not there. */
  find(key: f64): i32 {
    return this.buckets[this.bucketOf(key)] - 1;
  }

  /** A new key gets one. */
  placeOf(key: f64): i32 {
    const bucket = this.bucketOf(key);
    return this.buckets[bucket] !== 0 ? this.buckets[bucket] - 1 : this.insert(key, bucket);
  }

  private insert(key: f64, bucket: i32): i32 {
    const place = this.vacant.length > 0 ? (this.vacant.pop() as i32) : this.size++;
    if (place >= this.listed.length) this.listed = withRoom(this.listed, 2.0 * place + 8);
    this.listed[place] = key;
    this.buckets[bucket] = place + 1;
    if (3 * this.size > this.mask) this.grow();
    return place;
  }

  /** No place is vacant, since a new one was just given out. */
  private grow(): void {
    const mask = 2 * this.mask + 1;
    const buckets = ints(mask + 1);
    for (let place = 0; place < this.size; place++) {
      let bucket = hashOf(this.listed[place]) & mask;
      while (buckets[bucket] !== 0) bucket = (bucket + 1) & mask;
      buckets[bucket] = place + 1;
    }
    this.buckets = buckets;
    this.mask = mask;
  }

  /** Keys further along the probe sequence move back into the hole, so that no tombstones pile up. */
  removeAt(place: i32): void {
    const mask = this.mask;
    const buckets = this.buckets;
    let hole = this.bucketOf(this.listed[place]);
    for (let next = (hole + 1) & mask; buckets[next] !== 0; next = (next + 1) & mask) {
      if (((next - hashOf(this.listed[buckets[next] - 1])) & mask) < ((next - hole) & mask)) continue;
      buckets[hole] = buckets[next];
      hole = next;
    }
    buckets[hole] = 0;
    this.vacant.push(place);
  }

  /** Empties it for up to `count` keys. Only the buckets that they need are wiped, so a long use slows no later one. */
  clear(count: i32): void {
    const buckets = bucketsFor(count);
    if (buckets > this.buckets.length) this.buckets = ints(buckets);
    for (let bucket = 0; bucket < buckets; bucket++) this.buckets[bucket] = 0;
    this.mask = buckets - 1;
    this.size = 0;
    this.vacant.length = 0;
  }
}
