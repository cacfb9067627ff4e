// Items that do not interact, under general limits. Each curve lies under its concave envelope, whose straight pieces are
// the columns of a linear program. Only a few corners are kept, and those that the multipliers favour are added in turn.
import { Simplex } from '../../assembly/bound/simplex.ts';
import { Meter } from '../../assembly/vec/meter.ts';
import { constraintsOf, type Limits, type Rows, rowsOf } from '../problem/limits.js';
import { chargesAt } from './multipliers.js';
import type { Response } from './separable.js';

/** One item's value for its counts from `least` to `most`. */
export type Curve = Pick<Response, 'of' | 'least' | 'most' | 'steepest' | 'gain' | 'bestAt'>;
type Corner = [count: number, value: number];

const MOST_PIECES = 6;
const MOST_ROUNDS = 64;
/** Corners are added until they could lower the bound by no more than this share of what is open. */
const SETTLED = 0.01;
/** In plain steps: finding an item's best count, or its pieces. */
const CURVE_STEPS = 1500;

function isStraight(curve: Curve): boolean {
  const span = curve.most - curve.least;
  return curve.steepest * curve.of.terms.cost * span <= curve.gain(curve.least, span) * (1 + 1e-13);
}

export class Envelopes {
  readonly meter = new Meter();
  readonly rows: Rows;
  /** Whether every allocation's value is a whole number. */
  readonly isIntegral: boolean;
  /** For each item, after `solve`: its count, which may be cut, its envelope there, and what the rows charge a unit. */
  readonly counts: Float64Array;
  readonly heights: Float64Array;
  charges: Float64Array = new Float64Array(0);
  readonly simplex: Simplex;
  private readonly curves: Curve[] = [];
  private readonly corners: Corner[][];
  private readonly isStraight: boolean[];
  /** Where each item's pieces start. The first also has the units up to `least`. */
  private readonly firsts = [0];
  private readonly pieces: Record<'slopes' | 'floors' | 'caps', Float64Array>;

  constructor(curves: readonly Curve[], limits: Limits) {
    this.isStraight = curves.map(isStraight);
    this.isIntegral = curves.every(
      (curve, at) => this.isStraight[at] && Number.isInteger(curve.gain(0, 1)) && curve.least === 0,
    );
    const pieces = curves.flatMap(({ of, least, most }, place) => {
      const length = this.isStraight[place] ? 1 : Math.min(most - least, MOST_PIECES);
      this.firsts.push(this.firsts[place] + length);
      return Array.from({ length }, () => of);
    });
    const list = ({ length }: ArrayLike<unknown>): Float64Array => new Float64Array(length);
    this.rows = rowsOf(
      curves.map(({ of }) => of),
      limits,
    );
    this.simplex = new Simplex(constraintsOf(rowsOf(pieces, limits)), this.meter);
    this.pieces = { slopes: list(pieces), floors: list(pieces), caps: list(pieces) };
    [this.counts, this.heights, this.corners] = [list(curves), list(curves), curves.map(() => [])];
  }

  get multipliers(): Float64Array {
    return this.simplex.multipliers;
  }

  /** Whether the item's pieces are its whole envelope. */
  private isExact(place: number): boolean {
    return this.isStraight[place] || this.curves[place].most - this.curves[place].least <= MOST_PIECES;
  }

  private layOut(place: number, added: readonly number[]): void {
    const curve = this.curves[place];
    const { least, most } = curve;
    const [first, end] = [this.firsts[place], this.firsts[place + 1]];
    const all = { length: this.isExact(place) ? Math.min(end - first, most - least) : 0 };
    const inner = this.isExact(place)
      ? Array.from(all, (_, at) => least + at)
      : this.corners[place].map(([count]) => count);
    const hull: Corner[] = [];
    for (const count of [...new Set([least, most, ...inner, ...added])].sort((one, other) => one - other)) {
      if (count < least || count > most) continue;
      const value = curve.gain(0, count);
      const slopeFrom = ([from, height]: Corner): number => (value - height) / (count - from);
      while (hull.length > 1 && slopeFrom(hull[hull.length - 2]) <= slopeFrom(hull[hull.length - 1])) hull.pop();
      hull.push([count, value]);
    }
    const isAbove = (): boolean => hull[3][0] > this.counts[place];
    if (hull.length > MOST_PIECES + 1) hull.splice(isAbove() ? -2 : 1, 1);
    const { slopes, floors, caps } = this.pieces;
    for (let piece = first; piece < end; piece++) {
      const [from, to] = [hull[piece - first], hull[piece - first + 1]];
      slopes[piece] = to ? (to[1] - from[1]) / (to[0] - from[0]) : 0;
      floors[piece] = piece === first ? least : 0;
      caps[piece] = floors[piece] + (to ? to[0] - from[0] : 0);
    }
    this.corners[place] = hull;
    this.meter.work += CURVE_STEPS;
  }

  /** A bound on the value less `minRate` times the cost, for these ranges of the items. One under `reached` will do. */
  solve(curves: readonly Curve[], minRate: number, reached: number, outside?: Float64Array): number {
    const { slopes, floors, caps } = this.pieces;
    const { simplex, firsts, counts, heights } = this;
    const rates = outside ?? this.multipliers.map(() => Number.NEGATIVE_INFINITY);
    for (let place = 0; place < curves.length; place++) {
      if (curves[place] === this.curves[place]) continue;
      this.curves[place] = curves[place];
      this.layOut(place, []);
    }
    let bound = Number.POSITIVE_INFINITY;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let total = simplex.solve(slopes, floors, caps, rates, minRate);
      let [missed, size] = [0, 0];
      this.charges = chargesAt(this.rows, this.multipliers, minRate);
      for (let place = 0; place < curves.length; place++) {
        const [least, lowest] = this.corners[place][0];
        total += lowest - least * slopes[firsts[place]];
        counts[place] = 0;
        heights[place] = lowest;
        for (let piece = firsts[place]; piece < firsts[place + 1]; piece++) {
          counts[place] += simplex.values[piece];
          heights[place] += slopes[piece] * (simplex.values[piece] - floors[piece]);
        }
        // The gain of one unit among very many has few digits, so a best count may be slightly off.
        size += heights[place] * (1 + (1e-10 * counts[place]) ** 2) + Math.abs(this.charges[place]) * counts[place];
        if (!this.isExact(place)) missed += this.addCorner(place);
      }
      bound = total + missed + 1e-12 * size;
      if (simplex.isCutShort) break;
      if (bound <= reached || missed <= Math.max(1e-11 * size, SETTLED * Math.min(bound - reached, 1e-3 * size))) break;
    }
    return bound;
  }

  /** Returns what the item's best count at its charge has over its corners. */
  private addCorner(place: number): number {
    const [curve, charge] = [this.curves[place], this.charges[place]];
    const count = curve.bestAt(charge / curve.of.terms.cost);
    if (this.corners[place].some(([corner]) => corner === count)) return 0;
    const known = Math.max(...this.corners[place].map(([corner, value]) => value - charge * corner));
    const missed = curve.gain(0, count) - charge * count - known;
    if (missed > 0) this.layOut(place, [count]);
    return Math.max(missed, 0);
  }
}
