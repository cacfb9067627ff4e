import { RESPONSES, ResponsesKernel } from '../../assembly/objectives/responses.ts';
import { bendOf } from '../../assembly/objectives/shared/curve.ts';
import { responseOf } from '../../assembly/objectives/shared/response.ts';
import { checksum } from '../checksum.js';
import { describe, optionError } from '../errors.js';
import { unreadOptions } from '../notes.js';
import type { Curve } from './curves.js';
import type { Definition } from './definition.js';
import type { Objective } from './objective.js';
import type { Target } from './reach/item.js';
import { type CurveSource, curveNumbers, ResponsesEncoder } from './responses/encoder.js';

export interface ResponsesItem {
  targets: ArrayLike<Target> | ReadonlySet<Target>;
  /** For each target, what one unit adds to its total. 1 by default. */
  amounts?: ArrayLike<number>;
}

export interface ResponsesOptions {
  /** Each target's curve. Its units are those of the target's total. */
  curves: ReadonlyMap<Target, Curve> | Record<string, Curve> | readonly Curve[] | ((target: Target) => Curve);
}

/**
 * Σ over targets of the target's own curve at its total, to which each unit of an item adds its amounts.
 *
 * @example
 * // Half of a week's spend carries over into the next.
 * const weeks = [{ targets: [0, 1], amounts: [1, 0.5] }, { targets: [1] }];
 * maximize(weeks, { objective: responses({ curves: () => ({ max: 100, half: 5 }) }), budget: 12 });
 */
export function responses(options: ResponsesOptions): Objective<ResponsesItem> {
  const curves = options?.curves;
  const table = typeof curves === 'function' ? undefined : curveTable(curves);
  const given = [...(table?.values() ?? [])];
  const places = new Map(Array.from(table?.keys() ?? [], (target, place) => [target, place]));
  const keyOf = curves instanceof Map ? (target: Target): Target => target : String;
  const source: CurveSource = table
    ? { idOf: (target) => places.get(keyOf(target)), curveOf: (place) => given[place as number], isEncoded: true }
    : { idOf: (target) => target, curveOf: curves as (target: Target) => Curve, isEncoded: false };
  const isConcave = table && given.every((curve) => bendOf(curve, 0, curve.length) === 0);
  const top = given.reduce((sum, curve) => sum + responseOf(curve, 0, curve.length).top, 0);
  const definition: Definition<ResponsesItem> = {
    name: 'responses',
    cap: Number.POSITIVE_INFINITY,
    gamma: isConcave ? 1 : null,
    notes: unreadOptions('responses', options, ['curves']),
    settings: () => ({
      curves: table
        ? checksum(
            Array.from(table, ([target, curve]) => JSON.stringify([target, `${curve}`]))
              .sort()
              .join(),
          )
        : 'a function',
    }),
    createEncoder: () =>
      new ResponsesEncoder(source, () => ({
        kind: RESPONSES,
        parameters: [],
        createKernel: () => new ResponsesKernel(),
        ceiling: table && (() => top),
      })),
  };
  return definition;
}

function curveTable(curves: unknown): Map<Target, Float64Array> {
  if (typeof curves !== 'object' || curves === null) {
    throw optionError('curves', 'a Map, an object, an array or a function, from a target to its curve', curves);
  }
  const table = new Map<Target, Float64Array>();
  for (const [target, curve] of curves instanceof Map ? curves : Object.entries(curves)) {
    const refuse = (field: string, expected: string, found: unknown): Error =>
      optionError('curves', `such that for target ${describe(target)}, ${field} is ${expected}`, found);
    table.set(target, curveNumbers(curve, refuse));
  }
  return table;
}
