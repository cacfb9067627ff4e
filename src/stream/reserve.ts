// Gains on the gate are short-sighted, and drop items that the optimum needs. The reserve holds every item while
// they fit, and then the most promising: those of most worth for their cost, or else the gate's near misses.
import type { FloatArray } from '../matrix.js';
import type { Settings } from '../problem/settings.js';
import type { Terms } from '../problem/terms.js';
import type { Pricer } from '../proof/kinds/kind.js';
import { carryPrices, kernelsOf, pricerOf } from '../proof/lowering.js';
import type { Dropped, Held } from '../solve/pool.js';
import { appraise, type Bars, type Ground, guidingParts, rank, witnessesAfter, worthsAt } from './appraisal.js';
import { AMPLE, type Capacity, inRowsOf, isOver } from './capacity.js';
import type { Intake } from './intake.js';
import { type Kept, KeptItems } from './kept.js';

/** More than a sum of f32 products loses to underflow. */
const UNDERFLOW = 1e-30;

/** Plain JSON, for snapshots. */
export interface ReserveState {
  isWhole: boolean;
  /** Whether `dropped` and `lostWeight` speak of every item that was let go. */
  isAccounted: boolean;
  /** While it is whole: the items that have left the shortlist. */
  near: number[];
  /** The latest item when it was last thinned, and the prices, in the order of the items up to there. */
  thinnedAt: number;
  prices: number[][] | null;
  /** An item gets in if its worth for its cost is above this, for its group or else for null. */
  bars: [string | null, number][];
  dropped: [string | null, number][];
  lostWeight: number;
  thinnings: number;
  peak: number;
}

export class Reserve<T> {
  readonly held = new KeptItems<T>();
  isWhole = true;
  isAccounted = true;
  dropped: Dropped = new Map();
  lostWeight = 0;
  /** The most items that it has held since it was whole. */
  peak = 0;
  /** Prices that stay, so that what is dropped can be bounded. */
  tariff: Pricer | undefined;
  /** Prices that suited it when it was last thinned. */
  guide: Pricer | undefined;
  /** A merge is offered so many items that any guide pays. */
  isMerging = false;
  private ceilingsOf: ((rows: Float32Array) => Float32Array) | undefined;
  private prices: number[][] | null = null;
  private near = new Set<number>();
  private bars: Bars = new Map();
  private numbers = 0;
  /** Of one unit of each item. */
  private cost = 0;
  private thinnedAt = -1;
  private thinnings = 0;
  private ground!: Omit<Ground, 'limits'>;
  private coversTargets = false;

  constructor(
    private readonly settings: Settings<T>,
    public capacity: Capacity,
  ) {
    if (capacity.items === 0) this.isWhole = this.isAccounted = false;
  }

  /** Call it once the objective's model is known. */
  begin(ground: Omit<Ground, 'limits'>): void {
    this.ground = ground;
    this.coversTargets = kernelsOf(ground.model).every((kernel) => kernel.startsWith('reach'));
    if (this.settings.objective.separable) this.tariff = pricerOf(guidingParts(this.groundNow(), []), []);
    if (ground.width > 0) this.capacity = inRowsOf(ground.width, this.capacity);
  }

  private groundNow(): Ground {
    return {
      ...this.ground,
      limits: { budget: this.settings.budget, groups: this.settings.groups, minimums: new Map() },
    };
  }

  /** Pricing every row pays where a row is short. A vector would cost as much again as the engine spends on it. */
  get pricesRows(): boolean {
    return this.coversTargets || this.tariff !== undefined;
  }

  get isFull(): boolean {
    const { budget, effort } = this.settings;
    const isAmple = this.guide && !this.isMerging && this.cost > AMPLE.budgets * effort * budget;
    return isOver(this.capacity, isAmple ? AMPLE.share : 1, this.held.byIndex.size, this.numbers);
  }

  get accountsForTargets(): boolean {
    return this.isAccounted && this.coversTargets && !this.tariff;
  }

  /** Spares it the holding of rows that it would soon let go. */
  expect(items: number): void {
    if (this.isWhole && !this.pricesRows && items > this.capacity.items && this.ground.width > 0) this.overflow();
  }

  /** For a later pass: it lets in only what is better than the first `count` of the items at hand. */
  startAbove(items: readonly Held[], count: number): void {
    if (items.length > count)
      this.bars = rank(items, worthsAt(this.tariff, items), this.groundNow().limits).barsFor(count);
  }

