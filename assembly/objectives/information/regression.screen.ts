// Asks an f32 copy of each covariance, and of the duals' matrix.
import { Row } from '../../model/item.ts';
import { Screen, Tests } from '../../model/screen.ts';
import { cast, log1p } from '../../vec/vector.ts';
import { neededVariance } from '../shared/log-gain.screen.ts';
import { Covariance } from './covariance.ts';
import { InformationDuals } from './duals.ts';
import { FactorMirror, MatrixMirror, Mirror, Probe } from './mirror.screen.ts';
import { RegressionKernel } from './regression.ts';

/** A variance is followed down to this share of what would do, since it then answers for the next rungs too. */
const FURTHER: f64 = 0.7;

function mirrorOf(covariance: Covariance): Mirror {
  const dense = covariance.dense;
  if (!covariance.memo && dense) covariance.memo = new MatrixMirror(dense, 1 / covariance.prior, covariance.width);
  if (!covariance.memo) covariance.memo = new FactorMirror(covariance);
  return cast<Mirror>(covariance.memo);
}

export class RegressionScreen extends Screen {
  private probe: Probe;

  constructor(private kernel: RegressionKernel) {
    super();
    this.probe = new Probe(kernel.criterion.width);
    if (kernel.criterion.normalizes) this.gainAlone = log1p(1 / kernel.noise);
  }

  answer(row: Row, tests: Tests): bool {
    const kernel = this.kernel;
    const probe = this.probe;
    if (!probe.point(row.item())) return tests.passAll();
    const squaredNorm = kernel.criterion.normalizes ? 1.0 : probe.squaredNorm;
    let any = false;
    let variance: f64 = Infinity;
    for (let place = 0; place < tests.length; place++) {
      const test = tests.at(place);
      if (test.duals) test.settle(this.mostWorth(cast<InformationDuals>(test.duals), squaredNorm));
      else if (!kernel.criterion.isTrace) {
        const needed = neededVariance(test, kernel.noise);
        if (!test.isNested || !(variance < needed)) {
          variance =
            squaredNorm * mirrorOf(cast<Covariance>(test.state)).mostVariance(probe, (FURTHER * needed) / squaredNorm);
        }
        test.passed = !(variance < needed);
      } else {
        const spread = kernel.prior * squaredNorm;
        // No state gains more than the empty one. The margin covers the exact gain's dot products, at 1.1e-16 a column.
        if (!test.settle(((kernel.prior * spread) / (kernel.noise + spread)) * (1 + 1e-8))) continue;
        mirrorOf(cast<Covariance>(test.state)).measure(probe);
        const squaredProduct = kernel.prior * spread * probe.mostProduct * probe.mostProduct;
        test.settle(squaredProduct / (kernel.noise + spread * probe.leastVariance));
      }
      if (test.passed) any = true;
    }
    return any;
  }

  private mostWorth(duals: InformationDuals, squaredNorm: f64): f64 {
    const criterion = duals.criterion;
    if (!duals.memo) duals.memo = new MatrixMirror(duals.square, 1, criterion.width);
    cast<Mirror>(duals.memo).measure(this.probe);
    const length = criterion.factor * this.probe.mostProduct;
    return criterion.weight * squaredNorm * length * length * (1 + 1e-8) + 1e-300;
  }
}
