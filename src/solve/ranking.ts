import type { Work } from '../work.js';
import { plainGreedy } from './plain-greedy.js';
import type { Portion, Share, Trial } from './trial.js';

/** Measures the shares in the order given. */
export function* inOrder(trial: Trial, shares: readonly Share[]): Work<Portion[]> {
  for (const { of, count } of shares) {
    trial.add(of, count);
    yield;
  }
  return trial.steps;
}

/** Lazy greedy over whole shares. Where gains only fall, each then gains no more than the one before it. */
export function* bestFirst(trial: Trial, shares: readonly Share[], callsBack: boolean): Work<Portion[]> {
  const [candidates, blocks] = [shares.map(({ of }) => of), shares.map(({ count }) => count)];
  yield* plainGreedy(trial, { candidates, blocks, looksPerStep: Number.POSITIVE_INFINITY, callsBack });
  const idle = shares.filter(({ of }) => !trial.counts.has(of));
  return yield* inOrder(trial, idle);
}

export function isRanked(portions: readonly Portion[]): boolean {
  return portions.every(({ gain }, place) => place === 0 || gain <= portions[place - 1].gain);
}
