import { Item, Memo } from '../../model/item.ts';
import { State } from '../../model/kernel.ts';
import { NO_DOUBLES, withRoom } from '../../vec/lists.ts';
import { addOuter, identity } from '../../vec/symmetric.ts';
import { addScaled, cast, copy, Doubles, dot, dots, scale } from '../../vec/vector.ts';

/** Relative to the prior, a smaller variance is rounding noise. Dividing by it would blow the update up. */
const VARIANCE_FLOOR: f64 = 1e-15;

/** An item's variance under the first `seen` factors of one covariance. */
class KnownVariance extends Memo {
  covariance: f64 = -1;
  seen: i32 = 0;
  variance: f64 = 0;
}

/**
 * The posterior covariance M of Bayesian linear regression, updated by Sherman–Morrison. It is prior·I − Σ u·uᵀ, with
 * one factor u for each pick. Until there are `denseAt` factors it is only their list, so wide vectors need no matrix.
 */
export class Covariance extends State {
  /** The factors from `firstListed` up to `count`, row by row. */
  factors: Doubles = NO_DOUBLES;
  count: i32 = 0;
  dense: Doubles | null = null;
  private firstListed: i32 = 0;
  private along: Doubles = NO_DOUBLES;
  /** Whether items come back to it, and so the latest factors are worth keeping beside the matrix. */
  private isRemembered: bool = false;

  constructor(
    private readonly id: f64,
    readonly prior: f64,
    readonly width: i32,
    private readonly denseAt: i32,
    /** Whether an item may catch up where a product with the matrix would round differently. */
    private readonly mayRound: bool,
  ) {
    super();
  }

  /**
   * xᵀMx, for the item's vector x. A retained item catches up only on the factors since it was last asked: the
   * incremental Cholesky of Chen, Zhang and Zhou, "Fast Greedy MAP Inference for Determinantal Point Process to Improve
   * Recommendation Diversity" (2018), done lazily.
   */
  variance(item: Item, x: Doubles, squaredNorm: f64, scratch: Doubles): f64 {
    const remembers = item.isRetained && (this.mayRound || !this.dense);
    if (remembers && !item.memo) item.memo = new KnownVariance();
    const known = cast<KnownVariance>(item.memo);
    let variance = this.prior * squaredNorm;
    let seen = 0;
    if (remembers && known.covariance === this.id && known.seen >= this.firstListed) {
      variance = known.variance;
      seen = known.seen;
    } else if (this.dense) {
      this.multiply(x, scratch);
      variance = dot(scratch, 0, x, 0, this.width);
      seen = this.count;
    }
    const along = this.along;
    dots(along, this.factors, (seen - this.firstListed) * this.width, this.count - seen, x, 0, this.width);
    for (let at = 0; at < this.count - seen; at++) variance -= along[at] * along[at];
    if (remembers) {
      known.covariance = this.id;
      known.seen = this.count;
      known.variance = variance;
      this.isRemembered = true;
    }
    return Math.max(variance, VARIANCE_FLOOR * this.prior * squaredNorm);
  }

  /** out = Mx */
  multiply(x: Doubles, out: Doubles): void {
    const width = this.width;
    const dense = this.dense;
    if (dense) {
      dots(out, dense, 0, width, x, 0, width);
      return;
    }
    scale(out, 0, x, 0, this.prior, width);
    dots(this.along, this.factors, 0, this.count, x, 0, width);
    for (let at = 0; at < this.count; at++) addScaled(out, 0, this.factors, at * width, -this.along[at], width);
  }

  /** xᵀMx from `product` = Mx, held to what exact arithmetic allows. */
  varianceFrom(x: Doubles, squaredNorm: f64, product: Doubles, squaredProduct: f64): f64 {
    const least = Math.max(squaredProduct / this.prior, VARIANCE_FLOOR * this.prior * squaredNorm);
    return Math.max(dot(product, 0, x, 0, this.width), least);
  }

  /** Observes x `count` times, in one update. */
  observe(x: Doubles, squaredNorm: f64, count: f64, noise: f64, factor: Doubles): void {
    const width = this.width;
    this.multiply(x, factor);
    const variance = this.varianceFrom(x, squaredNorm, factor, dot(factor, 0, factor, 0, width));
    scale(factor, 0, factor, 0, Math.sqrt(count / (noise + count * variance)), width);
    const dense = this.dense;
    // More factors than that take as long to catch up on as a product with the matrix.
    if (dense && (!this.isRemembered || this.count - this.firstListed >= width)) this.firstListed = this.count;
    const listed = ++this.count - this.firstListed;
    this.factors = withRoom(this.factors, (listed as f64) * width);
    this.along = withRoom(this.along, listed);
    copy(this.factors, (listed - 1) * width, factor, 0, width);
    if (dense) addOuter(dense, factor, 0, -1, width);
    else if (this.count >= this.denseAt) this.makeDense();
    this.memo = null;
  }

  private makeDense(): void {
    const dense = identity(this.width);
    scale(dense, 0, dense, 0, this.prior, dense.length);
    for (let at = 0; at < this.count; at++) addOuter(dense, this.factors, at * this.width, -1, this.width);
    this.dense = dense;
  }
}
