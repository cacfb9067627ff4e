import { Doubles, discard, List } from '../../memory';
import { hash } from './keyed-table';

/** An edge is three numbers: the target's key, the probability and the target's weight. */
export const EDGE = 3;

/** Finds the targets that one item lists twice: a hash table from a key to its place, plus 1. */
@unmanaged
export class EdgePlaces {
  private buckets: List<i32> = new List<i32>();
  private mask: i32 = 0;

  /** For an item of this many numbers. The table is then at most a third full. */
  reset(length: i32): void {
    this.mask = i32(u32.MAX_VALUE >>> clz(length | 1));
    this.buckets.reserve(this.mask + 1).clear(this.mask + 1);
  }

  /** The key's place among the first `known` of `keys`, which lie `stride` apart. A new key gets the place `known`. */
  @inline
  placeOf(key: f64, keys: Doubles, stride: i32, known: i32): i32 {
    const buckets = this.buckets.data;
    let bucket = hash(key) & this.mask;
    while (buckets.at(bucket) && keys.at(stride * (buckets.at(bucket) - 1)) !== key) bucket = (bucket + 1) & this.mask;
    if (!buckets.at(bucket)) buckets.set(bucket, known + 1);
    return buckets.at(bucket) - 1;
  }

  dispose(): void {
    this.buckets.dispose();
    discard(this);
  }
}
