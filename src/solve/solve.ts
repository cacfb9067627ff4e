// From what a run has retained to the allocation that it reports.
import type { Engine, Step } from '../engines/engine.js';
import type { Settings } from '../problem/settings.js';
import type { KeptItems } from '../stream/kept.js';
import type { Work } from '../work.js';
import { withoutIdleUnits } from './blocks.js';
import { type Effort, greedy } from './greedy.js';
import { knapsack, MOST_PICKS } from './knapsack.js';
import { Trial } from './trial.js';

const OFFLINE: Effort = { rechecks: 4e6, looksPerStep: Number.POSITIVE_INFINITY };
const RECHECKS = 1e5;
const LOOKS = 2e5;
const LEAST_LOOKS_PER_STEP = 16;
/** Greedy's picks are made again in this many parts, if they are few enough for one poor pick to matter. */
const PARTS = 8;
const MOST_REVISED_STEPS = 256;
/** The same allocation, summed in another order, is no better. */
const CLEARLY = 1 + 1e-12;

export interface Solution {
  /** One for each item, in the order first picked. */
  picks: Step[];
  queries: number;
  /** Whether greedy's own guarantee applies. */
  exact: boolean;
}

export function totalGain(picks: Step[]): number {
  return picks.reduce((sum, pick) => sum + pick.gain, 0);
}

/** The best allocation at hand. It asks for no gains. */
export function bestKnown(engine: Engine): Solution {
  return { picks: fold(engine.picks(engine.allocation('best'))), queries: 0, exact: false };
}

function fold(picks: Step[]): Step[] {
  const byIndex = new Map<number, Step>();
  for (const { index, count, gain } of picks) {
    const before = byIndex.get(index);
    byIndex.set(index, { index, count: count + (before?.count ?? 0), gain: gain + (before?.gain ?? 0) });
  }
  return [...byIndex.values()];
}

/** The better of greedy over everything retained and the best allocation known, filled up and then improved. */
export function* solve<T>(engine: Engine, kept: KeptItems<T>, settings: Settings<T>): Work<Solution> {
  const candidates = kept.inOrder();
  const isOffline = settings.algorithm === 'greedy';
  const looksPerStep = Math.max(LEAST_LOOKS_PER_STEP, LOOKS / Math.min(settings.budget, candidates.length));
  const effort = isOffline ? OFFLINE : { rechecks: RECHECKS, looksPerStep };
  const { separable } = settings.objective;
  const tally = { queries: 0 };
  let exact = false;

  function* build(start: Step[], fills: boolean): Work<Step[]> {
    const trial = new Trial(engine, tally);
    try {
      for (const { index, count } of start) {
        const one = kept.get(index);
        const gainOf = (units: number): number => trial.gain(one, trial.heldOf(one), units);
        const whole = { count, gain: gainOf(count) };
        // A unit that is idle now is idle for good, unless another item can raise its gain.
        const block = fills && (settings.gamma === 1 || separable) ? withoutIdleUnits(gainOf, whole) : whole;
        trial.add(one, block.count, block.gain);
        yield;
      }
      const wasExact = fills && (yield* greedy(trial, candidates, settings, effort));
      if (fills && start.length === 0) exact = wasExact;
      return trial.picks();
    } finally {
      trial.release();
    }
  }

  /** An early pick was made blind to the later ones. So the oldest give their units back, and greedy spends them anew. */
  function* revise(start: Step[]): Work<Step[]> {
    if (start.length === 1 || start.length > MOST_REVISED_STEPS) return start;
    const part = Math.ceil(start.length / PARTS);
    let best = start;
    let current = start;
    for (let revised = 0; revised < start.length; revised += part) {
      current = yield* build(current.slice(part), true);
      if (totalGain(current) > CLEARLY * totalGain(best)) best = current;
    }
    return best;
  }

  function* repack(start: Step[]): Work<Step[]> {
    const picked = fold(start);
    if (picked.length > MOST_PICKS) return start;
    const trial = new Trial(engine, tally);
    try {
      const packed = yield* build(yield* knapsack(trial, candidates, picked, settings.budget), true);
      return totalGain(packed) > CLEARLY * totalGain(start) ? packed : start;
    } finally {
      trial.release();
    }
  }

  let steps = yield* build([], true);
  const known = bestKnown(engine).picks;
  if (totalGain(known) > CLEARLY * totalGain(steps)) steps = yield* build(known, true);
  if (settings.improves && candidates.length > 1 && steps.length > 0) {
    steps = yield* separable ? repack(steps) : revise(steps);
  }

  // Where an item came up in several steps, its units are measured again together, on top of the entries before it.
  const folded = fold(steps);
  const picks = folded.length === steps.length ? folded : yield* build(folded, false);
  return { picks, queries: tally.queries, exact };
}
