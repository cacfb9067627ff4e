import { unitsWithin } from '../src/engines/portable/money';
import { CostRange } from './cost-range';
import { Item } from './item';
import { Ladder, Rung } from './ladder';
import { Doubles, discard, Floats, List } from './memory';
import { Counters, Plan } from './plan';
import { Row } from './row';
import { Search } from './search';
import { Allocation, Store } from './store';
import { Watch, Watches } from './watches';

export enum Stop {
  None = 0,
  Full = 1,
  Invalid = 2,
  Failed = 3,
}

/** What happens to an arriving item. All that can fail comes first, so that a failure changes nothing. */
export class Stream {
  counters: Counters = new Counters();
  best: Allocation = new Allocation();
  gate: Allocation = new Allocation();
  buffer: Allocation = new Allocation();
  ladder: Ladder;
  costs: CostRange = new CostRange();
  /** Clear it whenever a state or a threshold changes. */
  watchesAreReady: bool = false;
  private statesAreReady: bool = false;
  private empty: Allocation;
  private search: Search;
  private arriving: Item = new Item();
  private watches: Watches = new Watches();
  private gateWatch: Watch | null = null;
  /** The queries that an item stands for when the screen turns it away. */
  private screenedQueries: f64 = 0;

  // The decisions about the arriving item.
  private takers: List<Rung> = new List<Rung>();
  private peak: f64 = 0;
  private aloneCount: f64 = 0;
  private aloneGain: f64 = 0;
  private admitted: bool = false;
  private alive: f64 = 0;

  constructor(
    private plan: Plan,
    private store: Store,
  ) {
    const empty = new Allocation();
    this.empty = empty;
    this.ladder = new Ladder(plan, store);
    this.search = new Search(plan, store.kernel, empty);
  }

  @inline
  offer(row: Row, cap: f64, cost: f64, bar: f64): Stop {
    const most = min(cap, unitsWithin(this.plan.budget, cost, this.plan.budget));
    if (most > 0) {
      if (!this.statesAreReady) this.buildStates();
      if (!this.store.kernel.screens || this.screen(row, cost, bar)) return this.consider(row, most, cost, bar);
      this.counters.queries += this.screenedQueries;
    }
    this.counters.items++;
    return Stop.None;
  }

  /** Takes the leading rows that matter to nothing, and returns how many. A unit of each must fit, at a usual cost. */
  @inline
  skip(rows: Floats, count: i32, costs: Doubles): i32 {
    if (!this.watchesAreReady) return 0;
    this.watches.lowCost = this.costs.low;
    const skipped = this.store.kernel.skip(rows, count, costs, this.watches);
    this.costs.rest(skipped);
    this.counters.items += skipped;
    this.counters.queries += this.screenedQueries * skipped;
    return skipped;
  }

  @inline
  private screen(row: Row, cost: f64, bar: f64): bool {
    this.store.unselect();
    const hasChanged = this.costs.follow(cost) || !this.watchesAreReady;
    if (hasChanged) this.listWatches();
    const threshold = this.counters.gateThreshold;
    if (bar < threshold && bar <= 0) return this.watches.passAll();
    this.watches.stretch = (bar < threshold ? (cost * bar) / threshold / (1 + 1e-12) : cost) / this.costs.low;
    // After a change the item is considered anyway, which keeps the peaks of the counters up to date.
    return this.store.kernel.screen(row, this.watches) || hasChanged;
  }

  private listWatches(): void {
    const watches = this.watches;
    const counters = this.counters;
    const rungs = this.ladder.rungs;
    const scale = this.costs.scale;
    watches.clear();
    // An item matters on the empty allocation if it sets a record, or if an empty rung would take it.
    let aloneThreshold = reinterpret<f64>(reinterpret<u64>(min(counters.peak, this.best.value / this.costs.high)) + 1);
    let queries: f64 = 0;
    for (let place = 0; place < rungs.length; place++) {
      const rung = rungs.at(place);
      rung.watch = null;
      if (rung.room === 0) continue;
      queries++;
      if (rung.allocation.used > 0) rung.watch = watches.add(rung.allocation.state, rung.threshold * scale);
      else aloneThreshold = min(aloneThreshold, rung.threshold);
    }
    this.gateWatch = null;
    if (counters.bufferSize > 0) {
      queries++;
      if (this.gate.used > 0) this.gateWatch = watches.add(this.gate.state, counters.gateThreshold * scale);
      else aloneThreshold = min(aloneThreshold, counters.gateThreshold);
    }
    if (this.measuresAlone()) {
      queries++;
      watches.add(this.empty.state, aloneThreshold * scale);
    }
    this.screenedQueries = queries;
    this.watchesAreReady = true;
  }

