import type { Engine } from '../engines/engine.js';
import { hasShortlist } from '../problem/plan.js';
import type { Settings } from '../problem/settings.js';
import { bestKnown, type Solution, solve, totalGain } from '../solve/solve.js';
import type { Run } from '../stream/run.js';
import type { Result } from '../types.js';
import type { Work } from '../work.js';

const NOTHING: Solution = { picks: [], queries: 0, exact: true };

export function* resultOf<T>(run: Run<T>): Work<Result<T>> {
  const { engine, settings } = run;
  if (!engine || !hasShortlist(settings.algorithm)) return resultAtHand(run);
  run.checkItems();
  return report(run, yield* solve(engine, run.kept, settings));
}

/** The best allocation known, without calling the objective. */
export function resultAtHand<T>(run: Run<T>): Result<T> {
  run.checkItems();
  return report(run, run.engine ? bestKnown(run.engine) : NOTHING);
}

function report<T>({ engine, settings, kept, backend }: Run<T>, { picks, queries, exact }: Solution): Result<T> {
  const counters = engine?.counters();
  const value = totalGain(picks);
  const guarantee = guaranteeOf(settings, exact);
  return {
    allocation: picks.map((pick) => ({ item: kept.get(pick.index).item, ...pick })),
    value,
    used: picks.reduce((sum, pick) => sum + pick.count, 0),
    guarantee,
    upperBound: upperBoundOf(settings, engine, value, guarantee),
    stats: {
      items: counters?.items ?? 0,
      queries: (counters?.queries ?? 0) + queries,
      peakRetained: counters?.peakRetained ?? 0,
      rungs: counters?.peakRungs ?? 0,
      engine: backend.name,
    },
  };
}

function guaranteeOf<T>({ algorithm, gamma, epsilon }: Settings<T>, exact: boolean): number | null {
  if (gamma === null || algorithm === 'shortlist') return null;
  if (algorithm === 'greedy') return exact ? -Math.expm1(-gamma) : null;
  return gamma / ((1 + gamma) * (1 + epsilon));
}

function upperBoundOf<T>(
  { algorithm, gamma, budget }: Settings<T>,
  engine: Engine | undefined,
  value: number,
  guarantee: number | null,
): number | null {
  if (gamma === null || algorithm === 'shortlist') return null;
  if (!engine) return 0;
  let bound = (budget * engine.counters().peak) / gamma;
  if (guarantee !== null) bound = Math.min(bound, value / guarantee);
  for (const rung of engine.rungs()) if (rung.used < budget) bound = Math.min(bound, rung.value + rung.target / gamma);
  // Rounding must not put the bound below what was reached.
  return Math.max(bound, value);
}
