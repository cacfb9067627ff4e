import { Item, Memo, Row } from '../model/item.ts';
import { Screen, Tests } from '../model/screen.ts';
import { addScaled, cast, Doubles, dot, doubles, log1p, squaredDistance } from '../vec/vector.ts';
import { MANY_MEMBERS, Members, RbfDiversityKernel } from './rbf-diversity.ts';
import { Neighbours } from './rbf-neighbours.screen.ts';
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

/** Covers the rounding between two states that list their members in different orders. */
const MARGIN: f64 = 1e-7;

export class RbfScreen extends Screen {
  private inPlace: Members | null = null;
  private neighbours: Neighbours | null = null;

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
    if (tests.length > 0 && cast<Members>(tests.at(0).state).shared >= MANY_MEMBERS)
      return this.answerBesideMany(item, tests);
    let any = false;
    let most: f64 = Infinity;
    for (let place = 0; place < tests.length; place++) {
      const test = tests.at(place);
      const needed = neededVariance(test, kernel.noise);
      const members = cast<Members>(test.state);
      test.passed = false;
      if (test.isNested && most < needed) continue;
      most = summaryOf(members, kernel).mostVariance(item.data, item.start, kernel.decay);
      test.passed = needed <= 0 || (!(most < needed) && kernel.variance(members, needed) > needed);
      if (test.passed) any = true;
    }
    return any;
  }

  /** What is in place lies under every state, so its variance bounds all of theirs. */
  private answerBesideMany(item: Item, tests: Tests): bool {
    const kernel = this.kernel;
    let least: f64 = Infinity;
    for (let place = 0; place < tests.length; place++) {
      const needed = neededVariance(tests.at(place), kernel.noise);
      if (needed > 0) least = min(least, needed);
    }
    const inPlace = this.varianceInPlace(item, cast<Members>(tests.at(0).state), least);
    let most = inPlace;
    let any = false;
    for (let place = 0; place < tests.length; place++) {
      const test = tests.at(place);
      const needed = neededVariance(test, kernel.noise);
      if (!test.isNested) most = inPlace;
      if (needed > 0 && most > needed) most = kernel.variance(cast<Members>(test.state), least - MARGIN) + MARGIN;
      test.passed = needed <= 0 || most > needed;
      if (test.passed) any = true;
    }
    return any;
  }

  /** Or 0, if that is no more than `least`. */
  private varianceInPlace(item: Item, members: Members, least: f64): f64 {
    if (!this.inPlace) {
      const list = members.list.slice(0, members.shared);
      this.inPlace = cast<Members>(this.kernel.fork(new Members(-1, list)));
      this.neighbours = new Neighbours(this.kernel, list);
    }
    if (cast<Neighbours>(this.neighbours).mostVariance(item, least) < least) return 0;
    return this.kernel.variance(cast<Members>(this.inPlace), least);
  }
}
