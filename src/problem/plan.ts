// Which rungs each algorithm keeps. The letters in comments are those of docs/algorithms.md.
import type { Plan } from '../engines/engine.js';
import { AllotError } from '../errors.js';
import type { Algorithm } from '../types.js';
import type { Settings } from './settings.js';

const MOST_RUNGS = 20_000;

export function hasShortlist(algorithm: Algorithm): boolean {
  return algorithm === 'auto' || algorithm === 'shortlist' || algorithm === 'greedy';
}

export function isConcave<T>({ objective, gamma }: Settings<T>): boolean {
  return objective.concave === true || gamma === 1 || objective.gamma === 1;
}

export function planOf<T>(settings: Settings<T>): Plan {
  const { objective, budget, epsilon, algorithm } = settings;
  const concave = isConcave(settings);
  const plan: Plan = {
    budget,
    ratio: 1 + epsilon,
    ...rungsOf(settings),
    probesBlocks: hasShortlist(algorithm) && !concave,
    concave,
    gainShare: objective.bestAlone ? 1 : Math.max(settings.gamma ?? 0, objective.gamma ?? 0),
    // Screens settle gains in WASM only, so a built-in objective counts every question, and the engines agree.
    skipCost: objective.callsBack ? 0 : 1,
  };
  if (plan.headroom > 0) checkRungCount(plan, epsilon);
  return plan;
}

type Rungs = Pick<Plan, 'targetShare' | 'headroom' | 'divisor' | 'followsBest'>;

function rungsOf<T>({ algorithm, budget, epsilon, gamma: declared }: Settings<T>): Rungs {
  if (hasShortlist(algorithm)) {
    // best < T ≤ k·d. A divisor just under 1 makes the lower bound strict.
    const headroom = algorithm === 'auto' ? budget : 0;
    return { targetShare: 1, headroom, divisor: 1 - Number.EPSILON, followsBest: true };
  }
  const gamma = declared ?? epsilon;
  return {
    targetShare: gamma / 2 ** gamma,
    headroom: algorithm === 'twoPass' ? budget / gamma : (2 ** gamma * budget) / gamma / gamma,
    divisor: 1 + epsilon,
    followsBest: algorithm === 'onePassLowMemory',
  };
}

function checkRungCount({ headroom }: Plan, epsilon: number): void {
  const span = Math.log(Math.max(headroom, 2));
  if (span / Math.log1p(epsilon) + 2 <= MOST_RUNGS) return;
  const least = (1.05 * Math.expm1(span / MOST_RUNGS)).toPrecision(2);
  const advice = Number.isFinite(span)
    ? `with this budget and gamma it must be at least ${least}`
    : 'raise it or gamma';
  const message = `epsilon ${epsilon} would take the ladder past its limit of ${MOST_RUNGS} rungs: ${advice}`;
  throw new AllotError('option', message, { option: 'epsilon' });
}
