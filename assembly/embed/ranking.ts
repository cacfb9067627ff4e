// Puts candidates in the order of their promise under duals. The library's side is src/solve/ranking.ts.

import { BUDGET } from '../model/constraints.ts';
import { Duals } from '../model/relaxation.ts';
import { Doubles, doubles } from '../vec/vector.ts';
import { Candidates } from './candidates.ts';

/** The fractional knapsack. Items that were let go stand in it as one without a cap, at the rate `dropped`. */
export function mostWorth(candidates: Candidates, worths: Doubles, caps: Doubles, dropped: f64 = -Infinity): f64 {
  const knapsack = candidates.context.knapsack;
  knapsack.outside[BUDGET] = dropped;
  return knapsack.solve(worths, caps, 0);
}

export class Ranking {
  readonly worths: Doubles;
  /** For each candidate: its worth for its cost, over the cutoff. From 1 on it would get units. */
  readonly scores: Doubles;
  /** The worth for its cost at which a candidate just gets units. */
  cutoff: f64 = 0;
  mostWorth: f64 = 0;

  constructor(candidates: Candidates, duals: Duals, within: f64 = candidates.goal.budget) {
    const constraints = candidates.problem.constraints;
    const knapsack = candidates.context.knapsack;
    const worths = candidates.worthsUnder(duals);
    const scores = doubles(worths.length);
    this.worths = worths;
    this.scores = scores;
    constraints.maxes[BUDGET] = within;
    this.mostWorth = mostWorth(candidates, worths, constraints.caps);
    constraints.maxes[BUDGET] = candidates.goal.budget;
    // Where all that is worth anything fits, the cutoff is 0, by which nothing can be divided.
    let spent: f64 = 0;
    for (let place = 0; place < scores.length; place++) spent += knapsack.counts[place] * candidates.costOf(place);
    this.cutoff = Math.max(Math.max(knapsack.cutoffs[BUDGET], spent > 0 ? (1e-9 * this.mostWorth) / spent : 0), 1e-290);
    for (let place = 0; place < scores.length; place++)
      scores[place] = worths[place] / candidates.costOf(place) / this.cutoff;
  }
}
