import { HILL, POINTS, TABLE } from '../../../assembly/objectives/shared/curve.ts';
import { isList, isWithin, LARGEST, NOT_NEGATIVE } from './checks.js';
import type { NumberList } from './number-list.js';

/** Makes the error for one field of a curve. */
export type Refusal = (field: string, expected: string, found: unknown, column?: number) => Error;

const rising = (before: number): string =>
  before === 0 ? NOT_NEGATIVE : `a number from ${before} to 1e100, as values may not fall`;

/** Appends a curve's numbers, or throws and leaves `out` as it was. */
export function encodeCurve(curve: unknown, out: NumberList, refuse: Refusal): void {
  if (typeof curve !== 'object' || curve === null || Array.isArray(curve) || ArrayBuffer.isView(curve)) {
    throw refuse('a curve', '{ max, half, shape? }, { values } or { points }', curve);
  }
  const { max, half, shape = 1, values, points } = curve as Record<string, unknown>;
  if (values !== undefined) {
    if (max !== undefined) throw refuse('max', 'left out where values is given', max);
    encodeTable(values, out, refuse);
  } else if (points !== undefined && max === undefined) {
    encodePoints(points, out, refuse);
  } else {
    if (!isWithin(max, 0, LARGEST)) throw refuse('max', NOT_NEGATIVE, max);
    const positive = 'a number above 0 and at most 1e100';
    // An item may have a field of that name beside a whole curve of another kind.
    if (half === undefined && points !== undefined) throw refuse('max', 'left out where points is given', max);
    if (!isWithin(half, Number.MIN_VALUE, LARGEST)) throw refuse('half', positive, half);
    if (!isWithin(shape, Number.MIN_VALUE, LARGEST)) throw refuse('shape', positive, shape);
    for (const number of [HILL, max, half, shape]) out.push(number);
  }
}

function encodeTable(values: unknown, out: NumberList, refuse: Refusal): void {
  if (!isList(values)) throw refuse('values', 'an array of numbers', values);
  const data = out.reserve(1 + values.length);
  data[out.length] = TABLE;
  for (let column = 0; column < values.length; column++) {
    const before = data[out.length + column];
    const value = values[column];
    if (!isWithin(value, before, LARGEST)) throw refuse(`values[${column}]`, rising(before), value, column);
    data[out.length + column + 1] = value;
  }
  out.length += 1 + values.length;
}

function encodePoints(points: unknown, out: NumberList, refuse: Refusal): void {
  if (!Array.isArray(points)) throw refuse('points', 'an array of [units, value] pairs', points);
  const data = out.reserve(3 + 2 * points.length);
  data.set([POINTS, 0, 0], out.length);
  let end = out.length + 3;
  for (const [column, point] of points.entries()) {
    if (!isList(point) || point.length !== 2) throw refuse(`points[${column}]`, '[units, value]', point, column);
    const [units, value] = [point[0], point[1]];
    if (column === 0 && units === 0) {
      if (value === 0) continue;
      throw refuse('points[0][1]', '0, as a curve starts at (0, 0); take that baseline off every value', value, 0);
    }
    if (!isWithin(units, 1 / LARGEST, LARGEST) || units <= data[end - 2]) {
      throw refuse(`points[${column}][0]`, `a number above ${data[end - 2]} and at most 1e100`, units, column);
    }
    if (!isWithin(value, data[end - 1], LARGEST)) {
      throw refuse(`points[${column}][1]`, rising(data[end - 1]), value, column);
    }
    data[end++] = units;
    data[end++] = value;
  }
  out.length = end;
}
