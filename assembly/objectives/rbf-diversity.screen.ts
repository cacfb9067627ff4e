import { Item, Memo, Row } from '../model/item.ts';
import { Screen, Tests } from '../model/screen.ts';
import { setAll } from '../vec/lists.ts';
import { choleskyOf } from '../vec/symmetric.ts';
import { addScaled, cast, Doubles, dot, doubles, exp, Ints, ints, log1p, squaredDistance } from '../vec/vector.ts';
import { Members, RbfDiversityKernel } from './rbf-diversity.ts';
import { neededVariance } from './shared/log-gain.screen.ts';

/**
 * Bounds a variance from one distance. By Cauchy–Schwarz, ‖L⁻¹k‖ ≥ Σk / ‖Lᵀ1‖. By Jensen, the mean of k is at least the
 * kernel of the mean squared distance.
 */
class Summary extends Memo {
  private centre: Doubles;
  /** The members' mean squared distance from the centre. */
  private spread: f64 = 0;
  /** m² / ‖Lᵀ1‖², for m members. */
  private weight: f64 = 0;

  constructor(members: Members, width: i32) {
    super();
    const list = members.list;
    const count = f64(list.length);
    const centre = doubles(width);
    const columnSums = doubles(count);
    this.centre = centre;
    let largest: f64 = 0;
    for (let place = 0; place < list.length; place++) {
      const member = list[place];
      addScaled(centre, 0, member.point, 0, 1 / count, width);
      addScaled(columnSums, 0, member.row, 0, 1, place);
      columnSums[place] = member.pivot;
      largest = max(largest, dot(member.point, 0, member.point, 0, width));
    }
    let spread: f64 = 0;
    for (let place = 0; place < list.length; place++) spread += squaredDistance(list[place].point, 0, centre, 0, width);
    // The centre is off by up to m·ε·‖point‖. The second term and the slack in the weight cover that.
    this.spread = spread / max(count, 1) + 1e-22 * count * count * largest;
    if (count > 0) this.weight = ((count * count) / dot(columnSums, 0, columnSums, 0, list.length)) * (1 - 1e-5);
  }

  mostVariance(x: Doubles, at: i32, decay: f64): f64 {
    const exponent = 2 * decay * (squaredDistance(this.centre, 0, x, at, this.centre.length) + this.spread);
    // exp(−z) ≥ (1 − z / 256)²⁵⁶
    let decayed = max(1 - exponent / 256, 0);
    for (let squaring = 0; squaring < 8; squaring++) decayed *= decayed;
    return 1 + 1e-10 - this.weight * decayed;
  }
}

function summaryOf(members: Members, kernel: RbfDiversityKernel): Summary {
  if (!members.memo) members.memo = new Summary(members, kernel.width);
  return cast<Summary>(members.memo);
}

/** From so many shared members on, it pays to look at the nearest few of them first. */
const MANY_MEMBERS = 128;
const NEAREST = 48;

/** The variance given only the nearest few members, each observed once. More observations can only lower it. */
class Neighbours {
  private nearest: Ints = ints(NEAREST);
  private distances: Doubles = doubles(NEAREST);
  private square: Doubles = doubles((NEAREST + 1) * (NEAREST + 1));

  mostVariance(kernel: RbfDiversityKernel, members: Members, item: Item): f64 {
    const nearest = this.nearest;
    const distances = this.distances;
    setAll(distances, Infinity);
    for (let place = 0; place < members.shared; place++) {
      const distance = squaredDistance(members.list[place].point, 0, item.data, item.start, kernel.width);
      let at = NEAREST - 1;
      if (!(distance < distances[at])) continue;
      for (; at > 0 && distance < distances[at - 1]; at--) {
        distances[at] = distances[at - 1];
        nearest[at] = nearest[at - 1];
      }
      distances[at] = distance;
      nearest[at] = place;
    }
    if (distances[NEAREST - 1] === Infinity) return Infinity;
    const square = this.square;
    const size = NEAREST + 1;
    for (let row = 0; row < NEAREST; row++) {
      const point = members.list[nearest[row]].point;
      for (let column = 0; column < row; column++) {
        const distance = squaredDistance(members.list[nearest[column]].point, 0, point, 0, kernel.width);
        square[row * size + column] = exp(-kernel.decay * distance);
      }
      // More noise only raises the variance, and this much keeps rounding far below the margin.
      square[row * size + row] = 1 + max(kernel.noise, 1e-3);
      square[NEAREST * size + row] = exp(-kernel.decay * distances[row]);
    }
    square[size * size - 1] = 1;
    const pivot = choleskyOf(square, 0, size)[size * size - 1];
    return pivot * pivot + 1e-6;
  }
}

export class RbfScreen extends Screen {
  private neighbours: Neighbours = new Neighbours();

  constructor(private kernel: RbfDiversityKernel) {
    super();
    this.testsDuals = false;
    this.gainAlone = log1p(1 / kernel.noise);
  }

  /** Each member only lowers the variance, so the exact look may stop as soon as it is too low. */
  answer(row: Row, tests: Tests): bool {
    const kernel = this.kernel;
    const item = row.item();
    kernel.select(item);
    let any = false;
    let most: f64 = Infinity;
    for (let place = 0; place < tests.length; place++) {
      const test = tests.at(place);
      const needed = neededVariance(test, kernel.noise);
      const members = cast<Members>(test.state);
      test.passed = false;
      if (test.isNested && most < needed) continue;
      // What is in place lies under every state, so its bound serves all.
      if (members.shared < MANY_MEMBERS)
        most = summaryOf(members, kernel).mostVariance(item.data, item.start, kernel.decay);
      else if (most === Infinity) most = this.neighbours.mostVariance(kernel, members, item);
      const isRefused = most < needed;
      test.passed = needed <= 0 || (!isRefused && kernel.variance(members, needed) > needed);
      if (test.passed) any = true;
    }
    return any;
  }
}
