// What the ladder and greedy prove. docs/algorithms.md has the arguments.
import { Counter } from '../../assembly/stream/plan.ts';
import { Role } from '../../assembly/stream/run.ts';
import type { Engine } from '../engine/engine.js';
import { spendable } from '../problem/plan.js';
import { hasSideLimits, type Settings, spendsFreely } from '../problem/settings.js';

/** The share of the optimum that the best rung reaches, where only the budget, costs and caps are limits. */
export function ladderRatio<T>({ cost, epsilon }: Settings<T>, gamma: number): number {
  const ratio = typeof cost === 'function' ? gamma ** 2 / (1 + gamma + gamma ** 2) : gamma / (1 + gamma);
  return ratio / (1 + epsilon);
}

/** The algorithm `shortlist` has neither a ladder nor all items, and so proves nothing. */
export function hasBound<T>({ traits }: Settings<T>): boolean {
  return traits.ladder !== null || traits.shortlist === 'all';
}

interface Evidence {
  hasLadder: boolean;
  /** Whether every step of greedy was the best single unit of all. */
  exact: boolean;
  /** The value over its bound. */
  share: number;
}

export function guaranteeOf<T>(settings: Settings<T>, { hasLadder, exact, share }: Evidence): number | null {
  const { gamma, traits, cost } = settings;
  if (gamma === null || hasSideLimits(settings) || !spendsFreely(settings)) return null;
  const isGreedy = exact && typeof cost !== 'function';
  if (!traits.ladder) return traits.shortlist === 'all' && isGreedy ? -Math.expm1(-gamma) : null;
  const ratio = ladderRatio(settings, gamma);
  return hasLadder || isGreedy || share >= ratio ? ratio : null;
}

/**
 * A bound for any budget up to the run's own. The ladder knows no floors or groups, and those only lower the optimum.
 * `dearest` is the highest cost of a unit.
 */
export function ladderBound<T>(engine: Engine, settings: Settings<T>, dearest: number): (budget: number) => number {
  const { gamma, traits } = settings;
  const peak = engine.counter(Counter.Peak);
  if (gamma === null || !hasBound(settings)) return () => Number.POSITIVE_INFINITY;
  const best = engine.value(Role.Best);
  const ratio = ladderRatio(settings, gamma);
  const whole = spendable(settings, settings.budget);
  // Such a rung has refused every unit for its gain, and none for lack of room.
  const roomy = engine.rungs().filter(({ room }) => room >= dearest);
  return (budget) =>
    roomy.reduce(
      (bound, { value, target }) => Math.min(bound, value + (target / gamma) * (spendable(settings, budget) / whole)),
      Math.min((budget * peak) / gamma, traits.ladder === 'narrow' ? best / ratio : Number.POSITIVE_INFINITY),
    );
}
