// The log-determinant for the rbf kernel, by a Cholesky factor that grows by a row for each pick.
// A gain is one forward substitution, so it costs picks² / 2 + picks · width products.
import { Item } from '../item';
import { exp, log1p } from '../math';
import { Doubles, discard, doubles, List } from '../memory';
import { Row } from '../row';
import { Watches } from '../watches';
import { Kernel } from './kernel';
import { dot, squaredDistance } from './shared/linear-algebra';
import { neededVariance } from './shared/log-gain';
import { Member, Members } from './shared/members';

/** A pivot's square is at least this, or duplicates with next to no noise would divide by rounding errors. */
const SMALLEST_SQUARED_PIVOT: f64 = 1e-12;

export class RbfDiversityKernel extends Kernel {
  private item: Item = changetype<Item>(0);
  private solved: List<f64> = new List<f64>();

  constructor(
    private width: i32,
    private noise: f64,
    private decay: f64,
  ) {
    super();
    this.screens = true;
  }

  createState(): usize {
    return changetype<usize>(new Members(this.width));
  }

  dropState(state: usize): void {
    changetype<Members>(state).dispose();
  }

  select(item: Item): void {
    this.item = item;
  }

  /** Leaves L⁻¹k in `solved`, k being x's kernel values with the members. It gives 0 once it is down to `floor`. */
  private variance(members: Members, x: Doubles, floor: f64): f64 {
    const solved = this.solved.reserve(members.length);
    let variance: f64 = 1;
    for (let place = 0; place < members.length; place++) {
      const member = members.at(place);
      const similarity = exp(-this.decay * squaredDistance(member.point, x, this.width));
      const entry = (similarity - dot(member.row, solved, place)) / member.pivot;
      solved.set(place, entry);
      variance -= entry * entry;
      if (variance <= floor) {
        if (floor === 0) solved.from(place + 1).clear(members.length - place - 1);
        return 0;
      }
    }
    return variance;
  }

  gain(state: usize, _held: f64, count: f64): f64 {
    return log1p((count * this.variance(changetype<Members>(state), this.item.data, 0)) / this.noise);
  }

  add(state: usize, held: f64, count: f64): void {
    const members = changetype<Members>(state);
    const item = this.item;
    members.summaryIsReady = false;
    if (held > 0) {
      let place = 0;
      while (members.at(place).index !== item.index) place++;
      lowerDiagonal(members, place, this.noise / held - this.noise / (held + count));
      return;
    }
    const pivot = sqrt(max(this.variance(members, item.data, 0) + this.noise / count, SMALLEST_SQUARED_PIVOT));
    const member = new Member(item.index, pivot, doubles(this.width), doubles(members.length));
    member.point.copyFrom(item.data, this.width);
    member.row.copyFrom(this.solved.data, members.length);
    members.push(member);
  }

  /** Each member only lowers the variance, so the exact look may stop as soon as it is too low. */
  screen(row: Row, watches: Watches): bool {
    let any = false;
    for (let place = 0; place < watches.length; place++) {
      const watch = watches.at(place);
      const needed = neededVariance(watch, this.noise);
      const members = changetype<Members>(watch.state);
      const x = row.wide();
      watch.passed =
        needed <= 0 || (!(members.mostVariance(x, this.decay) < needed) && this.variance(members, x, needed) > needed);
      if (watch.passed) any = true;
    }
    return any;
  }

  dispose(): void {
    this.solved.dispose();
  }
}

/** A rank-one downdate of L by hyperbolic rotations: takes `amount` off one diagonal entry of L·Lᵀ. */
function lowerDiagonal(members: Members, first: i32, amount: f64): void {
  const carried = doubles(members.length);
  carried.set(first, sqrt(amount));
  for (let column = first; column < members.length; column++) {
    const old = members.at(column).pivot;
    const pivot = sqrt(max(old * old - carried.at(column) * carried.at(column), SMALLEST_SQUARED_PIVOT));
    const cosine = pivot / old;
    const sine = min(max(carried.at(column) / old, -1), 1);
    members.at(column).pivot = pivot;
    for (let below = column + 1; below < members.length; below++) {
      const row = members.at(below).row;
      row.set(column, min(max((row.at(column) - sine * carried.at(below)) / cosine, -1), 1));
      carried.set(below, cosine * carried.at(below) - sine * row.at(column));
    }
  }
  discard(carried);
}
