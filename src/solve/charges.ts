// Ranks candidates under general limits, by their worth for what the multipliers charge them.
import { mostUnits } from '../problem/limits.js';
import type { CoreProblem } from './core-problem.js';
import { chargesAt, plainWeights } from './multipliers.js';

/** The share of its plain weight that a candidate has beside its charge, so that no resource is quite free. */
const PLAIN_SHARE = 0.02;
/** Multipliers change as a stream goes on, so one place in so many goes to the best worth for the cost alone. */
const PLAIN_TURN = 3;

/** After `mostWorth`. It gives the fields of a `Ranking`, and searches weigh by these charges from now on. */
export function rankByCharges(problem: CoreProblem, worths: Float64Array) {
  const { engine, rows, limits, candidates, fixedRates } = problem;
  const counts = engine.view(problem.call('knapsackCounts')).slice();
  const total = (list: ArrayLike<number>): number => counts.reduce((sum, count, at) => sum + count * list[at], 0);
  const cutoffs = fixedRates
    ? Float64Array.from([null, ...rows.groups.keys()], (row) => fixedRates.get(row) ?? 0)
    : engine.view(problem.call('knapsackCutoffs')).slice();
  const spent = total(rows.lists[2]);
  // Where the budget is not used up its multiplier is 0, by which nothing can be divided.
  cutoffs[0] = Math.max(cutoffs[0], (1e-9 * total(worths)) / spent || 0, 1e-290);
  const partOf = (sign: number): Float64Array => cutoffs.map((rate) => Math.max(sign * rate, 0));
  const [charges, credits] = [chargesAt(rows, partOf(1)), chargesAt(rows, partOf(-1))];
  const scale = limits.budget / total(charges);
  if (scale < Number.POSITIVE_INFINITY)
    problem.weigh(plainWeights(rows, limits).map((plain, at) => PLAIN_SHARE * plain + scale * charges[at]));

  const fitting = candidates.filter(({ terms }) => mostUnits(terms, limits) > 0);
  const [scores, rates] = [new Float64Array(worths.length), new Float64Array(worths.length)];
  for (const { place, terms } of fitting) {
    scores[place] = (worths[place] + credits[place]) / charges[place];
    rates[place] = worths[place] / terms.cost;
  }
  const falling = scores.toSorted().reverse();
  fitting.sort((one, other) => rates[other.place] - rates[one.place]);
  for (const [turn, { place }] of fitting.entries())
    scores[place] = Math.max(scores[place], falling[PLAIN_TURN * (turn + 1)] ?? 0);
  return { scores, cutoffs, meanCutoff: total(charges) / spent || cutoffs[0], charges, rates };
}
