import type { Counters, Engine, Plan } from '../engines/engine.js';
import { optionError } from '../errors.js';
import { isMatrix } from '../matrix.js';
import { copyNumbers } from '../objectives/shared/number-list.js';
import { Census } from '../problem/census.js';
import { planOf } from '../problem/plan.js';
import type { Settings } from '../problem/settings.js';
import { ladderBound } from '../proof/guarantee.js';
import { installStart } from '../solve/desk.js';
import type { Pool } from '../solve/pool.js';
import type { Progress, Stats } from '../types.js';
import { complete, type Work } from '../work.js';
import { capacityOf } from './capacity.js';
import { holdingLimit } from './holding.js';
import { Intake, type List, lengthOf } from './intake.js';
import { type Kept, KeptItems } from './kept.js';
import type { Pass } from './pass.js';
import { Reserve } from './reserve.js';
import { bufferSize, Shortlist } from './shortlist.js';
import { Stock, type Widths } from './stock.js';

export interface RunOptions<T> extends Widths {
  /** Replaces the algorithm's own plan. */
  plan?: Plan;
  /** Counters to start from. */
  counters?: Partial<Counters>;
  /** True if the caller cannot get at a list between handing it over and getting the result. */
  listsAreStable?: boolean;
  /** Makes this a later pass, which has no engine. */
  pass?: Pass<T>;
}

/** One pass over one stream: items in, through the engine and the reserve, with the shortlist renewed when it is due. */
export class Run<T> {
  readonly stock: Stock<T>;
  readonly kept = new KeptItems<T>();
  readonly intake: Intake<T>;
  readonly shortlist: Shortlist<T>;
  /** It starts with the first item, which may be needed to settle the width, or once `holdsUpTo` is passed. */
  engine: Engine | undefined;
  items = 0;
  holdsUpTo = 0;
  /** Whether the buffer is full. */
  isDue = false;
  /** The most items between two pauses of `take`. */
  pace = Number.POSITIVE_INFINITY;
  private readonly plan: Plan;
  private readonly one: T[] = [];
  private bars = new Float64Array(0);
  /** Where the list that is being taken ends in the stream. */
  private listEnd = 0;
  private itemsHeld = 0;

  constructor(
    readonly settings: Settings<T>,
    private readonly options: RunOptions<T> = {},
  ) {
    this.plan = options.plan ?? planOf(settings);
    this.stock = new Stock(settings, (index) => this.itemAt(index), options, options.pass);
    this.intake = new Intake(settings, this.stock.encoder);
    this.intake.allowsRaw = options.pass ? options.pass.tariff !== null : false;
    this.shortlist = new Shortlist(settings);
  }

  startEngine(): Engine {
    const { kept, intake, stock } = this;
    const width = stock.encoder.width ?? 0;
    const engine = stock.backend.start({
      plan: this.plan,
      model: stock.begin(),
      width,
      minimum: stock.encoder.rawMinimum?.(width, true) ?? Number.NEGATIVE_INFINITY,
      listener: {
        // An item that comes back has an earlier index, and is listed by whoever brings it.
        retained: (index, handle) => index >= this.items && kept.add(intake.keep(index - intake.firstIndex, handle)),
        released: (index) => kept.byIndex.delete(index),
      },
    });
    installStart(engine, stock.start);
    engine.setCounters({ ...engine.counters(), bufferSize: bufferSize(this.settings, 0), ...this.options.counters });
    this.engine = engine;
    intake.allowsRaw = true;
    return engine;
  }

  private itemAt(index: number): T {
    // Nearly every call is about the arriving item, which is later than all that are kept.
    const kept = index <= this.kept.lastIndex ? this.kept.byIndex.get(index) : undefined;
    if (kept) return kept.item;
    return index < this.items ? this.stock.reserve.held.get(index).item : this.intake.itemAt(index);
  }

  /** Takes one item, and returns the work that it has made due, if any. */
  offer(item: T): Work | undefined {
    if (this.isBehind) complete(this.catchUp());
    this.one[0] = item;
    this.intake.isStable = false;
    this.load(this.one, 0, 1);
    this.feed();
    return this.isBehind ? this.catchUp() : undefined;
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
    const { intake, kept, stock } = this;
    stock.encoder.prune?.(this.retainedNumbers);
    // The first item decides how the rest are taken.
    intake.load(list, place, stock.model ? most : 1, this.items);
    if (this.settings.objective.callsBack && kept.watch(intake.itemAt(intake.firstIndex))) this.engine?.forgetStates();
  }

  private readonly retainedNumbers = (): Float64Array[] => [
    ...this.stock.numbers,
    ...Array.from(this.kept.byIndex.values(), ({ handle }) => (this.engine as Engine).numbers(handle)),
  ];

  private begin(): void {
    const { stock, settings } = this;
    const limit = holdingLimit(settings, stock.begin(), stock.encoder.width ?? 0, this.intake.termsOf(0).cost);
    this.holdsUpTo = this.listEnd > limit ? 0 : limit;
    if (this.holdsUpTo > 0) {
      stock.reserve.isWhole = true;
      return;
    }
    stock.reserve.expect(this.listEnd);
    this.startEngine();
  }

