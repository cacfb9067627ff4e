// Which rungs each algorithm keeps. The letters in comments are those of docs/algorithms.md.
import type { Plan } from '../engines/engine.js';
import { unitsWithin } from '../engines/portable/money.js';
import { AllotError } from '../errors.js';
import { isConcave, type Settings } from './settings.js';

const MOST_RUNGS = 20_000;

/** With one price for all, what buys no whole unit is of no use. Without it, the rungs fill up as with unit costs. */
export function spendable<T>({ cost }: Settings<T>, budget: number): number {
  return typeof cost === 'number' ? Math.min(budget, cost * unitsWithin(budget, cost, budget)) : budget;
}

export function planOf<T>(settings: Settings<T>): Plan {
  const budget = spendable(settings, settings.budget);
  const { objective, epsilon, traits, start, cost } = settings;
  const concave = isConcave(settings);
  const plan: Plan = {
    budget,
    ratio: 1 + epsilon,
    ...rungsOf(settings),
    probesBlocks: traits.shortlist !== null && !concave,
    concave,
    // On top of a start, no item is alone.
    gainShare: objective.bestAlone && start.length === 0 ? 1 : Math.max(settings.gamma ?? 0, objective.gamma ?? 0),
    // Screens settle gains in WASM only, so a built-in objective counts every question, and the engines agree.
    skipCost: objective.callsBack ? 0 : 1,
  };
  if (plan.headroom > 0) checkRungCount(plan.headroom / (typeof cost === 'number' ? cost : 1), epsilon);
  return plan;
}

type Rungs = Pick<Plan, 'targetShare' | 'headroom' | 'divisor' | 'followsBest'>;

function rungsOf<T>({ traits, budget, epsilon, gamma: declared }: Settings<T>): Rungs {
  const { ladder, knowsPeak, followsBest } = traits;
  if (ladder !== 'paper') {
    // best < T ≤ k·d. A divisor just under 1 makes the lower bound strict.
    const headroom = ladder ? budget : 0;
    return { targetShare: 1, headroom, divisor: 1 - Number.EPSILON, followsBest };
  }
  const gamma = declared ?? epsilon;
  return {
    targetShare: gamma / 2 ** gamma,
    headroom: knowsPeak ? budget / gamma : (2 ** gamma * budget) / gamma / gamma,
    divisor: 1 + epsilon,
    followsBest,
  };
}

function checkRungCount(headroom: number, epsilon: number): void {
  const span = Math.log(Math.max(headroom, 2));
  if (span / Math.log1p(epsilon) + 2 <= MOST_RUNGS) return;
  const least = (1.05 * Math.expm1(span / MOST_RUNGS)).toPrecision(2);
  const advice = Number.isFinite(span)
    ? `with this budget and gamma it must be at least ${least}`
    : 'raise it or gamma';
  const message = `epsilon ${epsilon} would take the ladder past its limit of ${MOST_RUNGS} rungs: ${advice}`;
  throw new AllotError('option', message, { option: 'epsilon' });
}
