import type { Work } from '../work.js';
import type { Desk } from './desk.js';
import { type Candidate, type Share, Trial } from './trial.js';

/** For each of the seed's items, its own included. */
const LEAST_FOR_EACH = 2.5;
/** A small seed can afford more: about this many gains in all. */
const GAINS = 25_000;

/**
 * The items of a good seed, and those that gain most on top of it for their cost. Greedy's time grows with its
 * candidates, and it would take few of the others.
 */
export function* contenders<T>({ gains, tally, entries }: Desk<T>, seed: readonly Share[]): Work<Candidate[]> {
  const trial = new Trial(gains, tally);
  try {
    for (const { of, count } of seed) trial.add(of, count, 0);
    const rates = new Float64Array(entries.length);
    for (const entry of entries) {
      rates[entry.place] = trial.counts.has(entry) ? Number.MAX_VALUE : trial.gain(entry, 0, 1) / entry.terms.cost;
      if (entry.place % 64 === 0) yield;
    }
    const picks = trial.counts.size;
    const least = rates.toSorted().at(-Math.max(LEAST_FOR_EACH * picks, GAINS / picks)) ?? 0;
    return entries.filter(({ place }) => rates[place] >= least);
  } finally {
    trial.release();
  }
}