  /** Takes the rest of the batch, or stops where there is work to catch up on. */
  private feed(): void {
    const { intake, stock } = this;
    const { rows } = intake.batch;
    const from = this.items - intake.firstIndex;
    if (from < rows && !this.engine && this.holdsUpTo === 0 && !stock.carried) this.begin();
    if (from < rows && this.engine) this.feedEngine(this.engine, from);
    else if (stock.carried) this.count(from, rows);
    else this.hold(from, Math.min(rows, from + this.holdsUpTo + 1 - this.items));
    if (intake.refusal && !this.isBehind) throw intake.refusal.error;
  }

  private feedEngine(engine: Engine, from: number): void {
    const { intake } = this;
    const { batch } = intake;
    const { cost, min, groups } = this.settings;
    if (typeof cost === 'function' || min !== 0 || groups) {
      if (this.bars.length < batch.rows) this.bars = new Float64Array(batch.rows);
      for (let row = from; row < batch.rows; row++) this.bars[row] = this.shortlist.barOf(intake.termsOf(row));
      batch.bars = this.bars;
    }
    let stop: ReturnType<Engine['feed']>;
    try {
      stop = engine.feed(batch, from);
    } finally {
      this.count(from, engine.items - intake.firstIndex);
    }
    this.isDue = stop === 'full';
    if (stop === 'invalid') intake.check(this.items);
  }

  private hold(from: number, to: number): void {
    for (let row = from; row < to; row++, this.items++) {
      this.stock.census.add(this.intake.termsOf(row));
      this.stock.reserve.hold(this.intake.keep(row));
    }
  }

  /** For rows that have been taken. */
  private count(from: number, to: number): void {
    const { intake } = this;
    const { census, reserve } = this.stock;
    if (intake.termsVary) for (let row = from; row < to; row++) census.add(intake.termsOf(row));
    else if (to > from) census.add(intake.termsOf(0));
    reserve.take(intake, from, to);
    this.items += to - from;
  }

  private get isBehind(): boolean {
    return this.isDue || (this.holdsUpTo > 0 && this.items > this.holdsUpTo);
  }

  private catchUp(): Work {
    return this.isDue ? this.renew() : this.streamHeld();
  }

  private *renew(): Work {
    const engine = this.engine as Engine;
    const { stock } = this;
    if (this.settings.objective.callsBack) this.checkItems();
    const onMiss = (kept: Kept<T>, picks: number): void =>
      stock.reserve.miss(kept, picks, () => copyNumbers(engine.numbers(kept.handle)));
    yield* this.shortlist.renew(engine, stock.begin(), this.kept, stock.census, onMiss);
    this.isDue = false;
  }

  /** Sends the items that were held through the ladder, as if they came now. Cut short, it changes nothing. */
  *streamHeld(): Work {
    const { stock, settings, holdsUpTo, items, shortlist } = this;
    const { reserve, census } = stock;
    const gate = shortlist.state;
    stock.census = new Census(settings.budget, settings.groups);
    stock.reserve = new Reserve(settings, capacityOf(settings, settings.effort));
    stock.beginReserve();
    Object.assign(this, { items: 0, holdsUpTo: 0, itemsHeld: items });
    let isDone = false;
    try {
      this.startEngine();
      for (const kept of reserve.held.inOrder()) {
        this.intake.replay(kept);
        this.feed();
        if (this.isDue) yield* this.renew();
        yield;
      }
      isDone = true;
    } finally {
      if (!isDone) {
        this.dispose();
        this.kept.byIndex.clear();
        this.intake.allowsRaw = false;
        shortlist.state = gate;
        Object.assign(stock, { reserve, census });
        Object.assign(this, { engine: undefined, items, holdsUpTo, isDue: false });
      }
    }
  }

  /** Call it before retained items are used. */
  checkItems(): void {
    this.stock.reserve.held.replaceChanged();
    if (this.kept.replaceChanged() && this.settings.objective.callsBack) this.engine?.forgetStates();
  }

  pool(): Pool<T> {
    const { engine, settings, stock } = this;
    this.checkItems();
    const boundAt = engine ? ladderBound(engine, settings, stock.census.dearest) : () => Number.POSITIVE_INFINITY;
    const pool = stock.poolWith(this.kept.inOrder(), this.items, boundAt);
    if (!engine) return pool;
    const best = engine.picks(engine.allocation('best')).map(({ index, count }): [number, number] => [index, count]);
    return { ...pool, engine, seeds: [best], queries: engine.counters().queries };
  }

  stats(): Stats {
    const { reserve, backend, carried } = this.stock;
    const counters = this.engine?.counters();
    const before = carried?.pass.stats;
    const beside = reserve.isWhole ? this.items : reserve.peak + (counters?.peakRetained ?? carried?.items.length ?? 0);
    return {
      items: before?.items ?? this.items,
      queries: counters?.queries ?? before?.queries ?? 0,
      peakRetained: Math.min(Math.max(beside, before?.peakRetained ?? 0), before?.items ?? this.items),
      rungs: counters?.peakRungs ?? before?.rungs ?? 0,
      engine: backend.name,
    };
  }

  progress(): Progress {
    const { engine } = this;
    return {
      items: Math.max(this.items, this.itemsHeld),
      value: engine?.value(engine.allocation('best')) ?? 0,
      retained: engine ? this.kept.byIndex.size : this.stock.reserve.held.byIndex.size,
      rungs: engine?.rungs().map(({ target, value, used }) => ({ target, value, used })) ?? [],
    };
  }

  dispose(): void {
    this.engine?.dispose();
  }
}
