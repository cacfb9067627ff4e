import { NO_DOUBLES, withRoom } from './lists.ts';
import { Doubles, doubles, hashOf, Ints, ints } from './vector.ts';

/** A hash table from a number to a place, by linear probing. It is at most a third full, since most look-ups miss. */
export class KeyMap {
  size: i32 = 0;
  private mask: i32 = 15;
  private keys: Doubles = doubles(16);
  /** Each place plus 1, or 0 in an empty bucket. */
  private places: Ints = ints(16);

  /** The bucket that holds the key, or the empty one where it belongs. */
  private bucketOf(key: f64): i32 {
    let bucket = hashOf(key) & this.mask;
    while (this.places[bucket] !== 0 && this.keys[bucket] !== key) bucket = (bucket + 1) & this.mask;
    return bucket;
  }

  /** -1 for a key that is not there. */
  find(key: f64): i32 {
    return this.places[this.bucketOf(key)] - 1;
  }

  /** Returns the place that the key has, which for a new key is `place`. */
  add(key: f64, place: i32): i32 {
    const bucket = this.bucketOf(key);
    if (this.places[bucket] !== 0) return this.places[bucket] - 1;
    this.keys[bucket] = key;
    this.places[bucket] = place + 1;
    if (3 * ++this.size > this.mask) this.grow();
    return place;
  }

  private grow(): void {
    const keys = this.keys;
    const places = this.places;
    this.reset(4 * keys.length);
    for (let bucket = 0; bucket < keys.length; bucket++) if (places[bucket]) this.add(keys[bucket], places[bucket] - 1);
  }

  private reset(buckets: i32): void {
    this.keys = doubles(buckets);
    this.places = ints(buckets);
    this.mask = buckets - 1;
    this.size = 0;
  }

  /** Keys further along the probe sequence move back into the hole, so that no tombstones pile up. */
  remove(key: f64): void {
    const mask = this.mask;
    let hole = this.bucketOf(key);
    for (let next = (hole + 1) & mask; this.places[next] !== 0; next = (next + 1) & mask) {
      if (((next - hashOf(this.keys[next])) & mask) < ((next - hole) & mask)) continue;
      this.keys[hole] = this.keys[next];
      this.places[hole] = this.places[next];
      hole = next;
    }
    this.places[hole] = 0;
    this.size--;
  }

  /** Empties it for up to `count` keys. Only the buckets that they need are wiped, so a long use slows no later one. */
  clear(count: i32): void {
    let buckets = 16;
    while (buckets <= 3 * count + 1) buckets *= 2;
    if (buckets > this.keys.length) this.reset(buckets);
    for (let bucket = 0; bucket < buckets; bucket++) this.places[bucket] = 0;
    this.mask = buckets - 1;
    this.size = 0;
  }
}

/** Numbers keys in the order of their first appearance. */
export class KeyIndex extends KeyMap {
  listed: Doubles = NO_DOUBLES;

  placeOf(key: f64): i32 {
    const place = this.add(key, this.size);
    if (place >= this.listed.length) this.listed = withRoom(this.listed, place + 8);
    this.listed[place] = key;
    return place;
  }
}
