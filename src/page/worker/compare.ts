import { type Algorithm, AllotError, maximize } from 'allot';
import type { SheetProblem } from 'allot/io';
import { ALGORITHM_NAMES, send, type Trial } from '../model/protocol.js';

const NO_TERMS = 'Takes no prices, minimums or groups';

function attempt({ rows: items, options }: SheetProblem, algorithm: Algorithm): Trial {
  try {
    const started = performance.now();
    const { value, guarantee, stats } = maximize(items, { ...options, algorithm });
    return { algorithm, milliseconds: performance.now() - started, outcome: { value, guarantee, stats } };
  } catch (error) {
    if (!(error instanceof AllotError) || error.code !== 'option') throw error;
    // An ε may be too fine for one algorithm's ladder and suit the others.
    return { algorithm, refusal: error.option === 'epsilon' ? error.message : NO_TERMS };
  }
}

/** Runs every algorithm on the same items. */
export function compare(problem: SheetProblem): void {
  const algorithms = Object.keys(ALGORITHM_NAMES) as Algorithm[];
  const trials: Trial[] = [];
  for (const algorithm of algorithms) {
    send({ kind: 'status', text: `Running: ${ALGORITHM_NAMES[algorithm]}`, share: trials.length / algorithms.length });
    trials.push(attempt(problem, algorithm));
    send({ kind: 'trials', trials });
  }
}
