// Runs the plain case of greedy on a trial: inside the engine where it can, which spares a crossing for each gain.
import { Brief, Column, LazyGreedy, rowAt } from '../engines/portable/lazy-greedy.js';
import type { Work } from '../work.js';
import type { Candidate, Trial } from './trial.js';

/** A callback may be slow, so an asynchronous caller gets more chances to pause. */
export const MOVES_BETWEEN_PAUSES = { callbacks: 8, builtIn: 64 };

export interface PlainCase {
  candidates: readonly Candidate[];
  /** With these, each candidate is one block of so many units, and is ranked by its whole gain. */
  blocks?: readonly number[];
  looksPerStep: number;
  callsBack: boolean;
}

class TrialGreedy extends LazyGreedy {
  constructor(
    brief: Float64Array,
    private readonly trial: Trial,
    private readonly candidates: readonly Candidate[],
  ) {
    super(brief);
  }

  protected gain(place: number, held: number, count: number): number {
    return this.trial.gain(this.candidates[place], held, count);
  }

  protected add(place: number, _held: number, count: number, gain: number): void {
    this.trial.add(this.candidates[place], count, gain);
  }
}

function briefOf(trial: Trial, { candidates, blocks, looksPerStep }: PlainCase): Float64Array {
  const brief = new Float64Array(rowAt(candidates.length));
  brief[Brief.Budget] = trial.ledger.limits.budget;
  brief[Brief.Spent] = trial.ledger.spent;
  brief[Brief.LooksPerStep] = looksPerStep;
  for (let place = 0; place < candidates.length; place++) {
    const [of, row] = [candidates[place], rowAt(place)];
    brief[row + Column.Held] = trial.steps.length > 0 ? trial.heldOf(of) : 0;
    brief[row + Column.Cap] = blocks?.[place] ?? of.terms.cap;
    brief[row + Column.Units] = blocks?.[place] ?? 1;
    brief[row + Column.Cost] = blocks ? 1 : of.terms.cost;
  }
  return brief;
}

/** Returns whether every step was the best there was. Blocks are ranked to the end, even if the caller has stopped. */
export function* plainGreedy(trial: Trial, plain: PlainCase): Work<boolean> {
  const { candidates, blocks, callsBack } = plain;
  const moves = MOVES_BETWEEN_PAUSES[callsBack ? 'callbacks' : 'builtIn'];
  // Its moves would end before the first sweep does, and on many long vectors they take most of a second.
  if (trial.tally.isStopped && !blocks && candidates.length >= moves) return false;
  const brief = briefOf(trial, plain);
  const handles = candidates.map(({ handle }) => handle);
  const inside = callsBack ? undefined : trial.gains.openGreedy?.(trial.allocation, brief, handles);
  const search = inside ?? new TrialGreedy(brief, trial, candidates);
  try {
    let isCut = false;
    while (!isCut && search.advance(moves)) {
      yield;
      isCut = trial.tally.isStopped === true && !blocks;
    }
    if (!inside) return !isCut && (search as TrialGreedy).exact;
    const { queries, exact, steps } = inside.outcome();
    trial.tally.queries += queries;
    for (let at = 0; at < steps.length; at += 2)
      trial.record(candidates[steps[at]], blocks?.[steps[at]] ?? 1, steps[at + 1]);
    return !isCut && exact;
  } finally {
    inside?.close();
  }
}
