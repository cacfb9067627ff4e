import { Doubles, discard, doubles, List } from '../../memory';
import { addScaled, dot, squaredDistance } from './linear-algebra';

/** A chosen item, with its row of L, where L·Lᵀ = K + diag(noise / count) and K has one row for each item. */
@unmanaged
export class Member {
  constructor(
    public index: f64,
    /** The diagonal entry of L. */
    public pivot: f64,
    public point: Doubles,
    public row: Doubles,
  ) {}
}

/** A state of the rbf diversity kernel. */
@unmanaged
export class Members {
  /** Clear it whenever a member or L changes. */
  summaryIsReady: bool = false;
  private list: List<Member> = new List<Member>();
  private centre: Doubles;
  /** The members' mean squared distance from the centre. */
  private spread: f64 = 0;
  /** m² / ‖Lᵀ1‖², for m members. */
  private weight: f64 = 0;

  constructor(private width: i32) {
    this.centre = doubles(width);
  }

  @inline
  get length(): i32 {
    return this.list.length;
  }

  @inline
  at(place: i32): Member {
    return this.list.at(place);
  }

  push(member: Member): void {
    this.list.push(member);
  }

  /**
   * At least 1 − ‖L⁻¹k‖², from one distance. By Cauchy–Schwarz, ‖L⁻¹k‖ ≥ Σk / ‖Lᵀ1‖.
   * By Jensen, the mean of k is at least the kernel of the mean squared distance.
   */
  mostVariance(x: Doubles, decay: f64): f64 {
    if (this.length === 0) return 1;
    if (!this.summaryIsReady) this.summarize();
    const exponent = 2 * decay * (squaredDistance(this.centre, x, this.width) + this.spread);
    // exp(−z) ≥ (1 − z / 256)²⁵⁶
    let decayed = max(1 - exponent / 256, 0);
    for (let squaring = 0; squaring < 8; squaring++) decayed *= decayed;
    return 1 + 1e-10 - this.weight * decayed;
  }

  private summarize(): void {
    const count = this.length;
    const width = this.width;
    const columnSums = doubles(count);
    this.centre.clear(width);
    let largest: f64 = 0;
    for (let place = 0; place < count; place++) {
      const member = this.at(place);
      addScaled(this.centre, member.point, 1 / f64(count), width);
      addScaled(columnSums, member.row, 1, place);
      columnSums.set(place, member.pivot);
      largest = max(largest, dot(member.point, member.point, width));
    }
    let spread: f64 = 0;
    for (let place = 0; place < count; place++) spread += squaredDistance(this.at(place).point, this.centre, width);
    // The centre is off by up to m·ε·‖point‖. The second term and the slack in the weight cover that.
    const size = f64(count) * f64(count);
    this.spread = spread / f64(count) + 1e-22 * size * largest;
    this.weight = (size / dot(columnSums, columnSums, count)) * (1 - 1e-5);
    this.summaryIsReady = true;
    discard(columnSums);
  }

  dispose(): void {
    while (this.list.length > 0) {
      const member = this.list.pop();
      discard(member.point);
      discard(member.row);
      discard(member);
    }
    this.list.dispose();
    discard(this.centre);
    discard(this);
  }
}
