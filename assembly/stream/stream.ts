import { Item, NO_ITEM, Row } from '../model/item.ts';
import { NO_STATE } from '../model/kernel.ts';
import { unitsWithin } from '../model/money.ts';
import { Screen, Test, Tests } from '../model/screen.ts';
import { Allocation, Store } from '../model/store.ts';
import { Doubles, doubles } from '../vec/vector.ts';
import { AlphaSearch } from './alpha.ts';
import { CostRange } from './cost-range.ts';
import { Ladder } from './ladder.ts';
import { Counter, Plan } from './plan.ts';
import { Pool } from './pool.ts';

/** Why a batch ended. */
export enum Stop {
  None = 0,
  /** The last row taken filled the buffer or the pool. */
  Full = 1,
  /** The next row is out of range. */
  Invalid = 2,
  /** The host failed on the next row. */
  Failed = 3,
}

/**
 * What happens to an arriving item. It is offered to the ladder, to the incumbent's buffer and to the pool, and is
 * retained if any of them wants it. All that can fail comes first, so that a failure changes nothing.
 */
export class Stream {
  readonly counters: Doubles = doubles(Counter.Length);
  readonly ladder: Ladder;
  readonly pool: Pool;
  readonly costs: CostRange = new CostRange();
  best: Allocation = new Allocation();
  /** Greedy's allocation among the items so far, and the items that have gained enough on top of it since. */
  incumbent: Allocation = new Allocation();
  buffer: Allocation = new Allocation();
  /** Clear it whenever a state or a threshold changes. */
  testsAreReady: bool = false;
  private statesAreReady: bool = false;
  private readonly empty: Allocation;
  private readonly search: AlphaSearch;
  private readonly tests: Tests = new Tests();
  private incumbentTest: Test | null = null;
  private poolTest: Test | null = null;
  /** The queries that an item stands for when the screen turns it away. */
  private screenedQueries: f64 = 0;
  // The decisions about the arriving item.
  private peak: f64 = 0;
  private aloneCount: f64 = 0;
  private aloneGain: f64 = 0;
  private isBuffered: bool = false;
  private alive: f64 = 0;

  constructor(
    private readonly plan: Plan,
    private readonly store: Store,
    private readonly screen: Screen | null,
  ) {
    const empty = new Allocation();
    this.empty = empty;
    this.ladder = new Ladder(plan, store);
    this.pool = new Pool(store);
    this.search = new AlphaSearch(plan, store.kernel, empty);
    this.counters[Counter.Threshold] = -1;
  }

  /** `threshold` is the item's own, in place of the counter. Any item passes one that is below 0. */
  offer(row: Row, cap: f64, cost: f64, threshold: f64): Stop {
    const pool = this.pool;
    const most = Math.min(cap, unitsWithin(this.plan.budget, cost, this.plan.budget));
    if (most > 0) {
      if (!this.statesAreReady) this.buildStates();
      const screen = this.screen;
      const mayMatter = !screen || this.passesScreen(screen, row, cost, threshold);
      const isPooled = pool.mostItems > 0 && this.isWorthPooling(row, mayMatter, cost, threshold);
      const newWeight = isPooled || !pool.targets ? 0.0 : pool.newWeight(row);
      const isWanted = isPooled || (newWeight > 0 && cost <= pool.spareMoney);
      if (mayMatter || isWanted) {
        const stop = this.consider(row, mayMatter, isWanted, most, cost, threshold);
        if (stop !== Stop.Failed && !isWanted && newWeight > 0) pool.lose(newWeight);
        return stop;
      }
      if (this.store.host.failed) return Stop.Failed;
      if (newWeight > 0) pool.lose(newWeight);
      this.counters[Counter.Queries] += this.screenedQueries;
    }
    this.counters[Counter.Items] += 1;
    return Stop.None;
  }

  private isWorthPooling(row: Row, mayMatter: bool, cost: f64, threshold: f64): bool {
    const duals = this.pool.duals;
    const test = this.poolTest;
    if (!duals) return this.pool.takesAll;
    if (threshold < 0) return true;
    return (!test || (mayMatter && test.passed)) && this.pool.isWorth(duals, row, threshold * cost);
  }

  /** Takes the leading rows that matter to nothing, and returns how many. A unit of each must fit, at a usual cost. */
  skip(screen: Screen, rows: Doubles, first: i32, count: i32, costs: Doubles | null): i32 {
    const pool = this.pool;
    if (!this.testsAreReady || (pool.mostItems > 0 && (pool.duals ? !this.poolTest : pool.takesAll))) return 0;
    this.tests.lowCost = this.costs.low;
    const skipped = screen.skip(rows, first, count, costs, this.tests);
    this.costs.rest(skipped);
    this.counters[Counter.Items] += skipped;
    this.counters[Counter.Queries] += this.screenedQueries * skipped;
    return skipped;
  }

