import { CURVES, CurvesKernel, HILL, TABLE } from '../../assembly/objectives/curves.ts';
import { itemError } from '../errors.js';
import { unreadOptions } from '../notes.js';
import type { Definition } from './definition.js';
import type { Objective } from './objective.js';
import { isList, isWithin, LARGEST, NOT_NEGATIVE } from './shared/checks.js';
import type { NumberList } from './shared/number-list.js';

export interface HillCurve {
  /** The response that more and more units approach. */
  max: number;
  /** The number of units that gives half of `max`. */
  half: number;
  /** Above 1 the curve is S-shaped. Default 1. */
  shape?: number;
}

export interface TableCurve {
  /** The total response for 1, 2, … units. It stays flat after the last entry. */
  values: ArrayLike<number>;
}

export type Curve = HillCurve | TableCurve;

/**
 * The sum of independent response curves, one for each item. They may be S-shaped or have steps.
 *
 * @example
 * const channels = [{ max: 900, half: 40, shape: 2.5 }, { values: [30, 55, 70] }];
 * maximize(channels, { objective: curves(), budget: 60 });
 */
export function curves(options?: Record<string, never>): Objective<Curve> {
  const definition: Definition<Curve> = {
    name: 'curves',
    cap: Number.POSITIVE_INFINITY,
    gamma: null,
    separable: true,
    notes: unreadOptions('curves', options, []).map((note) => ({ ...note, message: `${note.message}no options` })),
    settings: () => ({}),
    createEncoder: () => ({
      width: 0,
      encode,
      model: () => ({ kind: CURVES, parameters: [], createKernel: () => new CurvesKernel() }),
    }),
  };
  return definition;
}

function encode(curve: Curve, position: number, out: NumberList): void {
  if (typeof curve !== 'object' || curve === null || Array.isArray(curve) || ArrayBuffer.isView(curve)) {
    throw itemError(position, 'a curve', '{ max, half, shape? } or { values }', curve);
  }
  const { max, half, shape = 1, values } = curve as Partial<HillCurve & TableCurve>;
  if (values !== undefined) {
    if (max !== undefined) throw itemError(position, 'max', 'left out where values is given', max);
    encodeTable(values, position, out);
    return;
  }
  if (!isWithin(max, 0, LARGEST)) throw itemError(position, 'max', NOT_NEGATIVE, max);
  const positive = 'a number above 0 and at most 1e100';
  if (!isWithin(half, Number.MIN_VALUE, LARGEST)) throw itemError(position, 'half', positive, half);
  if (!isWithin(shape, Number.MIN_VALUE, LARGEST)) throw itemError(position, 'shape', positive, shape);
  for (const number of [HILL, max, half, shape]) out.push(number);
}

function encodeTable(values: unknown, position: number, out: NumberList): void {
  if (!isList(values)) throw itemError(position, 'values', 'an array of numbers', values);
  const data = out.reserve(1 + values.length);
  data[out.length] = TABLE;
  for (let column = 0; column < values.length; column++) {
    const before = data[out.length + column];
    const value = values[column];
    if (!isWithin(value, before, LARGEST)) {
      const expected = column === 0 ? NOT_NEGATIVE : `a number from ${before} to 1e100, as values may not fall`;
      throw itemError(position, `values[${column}]`, expected, value, column);
    }
    data[out.length + column + 1] = value;
  }
  out.length += 1 + values.length;
}
