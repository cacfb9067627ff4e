// The concave function φ that `features` takes of each total.
import { Doubles, log1p, sumOfRises } from '../../vec/vector.ts';
import { Response } from '../shared/response.ts';

export enum Concave {
  Sqrt = 0,
  Log1p = 1,
  Saturate = 2,
}

export function heightOf(concave: i32, total: f64): f64 {
  if (concave === Concave.Sqrt) return Math.sqrt(total);
  return concave === Concave.Log1p ? log1p(total) : total / (1 + total);
}

export function slopeOf(concave: i32, total: f64): f64 {
  if (concave === Concave.Sqrt) return 0.5 / Math.sqrt(total);
  return concave === Concave.Log1p ? 1 / (1 + total) : 1 / (1 + total) / (1 + total);
}

/** The height at 0 of the tangent at `total`. */
export function offsetOf(concave: i32, total: f64): f64 {
  return total > 0 ? heightOf(concave, total) - slopeOf(concave, total) * total : 0;
}

/** The least total at which the slope is at most `factor` times that at `total`. */
export function steeperTotal(concave: i32, total: f64, factor: f64): f64 {
  if (factor === 1) return total;
  if (concave === Concave.Sqrt) return total / factor / factor;
  return Math.max((1 + total) / (concave === Concave.Log1p ? factor : Math.sqrt(factor)) - 1, 0);
}

export class ConcaveResponse extends Response {
  constructor(private readonly concave: i32) {
    super();
    this.isUpright = concave === Concave.Sqrt;
  }

  value(total: f64): f64 {
    return heightOf(this.concave, total);
  }

  slope(total: f64): f64 {
    return slopeOf(this.concave, total);
  }

  offset(total: f64): f64 {
    return offsetOf(this.concave, total);
  }

  bend(total: f64): f64 {
    return this.concave === Concave.Sqrt ? 0.5 / total : (this.concave === Concave.Log1p ? 1.0 : 2.0) / (1 + total);
  }

  override steeper(total: f64, factor: f64): f64 {
    return steeperTotal(this.concave, total, factor);
  }
}

/** Σ φ(total + count·x) − φ(total). `roots` holds √total. */
export function concaveGain(
  concave: i32,
  totals: Doubles,
  roots: Doubles,
  x: Doubles,
  xAt: i32,
  length: i32,
  count: f64,
): f64 {
  if (concave === Concave.Sqrt) return sumOfRises(totals, roots, x, xAt, count, length);
  let gain: f64 = 0;
  if (concave === Concave.Saturate) {
    for (let at = 0; at < length; at++) {
      const added = count * x[xAt + at];
      gain += added / ((1 + totals[at]) * (1 + totals[at] + added));
    }
    return gain;
  }
  // One logarithm of a product does for many. The product is kept less 1, so that tiny terms survive.
  let excess: f64 = 0;
  for (let at = 0; at < length; at++) {
    const growth = (count * x[xAt + at]) / (1 + totals[at]);
    excess = excess * (1 + growth) + growth;
    // A growth is at most 1e115, so the next product stays finite.
    if (excess > 1e150) {
      gain += log1p(excess);
      excess = 0;
    }
  }
  return gain + log1p(excess);
}
