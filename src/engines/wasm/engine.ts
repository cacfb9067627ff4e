import type { AllotError } from '../../errors.js';
import type { Kernel } from '../../objectives/objective.js';
import { KERNELS } from '../../objectives/shared/kernel-names.js';
import type { Batch, Counters, Engine, OpenGreedy, PerRow, Role, RungView, Setup, Step, Stop } from '../engine.js';
import { Column, rowAt } from '../portable/lazy-greedy.js';
import { COUNTER_FIELDS, doubleAt, type Exports, PLAN_FIELDS, type Pointer, ROLES, STOPS, wordAt } from './abi.js';
import type { Core } from './core.js';
import { Host } from './host.js';

/** A loop copies this many faster than a view of them can be made. */
const FEW_NUMBERS = 96;

/** Copies a term that differs between rows. Returns where it lies, or 0 if it does not differ. */
function placeColumn(
  doubles: Float64Array,
  at: Pointer,
  column: PerRow | undefined,
  from: number,
  rows: number,
): Pointer {
  if (typeof column !== 'object') return 0;
  for (let row = 0, to = doubleAt(at); row < rows; row++) doubles[to + row] = column[from + row];
  return at;
}

/** The one file that drives the core. Allocations and items are pointers into its memory. */
export class WasmEngine implements Engine<Pointer, Pointer> {
  private readonly exports: Exports;
  private readonly host: Host;
  private readonly width: number;
  private readonly run: Pointer;
  private readonly countersAt: number;
  private trap: AllotError | undefined;

  constructor(
    private readonly core: Core,
    { plan, model, width, minimum, listener }: Setup<Pointer>,
  ) {
    const { exports } = core;
    this.exports = exports;
    this.width = width;
    const calling = [model, ...(model.parts ?? []).map((part) => part.model)].find(
      ({ kernel }) => kernel === 'callbacks',
    );
    this.host = new Host(listener, calling?.createKernel() as Kernel);
    this.run = this.call(() => {
      const planned = this.copyIn(PLAN_FIELDS.map((field) => Number(plan[field])));
      const parameters = this.copyIn(model.parameters);
      const run = exports.create(planned, KERNELS.indexOf(model.kernel), parameters, width, minimum);
      exports.free(planned);
      exports.free(parameters);
      return run;
    });
    this.countersAt = doubleAt(exports.counters(this.run));
    core.adopt(this, this.run);
  }

  /** A callback may start other runs on the same core, so the host is put back afterwards. */
  private enter(): Host | undefined {
    if (this.trap) throw this.trap;
    const outer = this.core.host;
    this.core.host = this.host;
    return outer;
  }

  private call<Outcome>(action: () => Outcome): Outcome {
    const outer = this.enter();
    let outcome: Outcome;
    try {
      outcome = action();
    } catch (error) {
      throw this.trapped(error);
    } finally {
      this.core.host = outer;
    }
    if (this.host.failure) this.rethrow();
    return outcome;
  }

  private trapped(cause: unknown): AllotError {
    this.trap = this.core.explainTrap(cause);
    return this.trap;
  }

  private rethrow(): never {
    const error = this.host.failure?.error;
    this.host.failure = undefined;
    this.host.unselect();
    throw error;
  }

  private copyIn(numbers: ArrayLike<number>): Pointer {
    const pointer = this.core.allocate(8 * numbers.length);
    this.core.memory.doubles.set(numbers, doubleAt(pointer));
    return pointer;
  }

  get items(): number {
    return this.core.memory.doubles[this.countersAt];
  }

  feed(batch: Batch, from: number): Stop {
    this.host.unselect();
    return STOPS[this.call(() => this.feedCopy(batch, from))];
  }

  /** One block holds the caps, the costs, the bars, the rows' ends and the numbers, in that order. */
  private feedCopy({ rows: rowsInAll, data, ends, caps, costs, bars }: Batch, from: number): number {
    const rows = rowsInAll - from;
    const start = ends ? (from > 0 ? ends[from - 1] : 0) : from * this.width;
    const end = ends ? ends[rowsInAll - 1] : rowsInAll * this.width;
    const columnBytes = 16 * Math.ceil(rows / 2);
    const termBytes = typeof caps === 'number' && typeof costs === 'number' && !bars ? 0 : 3 * columnBytes;
    const endBytes = ends && this.width === 0 && end > start ? 16 * Math.ceil(rows / 4) : 0;
    const isNarrow = data.BYTES_PER_ELEMENT === 4;
    const block = this.core.allocate(termBytes + endBytes + (end - start) * data.BYTES_PER_ELEMENT);
    const endsAt = block + termBytes;
    const dataAt = endsAt + endBytes;

    const { doubles, floats, integers } = this.core.memory;
    const capsAt = placeColumn(doubles, block, caps, from, rows);
    const costsAt = placeColumn(doubles, block + columnBytes, costs, from, rows);
    const barsAt = placeColumn(doubles, block + 2 * columnBytes, bars, from, rows);
    if (ends && endBytes)
      for (let row = 0; row < rows; row++) integers[wordAt(endsAt) + row] = ends[from + row] - start;
    if (!isNarrow && end - start <= FEW_NUMBERS) {
      for (let at = start, to = doubleAt(dataAt); at < end; ) doubles[to++] = data[at++];
    } else {
      const numbers = end - start === data.length ? data : data.subarray(start, end);
      if (isNarrow) floats.set(numbers, wordAt(dataAt));
      else doubles.set(numbers, doubleAt(dataAt));
    }

    const cap = typeof caps === 'number' ? caps : 0;
    const cost = typeof costs === 'number' ? costs : 1;
    const stop = this.exports.feedWithCosts(
      this.run,
      dataAt,
      rows,
      +isNarrow,
      endBytes && endsAt,
      capsAt,
      cap,
      costsAt,
      cost,
      barsAt,
    );
    this.exports.free(block);
    return stop;
  }

