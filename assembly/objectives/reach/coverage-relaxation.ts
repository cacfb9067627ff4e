// Finds the duals of coverage-duals.ts. Targets with a sure edge follow the subgradient in z, and the others
// Frank–Wolfe steps in L.
import { Item } from '../../model/item.ts';
import { Duals, MOMENTUM, Moves, Relaxation } from '../../model/relaxation.ts';
import { copyAll, NO_DOUBLES, NO_INTS, setAll } from '../../vec/lists.ts';
import { Meter } from '../../vec/meter.ts';
import { SparseRows } from '../../vec/sparse-rows.ts';
import { Doubles, doubles, exp, Ints, ints, log1p } from '../../vec/vector.ts';
import { CoverageDuals, edgeWorth, exposureOf } from './coverage-duals.ts';
import { CoverageMoves } from './coverage-moves.ts';
import { EDGE, Gatherer, ReachedTargets } from './edges.ts';

/** What a sure edge counts for in duals that rank. True duals fall to 0 once all can be covered, and then rank nothing. */
const SURE_EXPOSURE: f64 = 2;

/** For each of an item's numbers. */
const STEPS_TO_READ: f64 = 30;

/** Edges are likely if their exposure is this many times their probability, as from 0.64 on. Tuned on generated streams. */
const LIKELY: f64 = 1.6;
/** Of the gap between those two. One whole edge is a tie, and its highest duals then make the steadier steps. */
const NEAR_TIE: f64 = 0.05;

const HAS_SURE = 1;
const HAS_CHANCE = 2;

export class CoverageRelaxation extends Relaxation {
  private readonly targets: ReachedTargets = new ReachedTargets([]);
  private edges: SparseRows = new SparseRows(0, 0);
  private exposures: Doubles = NO_DOUBLES;
  /** It goes through the items twice: for their targets, and then for their edges. */
  private prepared: i32 = 0;
  // For each target. The first is where its latest edge ends.
  private endOfLast: Ints = NO_INTS;
  private kinds: Ints = NO_INTS;
  private largest: Doubles = NO_DOUBLES;
  private levels: Doubles = NO_DOUBLES;
  private reached: Doubles = NO_DOUBLES;
  private way: Doubles = NO_DOUBLES;
  /** The sum of its edges' probabilities at the point, and at the end of the way. */
  private sums: Doubles = NO_DOUBLES;
  private nextSums: Doubles = NO_DOUBLES;

  constructor(
    meter: Meter,
    private readonly items: Item[],
    private readonly gatherer: Gatherer,
    private readonly needed: f64,
    ranks: bool,
  ) {
    super(meter);
    this.averages = ranks;
    this.isIntegral = true;
  }

  override prepare(): bool {
    const count = this.items.length;
    const step = this.prepared++;
    if (step === count) this.makeRoom();
    else if (step <= 2 * count) {
      const place = step < count ? step : step - count - 1;
      if (step < count) this.targets.include(this.items[place]);
      else this.readEdges(place);
      this.meter.work += STEPS_TO_READ * this.items[place].length;
    }
    return step < 2 * count;
  }

  private makeRoom(): void {
    const targets = this.targets;
    const size = targets.keys.size;
    this.edges = new SparseRows(this.items.length, targets.edges);
    this.exposures = doubles(targets.edges);
    this.endOfLast = ints(size);
    this.kinds = ints(size);
    this.largest = doubles(size);
    this.levels = doubles(size);
    this.reached = doubles(size);
    this.way = doubles(size);
    this.sums = doubles(size);
    this.nextSums = doubles(size);
    this.current = doubles(2 * size);
    this.ceiling = targets.weight;
  }

  private readEdges(place: i32): void {
    const edges = this.edges;
    const item = this.items[place];
    let end = edges.starts[place];
    for (let at = item.start; at < item.start + item.length; at += EDGE) {
      const chance = item.data[at + 1];
      if (chance === 0 || item.data[at + 2] === 0) continue;
      const target = this.targets.keys.find(item.data[at]);
      const earlier = this.endOfLast[target] - 1;
      if (earlier >= edges.starts[place] && this.needed === 1) {
        edges.values[earlier] += chance * (1 - edges.values[earlier]);
        continue;
      }
      edges.columns[end] = target;
      edges.values[end++] = chance;
      this.endOfLast[target] = end;
    }
    edges.starts[place + 1] = end;
    this.findExposures(edges.starts[place], end);
  }

  private findExposures(from: i32, to: i32): void {
    const edges = this.edges;
    const weights = this.targets.weights;
    for (let at = from; at < to; at++) {
      const target = edges.columns[at];
      const chance = edges.values[at];
      const exposure = this.needed > 1 ? chance / this.needed : exposureOf(chance);
      this.exposures[at] = exposure;
      this.kinds[target] |= this.needed > 1 || chance === 1 ? HAS_SURE : HAS_CHANCE;
      this.largest[target] = Math.max(
        this.largest[target],
        this.needed > 1 ? SURE_EXPOSURE : Math.min(exposure, SURE_EXPOSURE),
      );
      if (chance < 1 || Math.floor(weights[target]) !== weights[target]) this.isIntegral = false;
    }
  }

  moves(): Moves | null {
    const moves = new CoverageMoves(this.meter, this.edges, this.targets.weights, this.kinds.length, this.needed);
    return moves.isSure || this.needed === 1 ? moves : null;
  }

