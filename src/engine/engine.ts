import { Inbox } from '../../assembly/exports/stream.ts';
import type { Item } from '../../assembly/model/item.ts';
import type { Allocation } from '../../assembly/model/store.ts';
import { Counter } from '../../assembly/stream/plan.ts';
import type { CoreRun } from '../../assembly/stream/run.ts';
import type { Stop } from '../../assembly/stream/stream.ts';
import type { Doubles } from '../../assembly/vec/vector.ts';
import { AllotError } from '../errors.js';
import type { FloatArray } from '../matrix.js';
import { type Callbacks, Host, type Listener } from './host.js';
import type { Core, Instance, Setup } from './instance.js';
import { typescript } from './typescript.js';
import { wasmInstance } from './wasm.js';

/** A loop copies this many numbers faster than a view of them can be made. */
const FEW_NUMBERS = 96;
/** Rows that come one at a time leave little garbage each. */
const ROWS_PER_TIDY = 256;

/** One number for all rows of a batch, or one for each. */
export type PerRow = number | Float64Array;

export interface Batch {
  rows: number;
  /** The rows one after another, or a list of rows of one width and one type. */
  data: FloatArray | FloatArray[];
  /** Where each row ends in `data`. Left out for rows of one width, which the engine then checks. */
  ends?: Int32Array;
  caps: PerRow;
  costs: PerRow;
  /** Each row's own threshold, in place of the run's. */
  thresholds?: Float64Array;
}

export type Step = [index: number, count: number, gain: number];

export interface Rung {
  level: number;
  target: number;
  /** What is left of the budget. */
  room: number;
  value: number;
  used: number;
}

export function instanceFor(choice: 'auto' | 'wasm' | 'ts'): Instance {
  const instance = choice === 'ts' ? typescript : wasmInstance();
  if (!(instance instanceof Error)) return instance;
  if (choice === 'auto') return typescript;
  const problem = `WebAssembly cannot start here (${instance.message})`;
  const message = `${problem}; engine 'auto' or 'ts' runs without it`;
  throw new AllotError('engine', message, { option: 'engine', problem, cause: instance });
}

/** One run in the core, on either build of it. */
export class Engine {
  readonly run: CoreRun;
  private readonly host: Host;
  private readonly width: number;
  private readonly counters: Doubles;
  /** The core's inboxes, and the length that each is known to have. */
  private readonly inboxes: Doubles[] = [];
  private readonly rooms = [-1, -1, -1, -1, -1];
  private singleRows = 0;
  private trap: unknown;
  /** Memory ran out while an item was offered. The run takes no more, but can still give a result. */
  private shortage: AllotError | undefined;

  constructor(
    readonly instance: Instance,
    setup: Setup,
    listener: Listener,
  ) {
    this.host = new Host(instance, listener, setup.kernel.createCallbacks?.() as Callbacks);
    this.width = setup.width;
    try {
      this.run = instance.open(this, setup, this.host);
    } catch (error) {
      throw instance.explain(error);
    }
    this.counters = instance.core.counters(this.run);
  }

  /** Calls a function of assembly/exports. A failure of a callback or of the engine is thrown once the core has returned. */
  call<Name extends keyof Core>(name: Name, ...values: Parameters<Core[Name]>): ReturnType<Core[Name]> {
    const outer = this.enter();
    let outcome: unknown;
    try {
      outcome = (this.instance.core[name] as (...values: unknown[]) => unknown)(...values);
    } catch (error) {
      this.trap = this.instance.explain(error);
    }
    this.leave(outer);
    return outcome as ReturnType<Core[Name]>;
  }

  /** A callback may start other runs on the same instance, so the host is put back afterwards. */
  private enter(): Host | undefined {
    if (this.trap) throw this.trap;
    const outer = this.instance.host;
    this.instance.host = this.host;
    return outer;
  }

  private leave(outer: Host | undefined): void {
    const { host } = this;
    this.instance.host = outer;
    if (this.trap) throw this.trap;
    if (!host.failure) return;
    const { error } = host.failure;
    host.failure = undefined;
    host.unselect();
    this.instance.core.clearFailure(this.run);
    throw error;
  }

  get isBroken(): boolean {
    return this.trap !== undefined;
  }

  /** A copy in the core. Hand it over before anything is tidied. */
  listOf(numbers: ArrayLike<number>): Doubles {
    const list = this.call('createList', numbers.length);
    this.instance.doublesOf(list).set(numbers, this.instance.startOf(list));
    return list;
  }

  /** The same, for items. */
  itemsOf(holders: readonly { handle?: Item }[]): Item[] {
    const list = this.call('createItemList');
    for (const { handle } of holders) this.instance.core.listItem(list, handle as Item);
    return list;
  }

  /** Valid until the next call. */
  view(list: Doubles): Float64Array {
    const start = this.instance.startOf(list);
    return this.instance.doublesOf(list).subarray(start, start + this.instance.lengthOf(list));
  }

  numbersOf(item: Item): Float64Array {
    return this.view(this.instance.core.numbersOf(item));
  }

  counter(place: Counter): number {
    return this.instance.doublesOf(this.counters)[this.instance.startOf(this.counters) + place];
  }

  /** Call `settle` after the last. */
  setCounter(place: Counter, value: number): void {
    this.instance.doublesOf(this.counters)[this.instance.startOf(this.counters) + place] = value;
  }

  get items(): number {
    return this.counter(Counter.Items);
  }

  private inbox(slot: Inbox, length: number): Doubles {
    if (length > this.rooms[slot]) {
      this.rooms[slot] = Math.min(2 * length, length + 65_536);
      this.inboxes[slot] = this.call('inbox', this.run, slot, this.rooms[slot]);
    }
    return this.inboxes[slot];
  }

