// `reach` for the exchanges. Raising the weight of targets that stay uncovered is the row weighting of Gao, Yao,
// Weise and Li (EJOR 2015).
import { Moves } from '../../model/relaxation.ts';
import { setAll } from '../../vec/lists.ts';
import { Meter } from '../../vec/meter.ts';
import { SparseRows } from '../../vec/sparse-rows.ts';
import { copy, Doubles, doubles, exp, Ints, ints, log1p } from '../../vec/vector.ts';

/** With more than this share of the targets uncovered, stressing them only trades one gap for another. */
const MOST_OPEN_SHARE: f64 = 0.15;
/** What each step adds to an uncovered target, as a share of its weight. */
const STRESS: f64 = 0.02;

export class CoverageMoves extends Moves {
  /** Whether every edge is sure. */
  isSure: bool = true;
  /** Each target's items, the most promising first. */
  private byTarget: SparseRows | null = null;
  private readonly stressed: Doubles;
  // For each target: its sure hits, and the log of the chance that the other edges all miss it, and that chance.
  private readonly hits: Doubles;
  private readonly logMissed: Doubles;
  private readonly missed: Doubles;
  // The targets that lack sure hits come first in `order`. `slots` says where each stands.
  private readonly order: Ints;
  private readonly slots: Ints;
  // In a plain cover an item's loss stands until a target that it alone hits gets another hit, or the reverse. The
  // places of a target's hits are summed, so that a sole one can be named. A loss that is not known is -1.
  private readonly sumsOfPlaces: Doubles;
  private readonly losses: Doubles;
  private open: i32 = 0;

  /** `needed` is how often a target must be reached. */
  constructor(
    private readonly meter: Meter,
    private readonly edges: SparseRows,
    private readonly weights: Doubles,
    targets: i32,
    private readonly needed: f64,
  ) {
    super();
    this.stressed = doubles(targets);
    this.hits = doubles(targets);
    this.logMissed = doubles(targets);
    this.missed = doubles(targets);
    this.order = ints(targets);
    this.slots = ints(targets);
    this.sumsOfPlaces = doubles(targets);
    this.losses = doubles(edges.size);
    for (let at = 0; at < edges.entries; at++) if (edges.values[at] < 1) this.isSure = false;
  }

  clear(): void {
    copy(this.stressed, 0, this.weights, 0, this.stressed.length);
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
    this.meter.work += 4 * this.open;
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
    this.meter.work += end - edges.starts[place];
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
    this.meter.work += end - edges.starts[place];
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
        this.logMissed[target] += units * log1p(-edges.values[at]);
        this.missed[target] = exp(this.logMissed[target]);
      }
      const isOpen = this.hits[target] < this.needed;
      this.value += this.weights[target] * (before - (isOpen ? this.missed[target] : 0.0));
      if (isOpen !== wasOpen) this.swap(target, isOpen ? this.open++ : --this.open);
      this.meter.work += this.isSure ? 2 : 20;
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

  override favour(ranking: Ints): void {
    this.byTarget = this.edges.transposed(this.order.length, ranking);
  }

  override propose(out: Ints): i32 {
    const byTarget = this.byTarget;
    if (this.open === 0 || !byTarget) return 0;
    const target = this.order[this.meter.below(this.open)];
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
    this.meter.work += this.open;
  }
}
