import { Host } from '../model/host.ts';
import { Row } from '../model/item.ts';
import { Kernel } from '../model/kernel.ts';
import { Screen } from '../model/screen.ts';
import { Allocation, Store } from '../model/store.ts';
import { SolveContext } from '../search/context.ts';
import { NO_DOUBLES } from '../vec/lists.ts';
import { Doubles, validEntries } from '../vec/vector.ts';
import { Counter, Plan } from './plan.ts';
import { Stop, Stream } from './stream.ts';

/** An allocation's role is one of these, or a rung's place. */
export enum Role {
  Best = -1,
  Incumbent = -2,
  Buffer = -3,
}

/** Rows as the host hands them over. A column that is null is the same for all rows. */
export class CoreBatch {
  rows: i32 = 0;
  numbers: Doubles = NO_DOUBLES;
  /** Whether the numbers are f32s. Only rows of one width can be. */
  isNarrow: bool = false;
  /** Where each row ends, unless they are of one width. */
  ends: Doubles | null = null;
  caps: Doubles | null = null;
  cap: f64 = 0;
  costs: Doubles | null = null;
  cost: f64 = 1;
  thresholds: Doubles | null = null;
}

function entryOr(column: Doubles | null, place: i32, usual: f64): f64 {
  return column ? column[place] : usual;
}

/** One pass over one stream, as the host drives it. */
export class CoreRun {
  readonly store: Store;
  readonly stream: Stream;
  readonly batch: CoreBatch = new CoreBatch();
  /** Lists that the host writes batches into. */
  readonly inboxes: Doubles[] = [];
  /** Items that are held for the whole run, and are no part of its stream. */
  readonly guests: Allocation = new Allocation();
  /** The solves that are open. */
  readonly contexts: SolveContext[] = [];
  private readonly row: Row = new Row();

  /** `width` is the numbers in each item, or 0 if that varies. `minimum` is the least entry allowed in rows of one width. */
  constructor(
    private readonly plan: Plan,
    kernel: Kernel,
    private readonly screen: Screen | null,
    host: Host,
    private readonly width: i32,
    private readonly minimum: f64,
  ) {
    kernel.mayRound = plan.mayRound;
    const store = new Store(kernel, host);
    this.store = store;
    this.stream = new Stream(plan, store, screen);
  }

  feed(): Stop {
    const batch = this.batch;
    const width = this.width;
    const stream = this.stream;
    const screen = this.screen;
    const row = this.row;
    const entries = validEntries(batch.numbers, batch.rows * width, batch.isNarrow, this.minimum);
    const valid = entries === batch.rows * width ? batch.rows : (entries / width) | 0;
    const ends = batch.ends;
    // The rows before this one, from the one at hand, have terms that the quickest screen suits.
    let usual = 0;
    row.source = batch.numbers;
    row.isNarrow = batch.isNarrow;
    for (let place = 0; place < valid; place++) {
      if (screen && screen.skips && batch.isNarrow) {
        if (usual <= place) usual = this.endOfUsual(place, valid);
        place += stream.skip(screen, batch.numbers, place, usual - place, batch.costs);
        if (place === valid) break;
      }
      const start = ends ? (place > 0 ? (ends[place - 1] as i32) : 0) : place * width;
      row.point(stream.counters[Counter.Items], start, ends ? (ends[place] as i32) - start : width);
      const threshold = entryOr(batch.thresholds, place, stream.counters[Counter.Threshold]);
      const stop = stream.offer(
        row,
        entryOr(batch.caps, place, batch.cap),
        entryOr(batch.costs, place, batch.cost),
        threshold,
      );
      if (stop !== Stop.None) return stop;
    }
    return valid < batch.rows ? Stop.Invalid : Stop.None;
  }

  private endOfUsual(from: i32, end: i32): i32 {
    const batch = this.batch;
    const threshold = this.stream.counters[Counter.Threshold];
    for (let place = from; place < end; place++) {
      const cost = entryOr(batch.costs, place, batch.cost);
      const fits =
        entryOr(batch.caps, place, batch.cap) > 0 && cost <= this.plan.budget && this.stream.costs.holds(cost);
      if (!fits || entryOr(batch.thresholds, place, threshold) < threshold) return place;
      if (!batch.caps && !batch.costs && !batch.thresholds) break;
    }
    return end;
  }

  /** Brings the ladder in line with the peak and the best value. */
  settle(): void {
    const stream = this.stream;
    const peak = stream.counters[Counter.Peak];
    const floor = stream.ladder.floor(peak, stream.best.value);
    stream.ladder.dropBelow(floor);
    stream.ladder.extend(floor, peak);
    stream.ladder.findNesting();
    stream.unsettle();
  }

  allocation(role: i32): Allocation {
    const stream = this.stream;
    if (role >= 0) return stream.ladder.rungs[role].allocation;
    return role === Role.Best ? stream.best : role === Role.Incumbent ? stream.incumbent : stream.buffer;
  }

  install(role: i32, allocation: Allocation): void {
    const stream = this.stream;
    stream.unsettle();
    if (role === Role.Best) {
      stream.setBest(allocation);
      return;
    }
    allocation.references++;
    this.store.retire(this.allocation(role));
    if (role === Role.Incumbent) stream.incumbent = allocation;
    else if (role === Role.Buffer) stream.buffer = allocation;
    else {
      stream.ladder.rungs[role].allocation = allocation;
      stream.ladder.update(stream.ladder.rungs[role]);
    }
  }
}