  private passesScreen(screen: Screen, row: Row, cost: f64, threshold: f64): bool {
    const tests = this.tests;
    const hasChanged = this.costs.follow(cost) || !this.testsAreReady;
    if (hasChanged) this.listTests(screen);
    const usual = this.counters[Counter.Threshold];
    if (threshold < usual && threshold <= 0) return tests.passAll();
    tests.stretch = (threshold < usual ? (cost * threshold) / usual / (1 + 1e-12) : cost) / this.costs.low;
    this.store.unselect();
    // After a change the item is considered anyway, which keeps the peaks of the counters up to date.
    return (tests.length > 0 && screen.answer(row, tests)) || hasChanged;
  }

  private listTests(screen: Screen): void {
    const tests = this.tests;
    const rungs = this.ladder.rungs;
    const scale = this.costs.scale;
    const threshold = this.counters[Counter.Threshold];
    const duals = this.pool.duals;
    tests.clear();
    // An item matters on the empty allocation if it sets a record, or if an empty rung would take it.
    const record = Math.min(this.counters[Counter.Peak], this.best.value / this.costs.high);
    let aloneThreshold = record + Math.max(record * (Number.EPSILON / 1.99), Number.MIN_VALUE);
    let queries: f64 = 0;
    let isNested = false;
    for (let place = rungs.length - 1; place >= 0; place--) {
      const rung = rungs[place];
      rung.test = null;
      isNested = isNested && rung.isNested;
      if (rung.room === 0) continue;
      queries++;
      if (rung.allocation.used === 0) {
        aloneThreshold = Math.min(aloneThreshold, rung.threshold);
        continue;
      }
      const test = tests.add(rung.allocation.state, null, rung.threshold * scale);
      test.isNested = isNested;
      rung.test = test;
      isNested = this.plan.nests;
    }
    this.incumbentTest = null;
    if (this.counters[Counter.BufferSize] > 0) {
      queries++;
      if (this.incumbent.used > 0) this.incumbentTest = tests.add(this.incumbent.state, null, threshold * scale);
      else aloneThreshold = Math.min(aloneThreshold, threshold);
    }
    if (this.measuresAlone()) {
      queries++;
      const isSettled = this.store.start.used === 0 && screen.gainAlone < aloneThreshold * this.costs.low;
      if (!isSettled || this.costs.low < this.costs.high) tests.add(this.empty.state, null, aloneThreshold * scale);
    }
    const isTestable = duals !== null && duals.isOwn && screen.testsDuals;
    this.poolTest = isTestable && threshold >= 0 ? tests.add(NO_STATE, duals, threshold * scale) : null;
    this.screenedQueries = queries;
    this.testsAreReady = true;
  }

  private consider(row: Row, mayMatter: bool, isPooled: bool, most: f64, cost: f64, threshold: f64): Stop {
    const store = this.store;
    const pool = this.pool;
    const arriving = row.item();
    const rungsBefore = this.ladder.rungs.length;
    this.search.begin(most, cost);
    this.peak = this.counters[Counter.Peak];
    this.aloneGain = 0;
    this.isBuffered = false;
    if (mayMatter && !this.plan.onlyPools) this.decide(arriving, most, cost, threshold);
    else if (this.screen) this.search.queries = this.screenedQueries;

    let item = NO_ITEM;
    const isWanted = isPooled || this.isBuffered || this.search.takerCount > 0 || this.aloneGain > this.best.value;
    if (isWanted && !store.host.failed) {
      item = store.retain(arriving.index, cost, arriving.data, arriving.start, arriving.length);
      if (!store.host.retained(item.index, item)) store.host.failed = true;
      this.addToStates(arriving, cost);
    }
    if (store.host.failed) {
      this.ladder.truncate(rungsBefore);
      this.forgetStates();
      if (item !== NO_ITEM) store.releaseItem(item);
      return Stop.Failed;
    }
    if (isPooled || (this.isBuffered && pool.mostItems > 0)) pool.add(item);
    if (isWanted) this.record(item);
    this.count();
    return isWanted && (this.isBufferFull || pool.isFull) ? Stop.Full : Stop.None;
  }

  get isBufferFull(): bool {
    const size = this.counters[Counter.BufferSize];
    return size > 0 && this.buffer.picks.length >= size;
  }

