import { unitsWithin } from '../../assembly/model/money.ts';
import { Counter } from '../../assembly/stream/plan.ts';
import { Role } from '../../assembly/stream/run.ts';
import { Stop } from '../../assembly/stream/stream.ts';
import { optionError } from '../errors.js';
import { isMatrix } from '../matrix.js';
import { type Offers, planOf } from '../problem/plan.js';
import type { Settings } from '../problem/settings.js';
import type { Pool } from '../solve/pool.js';
import type { Progress, Stats } from '../types.js';
import { complete, type Work } from '../work.js';
import type { Widths } from './holdings.js';
import { Intake, type List, lengthOf } from './intake.js';
import type { Pass } from './pass.js';
import { holdingLimit, PassState } from './pass-state.js';

export interface RunOptions<T> extends Widths {
  offers?: Offers;
  /** What an earlier pass has found out. */
  known?: { peak: number; queries: number };
  /** True if the caller cannot get at a list between handing it over and getting the result. */
  listsAreStable?: boolean;
  /** Makes this a later pass, which has no ladder. */
  pass?: Pass<T>;
}

/** One pass over one stream: it cuts the items into batches, feeds them to the engine, and renews what they fill. */
export class Run<T> {
  state: PassState<T>;
  readonly intake: Intake<T>;
  items = 0;
  /** Above 0, every item is held and no engine has started. One does once there are more items than this. */
  holdsUpTo = 0;
  /** Whether the incumbent's buffer or the pool is full. */
  isDue = false;
  /** The most items between two pauses of `take`. */
  pace = Number.POSITIVE_INFINITY;
  private readonly one: T[] = [];
  /** A pushed Float32Array of this length needs no batch, since the intake is as the last item left it. */
  private quickWidth = -1;
  private thresholds = new Float64Array(0);
  /** Where the list that is being taken ends in the stream. */
  private listEnd = 0;
  private itemsHeld = 0;

  constructor(
    readonly settings: Settings<T>,
    private readonly options: RunOptions<T> = {},
  ) {
    const { pass, width, widths } = options;
    // A plan that cannot work is refused before any item is read.
    planOf(settings);
    this.state = new PassState(
      settings,
      settings.objective.createEncoder(pass?.width ?? width, pass?.widths ?? widths),
      pass,
    );
    this.intake = new Intake(settings, this.state.encoder);
    if (pass) this.startEngine();
  }

  startEngine(effort = this.settings.effort): void {
    const { state, intake } = this;
    const { offers = 'all', known } = this.options;
    state.begin(offers, effort, intake);
    intake.allowsRaw = true;
    if (!known) return;
    state.engine.setCounter(Counter.Peak, known.peak);
    state.settle(known.queries);
  }

  /** The next item has this index. Those in between went to other runs. The engine must have started. */
  skipTo(index: number): void {
    this.state.skipped += index - this.items;
    this.items = index;
    this.state.engine.setCounter(Counter.Items, index);
  }

  /** Takes one item, and returns the work that it has made due, if any. */
  offer(item: T): Work | undefined {
    const { intake, one } = this;
    one[0] = item;
    if (item instanceof Float32Array && item.length === this.quickWidth) return this.offerRow(item);
    if (this.isBehind) complete(this.catchUp());
    intake.isStable = false;
    this.load(one, 0, 1);
    this.feed();
    if (this.isBehind) return this.catchUp();
    if (!intake.termsVary) this.quickWidth = intake.rawWidth;
    return undefined;
  }

  /** The same as the last item, but for its numbers. Most are refused, and then nothing is made or copied for them. */
  private offerRow(row: Float32Array): Work | undefined {
    const { cap, cost } = this.intake.terms[0];
    this.intake.point(this.one, this.items);
    const stop = this.state.engine.feedRow(row, cap, cost);
    if (stop === Stop.Invalid) this.intake.check(this.items);
    this.items++;
    if (stop !== Stop.Full) return undefined;
    this.isDue = true;
    this.quickWidth = -1;
    return this.renew();
  }

  *take(items: Iterable<T>): Work {
    if (typeof items?.[Symbol.iterator] !== 'function') {
      const isAsync = Symbol.asyncIterator in Object(items);
      const expected = 'an array, a matrix or another iterable';
      throw optionError('items', isAsync ? `${expected} (maximizeAsync reads streams)` : expected, items);
    }
    if (this.isBehind) yield* this.catchUp();
    if (Array.isArray(items) || isMatrix(items)) return yield* this.takeList(items as List<T>);
    // One by one, since an iterator may write over an item to make the next.
    for (const item of items) {
      const due = this.offer(item);
      if (due) yield* due;
      yield;
    }
  }

  private *takeList(list: List<T>): Work {
    const { intake } = this;
    const first = this.items;
    const end = first + lengthOf(list);
    intake.isStable = this.options.listsAreStable === true;
    // Only where a refused item ends the run is the list sure to be taken whole.
    if (intake.isStable) this.listEnd = end;
    try {
      while (this.items < end) {
        this.load(list, this.items - first, Math.min(end - this.items, this.pace));
        for (this.feed(); this.isDue; this.feed()) yield* this.renew();
        if (this.isBehind) yield* this.catchUp();
        yield;
      }
    } finally {
      intake.unload();
    }
  }

  private load(list: List<T>, place: number, most: number): void {
    const { intake, state } = this;
    this.quickWidth = -1;
    state.encoder.prune?.(state.allNumbers);
    // The first item decides how the rest are taken.
    intake.load(list, place, state.isOpen || this.holdsUpTo > 0 ? most : 1, this.items);
    const isReplaced = this.settings.objective.callsBack && state.kept.watch(intake.itemAt(intake.firstIndex));
    if (isReplaced && state.isOpen) state.engine.forgetStates();
  }

