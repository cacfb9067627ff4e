// A sum of responses to totals lies under their tangents.
import { Relaxation } from '../../model/relaxation.ts';
import { Meter } from '../../vec/meter.ts';
import { addScaled, Doubles, doubles } from '../../vec/vector.ts';
import { Response } from './response.ts';

/** A root or a quotient takes this many plain steps. */
export const CURVE_STEPS: f64 = 3;
/** Where the tangent at 0 is upright, a total is taken for at least this share of the largest. */
const LEAST_TOTAL: f64 = 1e-14;
/** More than rounding moves a sum by, as a share of it. */
export const MARGIN: f64 = 1e-12;

/** What the relaxations of dense and of sparse rows share. */
export abstract class Tangents extends Relaxation {
  protected readonly slopes: Doubles;
  protected readonly offsets: Doubles;
  /** From the duals to the totals of the counts that were last measured. */
  protected readonly way: Doubles;
  protected leastTotal: f64 = 0;

  constructor(
    meter: Meter,
    protected readonly responses: Response[],
  ) {
    super(meter);
    const width = responses.length;
    this.slopes = doubles(width);
    this.offsets = doubles(width);
    this.way = doubles(width);
    this.current = doubles(width);
  }

  protected abstract sumInto(out: Doubles, counts: Doubles): void;

  aim(_counts: Doubles, point: Doubles): void {
    this.sumInto(this.current, point);
  }

  /** Returns the rest. */
  protected findTangents(): f64 {
    const totals = this.current;
    let least: f64 = 1e-300;
    for (let column = 0; column < totals.length; column++) least = Math.max(least, LEAST_TOTAL * totals[column]);
    this.leastTotal = least;
    let rest: f64 = 0;
    for (let column = 0; column < totals.length; column++) {
      const response = this.responses[column];
      if (response.isUpright) totals[column] = Math.max(totals[column], least);
      this.slopes[column] = response.slope(totals[column]);
      this.offsets[column] = response.offset(totals[column]);
      // An offset below 0 cancels against the worths, so their rounding must be allowed for.
      rest += Math.max(this.offsets[column], this.offsets[column] * (1 - MARGIN));
    }
    this.meter.work += 4 * CURVE_STEPS * totals.length;
    return rest;
  }

  protected curvature(): f64 {
    const way = this.way;
    let curvature: f64 = 0;
    for (let column = 0; column < way.length; column++) {
      const bend = this.responses[column].bend(this.current[column]);
      curvature += this.slopes[column] * way[column] * (bend * way[column]);
    }
    return curvature;
  }

  step(share: f64, _stride: f64): void {
    addScaled(this.current, 0, this.way, 0, share, this.way.length);
  }
}
