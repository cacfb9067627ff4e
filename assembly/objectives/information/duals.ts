// The duals of relaxation.ts. The entrywise minimum of two matrices does not lie under both. One that does comes from
// making both diagonal in one basis, and taking the smaller of each pair of eigenvalues.
import { Item } from '../../model/item.ts';
import { Duals } from '../../model/relaxation.ts';
import { copyOf, normalize } from '../../vec/lists.ts';
import { choleskyOf, gramOf, inverseOfLower, orthogonalize, productOf, transposeOf } from '../../vec/symmetric.ts';
import { addScaled, cast, copy, Doubles, dot, dots, doubles, log1p, scale } from '../../vec/vector.ts';

/** What a meeting of two matrices gives away, so that rounding cannot lift it above either. */
const MARGIN: f64 = 1e-5;
/** With a squared pivot under this share of its diagonal entry, rounding may exceed that margin. */
const LEAST_PIVOT: f64 = 1e-8;
const ORTHOGONAL: f64 = 1e-8;

/** Restates an objective so that its prior and its noise are both 1. */
export class Criterion {
  constructor(
    /** The function is `weight` times the trace if this is true, and else the log determinant. */
    readonly isTrace: bool,
    readonly weight: f64,
    readonly normalizes: bool,
    /** What an item's vector is multiplied by. */
    readonly factor: f64,
    readonly width: i32,
  ) {}

  write(target: Doubles, at: i32, item: Item): void {
    if (this.normalizes) normalize(target, at, item.data, item.start, this.width);
    else copy(target, at, item.data, item.start, this.width);
    scale(target, at, target, at, this.factor, this.width);
  }
}

export function restOf(criterion: Criterion, square: Doubles): f64 {
  const width = criterion.width;
  let rest: f64 = 0;
  for (let row = 0; row < width; row++) {
    const entry = square[row * width + row];
    const excess = entry - 1;
    rest += dot(square, row * width, square, row * width, row);
    rest += dot(square, row * width + row + 1, square, row * width + row + 1, width - row - 1);
    if (criterion.isTrace) rest += excess * excess;
    // Each form of the logarithm keeps its digits on one side.
    else rest += excess * (2 + excess) + 2 * (entry > 0.5 ? -log1p(excess) : log1p(1 / entry - 1));
  }
  return criterion.weight * rest;
}

function isSymmetric(square: Doubles, width: i32): bool {
  for (let row = 1; row < width; row++) {
    for (let column = 0; column < row; column++) {
      if (Math.abs(square[row * width + column] - square[column * width + row]) > 1e-12) return false;
    }
  }
  return true;
}

function isPositive(square: Doubles, leastPivot: f64, width: i32): bool {
  const lower = choleskyOf(square, 0, width);
  for (let at = 0; at < square.length; at += width + 1)
    if (!(lower[at] * lower[at] > leastPivot * square[at])) return false;
  return true;
}

/** Whether `high` is safe to compute with, and lies above `low`. It is overwritten. */
function liesAbove(high: Doubles, low: Doubles, width: i32): bool {
  if (!isPositive(high, LEAST_PIVOT, width)) return false;
  addScaled(high, 0, low, 0, -1 - MARGIN / 2, high.length);
  return isPositive(high, 0, width);
}

export class InformationDuals extends Duals {
  private readonly vector: Doubles;
  private readonly product: Doubles;

  constructor(
    readonly criterion: Criterion,
    readonly square: Doubles,
  ) {
    super();
    this.vector = doubles(criterion.width);
    this.product = doubles(criterion.width);
    this.scalesDown = true;
  }

  worth(item: Item): f64 {
    const width = this.criterion.width;
    this.criterion.write(this.vector, 0, item);
    dots(this.product, this.square, 0, width, this.vector, 0, width);
    return this.criterion.weight * dot(this.product, 0, this.product, 0, width);
  }

  rest(): f64 {
    const width = this.criterion.width;
    if (!this.criterion.isTrace || isSymmetric(this.square, width)) return restOf(this.criterion, this.square);
    // Turning P changes no worth, and the symmetric turn has the least rest.
    const squares = orthogonalize(copyOf(this.square), ORTHOGONAL, width);
    let rest: f64 = 0;
    for (let at = 0; at < width; at++) {
      const excess = Math.abs(Math.sqrt(squares[at]) - 1) + 1e-12;
      rest += excess * excess;
    }
    return this.criterion.weight * rest;
  }

  private rootTimes(factor: f64): Doubles {
    const square = doubles(this.square.length);
    scale(square, 0, this.square, 0, Math.sqrt(factor), square.length);
    return square;
  }

  meet(factor: f64, other: Duals, otherFactor: f64): Duals | null {
    const width = this.criterion.width;
    const own = gramOf(this.rootTimes(factor), width);
    const root = cast<InformationDuals>(other).rootTimes(otherFactor);
    const lower = choleskyOf(own, 0, width);
    // In the basis in which this matrix is I, the other's eigenvalues above 1 are cut down to 1.
    const rows = productOf(root, inverseOfLower(lower, width), width);
    const squares = orthogonalize(rows, ORTHOGONAL, width);
    for (let row = 0; row < width; row++) {
      scale(rows, row * width, rows, row * width, Math.sqrt((1 - MARGIN) / Math.max(squares[row], 1)), width);
    }
    const met = transposeOf(choleskyOf(gramOf(productOf(rows, lower, width), width), 0, width), width);
    const under = gramOf(met, width);
    const isSure = liesAbove(own, under, width) && liesAbove(gramOf(root, width), under, width);
    return isSure ? new InformationDuals(this.criterion, met) : null;
  }

  toNumbers(_items: Item[]): Doubles {
    return this.square;
  }
}
