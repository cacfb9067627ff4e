// A response curve as numbers: `length` of them in `data`, from `start` on. The first says what kind it is.
import { Doubles, pow } from '../../vec/vector.ts';

/** Then come the values for 1, 2, … units. It is 0, so it is also the value for no units. */
export const TABLE: f64 = 0;
/** Then come max, half and shape of the Hill function of dose–response and media-mix models. */
export const HILL: f64 = 1;
/** Then come pairs of units and value, from (0, 0) on. */
export const POINTS: f64 = 2;

/** Where the last point at or before `units` stands. */
export function pointBefore(data: Doubles, start: i32, length: i32, units: f64): i32 {
  let low = 0;
  for (let high = length >> 1; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (data[start + 1 + 2 * middle] <= units) low = middle;
    else high = middle;
  }
  return start + 1 + 2 * low;
}

/** What so many units gain on the line from the point at `at` to the next. After the last, before `end`, it is flat. */
export function along(data: Doubles, at: i32, end: i32, units: f64): f64 {
  return at + 2 < end ? (data[at + 3] - data[at + 1]) * (units / (data[at + 2] - data[at])) : 0;
}

/** Of its max, a Hill curve reaches the share 1 / (1 + odds). */
export function oddsOf(half: f64, shape: f64, units: f64): f64 {
  return shape === 1 ? half / units : pow(half / units, shape);
}

/** A table's values are joined by straight lines. */
function valueIn(data: Doubles, start: i32, length: i32, units: f64): f64 {
  if (units >= length - 1) return data[start + length - 1];
  const at = start + (Math.floor(units) as i32);
  return data[at] + (units - Math.floor(units)) * (data[at + 1] - data[at]);
}

/** What `added` units gain on top of `held`. */
export function riseOf(data: Doubles, start: i32, length: i32, held: f64, added: f64): f64 {
  if (data[start] === TABLE)
    return Math.max(valueIn(data, start, length, held + added) - valueIn(data, start, length, held), 0);
  if (data[start] === POINTS) {
    const end = start + length;
    const first = pointBefore(data, start, length, held);
    if (first + 2 === end || held + added <= data[first + 2]) return along(data, first, end, added);
    const last = pointBefore(data, start, length, held + added);
    const between = data[last + 1] - data[first + 3];
    return (
      along(data, first, end, data[first + 2] - held) + between + along(data, last, end, held + added - data[last])
    );
  }
  const half = data[start + 2];
  const shape = data[start + 3];
  // Past the half-way point, the shares still to go differ more precisely.
  const before = held === 0 ? Infinity : oddsOf(half, shape, held);
  const after = oddsOf(half, shape, held + added);
  const rise = before < 1 ? before / (1 + before) - after / (1 + after) : 1 / (1 + after) - 1 / (1 + before);
  return data[start + 1] * Math.max(rise, 0);
}

/** The units from which a curve rises less and less steeply. */
export function bendOf(data: Doubles, start: i32, length: i32): f64 {
  if (data[start] === HILL) {
    const shape = data[start + 3];
    return shape > 1 ? data[start + 2] * pow((shape - 1) / (shape + 1), 1 / shape) : 0;
  }
  const end = start + length;
  let at = end - 2;
  if (data[start] === TABLE) {
    while (at > start && data[at + 1] - data[at] <= data[at] - data[at - 1]) at--;
    return at > start ? at - start : 0;
  }
  // Points on one line differ in their slopes by rounding.
  while (at > start + 1 && along(data, at, end, 1) <= along(data, at - 2, end, 1 + 1e-14)) at -= 2;
  return data[at];
}
