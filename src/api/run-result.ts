import { Role } from '../../assembly/stream/run.ts';
import { guaranteeOf, ladderBound } from '../solve/guarantee.js';
import { fold } from '../solve/shares.js';
import type { Run } from '../stream/run.js';
import type { Result } from '../types.js';
import type { Work } from '../work.js';
import { budgetLeft } from './outcome-notes.js';
import { allocationOf, type Conclusion, type Control, conclude, type Reading, shareProven } from './result.js';

export function readingOf<T>(run: Run<T>, pool = run.pool()): Reading<T> {
  const before = run.state.earlier;
  const hasLadder = before?.hasLadder ?? run.state.isOpen;
  return { settings: run.settings, pool, stats: run.stats(), hasLadder, passes: (before?.number ?? 0) + 1 };
}

export function* concludeRun<T>(run: Run<T>, control: Control): Work<Conclusion<T>> {
  return run.settings.traits.shortlist ? yield* conclude(readingOf(run), control) : { result: resultAtHand(run) };
}

/** The best allocation that the engine has, without calling the objective. It is the answer of the paper's three. */
export function resultAtHand<T>(run: Run<T>): Result<T> {
  const { settings } = run;
  const { engine, isOpen, kept, totals } = run.state;
  const { budget, traits, gamma } = settings;
  run.checkItems();
  const picks = isOpen ? engine.picks(Role.Best) : [];
  const portions = fold(picks.map(([index, count, gain]) => ({ of: kept.get(index), count, gain })));
  const allocation = allocationOf(portions, budget);
  const { value, spent } = allocation;
  const guarantee = guaranteeOf(settings, { hasLadder: true, exact: false, share: 0 });
  const byLadder = isOpen ? ladderBound(engine, settings, totals.dearest)(budget) : gamma === null ? Number.NaN : 0;
  const bound = Math.max(Math.min(byLadder, guarantee ? value / guarantee : byLadder), value);
  const upperBound = Number.isFinite(bound) ? bound : null;
  const reason = "the paper's algorithms take only what passes a threshold, where 'auto' spends on all that adds value";
  return {
    ...{ ...allocation, guarantee, upperBound },
    proven: upperBound === null ? null : shareProven(value, upperBound),
    passes: traits.knowsPeak ? 2 : 1,
    anotherPassHelps: false,
    facts: {},
    notes: [
      ...settings.notes,
      ...(isOpen && !traits.shortlist && spent < budget ? [budgetLeft(budget, spent, reason)] : []),
    ],
    stats: run.stats(),
  };
}