  counters(): Counters {
    const { doubles } = this.core.memory;
    const counters = {} as Counters;
    for (const [place, field] of COUNTER_FIELDS.entries()) counters[field] = doubles[this.countersAt + place];
    return counters;
  }

  setCounters(counters: Counters): void {
    const { doubles } = this.core.memory;
    for (const [place, field] of COUNTER_FIELDS.entries()) doubles[this.countersAt + place] = counters[field];
    this.call(() => this.exports.settle(this.run));
  }

  rungs(): RungView<Pointer>[] {
    const { exports, run } = this;
    return Array.from({ length: exports.rungCount(run) }, (_, place) => {
      const allocation = exports.allocationOf(run, place);
      const [value, used, room] = [exports.value(allocation), exports.used(allocation), exports.rungRoom(run, place)];
      return {
        level: exports.rungLevel(run, place),
        target: exports.rungTarget(run, place),
        value,
        used,
        room,
        allocation,
      };
    });
  }

  allocation(role: Role): Pointer {
    return this.exports.allocationOf(this.run, ROLES[role]);
  }

  install(role: Role | number, allocation: Pointer): void {
    this.call(() => this.exports.install(this.run, typeof role === 'number' ? role : ROLES[role], allocation));
  }

  createAllocation(): Pointer {
    this.host.unselect();
    return this.call(this.exports.createAllocation);
  }

  /** `call`, written out: greedy's inner loop should not make a closure for each gain. */
  gain(allocation: Pointer, item: Pointer, held: number, count: number): number {
    const outer = this.enter();
    let gain: number;
    try {
      gain = this.exports.gain(this.run, allocation, item, held, count);
    } catch (error) {
      throw this.trapped(error);
    } finally {
      this.core.host = outer;
    }
    return this.host.failure ? this.rethrow() : gain;
  }

  add(allocation: Pointer, item: Pointer, held: number, count: number, gain: number): void {
    this.call(() => this.exports.add(this.run, allocation, item, held, count, gain));
  }

  openGreedy(allocation: Pointer, brief: Float64Array, items: readonly Pointer[]): OpenGreedy {
    const { exports, core } = this;
    for (let place = 0; place < items.length; place++) brief[rowAt(place) + Column.Handle] = items[place] >>> 0;
    const greedy = this.call(() => exports.openGreedy(this.run, allocation, core.listOf(brief)));
    return {
      advance: (moves) => this.call(() => exports.advanceGreedy(greedy, moves)) !== 0,
      outcome: () => {
        const numbers = this.call(() => core.numbersOf(exports.greedyOutcome(greedy)));
        return { queries: numbers[0], exact: numbers[1] > 0, steps: numbers.subarray(2) };
      },
      close: () => core.hasTrapped || exports.closeGreedy(greedy),
    };
  }

  value(allocation: Pointer): number {
    return this.exports.value(allocation);
  }

  picks(allocation: Pointer): Step[] {
    const { pickCount, pickIndex, pickUnits, pickGain } = this.exports;
    const picks: Step[] = [];
    for (let place = 0, end = pickCount(allocation); place < end; place++) {
      const index = pickIndex(allocation, place);
      picks.push({ index, count: pickUnits(allocation, place), gain: pickGain(allocation, place) });
    }
    return picks;
  }

  release(allocation: Pointer): void {
    if (!this.trap) this.call(() => this.exports.release(this.run, allocation));
  }

  restoreItem(index: number, numbers: Float64Array, cost: number): Pointer {
    return this.call(() => {
      const copy = this.copyIn(numbers);
      const item = this.exports.restoreItem(this.run, index, copy, numbers.length);
      this.exports.setCost(item, cost);
      this.exports.free(copy);
      return item;
    });
  }

  numbers(item: Pointer): Float64Array {
    const start = doubleAt(this.exports.itemNumbers(item));
    return this.core.memory.doubles.subarray(start, start + this.exports.itemLength(item));
  }

  forgetStates(): void {
    this.host.unselect();
    this.call(() => this.exports.forgetStates(this.run));
  }

  dispose(): void {
    this.core.disown(this, this.run);
  }
}
