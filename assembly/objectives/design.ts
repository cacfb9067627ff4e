// Bayesian A-optimal design (Chaloner and Verdinelli, "Bayesian Experimental Design: A Review", 1995), by rank-one
// updates of the covariance. The screen asks the same of an f32 copy.
import { Item } from '../item';
import { Doubles, discard, doubles } from '../memory';
import { Row } from '../row';
import { Watches } from '../watches';
import { Kernel } from './kernel';
import { Covariance } from './shared/covariance';
import { dot } from './shared/linear-algebra';
import { Probe } from './shared/mirror';

/** With covariance M, `count` runs of x gain count·‖Mx‖² / (noise + count·xᵀMx). */
export class DesignKernel extends Kernel {
  private x: Doubles = changetype<Doubles>(0);
  private squaredNorm: f64 = 0;
  private product: Doubles;
  private probe: Probe;
  // The search for α asks one state about many counts, and only the last line of `gain` depends on the count.
  private measured: usize = 0;
  private squaredProduct: f64 = 0;
  private variance: f64 = 0;

  constructor(
    private width: i32,
    private prior: f64,
    private noise: f64,
  ) {
    super();
    this.screens = true;
    this.product = doubles(width);
    this.probe = new Probe(width);
  }

  createState(): usize {
    // From here on, a product with the matrix is cheaper than one with its factors.
    return changetype<usize>(new Covariance(this.prior, this.width, (this.width + 1) >> 1));
  }

  dropState(state: usize): void {
    changetype<Covariance>(state).dispose();
  }

  select(item: Item): void {
    this.x = item.data;
    this.squaredNorm = dot(item.data, item.data, this.width);
    this.measured = 0;
  }

  gain(state: usize, _held: f64, count: f64): f64 {
    if (state !== this.measured) {
      const covariance = changetype<Covariance>(state);
      covariance.multiply(this.x, this.product);
      this.squaredProduct = dot(this.product, this.product, this.width);
      this.variance = covariance.varianceFrom(this.x, this.squaredNorm, this.product, this.squaredProduct);
      this.measured = state;
    }
    return this.squaredProduct / (this.noise / count + this.variance);
  }

  add(state: usize, _held: f64, count: f64): void {
    changetype<Covariance>(state).observe(this.x, this.squaredNorm, count, this.noise);
    this.measured = 0;
  }

  screen(row: Row, watches: Watches): bool {
    const probe = this.probe;
    if (!probe.point(row.wide())) return watches.passAll();
    const spread = this.prior * probe.squaredNorm;
    // No state gains more than the empty one. The margin covers the exact gain's dot products, at 1.1e-16 a column.
    const alone = ((this.prior * spread) / (this.noise + spread)) * (1 + 1e-8);
    let any = false;
    for (let place = 0; place < watches.length; place++) {
      const watch = watches.at(place);
      if (!watch.settle(alone)) continue;
      changetype<Covariance>(watch.state).mirror().measure(probe);
      const squaredProduct = this.prior * spread * probe.mostProduct * probe.mostProduct;
      if (watch.settle(squaredProduct / (this.noise + spread * probe.leastVariance))) any = true;
    }
    return any;
  }

  dispose(): void {
    discard(this.product);
    this.probe.dispose();
  }
}
