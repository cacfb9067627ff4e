import type { Backend, Counters, Engine, Plan } from '../engines/engine.js';
import { chooseBackend } from '../engines/index.js';
import { optionError } from '../errors.js';
import { type FloatArray, isMatrix } from '../matrix.js';
import { planOf } from '../problem/plan.js';
import type { Settings } from '../problem/settings.js';
import type { Progress } from '../types.js';
import type { Work } from '../work.js';
import { Intake, type List, lengthOf } from './intake.js';
import { KeptItems } from './kept.js';
import { bufferSize, renewShortlist } from './shortlist.js';

export interface RunOptions {
  /** The width that a stored run had settled on. */
  width?: number;
  /** Replaces the algorithm's own plan. */
  plan?: Plan;
  /** Counters to start from. */
  counters?: Partial<Counters>;
  /** True if the caller cannot get at a list between handing it over and getting the result. */
  listsAreStable?: boolean;
}

/** One pass over one stream: items in, through the engine, with the shortlist renewed when it is due. */
export class Run<T> {
  readonly backend: Backend;
  readonly kept = new KeptItems<T>();
  readonly intake: Intake<T>;
  /** It starts with the first item, which may be needed to settle the width. */
  engine: Engine | undefined;
  /** The most items between two pauses of `take`. */
  pace = Number.POSITIVE_INFINITY;
  private readonly plan: Plan;
  private readonly one: T[] = [];
  private itemsAreStable = false;

  constructor(
    readonly settings: Settings<T>,
    private readonly options: RunOptions = {},
  ) {
    this.plan = options.plan ?? planOf(settings);
    this.backend = chooseBackend(settings.engine);
    this.intake = new Intake(settings, settings.objective.createEncoder(options.width));
  }

  get items(): number {
    return this.engine?.items ?? 0;
  }

  start(): Engine {
    const { kept, intake } = this;
    const { encoder } = intake;
    const width = encoder.width ?? 0;
    const engine = this.backend.start({
      plan: this.plan,
      model: encoder.model((index) => this.itemAt(index)),
      width,
      minimum: encoder.rawMinimum?.(width) ?? Number.NEGATIVE_INFINITY,
      listener: {
        // A restored item has an earlier index, and is listed by whoever restores it.
        retained: (index, handle) => index >= intake.firstIndex && this.keep(index, handle),
        released: (index) => kept.byIndex.delete(index),
      },
    });
    engine.setCounters({ ...engine.counters(), bufferSize: bufferSize(this.settings, 0), ...this.options.counters });
    this.engine = engine;
    return engine;
  }

  private itemAt(index: number): T {
    // Nearly every call is about the arriving item, which is later than all that are kept.
    const kept = index <= this.kept.lastIndex ? this.kept.byIndex.get(index) : undefined;
    return kept ? kept.item : this.intake.itemAt(index);
  }

  private keep(index: number, handle: unknown): void {
    const { intake } = this;
    const given = intake.itemAt(index);
    const item = intake.givesViews && !this.itemsAreStable ? ((given as FloatArray).slice() as T) : given;
    this.kept.add(index, intake.capAt(index), handle, item, !intake.givesViews && !this.itemsAreStable);
  }

  /** Takes one item, and returns the work that it has made due, if any. */
  offer(item: T): Work | undefined {
    this.one[0] = item;
    this.itemsAreStable = false;
    this.load(this.one, 0, 1);
    return this.feed() ? this.renew() : undefined;
  }

  *take(items: Iterable<T>): Work {
    if (typeof items?.[Symbol.iterator] !== 'function') {
      const isAsync = Symbol.asyncIterator in Object(items);
      const expected = 'an array, a matrix or another iterable';
      throw optionError('items', isAsync ? `${expected} (maximizeAsync reads streams)` : expected, items);
    }
    if (Array.isArray(items) || isMatrix(items)) return yield* this.takeList(items as List<T>);
    // One by one, since an iterator may write over an item to make the next.
    for (const item of items) {
      const due = this.offer(item);
      if (due) yield* due;
      yield;
    }
  }

  private *takeList(list: List<T>): Work {
    const length = lengthOf(list);
    this.itemsAreStable = this.options.listsAreStable === true;
    try {
      for (let place = 0; place < length; place += this.intake.batch.rows) {
        this.load(list, place, Math.min(length - place, this.pace));
        while (this.feed()) yield* this.renew();
        yield;
      }
    } finally {
      this.intake.unload();
    }
  }

  private load(list: List<T>, place: number, most: number): void {
    const { engine, intake, kept } = this;
    if (engine) intake.encoder.prune?.(this.retainedNumbers);
    intake.load(list, place, most, this.items);
    if (this.settings.objective.callsBack && kept.watch(intake.itemAt(intake.firstIndex))) engine?.forgetStates();
  }

  private readonly retainedNumbers = (): Iterable<Float64Array> =>
    Array.from(this.kept.byIndex.values(), ({ handle }) => (this.engine as Engine).numbers(handle));

  /** Feeds the rest of the batch. Returns true if it had to stop because the shortlist is due. */
  private feed(): boolean {
    const { intake } = this;
    const from = this.items - intake.firstIndex;
    const stop = from < intake.batch.rows ? (this.engine ?? this.start()).feed(intake.batch, from) : 'end';
    if (stop === 'invalid') intake.encodeOne(intake.itemAt(this.items), this.items);
    if (stop === 'end' && intake.refusal) throw intake.refusal.error;
    return stop === 'full';
  }

  private renew(): Work {
    if (this.settings.objective.callsBack) this.checkItems();
    return renewShortlist(this.engine as Engine, this.kept, this.settings);
  }

  /** Call it before retained items are used. */
  checkItems(): void {
    if (this.kept.replaceChanged() && this.settings.objective.callsBack) this.engine?.forgetStates();
  }

  progress(): Progress {
    const { engine } = this;
    return {
      items: this.items,
      value: engine?.value(engine.allocation('best')) ?? 0,
      retained: this.kept.byIndex.size,
      rungs: engine?.rungs().map(({ target, value, used }) => ({ target, value, used })) ?? [],
    };
  }

  dispose(): void {
    this.engine?.dispose();
  }
}