  /** For a later pass. */
  setTariff(tariff: Pricer): void {
    const { slopes } = tariff;
    this.tariff = tariff;
    this.ceilingsOf = slopes && slopes.length % 4 === 0 ? this.ground.backend.ceilingsAt?.(slopes) : undefined;
  }

  /** The rows of the intake's batch from `from` up to `to`. */
  take(intake: Intake<T>, from: number, to: number): void {
    const { data } = intake.batch;
    const wantsRows = this.pricesRows && this.capacity.items > 0;
    const ceilings = data instanceof Float32Array ? this.ceilingsOf?.(data) : undefined;
    let idleRate = 0;
    for (let row = from; row < to && (this.isWhole || wantsRows); row++) {
      const terms = intake.termsOf(row);
      if (ceilings && terms.group === null && ceilings[row] + UNDERFLOW < idleRate * terms.cost) continue;
      const index = intake.firstIndex + row;
      const wanted = this.wants(terms, data, intake.endOf(row - 1), intake.endOf(row), index);
      if (wanted === undefined) intake.check(index);
      if (wanted !== false) this.add(intake.keep(row));
      // Under this rate a row neither gets in, nor changes what is known of those that were let go.
      if (ceilings) idleRate = Math.min(this.barOf(null), this.dropped.get(null) ?? 0);
    }
  }

  /** For a merge. */
  offer(kept: Kept<T>): void {
    const numbers = kept.numbers as Float64Array;
    if (this.wants(kept.terms, numbers, 0, numbers.length, kept.index) !== false) this.add(kept, true);
  }

  /** An item that it does not want counts as dropped. Undefined if the item's worth is not a number. */
  private wants(terms: Terms, data: FloatArray, start: number, end: number, index: number): boolean | undefined {
    const pricer = this.isWhole ? undefined : (this.tariff ?? this.guide);
    if (!pricer) return true;
    if (terms.cap === 0) return false;
    const bar = this.barOf(terms.group);
    const isGuide = pricer === this.guide;
    // Once more weight is lost than held, counting it closely would prove little.
    const mayBeRough = isGuide && this.lostWeight > (pricer.knownWeight ?? Number.POSITIVE_INFINITY);
    let rate = mayBeRough ? (pricer.roughWorthOf?.(data, start, end) as number) / terms.cost : Number.NaN;
    if (!(rate <= bar)) rate = pricer.worthOf(data, start, end, index) / terms.cost;
    if (Number.isNaN(rate)) return undefined;
    const isWitness = isGuide && this.lostWeight === 0 && (pricer.unseenWeight ?? 0) > 0;
    if (rate > bar || isWitness) return true;
    this.drop(terms, rate, pricer);
    return false;
  }

  private barOf(group: string | null): number {
    return (group === null ? undefined : this.bars.get(group)) ?? this.bars.get(null) ?? Number.NEGATIVE_INFINITY;
  }

  private drop({ group, cost }: Terms, rate: number, pricer: Pricer | undefined): void {
    this.lostWeight += pricer?.unseenWeight ?? 0;
    if (!this.tariff || cost > 2 * this.settings.budget) return;
    const isOwn = group !== null && (this.bars.has(group) || this.settings.groups?.isNotable(group));
    const key = isOwn ? group : null;
    if (!(rate <= (this.dropped.get(key) ?? -1))) this.dropped.set(key, Math.min(rate, Number.MAX_VALUE));
  }

  /** Holds it whatever the capacity. */
  hold(kept: Kept<T>): void {
    this.held.add(kept);
    this.numbers += kept.numbers?.length ?? 0;
    this.cost += kept.terms.cost;
  }

  add(kept: Kept<T>, isNear = false): void {
    if (isNear && this.isWhole) this.near.add(kept.index);
    this.hold(kept);
    if (this.isWhole && this.isFull) this.overflow();
    if (this.isFull) this.thin(Math.min(this.capacity.items, this.held.byIndex.size) / 2, this.capacity.numbers / 2);
    if (!this.isWhole) this.peak = Math.max(this.peak, this.held.byIndex.size);
  }

