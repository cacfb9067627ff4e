import { dot, squaredDistance } from '../../objectives/shared/linear-algebra.js';
import { Native } from '../portable/native.js';

export class PlainLoops extends Native {
  readonly exp = Math.exp;
  readonly log1p = Math.log1p;
  readonly dot = dot;
  readonly squaredDistance = squaredDistance;

  /** In two lanes, as its twin adds. */
  rootGain(totals: Float64Array, roots: Float64Array, source: Float64Array, sourceAt: number, factor: number): number {
    let [even, odd] = [0, 0];
    for (let at = 0; at < totals.length; at++) {
      const term = Math.sqrt(Math.max(totals[at] + factor * source[sourceAt + at], 0)) - roots[at];
      if (at & 1) odd += term;
      else even += term;
    }
    return even + odd;
  }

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