  private setLevel(target: i32, level: f64): void {
    // A target that only one chosen item reaches says nothing of later items, so duals that rank leave one edge out.
    let touching = this.averages ? Math.max(level - this.largest[target], 0) : level;
    let slope = touching > 0 ? exp(-touching) : 1.0;
    // A target is also worth at most the sum of its probabilities. That is the lower for parts of a few likely edges.
    const sum = this.sums[target];
    const isLikely = !this.averages && this.kinds[target] === HAS_CHANCE && level > LIKELY * sum;
    if (isLikely && sum <= 1 - slope + NEAR_TIE * (level - sum)) {
      touching = 0;
      slope = 1;
    }
    this.levels[target] = level;
    this.current[2 * target] = slope;
    this.current[2 * target + 1] = this.kinds[target] === HAS_SURE ? slope : Math.min(slope * (1 + touching), 1);
  }

  private setMost(target: i32, most: f64): void {
    if (this.kinds[target] === HAS_SURE) {
      // A slope above the tangent's keeps the bound true.
      this.current[2 * target] = most;
      this.current[2 * target + 1] = most;
      return;
    }
    // L − log(1 + L) = −log z, by a series and one Newton step. Whatever comes of it, z is then taken from L.
    const depth = -log1p(Math.max(most, 1e-12) - 1);
    const guess = Math.sqrt(2 * depth) + depth / 1.5;
    this.setLevel(target, guess > 1e-3 ? guess - ((guess - log1p(guess) - depth) * (1 + guess)) / guess : guess);
  }

  private followsSubgradient(target: i32): bool {
    return !this.averages && (this.kinds[target] & HAS_SURE) !== 0;
  }

  /** For a target that follows the subgradient, the slope in z of its edges' worth. For any other, its exposure. */
  private sumReached(counts: Doubles): void {
    const edges = this.edges;
    setAll(this.reached, 0);
    setAll(this.nextSums, 0);
    for (let place = 0; place < edges.size; place++) {
      for (let at = edges.starts[place]; counts[place] > 0 && at < edges.starts[place + 1]; at++) {
        const target = edges.columns[at];
        let exposure = this.exposures[at];
        if (this.averages) exposure = this.needed > 1 ? SURE_EXPOSURE * exposure : Math.min(exposure, SURE_EXPOSURE);
        else if (this.kinds[target] === HAS_SURE) exposure = Math.min(exposure, 1);
        // m grows with z at 1 / L, which has no bound at L = 0.
        else if (this.kinds[target] !== HAS_CHANCE)
          exposure = Math.min(exposure / Math.max(this.levels[target], 0.1), edges.values[at]);
        this.reached[target] += counts[place] * exposure;
        this.nextSums[target] += counts[place] * edges.values[at];
      }
    }
  }

  aim(_counts: Doubles, point: Doubles): void {
    setAll(this.levels, 1);
    setAll(this.way, 0);
    this.sumReached(point);
    copyAll(this.sums, this.nextSums);
    for (let target = 0; target < this.way.length; target++) {
      if (this.followsSubgradient(target)) this.setMost(target, exp(-this.reached[target]));
      else this.setLevel(target, this.reached[target]);
    }
  }

  evaluate(worths: Doubles, weight: f64): f64 {
    const edges = this.edges;
    const weights = this.targets.weights;
    const duals = this.current;
    const perHit = 1 / this.needed;
    for (let place = 0; place < edges.size; place++) {
      let worth: f64 = 0;
      for (let at = edges.starts[place], end = edges.starts[place + 1]; at < end; at++) {
        const target = edges.columns[at];
        worth +=
          weights[target] *
          edgeWorth(perHit * edges.values[at], this.exposures[at], duals[2 * target], duals[2 * target + 1]);
      }
      worths[place] += weight * worth;
    }
    let rest: f64 = 0;
    for (let target = 0; target < this.way.length; target++) {
      const level = this.levels[target];
      // 1 − z loses its digits at a low level, where it is just under L² / 2.
      const isLow = this.kinds[target] !== HAS_SURE && level < 1e-3;
      rest += weights[target] * (isLow ? (level * level) / 2 : 1 - duals[2 * target + 1]);
    }
    this.meter.work += 2.0 * edges.entries + 20.0 * this.way.length;
    return rest;
  }

  measure(counts: Doubles): f64 {
    const way = this.way;
    const weights = this.targets.weights;
    this.sumReached(counts);
    let curvature: f64 = 0;
    this.steepness = 0;
    for (let target = 0; target < way.length; target++) {
      if (this.followsSubgradient(target)) {
        const most = this.current[2 * target + 1];
        const slope = this.reached[target] - 1 + MOMENTUM * way[target];
        way[target] = (slope > 0 ? most > 1e-11 : most < 1) ? slope : 0;
        this.steepness += weights[target] * way[target] * way[target];
      } else {
        way[target] = this.reached[target] - this.levels[target];
        curvature += weights[target] * this.current[2 * target] * way[target] * way[target];
      }
    }
    return curvature;
  }

  step(share: f64, stride: f64): void {
    const way = this.way;
    for (let target = 0; target < way.length; target++) {
      if (way[target] === 0) continue;
      this.sums[target] += share * (this.nextSums[target] - this.sums[target]);
      if (!this.followsSubgradient(target)) this.setLevel(target, this.levels[target] + share * way[target]);
      else this.setMost(target, Math.min(Math.max(this.current[2 * target + 1] - stride * way[target], 0), 1));
    }
  }

  duals(): Duals {
    return CoverageDuals.at(this.needed, this.gatherer, this.targets, this.kept);
  }
}
