// Lazy greedy (Minoux, "Accelerated Greedy Algorithms for Maximizing Submodular Set Functions", 1978), by gain for
// each unit of cost. It asks for one gain of each candidate, and then for a few in each step.
import { Queue } from '../engines/portable/queue.js';
import { isConcave, isSubmodular, type Settings } from '../problem/settings.js';
import type { Terms } from '../problem/terms.js';
import type { Work } from '../work.js';
import { type Block, bestBlock, withoutIdleUnits } from './blocks.js';
import { MOVES_BETWEEN_PAUSES, plainGreedy } from './plain-greedy.js';
import type { Candidate, Trial } from './trial.js';

/** Budgets up to this go unit by unit. Larger ones take about this many steps, or this many for each item. */
const STEPS = 8192;
const STEPS_PER_ITEM = 16;

/** Bounds on greedy's work. */
export interface Looks {
  /** Queries for rechecking gains that may have risen. */
  rechecks: number;
  /** Once this many gains are fresh, a step takes the best of them, though an old bound may still be higher. */
  looksPerStep: number;
}

/** Whether the units are for the groups' minimums, which are paid whatever they gain, or for their own sake. */
type Purpose = 'owed' | 'free';

/**
 * Spends what is left of the budget on the best gain per cost, step by step. Ties go to the earlier candidate.
 *
 * Old gains serve as bounds, which is exact when gains only fall. Where they can rise, all gains are asked for
 * again after each step, as far as `looks` allows.
 *
 * Returns whether it was exact: whether every step gained as much, for each unit, as the best single unit would have.
 */
export function* greedy<T>(
  trial: Trial,
  candidates: readonly Candidate[],
  settings: Settings<T>,
  looks: Looks,
  purpose: Purpose = 'free',
): Work<boolean> {
  if (purpose === 'free' && isPlain(trial, candidates, settings)) {
    const callsBack = settings.objective.callsBack === true;
    return yield* plainGreedy(trial, { candidates, looksPerStep: looks.looksPerStep, callsBack });
  }
  const search = new Greedy(trial, candidates, settings as Settings<unknown>, looks, purpose === 'owed');
  while (search.advance()) {
    yield;
    if (trial.tally.isStopped && purpose === 'free') return false;
  }
  return search.exact;
}

/** The most that one step spends unseen. */
function grainOf(trial: Trial, candidates: readonly Candidate[]): number {
  return trial.ledger.limits.budget / Math.max(STEPS, STEPS_PER_ITEM * candidates.length);
}

function isPlain<T>(trial: Trial, candidates: readonly Candidate[], settings: Settings<T>): boolean {
  const { objective, minRate, groups } = settings;
  if (!isSubmodular(settings) || !isConcave(settings) || objective.separable) return false;
  const grain = grainOf(trial, candidates);
  const isSimple = ({ terms }: Candidate): boolean =>
    terms.rivals === undefined && (terms.cap <= 1 || terms.cost >= grain);
  return minRate === 0 && !groups?.isLimited && candidates.every(isSimple);
}