  /** An item leaves the shortlist, whose gate has so many `picks`. Among very many, a few more to choose from add nothing. */
  miss(kept: Kept<T>, picks: number, numbers: () => Float64Array): void {
    if (this.pricesRows || this.capacity.items < picks) return;
    if (this.isWhole) this.near.add(kept.index);
    else this.add({ ...kept, handle: undefined, numbers: numbers() });
  }

  private remove({ index, numbers }: Kept<T>): void {
    this.held.byIndex.delete(index);
    this.numbers -= numbers?.length ?? 0;
  }

  private overflow(): void {
    this.isWhole = false;
    for (const kept of this.pricesRows ? [] : this.held.inOrder()) if (!this.near.has(kept.index)) this.remove(kept);
    this.near.clear();
    this.peak = this.held.byIndex.size;
  }

  /** Keeps the best, up to so many items and numbers. */
  thin(mostItems: number, mostNumbers: number): void {
    const items = this.held.inOrder();
    const ground = this.groundNow();
    const { tariff } = this;
    const appraisal = tariff ? undefined : appraise(ground, items, this.thinnings++, this.settings.effort);
    const { order, rates, barsFor } = rank(items, appraisal?.worths ?? worthsAt(tariff, items), ground.limits);

    let count = 0;
    for (let numbers = 0; count < Math.min(mostItems, order.length) && numbers <= mostNumbers; count++) {
      numbers += items[order[count]].numbers?.length ?? 0;
    }
    const seeksWitnesses = this.accountsForTargets && this.lostWeight === 0;
    const ranked = order.map((place) => items[place]);
    const witnesses = seeksWitnesses ? witnessesAfter(ground, ranked, count, mostItems / 2) : undefined;
    const leaving = order.slice(count).filter((place) => !witnesses?.has(items[place]));
    for (const place of leaving) this.remove(items[place]);
    this.isWhole &&= leaving.length === 0;
    this.thinnedAt = this.held.lastIndex;
    this.bars = barsFor(count);
    if ((this.coversTargets || this.isMerging) && !tariff) {
      this.isAccounted &&= appraisal !== undefined;
      const staying = this.held.inOrder();
      // Summed afresh, to round as it does in a run that is resumed.
      this.cost = staying.reduce((sum, { terms }) => sum + terms.cost, 0);
      const parts = guidingParts(ground, staying);
      this.prices = appraisal ? carryPrices(appraisal.parts, parts, appraisal.prices) : null;
      this.guide = this.prices ? pricerOf(parts, this.prices) : undefined;
      if (this.guide && !this.coversTargets)
        this.bars = rank(staying, worthsAt(this.guide, staying), ground.limits).barsFor(count);
    }
    for (const place of leaving) {
      const { numbers, terms } = items[place];
      if (this.coversTargets) this.guide?.worthOf(numbers as Float64Array, 0, numbers?.length ?? 0);
      this.drop(terms, rates[place], this.guide);
    }
  }

  /** Takes on what another reserve has let go. */
  absorb({
    isWhole,
    isAccounted,
    dropped,
    lostWeight,
  }: Pick<ReserveState, 'isWhole' | 'isAccounted' | 'dropped' | 'lostWeight'>): void {
    this.isWhole &&= isWhole;
    this.isAccounted &&= isAccounted;
    this.lostWeight += lostWeight;
    for (const [group, rate] of dropped) this.dropped.set(group, Math.max(rate, this.dropped.get(group) ?? 0));
  }

  get state(): ReserveState {
    const { isWhole, isAccounted, thinnedAt, prices, lostWeight, thinnings, peak } = this;
    const lists = { near: [...this.near], bars: [...this.bars], dropped: [...this.dropped] };
    return { isWhole, isAccounted, thinnedAt, prices, lostWeight, thinnings, peak, ...lists };
  }

  /** Hold the items first. */
  set state({
    near,
    bars,
    dropped,
    isWhole,
    isAccounted,
    thinnedAt,
    prices,
    lostWeight,
    thinnings,
    peak,
  }: ReserveState) {
    Object.assign(this, { isWhole, isAccounted, thinnedAt, prices, lostWeight, thinnings, peak });
    this.near = new Set(near);
    this.bars = new Map(bars);
    this.dropped = new Map(dropped);
    const settled = this.held.inOrder().filter(({ index }) => index <= thinnedAt);
    this.guide = prices ? pricerOf(guidingParts(this.groundNow(), settled), prices) : undefined;
  }
}
