import type { Encoded } from '../../objectives/objective.js';
import type { Counters, Plan } from '../engine.js';
import { unitsWithin } from '../portable/money.js';
import { Ladder, type Rung } from './ladder.js';
import { Search } from './search.js';
import { Allocation, type Retained, type Store } from './store.js';

/** What happens to an arriving item. All that can fail comes first, so that a failure changes nothing. */
export class Stream {
  readonly counters: Counters = {
    items: 0,
    queries: 0,
    peakRetained: 0,
    peakRungs: 0,
    peak: 0,
    gateThreshold: -1,
    bufferSize: 0,
  };
  readonly ladder: Ladder;
  best = new Allocation();
  gate = new Allocation();
  buffer = new Allocation();
  private readonly empty = new Allocation();
  private readonly search: Search;
  private statesAreReady = false;

  // The decisions about the arriving item.
  private takers: Rung[] = [];
  private peak = 0;
  private aloneCount = 0;
  private aloneGain = 0;
  private admitted = false;
  private alive = 0;

  constructor(
    private readonly plan: Plan,
    private readonly store: Store,
  ) {
    this.ladder = new Ladder(plan, store);
    this.search = new Search(plan, store.kernel, this.empty);
  }

  /** Returns whether the item has filled the buffer. */
  offer(arriving: Encoded, cap: number, cost: number, bar: number): boolean {
    const { budget } = this.plan;
    const most = Math.min(cap, unitsWithin(budget, cost, budget));
    if (most === 0) {
      this.counters.items++;
      return false;
    }
    const rungsBefore = this.ladder.rungs.length;
    let item: Retained | undefined;
    try {
      if (!this.statesAreReady) this.buildStates();
      this.store.select(arriving);
      this.decide(most, cost, bar);
      if (this.takers.length > 0 || this.admitted || this.aloneGain > this.best.value) {
        const numbers = arriving.data.slice(arriving.start, arriving.start + arriving.length);
        item = this.store.retain(arriving.index, numbers, cost);
        item.references++;
        this.addToStates(arriving, cost);
      }
    } catch (error) {
      this.ladder.truncate(rungsBefore);
      this.forgetStates();
      if (item) this.store.releaseItem(item);
      throw error;
    }
    if (item) this.record(item);
    this.count();
    return this.admitted && this.buffer.entries.length >= this.counters.bufferSize;
  }

  private decide(most: number, cost: number, bar: number): void {
    const { search, ladder, counters } = this;
    search.queries = 0;
    search.begin(most);
    this.measureAlone(most, cost);
    const floor = ladder.floor(this.peak, Math.max(this.best.value, this.aloneGain));
    if (this.peak > counters.peak) ladder.extend(floor, this.peak);

    if (this.takers.length > 0) this.takers = [];
    this.alive = 0;
    for (const rung of ladder.rungs) {
      if (rung.guess < floor) continue;
      this.alive++;
      if (rung.room === 0) continue;
      rung.count = search.units(rung.allocation, unitsWithin(rung.room, cost, this.plan.budget), rung.threshold * cost);
      if (rung.count === 0) continue;
      rung.gain = search.gain;
      this.takers.push(rung);
    }
    this.admitted = counters.bufferSize > 0 && search.passes(this.gate, bar * cost);
  }

  private measureAlone(most: number, cost: number): void {
    this.peak = this.counters.peak;
    this.aloneGain = 0;
    // A shortlist on its own needs this only until it has a gate.
    if (this.plan.headroom === 0 && this.gate.used > 0) return;
    const single = this.search.alone(1);
    const whole = this.plan.probesBlocks ? this.search.alone(most) : 0;
    this.peak = Math.max(this.peak, single / cost, whole / most / cost);
    this.aloneGain = Math.max(single, whole);
    this.aloneCount = whole > single ? most : 1;
  }

  private addToStates(arriving: Encoded, cost: number): void {
    const { store } = this;
    for (const { allocation, count, room } of this.takers) {
      if (count * cost >= room) continue;
      const leavesItem = !allocation.hasState && store.start.used > 0;
      const state = store.stateOf(allocation);
      if (leavesItem) store.select(arriving);
      store.kernel.add(state, 0, count);
    }
  }

  private record(item: Retained): void {
    const { store } = this;
    if (this.aloneGain > this.best.value) {
      store.release(this.best);
      this.best = new Allocation();
      store.append(this.best, item, 0, this.aloneCount, this.aloneGain);
    }
    for (const rung of this.takers) {
      store.append(rung.allocation, item, 0, rung.count, rung.gain);
      this.ladder.update(rung);
      if (rung.allocation.value > this.best.value) this.setBest(rung.allocation);
    }
    if (this.admitted) store.append(this.buffer, item, 0, 0, 0);
    store.releaseItem(item);
  }

  private count(): void {
    const { counters } = this;
    counters.items++;
    counters.queries += this.search.queries;
    counters.peak = this.peak;
    this.ladder.dropBelow(this.ladder.floor(this.peak, this.best.value));
    counters.peakRetained = Math.max(counters.peakRetained, this.store.retained);
    counters.peakRungs = Math.max(counters.peakRungs, this.alive);
  }

  setBest(allocation: Allocation): void {
    allocation.references++;
    this.store.release(this.best);
    this.best = allocation;
  }

  private buildStates(): void {
    const { store } = this;
    store.stateOf(this.empty);
    if (this.gate.used > 0) store.stateOf(this.gate);
    for (const { allocation, room } of this.ladder.rungs)
      if (allocation.used > 0 && room > 0) store.stateOf(allocation);
    this.statesAreReady = true;
  }

  forgetStates(): void {
    this.store.dropState(this.gate);
    for (const rung of this.ladder.rungs) this.store.dropState(rung.allocation);
    this.statesAreReady = false;
  }
}
