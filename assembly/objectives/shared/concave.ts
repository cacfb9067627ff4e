import { log1p } from '../../math';
import { Doubles } from '../../memory';

export enum Concave {
  Sqrt = 0,
  Log1p = 1,
  Saturate = 2,
}

/** Σ φ(total + count·x) − φ(total). `roots` holds √total. */
export function concaveGain(concave: i32, totals: Doubles, roots: Doubles, x: Doubles, length: i32, count: f64): f64 {
  if (concave === Concave.Sqrt) return sqrtGain(totals, roots, x, length, count);
  return concave === Concave.Log1p ? log1pGain(totals, x, length, count) : saturateGain(totals, x, length, count);
}

function sqrtGain(totals: Doubles, roots: Doubles, x: Doubles, length: i32, count: f64): f64 {
  const counts = f64x2.splat(count);
  let gain: f64 = 0;
  let at = 0;
  for (; at + 2 <= length; at += 2) {
    const terms = f64x2.sub(f64x2.sqrt(f64x2.add(totals.lanes(at), f64x2.mul(counts, x.lanes(at)))), roots.lanes(at));
    gain = gain + f64x2.extract_lane(terms, 0) + f64x2.extract_lane(terms, 1);
  }
  return at < length ? gain + (sqrt(totals.at(at) + count * x.at(at)) - roots.at(at)) : gain;
}

function saturateGain(totals: Doubles, x: Doubles, length: i32, count: f64): f64 {
  let gain: f64 = 0;
  for (let at = 0; at < length; at++) {
    const added = count * x.at(at);
    gain += added / ((1 + totals.at(at)) * (1 + totals.at(at) + added));
  }
  return gain;
}

/** One logarithm of a product does for many. The product is kept less 1, so that tiny terms survive. */
function log1pGain(totals: Doubles, x: Doubles, length: i32, count: f64): f64 {
  let gain: f64 = 0;
  let excess: f64 = 0;
  for (let at = 0; at < length; at++) {
    const growth = (count * x.at(at)) / (1 + totals.at(at));
    excess = excess * (1 + growth) + growth;
    // A growth is at most 1e115, so the next product stays finite.
    if (excess > 1e150) {
      gain += log1p(excess);
      excess = 0;
    }
  }
  return gain + log1p(excess);
}