  private consider(row: Row, most: f64, cost: f64, bar: f64): Stop {
    const store = this.store;
    const arriving = this.arriving;
    const rungsBefore = this.ladder.rungs.length;
    arriving.index = this.counters.items;
    arriving.data = row.wide();
    arriving.length = row.length;
    store.select(arriving);
    this.decide(most, cost, bar);

    let item: Item | null = null;
    if (!store.kernel.failed && (this.takers.length > 0 || this.admitted || this.aloneGain > this.best.value)) {
      item = store.retain(arriving.index, arriving.data, arriving.length);
      item.cost = cost;
      item.references++;
      this.addToStates(cost);
    }
    if (store.kernel.failed) {
      this.ladder.truncate(rungsBefore);
      this.forgetStates();
      if (item) store.releaseItem(item);
      return Stop.Failed;
    }
    if (item) this.record(item);
    this.count();
    return this.admitted && this.buffer.entries.length >= this.counters.bufferSize ? Stop.Full : Stop.None;
  }

  private decide(most: f64, cost: f64, bar: f64): void {
    const search = this.search;
    const counters = this.counters;
    search.begin(most, cost);
    this.measureAlone(most, cost);
    const floor = this.ladder.floor(this.peak, max(this.best.value, this.aloneGain));
    if (this.peak > counters.peak) this.ladder.extend(floor, this.peak);

    const rungs = this.ladder.rungs;
    let lowest = 0;
    while (lowest < rungs.length && rungs.at(lowest).guess < floor) lowest++;
    this.alive = rungs.length - lowest;

    const watch = this.gateWatch;
    const isScreenedOut = watch !== null && !watch.passed;
    if (isScreenedOut) search.queries++;
    const asksGate = counters.bufferSize > 0 && !isScreenedOut;
    search.offer(rungs, lowest, asksGate ? this.gate : null, this.takers);
    this.admitted = asksGate && search.passes(this.gate, bar * cost);
  }

  /** A shortlist on its own needs the gains on the empty allocation only until it has a gate. */
  private measuresAlone(): bool {
    return this.plan.headroom > 0 || this.gate.used === 0;
  }

  private measureAlone(most: f64, cost: f64): void {
    this.peak = this.counters.peak;
    this.aloneGain = 0;
    if (!this.measuresAlone()) return;
    const single = this.search.alone(1);
    const whole = this.plan.probesBlocks ? this.search.alone(most) : 0;
    this.peak = max(this.peak, max(single / cost, whole / most / cost));
    this.aloneGain = max(single, whole);
    this.aloneCount = whole > single ? most : 1;
  }

  private addToStates(cost: f64): void {
    const store = this.store;
    for (let place = 0; place < this.takers.length; place++) {
      const rung = this.takers.at(place);
      if (rung.count * cost >= rung.room) continue;
      const leavesItem = !rung.allocation.hasState && store.start.used > 0;
      const state = store.stateOf(rung.allocation);
      if (leavesItem) store.select(this.arriving);
      store.kernel.add(state, 0, rung.count);
    }
  }

  private record(item: Item): void {
    const store = this.store;
    if (this.aloneGain > this.best.value) {
      store.release(this.best);
      this.best = new Allocation();
      store.append(this.best, item, 0, this.aloneCount, this.aloneGain);
      this.watchesAreReady = false;
    }
    for (let place = 0; place < this.takers.length; place++) {
      const rung = this.takers.at(place);
      store.append(rung.allocation, item, 0, rung.count, rung.gain);
      this.ladder.update(rung);
      if (rung.allocation.value > this.best.value) this.setBest(rung.allocation);
      this.watchesAreReady = false;
    }
    if (this.admitted) store.append(this.buffer, item, 0, 0, 0);
    store.releaseItem(item);
  }

  private count(): void {
    const counters = this.counters;
    if (this.peak > counters.peak) this.watchesAreReady = false;
    counters.items++;
    counters.queries += this.search.queries;
    counters.peak = this.peak;
    this.ladder.dropBelow(this.ladder.floor(this.peak, this.best.value));
    counters.peakRetained = max(counters.peakRetained, f64(this.store.retained));
    counters.peakRungs = max(counters.peakRungs, this.alive);
  }

  setBest(allocation: Allocation): void {
    allocation.references++;
    this.store.release(this.best);
    this.best = allocation;
  }

  private buildStates(): void {
    const store = this.store;
    store.stateOf(this.empty);
    if (this.gate.used > 0) store.stateOf(this.gate);
    for (let place = 0; place < this.ladder.rungs.length; place++) {
      const rung = this.ladder.rungs.at(place);
      if (rung.allocation.used > 0 && rung.room > 0) store.stateOf(rung.allocation);
    }
    this.statesAreReady = true;
  }

  forgetStates(): void {
    this.store.dropState(this.gate);
    for (let place = 0; place < this.ladder.rungs.length; place++) {
      this.store.dropState(this.ladder.rungs.at(place).allocation);
    }
    this.statesAreReady = false;
    this.watchesAreReady = false;
  }

  dispose(): void {
    this.ladder.truncate(0);
    this.ladder.rungs.dispose();
    this.store.release(this.best);
    this.store.release(this.gate);
    this.store.release(this.buffer);
    this.store.release(this.empty);
    this.store.release(this.store.start);
    discard(this.costs);
    this.search.dispose();
    this.takers.dispose();
    this.watches.dispose();
    discard(this.arriving);
    discard(this.counters);
  }
}
