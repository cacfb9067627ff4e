// Which rungs each algorithm keeps. The letters in comments are those of docs/algorithms.md.
import { unitsWithin } from '../../assembly/model/money.ts';
import { AllotError } from '../errors.js';
import { isConcave, type Settings } from './settings.js';

const MOST_RUNGS = 20_000;

/** With one price for all, what buys no whole unit is of no use. Without it, the rungs fill up as with unit costs. */
export function spendable<T>({ cost }: Settings<T>, budget: number): number {
  return typeof cost === 'number' ? Math.min(budget, cost * unitsWithin(budget, cost, budget)) : budget;
}

/** What an arriving item is offered to: all that the algorithm has, all but the ladder, or only the pool. */
export type Offers = 'all' | 'noLadder' | 'none';

/** The numbers of assembly/stream/plan.ts, in its order. */
export function planOf<T>(settings: Settings<T>, offers: Offers = 'all'): number[] {
  const { objective, epsilon, traits, start, cost } = settings;
  const { targetShare, headroom, divisor } = rungsOf(settings);
  const concave = isConcave(settings);
  if (headroom > 0) checkRungCount(headroom / (typeof cost === 'number' ? cost : 1), epsilon);
  const probesBlocks = traits.shortlist !== null && !concave;
  // On top of a start, no item is alone.
  const gainShare = objective.bestAlone && start.length === 0 ? 1 : Math.max(settings.gamma ?? 0, objective.gamma ?? 0);
  // Screens settle gains in WASM only, so a built-in objective counts every question, and the engines agree.
  const skipCost = objective.callsBack ? 0 : 1;
  // Where gains can rise, a screen could not tell which rungs the descent would pass over.
  const nests = traits.ladder === 'narrow' && (objective.callsBack === true || objective.gamma === 1);
  const mayRound = traits.shortlist === 'some';
  return [
    ...[spendable(settings, settings.budget), 1 + epsilon, targetShare, offers === 'all' ? headroom : 0, divisor],
    ...[traits.followsBest, probesBlocks, concave, gainShare, skipCost, offers === 'none', nests, mayRound].map(Number),
  ];
}

type Rungs = Record<'targetShare' | 'headroom' | 'divisor', number>;

function rungsOf<T>({ traits, budget, epsilon, gamma: declared }: Settings<T>): Rungs {
  const { ladder, knowsPeak } = traits;
  if (ladder !== 'paper') {
    // best < T ≤ k·d. A divisor just under 1 makes the lower bound strict.
    const headroom = ladder ? budget : 0;
    return { targetShare: 1, headroom, divisor: 1 - Number.EPSILON };
  }
  const gamma = declared ?? epsilon;
  return {
    targetShare: gamma / 2 ** gamma,
    headroom: knowsPeak ? budget / gamma : (2 ** gamma * budget) / gamma / gamma,
    divisor: 1 + epsilon,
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
