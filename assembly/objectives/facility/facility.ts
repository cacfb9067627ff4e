// Facility location (Cornuéjols, Fisher and Nemhauser, "Location of Bank Accounts to Optimize Float", 1977): the sum of
// each reference row's best similarity to a chosen item. A gain is one sweep of the rows.
import { Item } from '../../model/item.ts';
import { Kernel, State } from '../../model/kernel.ts';
import { Duals, Relaxation } from '../../model/relaxation.ts';
import { DENSE_STEP, Meter } from '../../vec/meter.ts';
import { cast, Doubles, doubles } from '../../vec/vector.ts';
import { FacilityDuals, MedianRelaxation } from './medians.ts';
import { Reference, Similarity } from './reference.ts';

export const FACILITY = 5;

/** Each reference row's best similarity so far. */
export class Served extends State {
  constructor(readonly best: Doubles) {
    super();
  }
}

export class FacilityKernel extends Kernel {
  readonly reference: Reference;

  constructor(parameters: Doubles, width: i32) {
    super();
    this.reference = new Reference(parameters, width);
  }

  override ceiling(): f64 {
    const weights = this.reference.weights;
    let total: f64 = 0;
    for (let row = 0; row < weights.length; row++) total += weights[row];
    return this.reference.similarity === Similarity.Precomputed ? Infinity : total;
  }

  override createState(): State {
    return new Served(doubles(this.reference.rows));
  }

  select(item: Item): void {
    this.reference.compare(item);
  }

  override forget(item: Item): void {
    this.reference.forget(item);
  }

  gain(state: State, _held: f64, _count: f64): f64 {
    return this.reference.excessOver(cast<Served>(state).best);
  }

  override add(state: State, _held: f64, _count: f64): void {
    const best = cast<Served>(state).best;
    const similarities = this.reference.similarities;
    const start = this.reference.start;
    for (let row = 0; row < best.length; row++)
      if (similarities[start + row] > best[row]) best[row] = similarities[start + row];
    state.memo = null;
  }

  /** Comparing every pair is most of it. That runs in order, and is done once. */
  override workOfDuals(items: f64): f64 {
    const reference = this.reference;
    const products = reference.similarity === Similarity.Precomputed ? 0 : reference.width;
    return 0.375 * items * reference.rows * (DENSE_STEP * products + 4);
  }

  override relax(items: Item[], picks: f64, _ranks: bool, meter: Meter): Relaxation | null {
    return new MedianRelaxation(meter, this.reference, items, picks);
  }

  override dualsFrom(numbers: Doubles, _items: Item[]): Duals | null {
    return numbers.length === this.reference.rows ? new FacilityDuals(this.reference, numbers) : null;
  }
}
