import { Item, NO_ITEM } from '../../model/item.ts';
import { Kernel, State } from '../../model/kernel.ts';
import { Duals, Relaxation } from '../../model/relaxation.ts';
import { normalize } from '../../vec/lists.ts';
import { Meter } from '../../vec/meter.ts';
import { cast, copy, Doubles, dot, doubles } from '../../vec/vector.ts';
import { Covariance } from './covariance.ts';
import { Criterion, InformationDuals } from './duals.ts';
import { InformationRelaxation, workOfProduct } from './relaxation.ts';

/** What the functions of a linear model's covariance have in common. They differ only in `gain`. */
export abstract class RegressionKernel extends Kernel {
  protected item: Item = NO_ITEM;
  /** The selected item's vector. */
  protected readonly x: Doubles;
  protected squaredNorm: f64 = 0;
  protected readonly product: Doubles;
  private states: f64 = 0;

  constructor(
    readonly criterion: Criterion,
    readonly prior: f64,
    readonly noise: f64,
    private readonly denseAt: i32,
  ) {
    super();
    this.x = doubles(criterion.width);
    this.product = doubles(criterion.width);
  }

  override createState(): State {
    return new Covariance(this.states++, this.prior, this.criterion.width, this.denseAt, this.mayRound);
  }

  select(item: Item): void {
    const x = this.x;
    const normalizes = this.criterion.normalizes;
    this.item = item;
    if (normalizes) normalize(x, 0, item.data, item.start, x.length);
    else copy(x, 0, item.data, item.start, x.length);
    const squaredNorm = dot(x, 0, x, 0, x.length);
    // Exactly 1 for a direction, or rounding would decide ties.
    this.squaredNorm = normalizes && squaredNorm > 0 ? 1 : squaredNorm;
  }

  override add(state: State, _held: f64, count: f64): void {
    cast<Covariance>(state).observe(this.x, this.squaredNorm, count, this.noise, this.product);
  }

  override workOfDuals(items: f64): f64 {
    return 8 * workOfProduct(this.x.length) * (items + 4 * this.x.length);
  }

  override relax(items: Item[], _picks: f64, _ranks: bool, meter: Meter): Relaxation | null {
    return new InformationRelaxation(meter, this.criterion, items);
  }

  override dualsFrom(numbers: Doubles, _items: Item[]): Duals | null {
    return numbers.length === this.x.length * this.x.length ? new InformationDuals(this.criterion, numbers) : null;
  }
}
