// The items that stay in a pool whatever their worth, because an allocation may not be possible without them.

import { PROGRAM } from '../../assembly/tuning.ts';
import { type Use, usesOf } from '../problem/terms.js';
import { keptForGroups } from '../solve/contenders.js';
import type { CoreProblem } from '../solve/core-problem.js';
import type { Held } from '../solve/pool.js';
import type { Candidate, Share } from '../solve/shares.js';

export interface Needs {
  start: readonly Pick<Held, 'handle'>[];
  /** Greedy's. */
  picks: readonly Share[];
  /** For each group with a minimum. */
  cheapest: Iterable<Candidate>;
  /** Whether the budget may yet buy every target. */
  coversAll: boolean;
}

/** `room` is about how many items stay in all. */
export function pinnedIn<T>(problem: CoreProblem<T>, scores: Float64Array, room: number, needs: Needs): Candidate[] {
  const { start, picks, cheapest, coversAll } = needs;
  return [
    ...picks.map(({ of }) => of),
    ...cheapest,
    ...problem.candidates.filter(({ terms }) => terms.min > 0),
    ...keptForGroups(problem, scores, room),
    ...(problem.limits.groups?.isGeneral ? alternatives(problem, picks, scores) : []),
    ...(coversAll ? coverOfTheRest(problem, start, picks, scores).slice(0, room / 2) : []),
  ];
}

/** The most promising candidates in each row that a pick uses. */
function alternatives<T>(
  { candidates }: CoreProblem<T>,
  picks: readonly Share[],
  scores: Float64Array,
): Candidate<T>[] {
  const places = new Map(picks.flatMap(({ of }) => usesOf(of.terms).map(([row]) => [row, PROGRAM.keptPerRow])));
  const takesPlace = ([row]: Use): boolean => (places.set(row, (places.get(row) ?? 0) - 1).get(row) as number) >= 0;
  const ranked = candidates.toSorted((one, other) => scores[other.place] - scores[one.place]);
  return ranked.filter(({ terms }) => usesOf(terms).filter(takesPlace).length > 0);
}

/** Candidates that between them have every target that the picks lack, the most promising first. */
function coverOfTheRest<T>(
  { engine, candidates }: CoreProblem<T>,
  start: readonly Pick<Held, 'handle'>[],
  picks: readonly Share[],
  scores: Float64Array,
): Candidate<T>[] {
  const ranked = candidates.toSorted((one, other) => scores[other.place] - scores[one.place]);
  const held = engine.itemsOf([...start, ...picks.map(({ of }) => of)]);
  const added = engine.view(engine.call('addedWeights', engine.run, held, engine.itemsOf(ranked)));
  return ranked.filter((_, place) => added[place] > 0);
}
