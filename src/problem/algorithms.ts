// What sets the algorithms apart. The letters in comments are those of docs/algorithms.md.
import type { Algorithm } from '../types.js';

export interface Traits {
  /** `'paper'` is the ladder of Tan, Sun, Xu and Zou. `'narrow'` has only the rungs with best < T ≤ k·d. */
  ladder: 'paper' | 'narrow' | null;
  /** What the final solve chooses among. Without a shortlist, the best rung is the answer. */
  shortlist: 'some' | 'all' | null;
  /** Whether the final solve goes on after greedy. */
  improves: boolean;
  /** Whether it has a pool, a search and a proof, as far as `effort` allows. */
  searches: boolean;
  /** Whether a first pass finds the peak. */
  knowsPeak: boolean;
  /** Whether rungs go once the best value has passed their guess. */
  followsBest: boolean;
}

const PAPER: Traits = {
  ladder: 'paper',
  shortlist: null,
  improves: true,
  searches: false,
  knowsPeak: false,
  followsBest: false,
};
const OWN: Traits = {
  ladder: null,
  shortlist: 'some',
  improves: true,
  searches: false,
  knowsPeak: false,
  followsBest: true,
};

/** The default comes first. */
export const ALGORITHMS: Record<Algorithm, Traits> = {
  auto: { ...OWN, ladder: 'narrow', searches: true },
  shortlist: OWN,
  greedy: { ...OWN, shortlist: 'all', improves: false },
  twoPass: { ...PAPER, knowsPeak: true },
  onePass: PAPER,
  onePassLowMemory: { ...PAPER, followsBest: true },
};
