import type { Limits } from '../problem/ledger.js';
import type { Work } from '../work.js';
import type { Desk } from './desk.js';
import type { Looks } from './greedy.js';
import { spend } from './spend.js';
import { type Candidate, type Portion, type Share, Trial, totalCost } from './trial.js';

const OFFLINE: Looks = { rechecks: 4e6, looksPerStep: Number.POSITIVE_INFINITY };
const RECHECKS = 1e5;
const LOOKS = 2e5;
const LEAST_LOOKS_PER_STEP = 16;
/** The same allocation, summed in another order, is no better. */
const CLEARLY = 1e-12;

export interface Built {
  steps: Portion[];
  value: number;
  /** The value less `minRate` times the cost. */
  net: number;
  /** How many groups are under their minimums. */
  owing: number;
  exact: boolean;
}

export function isBetter(one: Built, other: Built): boolean {
  return one.owing === other.owing ? one.net - other.net > CLEARLY * other.value : one.owing < other.owing;
}

/** Makes whole allocations within one budget, from nothing or from a seed. */
export class Builder<T> {
  private readonly looks: Looks;

  constructor(
    readonly desk: Desk<T>,
    readonly limits: Limits,
    readonly candidates: readonly Candidate[],
  ) {
    const looksPerStep = Math.max(LEAST_LOOKS_PER_STEP, LOOKS / desk.picksAt(limits.budget));
    const isThorough = desk.settings.traits.shortlist === 'all' || desk.oracle !== undefined;
    this.looks = isThorough ? OFFLINE : { rechecks: RECHECKS, looksPerStep };
  }

  *build(seed: readonly Share[] = [], candidates = this.candidates, looks = this.looks): Work<Built> {
    const { gains, tally, settings } = this.desk;
    const trial = new Trial(gains, tally, this.limits);
    try {
      const { exact } = yield* spend(trial, candidates, settings, looks, seed);
      const { steps, value, ledger } = trial;
      return { steps, value, net: value - settings.minRate * totalCost(steps), owing: ledger.owing, exact };
    } finally {
      trial.release();
    }
  }

  /** `best`, or what the seed grows into if that is better. */
  *challenge(best: Built, seed: readonly Share[]): Work<Built> {
    const grown = yield* this.build(seed);
    return isBetter(grown, best) ? grown : best;
  }
}
