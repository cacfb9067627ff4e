import { isSubmodular, type Settings } from '../problem/settings.js';
import type { Work } from '../work.js';
import { withoutIdleUnits } from './blocks.js';
import { greedy, type Looks } from './greedy.js';
import type { Candidate, Share, Trial } from './trial.js';

export interface Spending {
  /** The steps before this one were forced by a limit, or came from the seed. */
  firstFree: number;
  /** Whether greedy's own guarantee applies. */
  exact: boolean;
}

/**
 * Builds an allocation in the order of need: floors, then as much of `seed` as fits, then the groups' minimums, and
 * the rest by greedy. It breaks no upper limit. `trial.ledger.owing` tells whether it met the minimums.
 */
export function* spend<T>(
  trial: Trial,
  candidates: readonly Candidate[],
  settings: Settings<T>,
  looks: Looks,
  seed: readonly Share[] = [],
): Work<Spending> {
  const { ledger } = trial;
  for (const candidate of settings.min === 0 ? [] : candidates) {
    const count = candidate.terms.min > 0 ? Math.min(candidate.terms.min, ledger.unitsOf(candidate.terms, 0)) : 0;
    if (count === 0) continue;
    trial.add(candidate, count);
    yield;
  }
  yield* sow(trial, seed, isSubmodular(settings) || settings.objective.separable === true);
  if (ledger.owing > 0) {
    const owed = candidates.filter(({ terms }) => ledger.owedTo(terms.group) > 0);
    yield* greedy(trial, owed, settings, looks, 'owed');
  }
  const firstFree = trial.steps.length;
  const exact = yield* greedy(trial, candidates, settings, looks);
  return { firstFree, exact: exact && firstFree === 0 };
}

/** A seed's counts include its floors. A unit that is idle now is idle for good, where `gainsOnlyFall`. */
function* sow(trial: Trial, seed: readonly Share[], gainsOnlyFall: boolean): Work {
  const sown = new Map<Candidate, number>();
  for (const { of, count: units } of seed) {
    const wanted = (sown.get(of) ?? 0) + units;
    sown.set(of, wanted);
    const held = trial.heldOf(of);
    const count = Math.min(units, wanted - held, trial.ledger.unitsOf(of.terms, held));
    if (count <= 0) continue;
    const gainOf = (some: number): number => trial.gain(of, held, some);
    let block = { count, gain: gainOf(count) };
    if (gainsOnlyFall && trial.ledger.owedTo(of.terms.group) === 0) {
      if (block.gain === 0) continue;
      block = withoutIdleUnits(gainOf, block);
    }
    trial.add(of, block.count, block.gain);
    yield;
  }
}
