import type { FloatArray } from '../../matrix.js';
import type { Encoded } from '../../objectives/objective.js';
import { LARGEST } from '../../objectives/shared/checks.js';
import type { Batch, Counters, Engine, Role, RungView, Setup, Step, Stop } from '../engine.js';
import { Allocation, type Retained, Store } from './store.js';
import { Stream } from './stream.js';

/** The fallback, and the readable statement of what the WASM engine does. */
export class TsEngine implements Engine<Allocation, Retained> {
  private readonly store: Store;
  private readonly stream: Stream;
  private readonly row: Float64Array;
  private readonly minimum: number;
  private readonly arriving: Encoded;

  constructor({ plan, model, width, minimum, listener }: Setup<Retained>) {
    this.store = new Store(model.createKernel(), listener);
    this.stream = new Stream(plan, this.store);
    this.row = new Float64Array(width);
    this.minimum = minimum;
    // The shape of a retained item, so that kernels see one kind of object.
    const arriving: Retained = {
      index: 0,
      data: this.row,
      start: 0,
      length: 0,
      retained: false,
      cost: 1,
      references: 0,
    };
    this.arriving = arriving;
  }

  get items(): number {
    return this.stream.counters.items;
  }

  feed({ rows, data, ends, caps, costs, bars }: Batch, from: number): Stop {
    const { arriving, stream } = this;
    arriving.data = ends ? (data as Float64Array) : this.row;
    for (let row = from; row < rows; row++) {
      if (!ends && !this.readRow(data, row)) return 'invalid';
      arriving.index = stream.counters.items;
      arriving.start = ends && row > 0 ? ends[row - 1] : 0;
      arriving.length = ends ? ends[row] - arriving.start : this.row.length;
      const cap = typeof caps === 'number' ? caps : caps[row];
      const cost = typeof costs === 'number' ? costs : costs[row];
      if (stream.offer(arriving, cap, cost, bars ? bars[row] : stream.counters.gateThreshold)) return 'full';
    }
    return 'end';
  }

  private readRow(data: FloatArray, place: number): boolean {
    const { row, minimum } = this;
    const start = place * row.length;
    for (let column = 0; column < row.length; column++) {
      const entry = data[start + column];
      if (!(entry >= minimum && entry <= LARGEST)) return false;
      row[column] = entry;
    }
    return true;
  }

  counters(): Counters {
    return { ...this.stream.counters };
  }

  setCounters(counters: Counters): void {
    const { ladder, best } = this.stream;
    Object.assign(this.stream.counters, counters);
    const floor = ladder.floor(counters.peak, best.value);
    ladder.dropBelow(floor);
    ladder.extend(floor, counters.peak);
  }

  rungs(): RungView<Allocation>[] {
    return this.stream.ladder.rungs.map(({ level, target, room, allocation }) => {
      const { value, used } = allocation;
      return { level, target, value, used, room, allocation };
    });
  }

  allocation(role: Role): Allocation {
    return role === 'start' ? this.store.start : this.stream[role];
  }

  install(role: Role | number, allocation: Allocation): void {
    const { stream, store } = this;
    if (role === 'best' || (role === 'gate' && allocation.value > stream.best.value)) stream.setBest(allocation);
    if (role === 'best') return;
    allocation.references++;
    if (typeof role === 'number') {
      const rung = stream.ladder.rungs[role];
      store.retire(rung.allocation);
      rung.allocation = allocation;
      stream.ladder.update(rung);
    } else if (role === 'start') {
      store.dropState(allocation);
      store.start = allocation;
    } else {
      store.retire(stream[role]);
      stream[role] = allocation;
    }
  }

  createAllocation(): Allocation {
    return new Allocation();
  }

  gain(allocation: Allocation, item: Retained, held: number, count: number): number {
    const state = this.store.stateOf(allocation);
    this.store.select(item);
    return this.store.kernel.gain(state, held, count);
  }

  add(allocation: Allocation, item: Retained, held: number, count: number, gain: number): void {
    if (count > 0) {
      const state = this.store.stateOf(allocation);
      this.store.select(item);
      this.store.kernel.add(state, held, count);
    }
    this.store.append(allocation, item, held, count, gain);
  }

  value(allocation: Allocation): number {
    return allocation.value;
  }

  picks({ entries }: Allocation): Step[] {
    return entries.map(({ item, count, gain }) => ({ index: item.index, count, gain }));
  }

  release(allocation: Allocation): void {
    this.store.release(allocation);
  }

  restoreItem(index: number, numbers: Float64Array, cost: number): Retained {
    return this.store.retain(index, numbers.slice(), cost);
  }

  numbers(item: Retained): Float64Array {
    return item.data;
  }

  forgetStates(): void {
    this.stream.forgetStates();
  }

  dispose(): void {}
}
