import { Queue } from '../engines/portable/queue.js';
import { isConcave } from '../problem/plan.js';
import type { Settings } from '../problem/settings.js';
import type { Kept } from '../stream/kept.js';
import type { Work } from '../work.js';
import { bestBlock, withoutIdleUnits } from './blocks.js';
import type { Trial } from './trial.js';

/** Budgets up to this go unit by unit. Larger ones take about this many steps, or this many for each item. */
const STEPS = 8192;
const STEPS_PER_ITEM = 16;
/** A callback may be slow, so an asynchronous caller gets more chances to pause. */
const MOVES_BETWEEN_PAUSES = { callbacks: 8, builtIn: 64 };

/** Bounds on greedy's work. */
export interface Effort {
  /** Queries for rechecking gains that may have risen. */
  rechecks: number;
  /** Once this many gains are fresh, a step takes the best of them, though an old bound may still be higher. */
  looksPerStep: number;
}

/**
 * Spends what is left of the budget on the best gain per unit, step by step. Ties go to the earlier candidate.
 *
 * Old gains serve as bounds, which is exact when gains only fall. Where they can rise, all gains are asked for
 * again after each step, as far as `effort` allows.
 *
 * Returns whether it was exact: whether every step gained as much, for each unit, as the best single unit would have.
 */
export function* greedy<T>(trial: Trial, candidates: Kept[], settings: Settings<T>, effort: Effort): Work<boolean> {
  const search = new Greedy(trial, candidates, settings as Settings<unknown>, effort);
  while (search.advance()) yield;
  return search.exact;
}

class Greedy {
  exact = true;
  private readonly budget: number;
  private readonly concave: boolean;
  private readonly separable: boolean;
  private readonly gainsOnlyFall: boolean;
  /** The most units that one step takes unseen. */
  private readonly grain: number;
  private readonly moves: number;
  private readonly queue: Queue;
  // For each candidate: its units so far, its next block, and the step at which that block was measured.
  private readonly held: number[];
  private readonly counts: number[];
  private readonly gains: number[];
  private readonly measuredAt: number[];
  private step = 0;
  /** The gains measured in this step outside a sweep, and the best of them. */
  private looks = 0;
  private leader = -1;
  private sweptAt = 0;
  private sweepPlace = 0;
  private sweepQueries = 0;

  constructor(
    private readonly trial: Trial,
    private readonly candidates: Kept[],
    settings: Settings<unknown>,
    private readonly effort: Effort,
  ) {
    const { budget, gamma, objective } = settings;
    this.budget = budget;
    this.concave = isConcave(settings);
    this.separable = objective.separable === true;
    this.gainsOnlyFall = this.separable || gamma === 1 || objective.gamma === 1;
    this.grain = Math.ceil(budget / Math.max(STEPS, STEPS_PER_ITEM * candidates.length));
    this.moves = MOVES_BETWEEN_PAUSES[objective.callsBack ? 'callbacks' : 'builtIn'];
    this.queue = new Queue(candidates.length);
    this.held = candidates.map((kept) => trial.heldOf(kept));
    this.counts = candidates.map(() => 0);
    this.gains = candidates.map(() => Number.NaN);
    this.measuredAt = candidates.map(() => -1);
  }

  /** Does a little, and returns whether there is more. */
  advance(): boolean {
    for (let moves = 0; moves < this.moves; moves++) {
      if (this.trial.used === this.budget || this.candidates.length === 0) return false;
      if (this.sweepPlace < this.candidates.length) {
        this.sweep();
        continue;
      }
      const { top, rates } = this.queue;
      if (rates[top] <= 0) {
        if (this.gainsOnlyFall || this.sweptAt === this.step) return false;
        this.startSweep();
      } else if (this.isFresh(top)) {
        this.take(top);
      } else if (this.looks >= this.effort.looksPerStep) {
        this.exact = false;
        this.take(this.leader);
      } else {
        this.look(top);
      }
    }
    return true;
  }

  private look(top: number): void {
    const { rates } = this.queue;
    this.measure(top);
    this.queue.sink(0);
    if (rates[top] === 0) return;
    if (this.looks++ === 0 || rates[top] > rates[this.leader]) this.leader = top;
  }

  private startSweep(): void {
    this.sweepPlace = 0;
    this.sweptAt = this.step;
  }

  private sweep(): void {
    const before = this.trial.tally.queries;
    this.measure(this.sweepPlace++);
    if (this.step > 0) this.sweepQueries += this.trial.tally.queries - before;
    if (this.sweepPlace === this.candidates.length) this.queue.rebuild();
  }

  private isFresh(place: number): boolean {
    if (this.measuredAt[place] === this.step) return true;
    return this.separable && this.measuredAt[place] >= 0 && this.counts[place] <= this.budget - this.trial.used;
  }

  private measure(place: number): void {
    const { trial } = this;
    const kept = this.candidates[place];
    const held = this.held[place];
    const most = Math.min(kept.cap - held, this.budget - trial.used);
    // Strides double, so an item that needs few units gets few, and one that needs many gets there in log time.
    let count = Math.min(Math.max(held, 1), this.grain, most);
    let gain = 0;
    if (count < most && !this.concave) ({ count, gain } = bestBlock(this.gainOf(place), count, most));
    else if (count > 0) gain = trial.gain(kept, held, count);
    this.counts[place] = count;
    this.gains[place] = gain;
    this.queue.rates[place] = gain > 0 ? gain / count : 0;
    this.measuredAt[place] = this.step;
    if (count > 1 && this.grain > 1) this.exact = false;
  }

  private gainOf(place: number): (count: number) => number {
    return (count) => this.trial.gain(this.candidates[place], this.held[place], count);
  }

  private take(place: number): void {
    let block = { count: this.counts[place], gain: this.gains[place] };
    if (block.count > 1) block = withoutIdleUnits(this.gainOf(place), block);
    this.trial.add(this.candidates[place], block.count, block.gain);
    this.held[place] += block.count;
    this.measuredAt[place] = -1;
    this.step++;
    this.looks = 0;

    if (this.gainsOnlyFall) return;
    if (this.sweepQueries <= (this.effort.rechecks * this.trial.used) / this.budget) this.startSweep();
    else if (this.trial.used < this.budget) this.exact = false;
  }
}
