// A target of weight 1 with the exposure r = Σ −log(1 − p) is worth 1 − e^(−r). Its tangent at r = L has the slope
// m = e^(−L), and starts at 1 − z, with z = m·(1 + L). An edge is worth m times its exposure, but never more than z·p,
// which covers all that it can add to the tangent's start. So the two duals m and z serve for p = 1 too.
// A target that must be reached several times is worth at most its expected count over that number (Markov's
// inequality), and then m = z.
import { Item } from '../../model/item.ts';
import { KeyIndex } from '../../vec/key-index.ts';
import { setAll } from '../../vec/lists.ts';
import { cast, Doubles, doubles, log, log1p } from '../../vec/vector.ts';
import { ENTRY, KeyedDuals } from '../shared/keyed-duals.ts';
import { EDGE, Gatherer, ReachedTargets } from './edges.ts';

const ODD_INVERSES: f64[] = [
  1 / 29.0,
  1 / 27.0,
  1 / 25.0,
  1 / 23.0,
  1 / 21.0,
  1 / 19.0,
  1 / 17.0,
  1 / 15.0,
  1 / 13.0,
  1 / 11.0,
  1 / 9.0,
  1 / 7.0,
  1 / 5.0,
  1 / 3.0,
  1,
];

/** What the rest of one target may lose to rounding. */
const ROUNDING: f64 = 4e-16;

/** −log(1 − p). Up to a half it is the series of 2·atanh, which is exact to rounding and quicker than a call of the host. */
export function exposureOf(chance: f64): f64 {
  if (chance > 0.5) return chance === 1 ? Infinity : -log1p(-chance);
  const ratio = chance / (2 - chance);
  const square = ratio * ratio;
  let sum: f64 = 0;
  for (let term = 0; term < ODD_INVERSES.length; term++) sum = sum * square + ODD_INVERSES[term];
  return 2 * ratio * sum;
}

export function edgeWorth(chance: f64, exposure: f64, slope: f64, most: f64): f64 {
  const worth = slope * exposure;
  // Also where that is 0 · ∞.
  return worth < most * chance ? worth : most * chance;
}

/** An entry is m, z and the target's weight. */
export class CoverageDuals extends KeyedDuals {
  constructor(
    private readonly needed: f64,
    private readonly gatherer: Gatherer,
  ) {
    super();
  }

  /** `pairs` has m and z of each target in turn, and may end with `leftOut`. */
  static at(needed: f64, gatherer: Gatherer, targets: ReachedTargets, pairs: Doubles): CoverageDuals {
    const duals = new CoverageDuals(needed, gatherer);
    const size = targets.keys.size;
    duals.expect(size);
    for (let at = 0; at < size; at++)
      duals.lowerTo(targets.keys.listed[at], pairs[2 * at], pairs[2 * at + 1], targets.weights[at]);
    if (pairs.length > 2 * size) duals.leftOut = pairs[2 * size];
    return duals;
  }

  protected blank(): KeyedDuals {
    return new CoverageDuals(this.needed, this.gatherer);
  }

  protected keysOf(items: Item[]): KeyIndex {
    return this.gatherer.of(items).keys;
  }

  /** The higher start of the two tangents that have this m and this z. */
  protected restAt(at: i32): f64 {
    const slope = this.entries[at];
    const most = this.entries[at + 1];
    const bySlope = slope >= most ? 0.0 : slope > 0 ? 1 - slope + slope * log(slope) : 1.0;
    return this.entries[at + 2] * (Math.max(1 - most, bySlope) + ROUNDING);
  }

  protected copyInto(other: KeyedDuals, place: i32, factor: f64): void {
    const entries = this.entries;
    const at = ENTRY * place;
    cast<CoverageDuals>(other).lowerTo(
      this.keys.listed[place],
      factor * entries[at],
      factor * entries[at + 1],
      entries[at + 2],
    );
  }

  private lowerTo(key: f64, slope: f64, most: f64, weight: f64): void {
    if (slope >= 1 && most >= 1) return;
    const own = this.entryOf(key);
    const entries = this.entries;
    const isNew = entries[own + 2] === 0;
    entries[own] = Math.min(slope, isNew ? 1 : entries[own]);
    entries[own + 1] = Math.min(most, isNew ? 1 : entries[own + 1]);
    entries[own + 2] = Math.max(weight, entries[own + 2]);
  }

  override roughWorth(item: Item): f64 {
    const data = item.data;
    let worth: f64 = 0;
    for (let at = item.start; at < item.start + item.length; at += EDGE) worth += data[at + 2] * data[at + 1];
    return worth / this.needed;
  }

  worth(item: Item): f64 {
    const data = item.data;
    const entries = this.entries;
    let worth: f64 = 0;
    for (let at = item.start; at < item.start + item.length; at += EDGE) {
      const own = ENTRY * this.keys.find(data[at]);
      const chance = data[at + 1];
      if (own < 0) worth += data[at + 2] * chance;
      else if (entries[own] >= entries[own + 1]) worth += data[at + 2] * (entries[own + 1] * chance);
      else worth += data[at + 2] * edgeWorth(chance, exposureOf(chance), entries[own], entries[own + 1]);
    }
    return worth / this.needed;
  }

  toNumbers(items: Item[]): Doubles {
    const keys = this.keysOf(items);
    const pairs = doubles(2 * keys.size + 1);
    setAll(pairs, 1);
    for (let place = 0; place < keys.size; place++) {
      const own = ENTRY * this.keys.find(keys.listed[place]);
      if (own < 0) continue;
      pairs[2 * place] = this.entries[own];
      pairs[2 * place + 1] = this.entries[own + 1];
    }
    pairs[2 * keys.size] = this.leftOut;
    return pairs;
  }
}