  private writeNumbers(data: FloatArray, start: number, end: number): void {
    const { instance } = this;
    const list = this.inbox(Inbox.Numbers, end - start);
    const at = instance.startOf(list);
    const numbers = end - start === data.length ? data : undefined;
    if (data.BYTES_PER_ELEMENT === 4) instance.floatsOf(list).set(numbers ?? data.subarray(start, end), 2 * at);
    else if (numbers || end - start > FEW_NUMBERS)
      instance.doublesOf(list).set(numbers ?? data.subarray(start, end), at);
    else for (let from = start, to = at, doubles = instance.doublesOf(list); from < end; ) doubles[to++] = data[from++];
  }

  /** Returns the inbox's bit, or 0 if the column is the same for all rows. */
  private writeColumn(
    slot: Inbox,
    column: PerRow | Int32Array | undefined,
    from: number,
    to: number,
    less = 0,
  ): number {
    if (typeof column !== 'object') return 0;
    const list = this.inbox(slot, to - from);
    const doubles = this.instance.doublesOf(list);
    for (let row = from, at = this.instance.startOf(list); row < to; ) doubles[at++] = column[row++] - less;
    return 1 << slot;
  }

  private writeRows(rows: readonly FloatArray[], from: number, to: number): void {
    const { instance, width } = this;
    const list = this.inbox(Inbox.Numbers, (to - from) * width);
    const isNarrow = rows[0].BYTES_PER_ELEMENT === 4;
    const target = isNarrow ? instance.floatsOf(list) : instance.doublesOf(list);
    for (let row = from, at = (isNarrow ? 2 : 1) * instance.startOf(list); row < to; row++, at += width)
      target.set(rows[row], at);
  }

  /** Takes the batch's rows from `from` on. A row that makes a callback fail changes nothing. */
  feed({ rows, data, ends, caps, costs, thresholds }: Batch, from: number): Stop {
    const start = ends ? (from > 0 ? ends[from - 1] : 0) : from * this.width;
    if (Array.isArray(data)) this.writeRows(data, from, rows);
    else this.writeNumbers(data, start, ends ? ends[rows - 1] : rows * this.width);
    const filled =
      this.writeColumn(Inbox.Ends, this.width === 0 ? ends : undefined, from, rows, start) |
      this.writeColumn(Inbox.Caps, caps, from, rows) |
      this.writeColumn(Inbox.Costs, costs, from, rows) |
      this.writeColumn(Inbox.Thresholds, thresholds, from, rows);
    const isNarrow = (Array.isArray(data) ? data[0] : data).BYTES_PER_ELEMENT === 4;
    this.host.unselect();
    return this.feedInboxes(
      rows - from,
      isNarrow,
      filled,
      typeof caps === 'number' ? caps : 0,
      typeof costs === 'number' ? costs : 1,
    );
  }

  /** `feed` for one row of the run's width. */
  feedRow(row: Float32Array, cap: number, cost: number): Stop {
    const list = this.inbox(Inbox.Numbers, row.length);
    this.instance.floatsOf(list).set(row, 2 * this.instance.startOf(list));
    return this.feedInboxes(1, true, 0, cap, cost);
  }

  /** `call`, written out, since a stream may come one row at a time. */
  private feedInboxes(rows: number, isNarrow: boolean, filled: number, cap: number, cost: number): Stop {
    if (this.shortage) throw this.shortage;
    if (rows > 1 || ++this.singleRows % ROWS_PER_TIDY === 0) this.instance.tidy();
    const outer = this.enter();
    let stop = 0;
    try {
      stop = this.instance.core.feedInboxes(this.run, rows, isNarrow, filled, cap, cost);
    } catch (error) {
      const explained = this.instance.explain(error);
      if (explained instanceof AllotError && explained.code === 'memory') this.shortage = explained;
      else this.trap = explained;
    }
    this.leave(outer);
    if (!this.shortage) return stop;
    this.forgetStates();
    throw this.shortage;
  }

  /** Brings an item into the core. The caller has one reference to it. */
  restore(index: number, numbers: Float64Array, cost: number): Item {
    this.writeNumbers(numbers, 0, numbers.length);
    return this.call('restoreItem', this.run, index, cost, numbers.length);
  }

  /** Holds an item until the run ends. With a count above 0, its units lie under every allocation. */
  place(index: number, numbers: Float64Array, count: number, cost = 1): Item {
    const item = this.restore(index, numbers, cost);
    this.call('placeItem', this.run, item, count);
    this.call('releaseItem', this.run, item);
    return item;
  }

  /** A role is a `Role`, or a rung's place. */
  allocation(role: number): Allocation {
    return this.instance.core.allocationOf(this.run, role);
  }

  value(role: number): number {
    return this.instance.core.value(this.allocation(role));
  }

  picks(role: number): Step[] {
    return this.triples(this.call('picksOf', this.allocation(role)));
  }

  triples(list: Doubles): Step[] {
    const numbers = this.view(list);
    const triples: Step[] = [];
    for (let at = 0; at < numbers.length; at += 3) triples.push([numbers[at], numbers[at + 1], numbers[at + 2]]);
    return triples;
  }

  rungs(): Rung[] {
    return this.triples(this.call('rungsOf', this.run)).map(([level, target, room], place) => {
      return { level, target, room, value: this.value(place), used: this.instance.core.used(this.allocation(place)) };
    });
  }

  /** Has the objective's states built again from the picks. */
  forgetStates(): void {
    this.host.unselect();
    this.call('forgetStates', this.run);
  }

  /** Frees the run now, and not when it is garbage collected. */
  dispose(): void {
    this.instance.close(this, this.run);
  }
}
