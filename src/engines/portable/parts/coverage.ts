// `reach` for the exchanges. Raising the weight of targets that stay uncovered is the row weighting of Gao, Yao,
// Weise and Li (EJOR 2015).
import { copyInto, Native, setAll } from '../native.ts';
import { CoveragePrices } from './coverage-prices.ts';
import { Part } from './part.ts';
import { Rows } from './rows.ts';

/** With more than this share of the targets uncovered, stressing them only trades one gap for another. */
const MOST_OPEN_SHARE: f64 = 0.15;
/** What each step adds to an uncovered target, as a share of its weight. */
const STRESS: f64 = 0.02;

export class CoveragePart extends Part {
  /** Each target's items, the most promising first. */
  private byTarget: Rows | null = null;
  private readonly relaxation: CoveragePrices;
  private readonly stressed: Float64Array;
  // For each target: its sure hits, and the log of the chance that the other edges all miss it, and that chance.
  private readonly hits: Float64Array;
  private readonly logMissed: Float64Array;
  private readonly missed: Float64Array;
  // The targets that lack sure hits come first in `order`. `slots` says where each stands.
  private readonly order: Int32Array;
  private readonly slots: Int32Array;
  // In a plain cover an item's loss stands until a target that it alone hits gets another hit, or the reverse. The
  // places of a target's hits are summed, so that a sole one can be named. A loss that is not known is -1.
  private readonly sumsOfPlaces: Float64Array;
  private readonly losses: Float64Array;
  private open: i32 = 0;
  private isSure: bool = true;

  /** `needed` is how often a target must be reached. */
  constructor(
    native: Native,
    private readonly edges: Rows,
    private readonly weights: Float64Array,
    private readonly needed: f64,
    guides: bool,
  ) {
    super(native);
    const targets = weights.length;
    this.relaxation = new CoveragePrices(native, edges, weights, needed, guides);
    this.stressed = new Float64Array(targets);
    this.hits = new Float64Array(targets);
    this.logMissed = new Float64Array(targets);
    this.missed = new Float64Array(targets);
    this.order = new Int32Array(targets);
    this.slots = new Int32Array(targets);
    this.sumsOfPlaces = new Float64Array(targets);
    this.losses = new Float64Array(edges.size);
    this.prices = this.relaxation.prices;
    for (let at = 0; at < edges.values.length; at++) if (edges.values[at] < 1) this.isSure = false;
    this.isSearchable = this.isSure || needed === 1;
    this.ceiling = 0;
    for (let target = 0; target < targets; target++) this.ceiling += weights[target];
  }

  clear(): void {
    copyInto(this.stressed, this.weights);
    setAll(this.hits, 0);
    setAll(this.logMissed, 0);
    setAll(this.missed, 1);
    setAll(this.sumsOfPlaces, 0);
    setAll(this.losses, -1);
    this.open = this.order.length;
    for (let target = 0; target < this.open; target++) {
      this.order[target] = target;
      this.slots[target] = target;
    }
    this.value = 0;
    this.native.work += 4 * this.open;
  }

  /** What the hit after `hits` is credited with. Later hits get more, which leads over the plateau before the last. */
  private credit(hits: f64): f64 {
    return hits < this.needed ? (2 * hits + 1) / (this.needed * this.needed) : 0;
  }

  gain(place: i32): f64 {
    const edges = this.edges;
    const end = edges.starts[place + 1];
    let gain: f64 = 0;
    for (let at = edges.starts[place]; at < end; at++) {
      const target = edges.columns[at];
      if (this.hits[target] >= this.needed) continue;
      gain += this.stressed[target] * edges.values[at] * this.missed[target] * this.credit(this.hits[target]);
    }
    this.native.work += end - edges.starts[place];
    return gain;
  }

  loss(place: i32): f64 {
    if (this.losses[place] >= 0) return this.losses[place];
    const edges = this.edges;
    const end = edges.starts[place + 1];
    let loss: f64 = 0;
    for (let at = edges.starts[place]; at < end; at++) {
      const target = edges.columns[at];
      const hits = this.hits[target];
      if (hits > this.needed) continue;
      const chance = edges.values[at];
      const share = chance === 1 ? this.credit(hits - 1) : hits === 0 ? chance / (1 - chance) : 0.0;
      loss += this.stressed[target] * this.missed[target] * share;
    }
    this.native.work += end - edges.starts[place];
    if (this.isSure && this.needed === 1) this.losses[place] = loss;
    return loss;
  }

  change(place: i32, units: f64): void {
    const edges = this.edges;
    this.losses[place] = -1;
    for (let at = edges.starts[place]; at < edges.starts[place + 1]; at++) {
      const target = edges.columns[at];
      const wasOpen = this.hits[target] < this.needed;
      const before = wasOpen ? this.missed[target] : 0.0;
      if (edges.values[at] === 1) {
        this.forgetSoleLoss(target);
        this.hits[target] += units;
        this.sumsOfPlaces[target] += units * place;
        this.forgetSoleLoss(target);
      } else {
        this.logMissed[target] += units * this.native.log1p(-edges.values[at]);
        this.missed[target] = this.native.exp(this.logMissed[target]);
      }
      const isOpen = this.hits[target] < this.needed;
      this.value += this.weights[target] * (before - (isOpen ? this.missed[target] : 0.0));
      if (isOpen !== wasOpen) this.swap(target, isOpen ? this.open++ : --this.open);
      this.native.work += this.isSure ? 2 : 20;
    }
  }

  private forgetSoleLoss(target: i32): void {
    const place = this.sumsOfPlaces[target];
    // Counts near 2⁵³ round the sum, and the core checks no index.
    if (this.hits[target] === 1 && place >= 0 && place < this.losses.length) this.losses[place as i32] = -1;
  }

  private swap(target: i32, slot: i32): void {
    const other = this.order[slot];
    this.order[this.slots[target]] = other;
    this.slots[other] = this.slots[target];
    this.order[slot] = target;
    this.slots[target] = slot;
  }

  override favour(ranking: Int32Array): void {
    this.byTarget = this.edges.transposed(this.weights.length, ranking);
  }

  override propose(out: Int32Array): i32 {
    const byTarget = this.byTarget;
    if (this.open === 0 || !byTarget) return 0;
    const target = this.order[this.native.below(this.open)];
    const start = byTarget.starts[target];
    const size = byTarget.starts[target + 1] - start;
    const count = size < out.length ? size : out.length;
    for (let at = 0; at < count; at++) out[at] = byTarget.columns[start + at];
    return count;
  }

  override canStress(): bool {
    return this.isSure && this.open <= MOST_OPEN_SHARE * this.order.length + 2;
  }

  override stress(): void {
    for (let slot = 0; slot < this.open; slot++)
      this.stressed[this.order[slot]] += STRESS * this.weights[this.order[slot]];
    this.native.work += this.open;
  }

  aim(point: Float64Array): void {
    this.relaxation.aim(point);
  }

  price(worths: Float64Array): f64 {
    return this.relaxation.price(worths, this.weight);
  }

  measure(counts: Float64Array): f64 {
    const curvature = this.relaxation.measure(counts);
    this.steepness = this.relaxation.steepness;
    return curvature;
  }

  move(share: f64, stride: f64): void {
    this.relaxation.move(share, stride);
  }
}
