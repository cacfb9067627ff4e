import { dot, squaredDistance } from '../../objectives/shared/linear-algebra.js';
import { Native } from '../portable/native.js';

export class PlainLoops extends Native {
  readonly exp = Math.exp;
  readonly log1p = Math.log1p;
  readonly dot = dot;
  readonly squaredDistance = squaredDistance;

  addScaled(
    target: Float64Array,
    targetAt: number,
    source: Float64Array,
    sourceAt: number,
    factor: number,
    length: number,
  ): void {
    for (let at = 0; at < length; at++) target[targetAt + at] += factor * source[sourceAt + at];
  }
}