  private decide(arriving: Item, most: f64, cost: f64, threshold: f64): void {
    const search = this.search;
    this.store.select(arriving);
    if (this.measuresAlone()) this.measureAlone(most, cost);
    const floor = this.ladder.floor(this.peak, Math.max(this.best.value, this.aloneGain));
    if (this.peak > this.counters[Counter.Peak]) this.ladder.extend(floor, this.peak);
    const rungs = this.ladder.rungs;
    let lowest = 0;
    while (lowest < rungs.length && rungs[lowest].guess < floor) lowest++;
    this.alive = rungs.length - lowest;

    const test = this.incumbentTest;
    const isScreenedOut = test !== null && !test.passed;
    if (isScreenedOut) search.queries++;
    const asksIncumbent = this.counters[Counter.BufferSize] > 0 && !isScreenedOut;
    search.offer(rungs, lowest, asksIncumbent ? this.incumbent : null);
    this.isBuffered = asksIncumbent && search.passes(this.incumbent, threshold * cost);
  }

  /** With no ladder, the gains on the empty allocation are needed only until there is an incumbent. */
  private measuresAlone(): bool {
    return this.plan.headroom > 0 || (this.incumbent.used === 0 && !this.plan.onlyPools);
  }

  private measureAlone(most: f64, cost: f64): void {
    const single = this.search.alone(1);
    const whole = this.plan.probesBlocks ? this.search.alone(most) : 0.0;
    this.peak = Math.max(this.peak, Math.max(single / cost, whole / most / cost));
    this.aloneGain = Math.max(single, whole);
    this.aloneCount = whole > single ? most : 1;
  }

  private addToStates(arriving: Item, cost: f64): void {
    const store = this.store;
    for (let place = 0; place < this.search.takerCount; place++) {
      const rung = this.search.takers[place];
      if (rung.count * cost >= rung.room) continue;
      const leavesItem = !rung.allocation.hasState && store.start.used > 0;
      const state = store.stateOf(rung.allocation);
      if (leavesItem) store.select(arriving);
      store.kernel.add(state, 0, rung.count);
    }
  }

  private record(item: Item): void {
    const store = this.store;
    if (this.aloneGain > this.best.value) {
      store.release(this.best);
      this.best = new Allocation();
      store.append(this.best, item, 0, this.aloneCount, this.aloneGain);
      this.testsAreReady = false;
    }
    for (let place = 0; place < this.search.takerCount; place++) {
      const rung = this.search.takers[place];
      store.append(rung.allocation, item, 0, rung.count, rung.gain);
      this.ladder.update(rung);
      if (rung.allocation.value > this.best.value) this.setBest(rung.allocation);
      this.testsAreReady = false;
    }
    if (this.search.takerCount > 0) this.ladder.followNesting();
    if (this.isBuffered) store.append(this.buffer, item, 0, 0, 0);
    store.releaseItem(item);
  }

  private count(): void {
    const counters = this.counters;
    if (this.peak > counters[Counter.Peak]) this.testsAreReady = false;
    counters[Counter.Items] += 1;
    counters[Counter.Queries] += this.search.queries;
    counters[Counter.Peak] = this.peak;
    this.ladder.dropBelow(this.ladder.floor(this.peak, this.best.value));
    counters[Counter.PeakRetained] = Math.max(counters[Counter.PeakRetained], this.store.retained);
    counters[Counter.PeakRungs] = Math.max(counters[Counter.PeakRungs], this.alive);
  }

  setBest(allocation: Allocation): void {
    allocation.references++;
    this.store.release(this.best);
    this.best = allocation;
  }

  private buildStates(): void {
    const store = this.store;
    const rungs = this.ladder.rungs;
    if (!this.plan.onlyPools) store.stateOf(this.empty);
    if (this.incumbent.used > 0) store.stateOf(this.incumbent);
    for (let place = 0; place < rungs.length; place++) {
      if (rungs[place].allocation.used > 0 && rungs[place].room > 0) store.stateOf(rungs[place].allocation);
    }
    this.statesAreReady = true;
  }

  /** Call it when an allocation or a threshold was changed from outside. */
  unsettle(): void {
    this.statesAreReady = false;
    this.testsAreReady = false;
  }

  forgetStates(): void {
    const rungs = this.ladder.rungs;
    this.store.dropState(this.incumbent);
    for (let place = 0; place < rungs.length; place++) this.store.dropState(rungs[place].allocation);
    this.unsettle();
  }

  /** Tells the host of every state and item that it can now let go. */
  close(): void {
    this.ladder.truncate(0);
    this.store.release(this.best);
    this.store.release(this.incumbent);
    this.store.release(this.buffer);
    this.store.release(this.empty);
  }
}
