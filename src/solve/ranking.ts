// Puts a problem's candidates in the order of their promise, given their worths.

import { highestOf } from '../../assembly/vec/highest.ts';
import { rankByCharges } from './charges.js';
import type { CoreProblem } from './core-problem.js';
import type { Candidate } from './shares.js';

export interface Ranking {
  /** For each candidate: its worth for its cost, over the cutoff of its row. From 1 on it would get units. */
  scores: Float64Array;
  /** For each row: the worth for its cost at which a candidate just gets units. */
  cutoffs: Float64Array;
  meanCutoff: number;
  /** Under general limits, where cutoffs are multipliers: what those above 0 come to for each candidate, and its plain rate. */
  charges?: Float64Array;
  rates?: Float64Array;
  /** Of the fractional allocation that these worths favour. */
  mostWorth: number;
}

export function rank(problem: CoreProblem, worths: Float64Array, minRate: number): Ranking {
  const mostWorth = problem.mostWorth(worths, minRate);
  if (problem.limits.groups?.isGeneral) return { ...rankByCharges(problem, worths), mostWorth };
  const { byRow, mean } = problem.cutoffs(worths);
  const scores = new Float64Array(worths.length);
  for (const { place, terms } of problem.candidates) {
    scores[place] = worths[place] / terms.cost / byRow[terms.group === null ? 0 : problem.rowOf(terms.group)];
  }
  return { scores, cutoffs: byRow, meanCutoff: mean, mostWorth };
}

/** The `count` of highest score, of which the earlier win a tie, and those that are `pinned`. They stay in order. */
export function mostPromising<T>(
  candidates: readonly Candidate<T>[],
  scores: Float64Array,
  count: number,
  pinned: Iterable<Candidate>,
): Candidate<T>[] {
  const places = Array.from(pinned, ({ place }) => place);
  return highestOf(scores, count, places).map((place) => candidates[place]);
}
