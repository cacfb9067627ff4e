// Bounds that are linear in the units: the best fractional knapsack of worths, plus a rest.
import type { Limits } from '../problem/ledger.js';
import type { Terms } from '../problem/terms.js';
import type { Desk } from '../solve/desk.js';
import { PADDING } from '../solve/exchange.js';
import type { Dropped } from '../solve/pool.js';
import { type Portion, type Share, Trial } from '../solve/trial.js';
import type { Work } from '../work.js';
import { bestWorth, startTerms } from './sheet.js';

/** The items that were let go stand in as one without a cap for each group, at the best rate that any of them had. */
function mostWorth(terms: Terms[], worths: ArrayLike<number>, limits: Limits, dropped: Dropped | undefined): number {
  const cost = limits.budget * 1e-15 || 1;
  const others = [...(dropped ?? [])];
  const all = [...terms, ...others.map(([group]) => ({ cap: Number.POSITIVE_INFINITY, cost, min: 0, group }))];
  const allWorths = Float64Array.from([...Array.from(worths), ...others.map(([, rate]) => rate * cost)]);
  return allWorths.every(Number.isFinite) ? bestWorth(all, allWorths, limits, 0).total : Number.POSITIVE_INFINITY;
}

/** At the prices under which a pass let items go. */
export function pricedBound<T>(desk: Desk<T>, limits: Limits): number {
  const { start, outside } = desk.pool;
  if (!outside.priced) return Number.POSITIVE_INFINITY;
  const { rest, worths } = outside.priced([...start.map(({ numbers }) => numbers), ...desk.numbers]);
  const terms = [...start.map(({ count }) => startTerms(count)), ...desk.entries.map((entry) => entry.terms)];
  return (rest + mostWorth(terms, worths, limits, outside.dropped)) * (1 + PADDING) - desk.startValue();
}

/** Before each of exact greedy's steps no unit gained more than it, so no `units` of them add more than that each. */
export function stepBound(steps: readonly Portion[], units: number): number {
  let [value, bound] = [0, Number.POSITIVE_INFINITY];
  for (const { gain } of steps) {
    bound = Math.min(bound, value + units * gain);
    value += gain;
  }
  return bound * (1 + PADDING);
}

/**
 * For any allocation S, no other is worth more than f(S) and the best gains on top of S, over γ (Leskovec et al.,
 * "Cost-effective Outbreak Detection in Networks", 2007). It asks for one gain of each item.
 */
export function* gainBound<T>(
  desk: Desk<T>,
  base: readonly Share[],
  limits: Limits,
  gamma: number,
  dropped?: Dropped,
): Work<number> {
  const trial = new Trial(desk.gains, desk.tally);
  try {
    for (const share of base as readonly (Share & { gain?: number })[]) {
      trial.add(share.of, share.count, share.gain);
      yield;
    }
    const terms: Terms[] = [];
    const gains: number[] = [];
    for (const entry of desk.entries) {
      const held = trial.heldOf(entry);
      if (held >= entry.terms.cap || entry.terms.cost > 2 * limits.budget) continue;
      terms.push({ ...entry.terms, cap: entry.terms.cap - held, min: 0 });
      gains.push(trial.gain(entry, held, 1));
      if (gains.length % 16 === 0) yield;
      if (desk.tally.isStopped) return Number.POSITIVE_INFINITY;
    }
    const onTop = mostWorth(terms, gains, { ...limits, minimums: new Map() }, dropped) / gamma;
    return onTop === 0 ? trial.value : (trial.value + onTop) * (1 + PADDING);
  } finally {
    trial.release();
  }
}
