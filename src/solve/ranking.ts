import { Queue } from '../engines/portable/queue.js';
import type { Work } from '../work.js';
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
export function* bestFirst(trial: Trial, shares: readonly Share[]): Work<Portion[]> {
  const queue = new Queue(shares.length);
  const measuredAt = shares.map(() => -1);
  queue.rates.fill(Number.POSITIVE_INFINITY);
  for (let moves = 1; trial.steps.length < shares.length; moves++) {
    const { top } = queue;
    const { of, count } = shares[top];
    if (measuredAt[top] === trial.steps.length) {
      trial.add(of, count, queue.rates[top]);
      queue.dropTop();
    } else {
      queue.rates[top] = trial.gain(of, 0, count);
      measuredAt[top] = trial.steps.length;
      queue.sink(0);
    }
    if (moves % 16 === 0) yield;
  }
  return trial.steps;
}

export function isRanked(portions: readonly Portion[]): boolean {
  return portions.every(({ gain }, place) => place === 0 || gain <= portions[place - 1].gain);
}
