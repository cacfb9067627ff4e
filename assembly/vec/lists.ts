import { copy, Doubles, dot, doubles, fill, Ints, ints, scale } from './vector.ts';

/** Stand in until there is a list. */
export const NO_DOUBLES: Doubles = doubles(0);
export const NO_INTS: Ints = ints(0);

export function setAll(target: Doubles, value: f64): void {
  fill(target, value, target.length);
}

export function copyAll(target: Doubles, source: Doubles): void {
  copy(target, 0, source, 0, source.length);
}

export function copyOf(source: Doubles): Doubles {
  const list = doubles(source.length);
  copyAll(list, source);
  return list;
}

export function matrixOf(rows: f64, columns: f64): Doubles {
  return doubles(rows * columns);
}

/** The list, or a longer copy of it, with room for `count` entries. */
export function withRoom(list: Doubles, count: f64): Doubles {
  if (count <= list.length) return list;
  const longer = doubles(Math.max(count, Math.floor(1.5 * list.length)));
  copyAll(longer, list);
  return longer;
}

export function intsOf(numbers: Doubles): Ints {
  const list = ints(numbers.length);
  for (let at = 0; at < list.length; at++) list[at] = numbers[at] as i32;
  return list;
}

/** Writes a vector at length 1. A zero vector stays zero, and so resembles nothing. */
export function normalize(target: Doubles, targetAt: i32, source: Doubles, at: i32, length: i32): void {
  const norm = Math.sqrt(dot(source, at, source, at, length));
  scale(target, targetAt, source, at, norm > 0 ? 1 / norm : 0, length);
}
