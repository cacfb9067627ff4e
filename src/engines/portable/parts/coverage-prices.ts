// A target of weight 1 with exposure r = Σ −log(1 − p) is worth 1 − e^(−r). Its tangent at r = L has the slope
// m = e^(−L), and starts at 1 − z, with z = m·(1 + L). An edge is worth m times its exposure, but never more than z,
// which already lifts the line to 1. So the two prices m and z serve for p = 1 too.

import { Native, setAll } from '../native.ts';
import { MOMENTUM } from './part.ts';
import { Rows } from './rows.ts';

/** What a sure edge counts for in guiding prices. True prices fall to 0 once all can be covered, and then rank nothing. */
export const GUIDING_EXPOSURE: f64 = 2;

/**
 * What an edge counts for. A target that must be reached several times is worth at most its expected count over that
 * number (Markov's inequality), and then m = z.
 */
export function exposureOf(native: Native, chance: f64, needed: f64, guides: bool): f64 {
  if (needed > 1) return (guides ? GUIDING_EXPOSURE * chance : chance) / needed;
  const exposure = chance === 1 ? Infinity : -native.log1p(-chance);
  return guides ? Math.min(exposure, GUIDING_EXPOSURE) : exposure;
}

export function edgeWorth(exposure: f64, slope: f64, most: f64): f64 {
  const worth = slope * exposure;
  // Also where that is 0 · ∞.
  return worth < most ? worth : most;
}

const HAS_SURE = 1;
const HAS_CHANCE = 2;

/** Targets with a sure edge follow the subgradient in z, and the others Frank–Wolfe steps in L. */
export class CoveragePrices {
  /** m and z of each target, in turn. */
  readonly prices: Float64Array;
  steepness: f64 = 0;
  private readonly exposures: Float64Array;
  private readonly kinds: Int32Array;
  private readonly levels: Float64Array;
  private readonly reached: Float64Array;
  private readonly way: Float64Array;

  constructor(
    private readonly native: Native,
    private readonly edges: Rows,
    private readonly weights: Float64Array,
    needed: f64,
    private readonly guides: bool,
  ) {
    const exposures = new Float64Array(edges.values.length);
    const kinds = new Int32Array(weights.length);
    for (let at = 0; at < exposures.length; at++) {
      exposures[at] = exposureOf(native, edges.values[at], needed, guides);
      kinds[edges.columns[at]] |= !guides && (needed > 1 || edges.values[at] === 1) ? HAS_SURE : HAS_CHANCE;
    }
    this.exposures = exposures;
    this.kinds = kinds;
    this.prices = new Float64Array(2 * weights.length);
    this.levels = new Float64Array(weights.length);
    this.reached = new Float64Array(weights.length);
    this.way = new Float64Array(weights.length);
  }

  private setLevel(target: i32, level: f64): void {
    const slope = this.native.exp(-level);
    this.levels[target] = level;
    this.prices[2 * target] = slope;
    this.prices[2 * target + 1] = slope * (this.guides ? GUIDING_EXPOSURE : 1 + level);
  }

  private setMost(target: i32, most: f64): void {
    if (this.kinds[target] === HAS_SURE) {
      // A slope above the tangent's keeps the bound true.
      this.prices[2 * target] = most;
      this.prices[2 * target + 1] = most;
      return;
    }
    // L − log(1 + L) = −log z, by a series and one Newton step. Whatever comes of it, z is then taken from L.
    const depth = -this.native.log1p(Math.max(most, 1e-12) - 1);
    const guess = Math.sqrt(2 * depth) + depth / 1.5;
    this.setLevel(
      target,
      guess > 1e-3 ? guess - ((guess - this.native.log1p(guess) - depth) * (1 + guess)) / guess : guess,
    );
  }

  /** For a smooth target its exposure, and for any other the slope in z of its edges' worth. */
  private sumReached(counts: Float64Array): void {
    const edges = this.edges;
    setAll(this.reached, 0);
    for (let place = 0; place < edges.size; place++) {
      if (counts[place] === 0) continue;
      for (let at = edges.starts[place]; at < edges.starts[place + 1]; at++) {
        const target = edges.columns[at];
        // m grows with z at 1 / L, which has no bound at L = 0.
        const share = this.kinds[target] === (HAS_SURE | HAS_CHANCE) ? 1 / Math.max(this.levels[target], 0.1) : 1.0;
        const exposure = share * this.exposures[at];
        this.reached[target] += counts[place] * (this.kinds[target] & HAS_SURE ? Math.min(exposure, 1) : exposure);
      }
    }
  }

  aim(point: Float64Array): void {
    setAll(this.levels, 1);
    setAll(this.way, 0);
    this.sumReached(point);
    for (let target = 0; target < this.weights.length; target++) {
      if (this.kinds[target] & HAS_SURE) this.setMost(target, this.native.exp(-this.reached[target]));
      else this.setLevel(target, this.reached[target]);
    }
  }

  price(worths: Float64Array, weight: f64): f64 {
    const starts = this.edges.starts;
    const targets = this.edges.columns;
    const prices = this.prices;
    for (let place = 0; place < starts.length - 1; place++) {
      let worth: f64 = 0;
      for (let at = starts[place], end = starts[place + 1]; at < end; at++) {
        const target = targets[at];
        worth += this.weights[target] * edgeWorth(this.exposures[at], prices[2 * target], prices[2 * target + 1]);
      }
      worths[place] += weight * worth;
    }
    let rest: f64 = 0;
    for (let target = 0; target < this.weights.length; target++) {
      const level = this.levels[target];
      // 1 − z loses its digits at a low level, where it is just under L² / 2.
      const isLow = this.kinds[target] !== HAS_SURE && level < 1e-3;
      rest += this.weights[target] * (isLow ? (level * level) / 2 : 1 - prices[2 * target + 1]);
    }
    this.native.work += 2 * targets.length + 20 * this.weights.length;
    return rest;
  }

  measure(counts: Float64Array): f64 {
    const way = this.way;
    this.sumReached(counts);
    let curvature: f64 = 0;
    this.steepness = 0;
    for (let target = 0; target < way.length; target++) {
      if (this.kinds[target] & HAS_SURE) {
        const most = this.prices[2 * target + 1];
        const slope = this.reached[target] - 1 + MOMENTUM * way[target];
        way[target] = (slope > 0 ? most > 1e-11 : most < 1) ? slope : 0;
        this.steepness += this.weights[target] * way[target] * way[target];
      } else {
        way[target] = this.reached[target] - this.levels[target];
        curvature += this.weights[target] * this.prices[2 * target] * way[target] * way[target];
      }
    }
    return curvature;
  }

  move(share: f64, stride: f64): void {
    const way = this.way;
    for (let target = 0; target < way.length; target++) {
      if (way[target] === 0) continue;
      if (this.kinds[target] & HAS_SURE)
        this.setMost(target, Math.min(Math.max(this.prices[2 * target + 1] - stride * way[target], 0), 1));
      else this.setLevel(target, this.levels[target] + share * way[target]);
    }
  }
}
