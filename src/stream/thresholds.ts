// The rates, by row, that a pool asks of arriving items and that its certificate has for those which left.
import type { GroupLimits } from '../problem/groups.js';
import { type Terms, usesOf } from '../problem/terms.js';
import type { CoreProblem } from '../solve/core-problem.js';
import { folded, PLAIN } from '../solve/multipliers.js';
import type { Rates } from '../solve/pool.js';
import type { Ranking } from '../solve/ranking.js';
import type { Candidate } from '../solve/shares.js';
import { OPEN } from './incumbent.js';

/** Keeps an item that ties with the last one kept from getting in by a rounding. */
const ABOVE_TIES = 1 + 1e-12;

/** The thresholds that no candidate exceeds but those `staying`, each the same share of its row's cutoff. */
export function epochOf(
  problem: CoreProblem,
  { scores, cutoffs, meanCutoff, rates }: Ranking,
  staying: readonly Candidate[],
  mostShare = Number.POSITIVE_INFINITY,
): { thresholds: Rates; rate: number } {
  const aboveLeaving = (all: Float64Array, least: number): number => {
    const leaving = all.slice();
    for (const { place } of staying) leaving[place] = 0;
    return ABOVE_TIES * leaving.reduce((most, one) => Math.max(most, one), least);
  };
  const share = Math.min(aboveLeaving(scores, 1e-9), mostShare);
  const thresholds: Rates = new Map([[null, share * cutoffs[0]]]);
  const { groups, minimums } = problem.limits;
  const usual = groups?.isGeneral ? 0 : cutoffs[0];
  for (const [row, at] of problem.rows.groups) {
    // What a minimum credits an item is not scaled in its score either.
    if (cutoffs[at] !== usual || minimums.has(row)) thresholds.set(row, cutoffs[at] * (cutoffs[at] < 0 ? 1 : share));
  }
  if (rates) thresholds.set(PLAIN, aboveLeaving(rates, 0));
  return { thresholds, rate: share * meanCutoff };
}

type Asked = { thresholds: Rates; cheapest: Map<string, number> };

function isNeeded(row: string, cost: number, { thresholds, cheapest }: Asked, groups?: GroupLimits): boolean {
  return (groups?.minOf(row) ?? 0) > 0 && (!thresholds.has(row) || cost < (cheapest.get(row) ?? 0));
}

/** What an arriving item's worth must exceed for its cost. It gets in anyway if a minimum may need it. */
export function thresholdOf({ cost, min, group, uses }: Terms, asked: Asked, groups: GroupLimits | undefined): number {
  const { thresholds } = asked;
  let threshold = thresholds.get(null);
  if (min > 0 || threshold === undefined) return OPEN;
  if (group !== null) return isNeeded(group, cost, asked, groups) ? OPEN : (thresholds.get(group) ?? threshold);
  if (!uses) return threshold;
  for (const [row, amount] of uses) {
    if (amount > 0 && isNeeded(row, cost, asked, groups)) return OPEN;
    threshold += ((thresholds.get(row) ?? 0) * amount) / cost;
  }
  return Math.min(threshold, thresholds.get(PLAIN) ?? threshold);
}

/** A row that no longer has an item here is counted with all the others. */
export function forGroupsOf(staying: readonly Candidate[], dropped: Rates, { limits }: CoreProblem): Rates {
  const present = new Set(limits.groups ? staying.flatMap(({ terms }) => usesOf(terms).map(([row]) => row)) : []);
  return folded(dropped, limits, (row) => present.has(row) || limits.groups?.isNotable(row) === true);
}
