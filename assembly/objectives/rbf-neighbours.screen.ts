import { Item } from '../model/item.ts';
import { floatDot, fourDots } from '../vec/floats.wasm.ts';
import { setAll } from '../vec/lists.ts';
import { Floats, floats, roundUp } from '../vec/pointers.wasm.ts';
import { Doubles, dot, doubles, exp, Ints, ints, squaredDistance } from '../vec/vector.ts';
import { Member, RbfDiversityKernel } from './rbf-diversity.ts';

/** It looks at up to one in so many members. That takes about a fifth of the time of an exact variance. */
const ONE_IN = 16;
const LEAST_NEAREST = 32;

/** The variance given only the nearest few members, each observed once. More observations can only lower it. */
export class Neighbours {
  /** The members in f32, less the first, and half their squared lengths. They only choose whom to look at. */
  private points: Floats;
  private halves: Floats;
  private own: Floats;
  private stride: i32;
  private nearest: Ints;
  private nearness: Doubles;
  /** The Cholesky factor of the nearest, row by row, and then the item's row of it. */
  private lower: Doubles;

  constructor(
    private kernel: RbfDiversityKernel,
    private members: Member[],
  ) {
    const count = max(members.length / ONE_IN, LEAST_NEAREST);
    const stride = roundUp(kernel.width, 4);
    this.stride = stride;
    this.points = floats(f64(roundUp(members.length, 4)) * stride);
    this.halves = floats(members.length);
    this.own = floats(stride);
    this.nearest = ints(count);
    this.nearness = doubles(count);
    this.lower = doubles(f64(count + 1) * count);
    for (let place = 0; place < members.length; place++) {
      const point = this.points.from(place * stride);
      this.centre(point, members[place].point, 0);
      this.halves.set(place, f32(floatDot(point, point, stride) / 2));
    }
  }

  private centre(out: Floats, data: Doubles, start: i32): void {
    const origin = this.members[0].point;
    for (let at = 0; at < origin.length; at++) out.set(at, f32(data[start + at] - origin[at]));
  }

  /** Lists them, the nearest first, and returns how many there are. Numbers too large for an f32 leave fewer. */
  private findNearest(item: Item): i32 {
    const nearest = this.nearest;
    const nearness = this.nearness;
    const products = memory.data(16, 16);
    let found = 0;
    this.centre(this.own, item.data, item.start);
    setAll(nearness, -Infinity);
    for (let place = 0; place < this.members.length; place++) {
      if ((place & 3) === 0)
        v128.store(products, fourDots(this.own, this.points.from(place * this.stride), this.stride));
      const own = f64(changetype<Floats>(products).at(place & 3) - this.halves.at(place));
      if (!(own > nearness[nearest.length - 1])) continue;
      let at = found < nearest.length ? found++ : found - 1;
      for (; at > 0 && own > nearness[at - 1]; at--) {
        nearness[at] = nearness[at - 1];
        nearest[at] = nearest[at - 1];
      }
      nearness[at] = own;
      nearest[at] = place;
    }
    return found;
  }

  /** Writes the entry of the factor for a point, whose row starts at `row`, and a member. Returns its square. */
  private solve(row: i32, column: i32, data: Doubles, start: i32): f64 {
    const kernel = this.kernel;
    const lower = this.lower;
    const other = column * this.nearest.length;
    const distance = squaredDistance(this.members[this.nearest[column]].point, 0, data, start, kernel.width);
    const entry = (exp(-kernel.decay * distance) - dot(lower, other, lower, row, column)) / lower[other + column];
    lower[row + column] = entry;
    return entry * entry;
  }

  /** It takes in one member after another, and stops once the variance is under `enough`. */
  mostVariance(item: Item, enough: f64): f64 {
    const size = this.nearest.length;
    // More noise only raises the variance, and this much keeps rounding far below the margin.
    const diagonal = 1 + max(this.kernel.noise, 1e-3);
    let variance: f64 = 1 + 1e-6;
    for (let row = 0, found = this.findNearest(item); row < found && variance >= enough; row++) {
      const point = this.members[this.nearest[row]].point;
      let left = diagonal;
      for (let column = 0; column < row; column++) left -= this.solve(row * size, column, point, 0);
      this.lower[row * size + row] = Math.sqrt(left);
      variance -= this.solve(size * size, row, item.data, item.start);
    }
    return variance;
  }
}
