// Functions of the information matrix N = I + Σ x·xᵀ. The duals are a matrix P, and an item is worth ‖Px‖², since
//   tr(I − N⁻¹) ≤ ‖I − P‖² + Σ ‖Px‖²                 for any P, and
//   log det N   ≤ ‖P‖² − d − log det PᵀP + Σ ‖Px‖²   for any triangular P.
// So rounding in an inverse loosens the bound, and cannot break it. Exchanges are Fedorov's, by Sherman–Morrison.
import { Item } from '../../model/item.ts';
import { Duals, Moves, Relaxation } from '../../model/relaxation.ts';
import { matrixOf, NO_DOUBLES } from '../../vec/lists.ts';
import { DENSE_STEP, Meter } from '../../vec/meter.ts';
import { addOuter, choleskyOf, gramOf, identity, inverseOfLower, productOf } from '../../vec/symmetric.ts';
import { addScaled, Doubles, dot, dots, doubles, log1p } from '../../vec/vector.ts';
import { Criterion, InformationDuals, restOf } from './duals.ts';

/** Of one product of a matrix with a vector. A call of `dot` costs about 16 of its terms. */
export function workOfProduct(width: f64): f64 {
  return DENSE_STEP * width * (width + 16);
}

export class InformationRelaxation extends Relaxation {
  /** The items as the criterion scales them, row by row. */
  private readonly rows: Doubles;
  private readonly product: Doubles;
  /** N at the point of the duals, its inverse, and the way from there to the next. */
  private information: Doubles = NO_DOUBLES;
  private inverse: Doubles = NO_DOUBLES;
  private way: Doubles = NO_DOUBLES;

  constructor(
    meter: Meter,
    private readonly criterion: Criterion,
    items: Item[],
  ) {
    super(meter);
    const width = criterion.width;
    const rows = matrixOf(items.length, width);
    for (let place = 0; place < items.length; place++) criterion.write(rows, place * width, items[place]);
    this.rows = rows;
    this.product = doubles(width);
    if (criterion.isTrace) this.ceiling = criterion.weight * width;
  }

  moves(): Moves | null {
    return new InformationMoves(this.meter, this.criterion, this.rows);
  }

  private informationOf(counts: Doubles): Doubles {
    const width = this.criterion.width;
    const square = identity(width);
    for (let place = 0; place < counts.length; place++) {
      if (counts[place] === 0) continue;
      addOuter(square, this.rows, place * width, counts[place], width);
      this.meter.work += workOfProduct(width);
    }
    return square;
  }

  aim(_counts: Doubles, point: Doubles): void {
    this.information = this.informationOf(point);
  }

  evaluate(worths: Doubles, weight: f64): f64 {
    const criterion = this.criterion;
    const width = criterion.width;
    // N − I has no negative eigenvalue, so only rounding can put a pivot under 1.
    const solved = inverseOfLower(choleskyOf(this.information, 1, width), width);
    this.inverse = gramOf(solved, width);
    this.current = criterion.isTrace ? this.inverse : solved;
    for (let place = 0; place < worths.length; place++) {
      dots(this.product, this.current, 0, width, this.rows, place * width, width);
      worths[place] += weight * criterion.weight * dot(this.product, 0, this.product, 0, width);
    }
    this.meter.work += workOfProduct(width) * (worths.length + width);
    return restOf(criterion, this.current);
  }

  /** With C = N⁻¹ and the way Δ, that is tr(CΔCΔ) for the determinant, and 2·tr(CΔCΔC) for the trace. */
  measure(counts: Doubles): f64 {
    const width = this.criterion.width;
    const way = this.informationOf(counts);
    addScaled(way, 0, this.information, 0, -1, way.length);
    this.way = way;
    const half = productOf(this.inverse, way, width);
    const whole = productOf(half, this.inverse, width);
    this.meter.work += 2 * width * workOfProduct(width);
    return this.criterion.isTrace
      ? 2 * this.criterion.weight * dot(whole, 0, half, 0, way.length)
      : dot(whole, 0, way, 0, way.length);
  }

  step(share: f64, _stride: f64): void {
    addScaled(this.information, 0, this.way, 0, share, this.way.length);
  }

  duals(): Duals {
    return new InformationDuals(this.criterion, this.kept);
  }
}

class InformationMoves extends Moves {
  private covariance: Doubles = NO_DOUBLES;
  private readonly product: Doubles;

  constructor(
    private readonly meter: Meter,
    private readonly criterion: Criterion,
    private readonly rows: Doubles,
  ) {
    super();
    this.product = doubles(criterion.width);
  }

  clear(): void {
    this.covariance = identity(this.criterion.width);
    this.value = 0;
  }

  private rise(place: i32, units: f64, keeps: bool): f64 {
    const width = this.criterion.width;
    const product = this.product;
    dots(product, this.covariance, 0, width, this.rows, place * width, width);
    const growth = Math.max(units * dot(product, 0, this.rows, place * width, width), 1e-15 - 1);
    if (keeps) addOuter(this.covariance, product, 0, -units / (1 + growth), width);
    this.meter.work += (keeps ? 2.0 : 1.0) * workOfProduct(width);
    if (!this.criterion.isTrace) return log1p(growth);
    return (this.criterion.weight * units * dot(product, 0, product, 0, width)) / (1 + growth);
  }

  gain(place: i32): f64 {
    return this.rise(place, 1, false);
  }

  loss(place: i32): f64 {
    return -this.rise(place, -1, false);
  }

  change(place: i32, units: f64): void {
    this.value += this.rise(place, units, true);
  }
}
