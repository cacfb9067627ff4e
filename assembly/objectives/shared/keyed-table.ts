import { bytesFor, Doubles, discard, List, Numbers, zeroed } from '../../memory';

/** A key's cells follow this header, one for each state. */
@unmanaged
export class KeyedRow {
  key: f64 = 0;
  users: i64 = 0;

  @inline
  get cells(): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + offsetof<KeyedRow>());
  }
}

/** One state's share of the table. */
@unmanaged
export class Column {
  written: List<f64> = new List<f64>();

  constructor(public slot: i32) {}
}

/** Fibonacci hashing: the factor is 2⁶⁴ over the golden ratio. */
export function hash(key: f64): i32 {
  const bits = reinterpret<u64>(key);
  const mixed = (bits ^ (bits >> 32)) * ((u64(0x9e3779b9) << 32) | 0x7f4a7c15);
  return i32(mixed >> 33);
}

/** A growth moves every row, so it adds a quarter, in whole cache lines of 8 cells. */
const SLOTS_PER_GROWTH = 8;

/**
 * A number for each key and state, so that one look-up serves every rung.
 * A row lives only while some state has written to it: memory follows what is retained.
 */
export class KeyedTable {
  /** Cells in each row. Opening a column may raise it, which moves the rows. */
  slots: i32 = 0;
  /** Stands for every key that has no row. */
  blankRow: KeyedRow = new KeyedRow();
  // Open addressing with linear probing. At most a quarter full, because most look-ups miss.
  private buckets: Numbers<usize> = changetype<Numbers<usize>>(zeroed(16, 4));
  private mask: i32 = 15;
  private size: i32 = 0;
  private freeSlots: List<i32> = new List<i32>();

  constructor(private blank: f64) {}

  /** The bucket that holds the key, or the empty one where it belongs. */
  @inline
  private bucketOf(key: f64): i32 {
    let bucket = hash(key) & this.mask;
    for (let row = this.buckets.at(bucket); row && changetype<KeyedRow>(row).key !== key; ) {
      bucket = (bucket + 1) & this.mask;
      row = this.buckets.at(bucket);
    }
    return bucket;
  }

  @inline
  find(key: f64): KeyedRow {
    const row = this.buckets.at(this.bucketOf(key));
    return row ? changetype<KeyedRow>(row) : this.blankRow;
  }

  @inline
  isBlank(row: KeyedRow): bool {
    return changetype<usize>(row) === changetype<usize>(this.blankRow);
  }

  openColumn(): Column {
    if (this.freeSlots.length === 0) this.addSlots();
    return new Column(this.freeSlots.pop());
  }

  private addSlots(): void {
    const before = this.slots;
    this.slots += max(SLOTS_PER_GROWTH, (before >> 2) & -SLOTS_PER_GROWTH);
    for (let slot = this.slots - 1; slot >= before; slot--) this.freeSlots.push(slot);
    this.blankRow = changetype<KeyedRow>(this.resized(changetype<usize>(this.blankRow), before));
    for (let bucket = 0; bucket <= this.mask; bucket++) {
      if (this.buckets.at(bucket)) this.buckets.set(bucket, this.resized(this.buckets.at(bucket), before));
    }
  }

  private resized(row: usize, slotsBefore: i32): usize {
    const moved = heap.realloc(row, this.rowBytes());
    for (let slot = slotsBefore; slot < this.slots; slot++) changetype<KeyedRow>(moved).cells.set(slot, this.blank);
    return moved;
  }

  private rowBytes(): usize {
    return offsetof<KeyedRow>() + bytesFor(this.slots, 8);
  }

  closeColumn(column: Column): void {
    while (column.written.length > 0) {
      const bucket = this.bucketOf(column.written.pop());
      const row = changetype<KeyedRow>(this.buckets.at(bucket));
      row.cells.set(column.slot, this.blank);
      if (--row.users === 0) this.remove(bucket);
    }
    this.freeSlots.push(column.slot);
    column.written.dispose();
    discard(column);
  }

  /** Rows further along the probe sequence move back into the hole, so that no tombstones pile up. */
  private remove(bucket: i32): void {
    const buckets = this.buckets;
    const mask = this.mask;
    heap.free(buckets.at(bucket));
    let hole = bucket;
    for (let next = (hole + 1) & mask; buckets.at(next); next = (next + 1) & mask) {
      const home = hash(changetype<KeyedRow>(buckets.at(next)).key);
      if (((next - home) & mask) < ((next - hole) & mask)) continue;
      buckets.set(hole, buckets.at(next));
      hole = next;
    }
    buckets.set(hole, 0);
    this.size--;
  }

  /** Returns the key's row. A cell only ever moves away from the blank value. */
  write(column: Column, key: f64, value: f64): KeyedRow {
    let row = this.find(key);
    if (value === this.blank) return row;
    if (this.isBlank(row)) row = this.insert(key);
    if (row.cells.at(column.slot) === this.blank) {
      column.written.push(key);
      row.users++;
    }
    row.cells.set(column.slot, value);
    return row;
  }

  private insert(key: f64): KeyedRow {
    if (4 * ++this.size > this.mask) this.rehash();
    const row = heap.alloc(this.rowBytes());
    memory.copy(row, changetype<usize>(this.blankRow), this.rowBytes());
    changetype<KeyedRow>(row).key = key;
    this.buckets.set(this.bucketOf(key), row);
    return changetype<KeyedRow>(row);
  }

  private rehash(): void {
    const old = this.buckets;
    const count = this.mask + 1;
    this.buckets = changetype<Numbers<usize>>(zeroed(2 * count, 4));
    this.mask = 2 * count - 1;
    for (let bucket = 0; bucket < count; bucket++) {
      const row = old.at(bucket);
      if (row) this.buckets.set(this.bucketOf(changetype<KeyedRow>(row).key), row);
    }
    discard(old);
  }

  /** All columns have been closed. */
  dispose(): void {
    discard(this.buckets);
    discard(this.blankRow);
    this.freeSlots.dispose();
  }
}
