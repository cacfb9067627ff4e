// The rates, by group, that a pool asks of arriving items and that its certificate has for those which left.
import type { CoreProblem } from '../solve/core-problem.js';
import type { Rates } from '../solve/pool.js';
import type { Ranking } from '../solve/ranking.js';
import type { Candidate } from '../solve/shares.js';

/** Keeps an item that ties with the last one kept from getting in by a rounding. */
const ABOVE_TIES = 1 + 1e-12;

/** The thresholds that no candidate exceeds but those `staying`, each the same share of its row's cutoff. */
export function epochOf(
  problem: CoreProblem,
  { scores, cutoffs, meanCutoff }: Ranking,
  staying: readonly Candidate[],
): { thresholds: Rates; rate: number } {
  const leaving = scores.slice();
  for (const { place } of staying) leaving[place] = 0;
  const share = ABOVE_TIES * leaving.reduce((most, score) => Math.max(most, score), 1e-9);
  const thresholds: Rates = new Map([[null, share * cutoffs[0]]]);
  for (const [group, row] of problem.groupRows) {
    if (cutoffs[row] !== cutoffs[0] || problem.limits.minimums.has(group)) thresholds.set(group, share * cutoffs[row]);
  }
  return { thresholds, rate: share * meanCutoff };
}

/** There is no end of groups, so one that no longer has an item here is counted with all the others. */
export function forGroupsOf(staying: readonly Candidate[], dropped: Rates, { limits }: CoreProblem): Rates {
  const present = new Set(staying.map(({ terms }) => terms.group));
  const rates: Rates = new Map();
  for (const [group, rate] of dropped) {
    const key = group !== null && (present.has(group) || limits.groups?.isNotable(group)) ? group : null;
    rates.set(key, Math.min(Math.max(rate, rates.get(key) ?? 0), Number.MAX_VALUE));
  }
  return rates;
}
