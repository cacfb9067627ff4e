import { Item } from './item';
import { Doubles, discard, Floats, Numbers } from './memory';
import { Kernel } from './objectives/kernel';
import { Plan } from './plan';
import { Row, validEntries } from './row';
import { Allocation, Store } from './store';
import { Stop, Stream } from './stream';

export enum Role {
  Best = -1,
  Gate = -2,
  Buffer = -3,
  Start = -4,
}

function entryOr(column: Doubles, place: i32, fallback: f64): f64 {
  return changetype<usize>(column) ? column.at(place) : fallback;
}

/** One pass over one stream, as the host drives it. */
export class Run {
  store: Store;
  stream: Stream;
  private row: Row;

  constructor(
    private plan: Plan,
    private kernel: Kernel,
    private width: i32,
    private minimum: f64,
  ) {
    const store = new Store(kernel);
    this.store = store;
    this.stream = new Stream(plan, store);
    this.row = new Row(width);
  }

  feed(
    data: usize,
    rows: i32,
    isNarrow: bool,
    ends: Numbers<i32>,
    caps: Doubles,
    cap: f64,
    costs: Doubles,
    cost: f64,
    bars: Doubles,
  ): Stop {
    const width = this.width;
    const stream = this.stream;
    const row = this.row;
    const valid = width > 0 ? validEntries(data, rows * width, isNarrow, this.minimum) / width : rows;
    const shift = isNarrow ? 2 : 3;
    const skips = this.kernel.skips && isNarrow && !changetype<usize>(ends);
    let start = 0;
    // The rows before this one, from the one at hand, have terms that the quickest screen suits.
    let usual = 0;
    this.kernel.failed = false;
    for (let place = 0; place < valid; place++) {
      if (skips) {
        if (usual <= place) usual = this.endOfUsual(place, valid, caps, cap, costs, cost, bars);
        place += stream.skip(
          changetype<Floats>(data).from(start),
          usual - place,
          changetype<usize>(costs) ? costs.from(place) : costs,
        );
        if (place === valid) break;
        start = place * width;
      }
      const end = changetype<usize>(ends) ? ends.at(place) : start + width;
      row.point(data + usize(start << shift), end - start, isNarrow);
      start = end;
      const stop = stream.offer(
        row,
        entryOr(caps, place, cap),
        entryOr(costs, place, cost),
        entryOr(bars, place, stream.counters.gateThreshold),
      );
      if (stop !== Stop.None) return stop;
    }
    return valid < rows ? Stop.Invalid : Stop.None;
  }

  private endOfUsual(from: i32, end: i32, caps: Doubles, cap: f64, costs: Doubles, cost: f64, bars: Doubles): i32 {
    const stream = this.stream;
    const threshold = stream.counters.gateThreshold;
    const isUniform = !(changetype<usize>(caps) | changetype<usize>(costs) | changetype<usize>(bars));
    for (let place = from; place < end; place++) {
      const own = entryOr(costs, place, cost);
      const fits = entryOr(caps, place, cap) > 0 && own <= this.plan.budget && stream.costs.holds(own);
      if (!fits || entryOr(bars, place, threshold) < threshold) return place;
      if (isUniform) break;
    }
    return end;
  }

  settle(): void {
    const stream = this.stream;
    const floor = stream.ladder.floor(stream.counters.peak, stream.best.value);
    stream.ladder.dropBelow(floor);
    stream.ladder.extend(floor, stream.counters.peak);
    stream.watchesAreReady = false;
  }

  allocation(role: i32): Allocation {
    const stream = this.stream;
    if (role >= 0) return stream.ladder.rungs.at(role).allocation;
    if (role === Role.Start) return this.store.start;
    return role === Role.Best ? stream.best : role === Role.Gate ? stream.gate : stream.buffer;
  }

  install(role: i32, allocation: Allocation): void {
    const stream = this.stream;
    stream.watchesAreReady = false;
    if (role === Role.Best || (role === Role.Gate && allocation.value > stream.best.value)) stream.setBest(allocation);
    if (role === Role.Best) return;
    allocation.references++;
    this.store.retire(this.allocation(role));
    if (role === Role.Gate) {
      stream.gate = allocation;
    } else if (role === Role.Start) {
      this.store.dropState(allocation);
      this.store.start = allocation;
    } else if (role === Role.Buffer) {
      stream.buffer = allocation;
    } else {
      stream.ladder.rungs.at(role).allocation = allocation;
      stream.ladder.update(stream.ladder.rungs.at(role));
    }
  }

  private prepare(allocation: Allocation, item: Item): usize {
    const state = allocation.hasState ? allocation.state : this.store.stateOf(allocation);
    this.store.select(item);
    return state;
  }

  gain(allocation: Allocation, item: Item, held: f64, count: f64): f64 {
    this.kernel.failed = false;
    const gain = this.kernel.gain(this.prepare(allocation, item), held, count);
    return this.kernel.failed ? f64.NaN : gain;
  }

  add(allocation: Allocation, item: Item, held: f64, count: f64, gain: f64): bool {
    this.kernel.failed = false;
    if (count > 0) this.kernel.add(this.prepare(allocation, item), held, count);
    if (this.kernel.failed) this.store.dropState(allocation);
    else this.store.append(allocation, item, held, count, gain);
    return !this.kernel.failed;
  }

  dispose(): void {
    this.stream.dispose();
    this.kernel.dispose();
    this.row.dispose();
    discard(this.plan);
  }
}
