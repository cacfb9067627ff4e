// A feature-based function of dense rows: Σ φ(total) for a concave φ (Kirchhoff and Bilmes, "Submodularity for Data
// Selection in Machine Translation", 2014).
import { Item, NO_ITEM } from '../../model/item.ts';
import { Kernel, State } from '../../model/kernel.ts';
import { Duals, Moves, Relaxation } from '../../model/relaxation.ts';
import { setAll } from '../../vec/lists.ts';
import { DENSE_STEP, Meter } from '../../vec/meter.ts';
import { addScaled, cast, Doubles, dot, doubles, setRoots } from '../../vec/vector.ts';
import { Response } from '../shared/response.ts';
import { CURVE_STEPS, Tangents } from '../shared/tangents.ts';
import { ConcaveResponse, concaveGain, offsetOf, slopeOf, steeperTotal } from './concave.ts';

export const FEATURES = 3;

export class Totals extends State {
  readonly totals: Doubles;
  readonly roots: Doubles;

  constructor(width: i32) {
    super();
    this.totals = doubles(width);
    this.roots = doubles(width);
  }

  gain(concave: i32, item: Item, count: f64): f64 {
    return concaveGain(concave, this.totals, this.roots, item.data, item.start, item.length, count);
  }

  add(item: Item, count: f64): void {
    const totals = this.totals;
    addScaled(totals, 0, item.data, item.start, count, item.length);
    for (let at = 0; count < 0 && at < item.length; at++) totals[at] = Math.max(totals[at], 0);
    setRoots(this.roots, totals, item.length);
    this.memo = null;
  }
}

export class FeaturesKernel extends Kernel {
  private item: Item = NO_ITEM;

  constructor(
    readonly concave: i32,
    readonly width: i32,
  ) {
    super();
  }

  override createState(): State {
    return new Totals(this.width);
  }

  select(item: Item): void {
    this.item = item;
  }

  gain(state: State, _held: f64, count: f64): f64 {
    return cast<Totals>(state).gain(this.concave, this.item, count);
  }

  override add(state: State, _held: f64, count: f64): void {
    cast<Totals>(state).add(this.item, count);
  }

  override workOfDuals(items: f64): f64 {
    return 8 * DENSE_STEP * items * this.width;
  }

  override relax(items: Item[], _picks: f64, _ranks: bool, meter: Meter): Relaxation | null {
    return new DenseTangents(meter, this.concave, this.width, items);
  }

  override dualsFrom(numbers: Doubles, _items: Item[]): Duals | null {
    return numbers.length === this.width ? new FeatureDuals(this.concave, numbers) : null;
  }
}

export class FeatureDuals extends Duals {
  readonly slopes: Doubles;

  constructor(
    private readonly concave: i32,
    private readonly totals: Doubles,
  ) {
    super();
    const slopes = doubles(totals.length);
    for (let at = 0; at < totals.length; at++) slopes[at] = slopeOf(concave, totals[at]);
    this.slopes = slopes;
    this.scalesDown = true;
  }

  worth(item: Item): f64 {
    return dot(item.data, item.start, this.slopes, 0, item.length);
  }

  rest(): f64 {
    let rest: f64 = 0;
    for (let at = 0; at < this.totals.length; at++) rest += offsetOf(this.concave, this.totals[at]);
    return rest;
  }

  meet(factor: f64, other: Duals, otherFactor: f64): Duals | null {
    const totals = doubles(this.totals.length);
    for (let at = 0; at < totals.length; at++) {
      const others = steeperTotal(this.concave, cast<FeatureDuals>(other).totals[at], otherFactor);
      totals[at] = Math.max(steeperTotal(this.concave, this.totals[at], factor), others);
      // The root's slope must stay finite.
      if (totals[at] < 1e-300) totals[at] = 1e-300;
      if (!(totals[at] < Infinity)) return null;
    }
    return new FeatureDuals(this.concave, totals);
  }

  toNumbers(_items: Item[]): Doubles {
    return this.totals;
  }
}

class DenseTangents extends Tangents {
  constructor(
    meter: Meter,
    private readonly concave: i32,
    width: i32,
    private readonly items: Item[],
  ) {
    super(meter, new Array<Response>(width).fill(new ConcaveResponse(concave)));
  }

  moves(): Moves | null {
    return new DenseMoves(this.meter, this.concave, this.items, this.slopes.length);
  }

  protected sumInto(out: Doubles, counts: Doubles): void {
    setAll(out, 0);
    for (let place = 0; place < counts.length; place++) {
      if (counts[place] > 0)
        addScaled(out, 0, this.items[place].data, this.items[place].start, counts[place], out.length);
    }
  }

  evaluate(worths: Doubles, weight: f64): f64 {
    const rest = this.findTangents();
    const slopes = this.slopes;
    for (let place = 0; place < worths.length; place++) {
      worths[place] += weight * dot(this.items[place].data, this.items[place].start, slopes, 0, slopes.length);
    }
    this.meter.work += DENSE_STEP * worths.length * slopes.length;
    return rest;
  }

  measure(counts: Doubles): f64 {
    this.sumInto(this.way, counts);
    addScaled(this.way, 0, this.current, 0, -1, this.way.length);
    return this.curvature();
  }

  duals(): Duals {
    return new FeatureDuals(this.concave, this.kept);
  }
}

class DenseMoves extends Moves {
  private state: Totals;

  constructor(
    private readonly meter: Meter,
    private readonly concave: i32,
    private readonly items: Item[],
    private readonly width: i32,
  ) {
    super();
    this.state = new Totals(width);
  }

  clear(): void {
    this.state = new Totals(this.width);
    this.value = 0;
  }

  private rise(place: i32, units: f64): f64 {
    this.meter.work += CURVE_STEPS * this.width;
    return this.state.gain(this.concave, this.items[place], units);
  }

  gain(place: i32): f64 {
    return this.rise(place, 1);
  }

  loss(place: i32): f64 {
    return -this.rise(place, -1);
  }

  change(place: i32, units: f64): void {
    // A fall is measured as the rise that undoes it, which keeps its digits.
    if (units > 0) this.value += this.rise(place, units);
    this.state.add(this.items[place], units);
    if (units < 0) this.value -= this.rise(place, -units);
  }
}
