import { CURVES, CurvesKernel } from '../../assembly/objectives/curves.ts';
import { itemError } from '../errors.js';
import { unreadOptions } from '../notes.js';
import type { Definition } from './definition.js';
import type { Objective } from './objective.js';
import { encodeCurve } from './shared/curve.js';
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

export interface PointsCurve {
  /** `[units, value]` pairs, joined by straight lines from (0, 0). It stays flat after the last. */
  points: readonly ArrayLike<number>[];
}

export type Curve = HillCurve | TableCurve | PointsCurve;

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
  encodeCurve(curve, out, (field, expected, found, column) => itemError(position, field, expected, found, column));
}
