/** Stands in for AssemblyScript's `abort`, so that the core imports nothing from "env". */
export function trap(_message: usize, _file: usize, _line: u32, _column: u32): void {
  unreachable();
}

/** Sizes are multiplied in 64 bits, so that one that is too large traps and does not wrap around. */
export function bytesFor(count: i64, size: i32): usize {
  const bytes = count * size;
  if (bytes > 1 << 30) unreachable();
  return usize(bytes);
}

export function zeroed(count: i64, size: i32): usize {
  const bytes = bytesFor(count, size);
  const block = heap.alloc(bytes);
  memory.fill(block, 0, bytes);
  return block;
}

export function discard<T>(block: T): void {
  heap.free(changetype<usize>(block));
}

export function roundUp(count: i32, multiple: i32): i32 {
  return (count + multiple - 1) & -multiple;
}

/** A bare pointer to numbers, with no length and no bounds checks. */
@unmanaged
export class Numbers<T> {
  @inline
  static zeroed<T>(count: i64): Numbers<T> {
    return changetype<Numbers<T>>(zeroed(count, sizeof<T>()));
  }

  @inline
  at(place: i32): T {
    return load<T>(changetype<usize>(this) + (usize(place) << alignof<T>()));
  }

  @inline
  set(place: i32, value: T): void {
    store<T>(changetype<usize>(this) + (usize(place) << alignof<T>()), value);
  }

  /** The 16 bytes from `place` on. */
  @inline
  lanes(place: i32): v128 {
    return v128.load(changetype<usize>(this) + (usize(place) << alignof<T>()));
  }

  @inline
  setLanes(place: i32, value: v128): void {
    v128.store(changetype<usize>(this) + (usize(place) << alignof<T>()), value);
  }

  @inline
  from(place: i32): Numbers<T> {
    return changetype<Numbers<T>>(changetype<usize>(this) + (usize(place) << alignof<T>()));
  }

  copyFrom(source: Numbers<T>, count: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), usize(count) << alignof<T>());
  }

  clear(count: i32): void {
    memory.fill(changetype<usize>(this), 0, usize(count) << alignof<T>());
  }
}

export type Doubles = Numbers<f64>;
export type Floats = Numbers<f32>;

export function doubles(count: i64): Doubles {
  return Numbers.zeroed<f64>(count);
}

export function floats(count: i64): Floats {
  return Numbers.zeroed<f32>(count);
}

/** A list that grows, of numbers or of unmanaged objects. */
@unmanaged
export class List<T> {
  data: Numbers<T> = changetype<Numbers<T>>(heap.alloc(4 * sizeof<T>()));
  length: i32 = 0;
  private capacity: i32 = 4;

  @inline
  at(place: i32): T {
    return this.data.at(place);
  }

  /** Makes room for `count` entries in all, and keeps those that are there. */
  @inline
  reserve(count: i32): Numbers<T> {
    if (count > this.capacity) this.grow(count);
    return this.data;
  }

  private grow(count: i32): void {
    const capacity = max(count, 2 * this.capacity);
    this.data = changetype<Numbers<T>>(heap.realloc(changetype<usize>(this.data), bytesFor(capacity, sizeof<T>())));
    this.capacity = capacity;
  }

  @inline
  push(value: T): void {
    this.reserve(this.length + 1).set(this.length++, value);
  }

  pop(): T {
    return this.at(--this.length);
  }

  dispose(): void {
    discard(this.data);
    discard(this);
  }
}
