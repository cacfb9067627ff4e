// Lowers a bound by moving its prices: Frank–Wolfe steps, sized by Newton's rule, where the objective is smooth, and
// subgradient steps of Polyak's size where it is not.
import { FractionalKnapsack } from './fractional-knapsack.ts';
import { copyInto, Native, setAll } from './native.ts';
import { Part } from './parts/part.ts';
import { Sheet } from './sheet.ts';

/** The first point spreads this share of the budget over all items, so that no slope is infinite. */
const SPREAD: f64 = 1e-3;
/** Polyak's step is halved after this many steps that brought no better bound. */
const PATIENCE = 10;
/** Prices have settled when further steps could close no more than these shares, of the gap and of the bound. */
const SETTLED_GAP: f64 = 0.1;
const SETTLED_BOUND: f64 = 5e-4;
/** Ranking an item for the knapsack takes about this many plain steps. */
const RANKING_STEPS: f64 = 12;

export class Pricing {
  /** The least bound so far, and what it was made of. */
  bound: f64 = Infinity;
  rest: f64 = 0;
  /** Whether further steps are of little use. */
  isSettled: bool = false;
  readonly worths: Float64Array;
  readonly prices: Float64Array[] = [];
  private readonly current: Float64Array;
  private readonly point: Float64Array;
  private readonly knapsack: FractionalKnapsack;
  private readonly nearCaps: Float64Array;
  /** The usual count of an item in the allocation. */
  private usualCount: f64 = 1;
  private isSmooth: bool = false;
  private steps: f64 = 0;
  private stale: i32 = 0;
  private boldness: f64 = 1;

  constructor(
    private readonly native: Native,
    private readonly sheet: Sheet,
    private readonly parts: Part[],
  ) {
    this.worths = new Float64Array(sheet.size);
    this.current = new Float64Array(sheet.size);
    this.point = new Float64Array(sheet.size);
    this.nearCaps = new Float64Array(sheet.size);
    this.knapsack = new FractionalKnapsack(sheet);
    for (let at = 0; at < parts.length; at++) this.prices.push(new Float64Array(parts[at].prices.length));
  }

  /** Starts from an allocation, which the parts must hold. */
  aim(counts: Float64Array): void {
    const sheet = this.sheet;
    let units: f64 = 0;
    let picks: f64 = 0;
    for (let place = 0; place < sheet.size; place++) {
      if (counts[place] > sheet.mins[place]) picks++;
      units += counts[place] - sheet.mins[place];
      const share = Math.min(sheet.budget / sheet.size / sheet.costs[place], sheet.caps[place] - counts[place]);
      this.point[place] = counts[place] + SPREAD * ((share > 0 ? share : 0.0) - (counts[place] - sheet.mins[place]));
    }
    for (let at = 0; at < this.parts.length; at++) this.parts[at].aim(this.point);
    this.usualCount = picks > 0 ? units / picks : Infinity;
    this.isSmooth = false;
    this.isSettled = false;
    this.bound = Infinity;
    this.steps = 0;
    this.stale = 0;
    this.boldness = 1;
  }

  /** `reached` is the best value known. With `keepsLast`, the latest prices stand, and not the best. */
  step(reached: f64, keepsLast: bool): void {
    const sheet = this.sheet;
    const parts = this.parts;
    const worths = this.current;
    let rest: f64 = 0;
    setAll(worths, 0);
    for (let at = 0; at < parts.length; at++) rest += parts[at].weight * parts[at].price(worths);
    for (let place = 0; place < sheet.size; place++) if (!(worths[place] < Infinity)) rest = Infinity;
    this.native.work += RANKING_STEPS * sheet.size;
    // Prices that have overflowed prove nothing, and lead nowhere.
    if (!(rest < Infinity)) return;

    const bound = rest + this.knapsack.solve(worths, sheet.caps);
    if (bound < this.bound || keepsLast) this.keep(bound, rest);
    else if (++this.stale % PATIENCE === 0) this.boldness /= 2;

    let slope = this.slopeAt(worths);
    // The slope is Frank and Wolfe's gap: no prices give a bound below the value at the point.
    const open = this.bound - (bound - slope);
    this.isSettled =
      this.isSmooth && open <= Math.min(SETTLED_GAP * (this.bound - reached), SETTLED_BOUND * this.bound);
    if (this.isSmooth && this.shorten(worths)) slope = this.slopeAt(worths);
    const counts = this.knapsack.counts;
    let curvature: f64 = 0;
    let steepness: f64 = 0;
    for (let at = 0; at < parts.length; at++) {
      curvature += parts[at].weight * parts[at].measure(counts);
      steepness += parts[at].weight * parts[at].steepness;
    }
    this.isSmooth = steepness === 0;
    // Newton's rule knows nothing of the other prices' moves, nor of a slope that falls off near 0.
    const cautious = 2 / (this.steps++ + 4);
    const share =
      slope > 0 && curvature > 0 ? Math.min(slope / curvature, steepness > 0 ? cautious : 0.5) : cautious / 8;
    const stride = steepness > 0 ? (this.boldness * Math.max(bound - reached, 0)) / steepness : 0.0;
    for (let at = 0; at < parts.length; at++) parts[at].move(share, stride);
    for (let place = 0; place < sheet.size; place++) this.point[place] += share * (counts[place] - this.point[place]);
  }

  /** Of the way from the point to the knapsack's counts. */
  private slopeAt(worths: Float64Array): f64 {
    const sheet = this.sheet;
    const counts = this.knapsack.counts;
    let slope: f64 = 0;
    for (let place = 0; place < sheet.size; place++)
      slope += (worths[place] - sheet.minRate * sheet.costs[place]) * (counts[place] - this.point[place]);
    return slope;
  }

  /** Without caps, the counts of most worth are all on one item, and steps that way are tiny. Nearer ones do better. */
  private shorten(worths: Float64Array): bool {
    const sheet = this.sheet;
    let isFar = false;
    for (let place = 0; place < sheet.size; place++) {
      this.nearCaps[place] = Math.min(sheet.caps[place], this.point[place] + this.usualCount);
      if (this.knapsack.counts[place] > this.nearCaps[place]) isFar = true;
    }
    if (isFar) this.knapsack.solve(worths, this.nearCaps);
    return isFar;
  }

  private keep(bound: f64, rest: f64): void {
    this.bound = bound;
    this.rest = rest;
    this.stale = 0;
    copyInto(this.worths, this.current);
    for (let at = 0; at < this.parts.length; at++) copyInto(this.prices[at], this.parts[at].prices);
  }
}