  /** Takes the rest of the batch, or stops where there is work to catch up on. */
  private feed(): void {
    const { intake, state } = this;
    const { rows } = intake.batch;
    const from = this.items - intake.firstIndex;
    if (from < rows && !state.isOpen && this.holdsUpTo === 0) {
      const limit = holdingLimit(this.settings, state.encoder, intake.termsOf(0).cost);
      this.holdsUpTo = this.listEnd > limit ? 0 : limit;
      if (this.holdsUpTo === 0) this.startEngine();
    }
    if (from < rows && state.isOpen) this.feedEngine(from);
    else this.hold(from, Math.min(rows, from + this.holdsUpTo + 1 - this.items));
    if (intake.refusal && !this.isBehind) throw intake.refusal.error;
  }

  /** The core calls back for each item that it retains or lets go: see `Holdings.open`. */
  private feedEngine(from: number): void {
    const { intake, state } = this;
    const { engine, totals } = state;
    const { cost, min, groups } = this.settings;
    if (min !== 0 || groups || (typeof cost === 'function' && !state.pool.usesDuals)) this.setThresholds(from);
    let stop: Stop;
    try {
      stop = engine.feed(intake.batch, from);
    } finally {
      const to = engine.items - intake.firstIndex;
      if (intake.termsVary) for (let row = from; row < to; row++) totals.add(intake.termsOf(row));
      else if (to > from) totals.add(intake.termsOf(0));
      this.items += to - from;
    }
    this.isDue = stop === Stop.Full;
    if (stop === Stop.Invalid) intake.check(this.items);
  }

  private setThresholds(from: number): void {
    const { intake, settings } = this;
    const { batch } = intake;
    const judge = this.state.pool.usesDuals ? this.state.pool : this.state.incumbent;
    const isTooMuch = (key: string, amount: number): boolean => {
      const most = settings.groups?.maxOf(key) as number;
      return amount > most && unitsWithin(most, amount, most) === 0;
    };
    // Among all the items, those that a maximum shuts out show its part in a conflict.
    const keepsAll = this.state.pool.isWhole || settings.traits.shortlist === 'all';
    if (this.thresholds.length < batch.rows) this.thresholds = new Float64Array(batch.rows);
    for (let row = from; row < batch.rows; row++) {
      const terms = intake.termsOf(row);
      this.thresholds[row] = judge.thresholdOf(terms);
      // An item that can never fit one of its rows takes no room.
      if (terms.group !== null && isTooMuch(terms.group, terms.cost)) intake.withhold(row);
      if (!keepsAll && terms.uses?.some(([key, amount]) => isTooMuch(key, amount))) intake.withhold(row);
    }
    batch.thresholds = this.thresholds;
  }

  private hold(from: number, to: number): void {
    for (let row = from; row < to; row++) {
      this.state.totals.add(this.intake.termsOf(row));
      this.state.kept.add(this.intake.keep(this.items++));
    }
  }

  private get isBehind(): boolean {
    return this.isDue || (this.holdsUpTo > 0 && this.items > this.holdsUpTo);
  }

  private catchUp(): Work {
    return this.isDue ? this.renew() : this.streamHeld();
  }

  private *renew(): Work {
    if (this.settings.objective.callsBack) this.checkItems();
    yield* this.state.renew();
    this.isDue = false;
  }

  /** Sends the items that were held through the ladder, as if they came now. Cut short, it changes nothing. */
  *streamHeld(): Work {
    const { state, holdsUpTo, items, intake } = this;
    Object.assign(this, {
      state: new PassState(this.settings, state.encoder),
      items: 0,
      holdsUpTo: 0,
      itemsHeld: items,
      quickWidth: -1,
    });
    let isDone = false;
    try {
      this.startEngine();
      for (const kept of state.kept.inOrder()) {
        intake.replay(kept);
        this.feed();
        if (this.isDue) yield* this.renew();
        yield;
      }
      isDone = true;
    } finally {
      if (!isDone) {
        this.dispose();
        intake.allowsRaw = false;
        Object.assign(this, { state, items, holdsUpTo, isDue: false });
      }
    }
  }

  /** Call it before retained items are used. */
  checkItems(): void {
    const { state } = this;
    if (state.kept.replaceChanged() && this.settings.objective.callsBack && state.isOpen) state.engine.forgetStates();
  }

  pool(): Pool<T> {
    this.checkItems();
    return this.state.toPool(this.items);
  }

  stats(): Stats {
    const { state } = this;
    const before = state.earlier?.stats;
    const items = before?.items ?? this.items;
    const counter = (place: Counter): number => (state.isOpen ? state.engine.counter(place) : 0);
    const retained = state.isOpen ? counter(Counter.PeakRetained) : items;
    return {
      items,
      queries: before?.queries ?? counter(Counter.Queries),
      peakRetained: Math.min(Math.max(retained, before?.peakRetained ?? 0), items),
      rungs: before?.rungs ?? counter(Counter.PeakRungs),
      engine: state.instance.name,
    };
  }

  progress(): Progress {
    const { engine, isOpen, kept, earlier } = this.state;
    return {
      items: Math.max(this.items, this.itemsHeld),
      value: isOpen && !earlier ? engine.value(Role.Best) : 0,
      retained: kept.byIndex.size,
      rungs: isOpen ? engine.rungs().map(({ target, value, used }) => ({ target, value, used })) : [],
    };
  }

  dispose(): void {
    this.state.dispose();
  }
}