class Greedy {
  exact = true;
  private readonly budget: number;
  private readonly concave: boolean;
  private readonly separable: boolean;
  private readonly gainsOnlyFall: boolean;
  private readonly grain: number;
  private readonly minRate: number;
  private readonly cheapest: Terms;
  private isFull: boolean;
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
    private readonly candidates: readonly Candidate[],
    settings: Settings<unknown>,
    private readonly allowed: Looks,
    private readonly paysDebts: boolean,
  ) {
    const { objective } = settings;
    const cost = candidates.reduce((least, { terms }) => Math.min(least, terms.cost), Number.POSITIVE_INFINITY);
    this.budget = trial.ledger.limits.budget;
    this.cheapest = { cap: 1, cost, min: 0, group: null };
    this.minRate = paysDebts ? 0 : settings.minRate;
    this.isFull = this.findsNoRoom();
    this.concave = isConcave(settings);
    this.separable = objective.separable === true;
    this.gainsOnlyFall = this.separable || isSubmodular(settings);
    this.grain = grainOf(trial, candidates);
    this.moves = MOVES_BETWEEN_PAUSES[objective.callsBack ? 'callbacks' : 'builtIn'];
    this.queue = new Queue(candidates.length);
    this.held = candidates.map((candidate) => trial.heldOf(candidate));
    this.counts = candidates.map(() => 0);
    this.gains = candidates.map(() => Number.NaN);
    this.measuredAt = candidates.map(() => -1);
  }

  private findsNoRoom(): boolean {
    const { ledger } = this.trial;
    return this.paysDebts ? ledger.owing === 0 : ledger.unitsOf(this.cheapest, 0) === 0;
  }

  private unitsOpenTo(place: number): number {
    const { ledger } = this.trial;
    const { terms } = this.candidates[place];
    const units = ledger.unitsOf(terms, this.held[place]);
    return this.paysDebts ? Math.min(units, ledger.unitsOwed(terms)) : units;
  }

  /** Does a little, and returns whether there is more. */
  advance(): boolean {
    for (let moves = 0; moves < this.moves; moves++) {
      if (this.isFull || this.candidates.length === 0) return false;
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
      } else if (this.looks >= this.allowed.looksPerStep) {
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
    return this.separable && this.measuredAt[place] >= 0 && this.counts[place] <= this.unitsOpenTo(place);
  }

  private measure(place: number): void {
    const { trial } = this;
    const candidate = this.candidates[place];
    const { cost } = candidate.terms;
    const held = this.held[place];
    const most = this.unitsOpenTo(place);
    const grain = Math.max(Math.ceil(this.grain / cost), 1);
    // Strides double, so an item that needs few units gets few, and one that needs many gets there in log time.
    let count = Math.min(Math.max(held, 1), grain, most);
    let gain = 0;
    if (count < most && !this.concave) ({ count, gain } = bestBlock(this.gainOf(place), count, most));
    else if (count > 0) gain = trial.gain(candidate, held, count);
    if (this.minRate > 0 && this.concave && count > 1) ({ count, gain } = this.whileItPays(place, count));
    const rate = gain > 0 && gain >= this.minRate * count * cost ? gain / count / cost : 0;
    this.counts[place] = count;
    this.gains[place] = gain;
    this.queue.rates[place] = this.paysDebts && count > 0 ? Math.max(rate, Number.MIN_VALUE) : rate;
    this.measuredAt[place] = this.step;
    if (count > 1 && grain > 1) this.exact = false;
  }

  /** A stride whose last unit returns too little is halved, so that the strides close in on the last that pays. */
  private whileItPays(place: number, stride: number): Block {
    const { trial, minRate } = this;
    const gainOf = this.gainOf(place);
    const least = minRate * this.candidates[place].terms.cost;
    for (let count = stride; ; count = Math.floor(count / 2)) {
      const gain = gainOf(count);
      if (count === 1 || trial.tally.isStopped || gain - gainOf(count - 1) >= least) return { count, gain };
    }
  }

  private gainOf(place: number): (count: number) => number {
    return (count) => this.trial.gain(this.candidates[place], this.held[place], count);
  }

  private take(place: number): void {
    let block = { count: this.counts[place], gain: this.gains[place] };
    if (block.count > 1 && !this.paysDebts) block = withoutIdleUnits(this.gainOf(place), block);
    this.trial.add(this.candidates[place], block.count, block.gain);
    this.held[place] += block.count;
    this.measuredAt[place] = -1;
    this.step++;
    this.looks = 0;
    this.isFull = this.findsNoRoom();

    if (this.gainsOnlyFall || this.isFull) return;
    if (this.sweepQueries <= (this.allowed.rechecks * this.trial.ledger.spent) / this.budget) this.startSweep();
    else this.exact = false;
  }
}
