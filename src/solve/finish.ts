// From a solution's steps to the entries that are reported.
import { isSubmodular } from '../problem/settings.js';
import type { Work } from '../work.js';
import type { Desk, Entry } from './desk.js';
import { bestFirst, inOrder, isRanked } from './ranking.js';
import { fold, type Portion, Trial } from './trial.js';

export interface Reported extends Portion {
  nextRate: number | null;
}

/** Outside `auto`, a callback is asked nothing that the allocation itself does not need. */
function mayAsk<T>({ settings, tally }: Desk<T>): boolean {
  return !tally.isStopped && (settings.traits.searches || !settings.objective.callsBack);
}

/** One entry for each item, with what it adds to the entries above it. */
export function* finish<T>(desk: Desk<T>, steps: readonly Portion[]): Work<Reported[]> {
  const { settings, oracle, pool } = desk;
  const folded = fold(steps);
  const ranks = mayAsk(desk) && isSubmodular(settings) && settings.traits.shortlist === 'gated';
  const isMeasured = folded.length === steps.length && !(ranks && !isRanked(folded));
  const wantsRates = mayAsk(desk) && folded.some(({ of, count }) => count < of.terms.cap);
  let portions = folded;
  let rates: (number | null)[] = [];
  if (!isMeasured || wantsRates) {
    const trial = new Trial(desk.gains, desk.tally);
    try {
      if (!isMeasured)
        portions = yield* ranks
          ? bestFirst(trial, folded, settings.objective.callsBack === true)
          : inOrder(trial, folded);
      else for (const { of, count, gain } of folded) trial.add(of, count, gain);
      const rateOf = ({ of, count }: Portion): number | null =>
        count < of.terms.cap ? trial.gain(of, count, 1) / of.terms.cost : null;
      if (wantsRates) rates = portions.map(rateOf);
    } finally {
      trial.release();
    }
  }

  const places = portions.map(({ of, count }) => ({ place: (of as Entry).place, count }));
  const exact = oracle?.exactGains ? yield* oracle.exactGains(places) : undefined;
  const { minimums } = pool.census.limitsAt(settings.budget);
  const isNeeded = ({ of: { terms }, gain }: Portion): boolean =>
    gain > 0 || !ranks || terms.min > 0 || minimums.has(terms.group as string);
  return portions
    .map((portion, place) => ({ ...portion, gain: exact?.[place] ?? portion.gain, nextRate: rates[place] ?? null }))
    .filter(isNeeded);
}
