// A final solve under way. The collector runs during the longer searches, and sees no locals, so what must outlive
// `tidy` is a field here.

import { Duals } from '../model/relaxation.ts';
import { FACILITY } from '../objectives/facility/facility.ts';
import { RELAXATION, RERANKING } from '../tuning.ts';
import { Meter } from '../vec/meter.ts';
import { Built, Candidates, FINAL, Step, THOROUGH } from './candidates.ts';
import { Goal } from './goal.ts';
import { Pass } from './pass.ts';

/** Rounding in a bound is far below this share of it. */
export const PADDING: f64 = 1e-10;

export class Attempt {
  readonly goal: Goal;
  readonly candidates: Candidates;
  /** Greedy's own allocation, the best so far, and the one that a search is at. */
  first: Built = new Built([]);
  best: Built = new Built([]);
  current: Built = new Built([]);
  readonly dice: Meter = new Meter();
  /** On any allocation of the candidates. */
  poolBound: f64 = Infinity;
  /** Whether gains may bound it better. */
  isLoose: bool = true;
  duals: Duals | null = null;

  constructor(readonly pass: Pass) {
    this.goal = pass.goal;
    this.candidates = new Candidates(pass.run, pass.goal, pass.held, FINAL);
    if (this.isHeavy) this.candidates.care = THOROUGH;
  }

  get isPlain(): bool {
    return this.goal.isSubmodular && !this.goal.hasCosts;
  }

  /** A few long vectors are the matches of one search, for which the caller waits. */
  get isReranking(): bool {
    const goal = this.goal;
    const isSmall = this.pass.rows <= RERANKING.mostItems && goal.width >= RERANKING.leastWidth;
    return isSmall && this.pass.isWhole && goal.effort <= 1 && goal.canBeHeavy && this.isPlain;
  }

  /** Whether one greedy is all that can be afforded on gains alone. */
  get isHeavy(): bool {
    return this.isReranking || this.goal.isHeavy(this.candidates.size, this.candidates.picks);
  }

  get workOfDuals(): f64 {
    return this.pass.run.store.kernel.workOfDuals(this.candidates.size);
  }

  get canRelax(): bool {
    return this.workOfDuals <= RELAXATION.mostWork * Math.max(this.goal.effort, 0.1);
  }

  /** No allocation has more units. */
  get mostUnits(): f64 {
    if (this.goal.hasCosts && !this.pass.isWhole) return f64.MAX_SAFE_INTEGER;
    const cheapest = this.candidates.held.reduce<f64>((least, one) => Math.min(least, one.item.cost), Infinity);
    return Math.floor((this.goal.budget / cheapest) * (1 + 1e-12));
  }

  /** No allocation is worth more, whatever the rows. A cosine may pass 1 by a few roundings. */
  get ceiling(): f64 {
    if (this.goal.kind === FACILITY) return (1 + 1e-12) * this.pass.run.store.kernel.ceiling();
    return this.goal.ceiling(this.mostUnits);
  }

  /** Takes what the seed grows into, if that is better. */
  challenge(seed: Step[]): void {
    const grown = this.candidates.build(seed);
    if (grown.beats(this.best)) this.best = grown;
  }
}
