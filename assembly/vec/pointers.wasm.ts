// For screens, which need every last cycle.
import { Doubles } from './vector.ts';

/** Stands in for AssemblyScript's `abort`, so that the core imports nothing from "env". */
export function trap(_message: usize, _file: usize, _line: u32, _column: u32): void {
  unreachable();
}

export function roundUp(count: i32, multiple: i32): i32 {
  return (count + multiple - 1) & -multiple;
}

/** A bare pointer to numbers. One that `from` gives must never be kept in a field, where the collector would follow it. */
export class Numbers<T> {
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
}

export type Floats = Numbers<f32>;

export function floats(count: f64): Floats {
  return changetype<Floats>(new StaticArray<f32>(i32(count)));
}

export function pointerTo(list: Doubles, at: i32): Numbers<f64> {
  return changetype<Numbers<f64>>(list).from(at);
}
