// The log-determinant for dot products, by rank-one updates of a covariance. The screen asks an f32 copy of it.
import { Item } from '../item';
import { log1p } from '../math';
import { Doubles, discard, doubles } from '../memory';
import { Row } from '../row';
import { Watches } from '../watches';
import { Kernel } from './kernel';
import { Covariance } from './shared/covariance';
import { dot, normalize } from './shared/linear-algebra';
import { neededVariance } from './shared/log-gain';
import { Probe } from './shared/mirror';

/** For dot products, det(I + XXᵀ) = det(I + XᵀX), so a state never outgrows width × width. */
export class LinearDiversityKernel extends Kernel {
  private x: Doubles = changetype<Doubles>(0);
  private squaredNorm: f64 = 0;
  private direction: Doubles;
  private scratch: Doubles;
  private probe: Probe;

  constructor(
    private width: i32,
    private noise: f64,
    private normalizes: bool,
  ) {
    super();
    this.screens = true;
    this.direction = doubles(width);
    this.scratch = doubles(width);
    this.probe = new Probe(width);
  }

  createState(): usize {
    return changetype<usize>(new Covariance(1, this.width, this.width));
  }

  dropState(state: usize): void {
    changetype<Covariance>(state).dispose();
  }

  select(item: Item): void {
    if (this.normalizes) normalize(this.direction, item.data, this.width);
    this.x = this.normalizes ? this.direction : item.data;
    const squaredNorm = dot(this.x, this.x, this.width);
    this.squaredNorm = this.normalizes ? f64(squaredNorm > 0) : squaredNorm;
  }

  gain(state: usize, _held: f64, count: f64): f64 {
    const variance = changetype<Covariance>(state).variance(this.x, this.squaredNorm, this.scratch);
    return log1p((count * variance) / this.noise);
  }

  add(state: usize, _held: f64, count: f64): void {
    changetype<Covariance>(state).observe(this.x, this.squaredNorm, count, this.noise);
  }

  screen(row: Row, watches: Watches): bool {
    const probe = this.probe;
    if (!probe.point(row.wide())) return watches.passAll();
    const squaredNorm = this.normalizes ? 1.0 : probe.squaredNorm;
    let any = false;
    for (let place = 0; place < watches.length; place++) {
      const watch = watches.at(place);
      const variance = squaredNorm * changetype<Covariance>(watch.state).mirror().mostVariance(probe);
      watch.passed = !(variance < neededVariance(watch, this.noise));
      if (watch.passed) any = true;
    }
    return any;
  }

  dispose(): void {
    discard(this.direction);
    discard(this.scratch);
    this.probe.dispose();
  }
}
