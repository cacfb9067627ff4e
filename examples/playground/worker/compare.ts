import { type Algorithm, AllotError, maximize } from 'allot';
import { ALGORITHM_NAMES, type Trial } from '../protocol.js';
import { outcomeOf, type Problem } from './problem.js';
import { send } from './send.js';

function attempt({ items, options }: Problem, algorithm: Algorithm): Trial {
  try {
    const started = performance.now();
    const result = maximize(items, { ...options, algorithm });
    return { algorithm, milliseconds: performance.now() - started, outcome: outcomeOf(result) };
  } catch (error) {
    // An ε may be too fine for one algorithm's ladder and suit the others.
    if (error instanceof AllotError && error.option === 'epsilon') return { algorithm, refusal: error.message };
    throw error;
  }
}

/** Runs every algorithm on the same items. */
export function compare(problem: Problem): void {
  const algorithms = Object.keys(ALGORITHM_NAMES) as Algorithm[];
  const trials: Trial[] = [];
  for (const algorithm of algorithms) {
    send({ kind: 'status', text: `Running: ${ALGORITHM_NAMES[algorithm]}`, share: trials.length / algorithms.length });
    trials.push(attempt(problem, algorithm));
    send({ kind: 'trials', trials });
  }
}
