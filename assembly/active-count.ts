import { RENEWAL } from './tuning.ts';

/** How many of the most promising candidates are enough to find an allocation of so many picks among. */
export function activeCount(picks: f64): f64 {
  const rivals = Math.min(RENEWAL.active.rivalsPerPick * picks, RENEWAL.active.mostRivals);
  return Math.max(RENEWAL.active.least, picks + rivals);
}
